import { InputError, knownName, type Place } from "@simpipe/core";
import type { BondedForm } from "../metadata/types.ts";

export type BondedKind = "bond" | "bend" | "torsion" | "inversion";

const HIGHEST_POWER = 64;

/** Each form's parameters. Those after "…" repeat. One whose name starts with n is a power or a multiplicity. */
const FORMS: Readonly<Record<BondedKind, Readonly<Record<string, string>>>> = {
  bond: {
    Fixed: "b0",
    Harmonic: "b0 k",
    Cubic: "b0 k3 k2 k1 k0",
    Quartic: "b0 k4 k3 k2 k1 k0",
    Polynomial: "b0 … n k",
    Morse: "b0 D beta",
    ShiftedMie: "sigma epsilon nRepulsive nAttractive",
  },
  bend: {
    Harmonic: "theta0 k",
    GhostBend: "theta0 k",
    UreyBradley: "theta0 k s0 kub",
    Cubic: "theta0 k3 k2 k1 k0",
    Quartic: "theta0 k4 k3 k2 k1 k0",
    Polynomial: "theta0 … n k",
    Cosine: "theta0 k",
    SDK: "theta0 k sigma epsilon nRepulsive nAttractive",
    CosineSeries: "theta0 k",
    HarmonicSine: "k",
  },
  torsion: {
    GhostTorsion: "k3 k2 k1 k0",
    Cubic: "k3 k2 k1 k0",
    Quartic: "k4 k3 k2 k1 k0",
    Polynomial: "… n k",
    Charmm: "… k n delta",
    Opls: "v1 v2 v3",
    Trappe: "c0 c1 c2 c3",
    Harmonic: "phi0 k",
  },
  inversion: { AmberImproper: "v2", ImproperCosine: "… k n delta", Harmonic: "k phi0" },
};

export function bondedFormNames(kind: BondedKind): string[] {
  return Object.keys(FORMS[kind]);
}

/** The names of the parameters that a form takes, when `given` values follow it. */
export function bondedParameterNames(kind: BondedKind, name: string, given: number, place: Place): string[] {
  const layout = FORMS[kind][knownName(name, bondedFormNames(kind), `${kind} form`, place)];
  const [fixed, repeated = []] = layout.split("…").map((part) => part.match(/\w+/g) ?? []);
  const repeats = repeated.length ? Math.max(1, Math.ceil((given - fixed.length) / repeated.length)) : 0;
  return [...fixed, ...Array.from({ length: repeats }, () => repeated).flat()];
}

export function checkBondedForm(kind: BondedKind, name: string, values: readonly number[], place: Place): BondedForm {
  const names = bondedParameterNames(kind, name, values.length, place);
  const form = knownName(name, bondedFormNames(kind), `${kind} form`, place);
  if (values.length !== names.length) {
    throw new InputError(place, `this ${form} ${kind} has ${values.length} values`, `It takes: ${names.join(" ")}.`);
  }
  const isPower = (value: number): boolean => Number.isInteger(value) && value >= 0 && value <= HIGHEST_POWER;
  const wrong = names.findIndex((each, i) => each.startsWith("n") && !isPower(values[i]));
  if (wrong < 0) return { form, parameters: values };
  const remedy = `It must be a whole number from 0 to ${HIGHEST_POWER}.`;
  throw new InputError(place, `${names[wrong]} of this ${form} ${kind} is ${values[wrong]}`, remedy);
}

// The potentials that depend on the distance alone. To add one, add its formula here and its columns to the .frc reader.

import { evaluate, formula } from "@simpipe/compute";
import type { PairEntry } from "@simpipe/io";
import { MORSE } from "../nonbonded/potentials/metal-water.ts";

interface PairForm {
  /** In kcal/mol, of the distance r in Å and of the parameters. */
  readonly energy: string;
  /** OpenMD's default cutoff for it, in Å. */
  readonly range: string;
}

const LENNARD_JONES = "4 * epsilon * ((sigma / r)^12 - (sigma / r)^6)";
const BUCKINGHAM = "A * exp(-B * r) - C / r^6";
const USUAL_RANGE = "12";
const MORSE_RANGE = "r0 + 4.9 / beta";

const PAIR_FORMS = new Map<string, PairForm>([
  ["LennardJones", { energy: LENNARD_JONES, range: "2.5 * sigma" }],
  ["ShiftedMorse", { energy: MORSE, range: MORSE_RANGE }],
  ["RepulsiveMorse", { energy: "D0 * exp(-2 * beta * (r - r0))", range: MORSE_RANGE }],
  ["RepulsivePower", { energy: "epsilon * (sigma / r)^n", range: "2.5 * sigma" }],
  [
    "Mie",
    { energy: "n / (n - m) * (n / m)^(m / (n - m)) * epsilon * ((sigma / r)^n - (sigma / r)^m)", range: "2.5 * sigma" },
  ],
  ["Buckingham", { energy: BUCKINGHAM, range: "10" }],
  ["ModifiedBuckingham", { energy: `${BUCKINGHAM} + 4 * epsilon * ((sigma / r)^30 - (sigma / r)^6)`, range: "10" }],
]);

export interface RangedPotential extends PairForm {
  readonly parameters: Readonly<Record<string, number>>;
}

/** Undefined for an entry that is not a function of the distance alone, or that belongs to the metals. */
export function pairPotentialOf({
  form,
  parameters,
  energy,
}: Omit<PairEntry, "types" | "place">): RangedPotential | undefined {
  if (energy) return { energy, range: USUAL_RANGE, parameters };
  if (form !== "InversePowerSeries") {
    const known = PAIR_FORMS.get(form);
    return known && { ...known, parameters };
  }
  const terms = Object.entries(parameters);
  return {
    energy: terms.map(([power], n) => `c${n} / r^(${power})`).join(" + "),
    range: USUAL_RANGE,
    parameters: Object.fromEntries(terms.map(([, coefficient], n) => [`c${n}`, coefficient])),
  };
}

export function rangeOf({ range, parameters }: RangedPotential): number {
  return evaluate(formula(range, parameters), []) as number;
}

// How the non-bonded terms end, worked out from the keywords by OpenMD's rules.
import { type Box, boxWidths, InputError, type Place } from "@simpipe/core";
import type { OpenMdSystem } from "@simpipe/io";
import type { SettingsOf } from "../../../settings.ts";
import type { NONBONDED_KEYWORDS } from "./keywords.ts";
import { suggestedCutoff } from "./potentials/index.ts";

export type NonbondedSettings = SettingsOf<typeof NONBONDED_KEYWORDS>;
export type CutoffMethod = NonNullable<NonbondedSettings["cutoffMethod"]>;
export type ElectrostaticMethod = Exclude<CutoffMethod, "switched"> | "reaction_field";

export interface Cutoffs {
  /** In Å. */
  readonly radius: number;
  readonly method: CutoffMethod;
  readonly switchingRadius: number;
  readonly switchingFunction: NonbondedSettings["switchingFunctionType"];
  readonly electrostatics: ElectrostaticMethod;
  /** In 1/Å. Zero is undamped. */
  readonly alpha: number;
  readonly dielectric: number;
}

export interface NonbondedKeywords {
  readonly values: NonbondedSettings;
  /** Where a keyword stands, or else the input file. */
  placeOf(key: keyof NonbondedSettings): Place;
}

const ELECTROSTATIC_CUTOFF = 12;

/** Before version 2 of the format (OOPSE is 0), the electrostatic method stood for both. */
function cutoffMethodOf(values: NonbondedSettings, version: number): CutoffMethod {
  const { cutoffMethod, electrostaticSummationMethod: summation, switchingRadius, cutoffRadius } = values;
  if (cutoffMethod) return cutoffMethod;
  if (version >= 2) return "shifted_force";
  const isShifted =
    summation === "shifted_force" || summation === "shifted_potential" || summation === "taylor_shifted";
  if (summation && switchingRadius !== undefined && switchingRadius === cutoffRadius) {
    return summation === "shifted_force" ? summation : "shifted_potential";
  }
  if (isShifted || summation === "ewald_full") return summation;
  return version === 0 ? "switched" : "hard";
}

function electrostaticMethodOf({ electrostaticSummationMethod, cutoffMethod }: NonbondedSettings): ElectrostaticMethod {
  const named = electrostaticSummationMethod ?? cutoffMethod ?? "hard";
  // The switch belongs to cutoffMethod, and multiplies whatever the electrostatic method gives.
  return named === "none" || named === "switched" || named === "switching_function" ? "hard" : named;
}

export function resolveCutoffs(
  keywords: NonbondedKeywords,
  { forceField, metadata }: OpenMdSystem,
  isCharged: boolean,
): Cutoffs {
  const { values, placeOf } = keywords;
  const radius = values.cutoffRadius ?? (isCharged ? ELECTROSTATIC_CUTOFF : suggestedCutoff(forceField));
  const method = cutoffMethodOf(values, metadata.version);
  const switchingRadius = method === "switched" ? (values.switchingRadius ?? 0.85 * radius) : radius;
  if (switchingRadius > radius) {
    const problem = `switchingRadius (${switchingRadius} Å) lies beyond cutoffRadius (${radius} Å)`;
    throw new InputError(placeOf("switchingRadius"), problem, "Make it the smaller of the two.");
  }
  const electrostatics = electrostaticMethodOf(values);
  const isDamped = values.electrostaticScreeningMethod === "damped" || electrostatics === "ewald_full";
  const alpha = isDamped ? (values.dampingAlpha ?? Math.max(0, 0.425 - 0.02 * radius)) : 0;
  if (electrostatics === "ewald_full" && alpha === 0) {
    const remedy = `Set dampingAlpha = ${(3.5 / radius).toPrecision(2)}, which is 3.5 / cutoffRadius.`;
    throw new InputError(placeOf("dampingAlpha"), "the Ewald sum needs damping", remedy);
  }
  const { switchingFunctionType: switchingFunction, dielectric } = values;
  return { radius, method, switchingRadius, switchingFunction, electrostatics, alpha, dielectric };
}

/** Beyond half the box an atom would meet two images of another. */
export function checkCutoffFits(radius: number, box: Box, place: Place): void {
  const half = Math.min(...boxWidths(box)) / 2;
  if (radius <= half * (1 + 1e-12)) return;
  throw new InputError(
    place,
    `the cutoff of ${Number(radius.toPrecision(6))} Å is more than half the box, which is ${(2 * half).toFixed(3)} Å at its narrowest`,
    `Set cutoffRadius to ${Math.floor(10 * half) / 10} or less, or use a larger system.`,
  );
}

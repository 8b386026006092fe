// How the non-bonded terms end, worked out from the keywords by OpenMD's rules.
import { type Box, boxWidths, InputError, type Place, type ValuesOf } from "@simpipe/core";
import type { OpenMdSystem } from "@simpipe/io";
import type { NONBONDED_KEYWORDS } from "./keywords.ts";
import { isElectrostatic } from "./potentials/electrostatics.ts";
import { suggestedCutoff } from "./potentials/index.ts";

export type NonbondedSettings = ValuesOf<typeof NONBONDED_KEYWORDS>;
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

/** In Å. */
const ELECTROSTATIC_CUTOFF = 12;

export function hasElectrostatics({ forceField, metadata }: OpenMdSystem): boolean {
  const hasOwnCharges = metadata.molecules.some(({ atoms }) => atoms.some(({ charge }) => charge));
  return hasOwnCharges || forceField.atomTypes.some(isElectrostatic);
}

/** What a run takes without a cutoffRadius. */
export function defaultCutoff(system: OpenMdSystem): number {
  return hasElectrostatics(system) ? ELECTROSTATIC_CUTOFF : suggestedCutoff(system.forceField);
}

/** OOPSE's files (version 0) have no such keyword. It switched, unless the electrostatic method was a shifted one. */
function cutoffMethodOf(values: NonbondedSettings, version: number): CutoffMethod {
  if (values.cutoffMethod || version > 0) return values.cutoffMethod ?? "shifted_force";
  const summation = values.electrostaticSummationMethod;
  return summation === "shifted_force" || summation === "shifted_potential" ? summation : "switched";
}

function electrostaticMethodOf(
  named: NonNullable<NonbondedSettings["electrostaticSummationMethod"]>,
): ElectrostaticMethod {
  // The switch belongs to cutoffMethod, and multiplies whatever the electrostatic method gives.
  return named === "none" || named === "switched" || named === "switching_function" ? "hard" : named;
}

export function resolveCutoffs(keywords: NonbondedKeywords, system: OpenMdSystem): Cutoffs {
  const { values, placeOf } = keywords;
  const radius = values.cutoffRadius ?? defaultCutoff(system);
  const method = cutoffMethodOf(values, system.metadata.version);
  const switchingRadius = method === "switched" ? (values.switchingRadius ?? 0.85 * radius) : radius;
  if (switchingRadius > radius) {
    const problem = `switchingRadius (${switchingRadius} Å) lies beyond cutoffRadius (${radius} Å)`;
    throw new InputError(placeOf("switchingRadius"), problem, "Make it the smaller of the two.");
  }
  // A keyword is looked at only where it counts, so that one without an effect can be told.
  const switchingFunction = method === "switched" ? values.switchingFunctionType : "cubic";
  const ending = { radius, method, switchingRadius, switchingFunction } as const;
  if (!hasElectrostatics(system)) return { ...ending, electrostatics: "hard", alpha: 0, dielectric: 1 };
  const electrostatics = electrostaticMethodOf(values.electrostaticSummationMethod ?? method);
  const isDamped = values.electrostaticScreeningMethod === "damped" || electrostatics === "ewald_full";
  const alpha = isDamped ? (values.dampingAlpha ?? Math.max(0, 0.425 - 0.02 * radius)) : 0;
  if (electrostatics === "ewald_full" && alpha === 0) {
    const remedy = `Set dampingAlpha = ${(3.5 / radius).toPrecision(2)}, which is 3.5 / cutoffRadius.`;
    throw new InputError(placeOf("dampingAlpha"), "the Ewald sum needs damping", remedy);
  }
  return { ...ending, electrostatics, alpha, dielectric: electrostatics === "reaction_field" ? values.dielectric : 1 };
}

export function describeCutoffs(cutoffs: Cutoffs, isCharged: boolean): string[] {
  const { radius, method, electrostatics, alpha } = cutoffs;
  const damping = alpha > 0 ? ` with damping ${Number(alpha.toPrecision(4))}/Å` : "";
  const cutoff = `cutoff ${Number(radius.toPrecision(6))} Å (${method})`;
  return isCharged ? [cutoff, `electrostatics ${electrostatics}${damping}`] : [cutoff];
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

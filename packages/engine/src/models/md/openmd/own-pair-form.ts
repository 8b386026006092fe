import { formula, variable } from "@simpipe/compute";
import { addPairForm } from "@simpipe/io";

export interface PairPotentialDefinition {
  /** The word that names it on a line of a force field's NonBondedInteractions. */
  readonly name: string;
  /** The names of the numbers that follow on that line. The file's unit scalings do not apply to them. */
  readonly parameters: readonly string[];
  /** In kcal/mol, of the distance `r` in Å and the parameters: + - * / ^, sqrt, exp, log, min and max. */
  readonly energy: string;
}

/** Its forces follow by differentiation, and it runs in the same kernels as the built-in forms. */
export function registerPairPotential({ name, parameters, energy }: PairPotentialDefinition): void {
  // A faulty formula is refused here, and not when a run first needs it.
  formula(energy, Object.fromEntries([...parameters, "r"].map((each) => [each, variable()])));
  addPairForm(name, parameters, energy);
}

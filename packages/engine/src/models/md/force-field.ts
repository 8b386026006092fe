// The terms that a force field gives.
import type { ConstraintDefinition, OpenMdSystem } from "@simpipe/io";
import type { ForceContext } from "./force-term.ts";
import type { ForceTerms } from "./forces.ts";
import type { MdSettings } from "./keywords/index.ts";
import { createNonbonded } from "./nonbonded/index.ts";

export function forceFieldTerms(
  context: ForceContext,
  system: OpenMdSystem,
  { values, places, place }: MdSettings,
): Pick<ForceTerms, "nonbonded" | "others"> {
  return {
    nonbonded: createNonbonded(context, system, { values, placeOf: (key) => places[key] ?? place }),
    others: [],
  };
}

/** For each molecule template. */
export function fixedDistances({ metadata }: OpenMdSystem): (readonly ConstraintDefinition[])[] {
  return metadata.molecules.map(({ constraints }) => constraints);
}

import type { MoleculeTemplate } from "@simpipe/core";
import type { SpecialPair } from "../../description.ts";

/** Adds to each atom's entry of `sums` the `values` of those it is excluded from. The molecule starts at `first`. */
export function addExcluded(
  { rigidBodies }: MoleculeTemplate,
  specialPairs: readonly SpecialPair[],
  values: Float64Array,
  sums: Float64Array,
  first = 0,
): void {
  for (const { a, b, scaling } of specialPairs) {
    if (scaling !== undefined) continue;
    sums[first + a] += values[first + b];
    sums[first + b] += values[first + a];
  }
  for (const { members } of rigidBodies) {
    let ofBody = 0;
    for (const atom of members) ofBody += values[first + atom];
    for (const atom of members) sums[first + atom] += ofBody - values[first + atom];
  }
}

import { isAtom, kindOf, maskOf } from "../selected-objects.ts";
import type { StuntDoubles } from "../stunt-doubles.ts";

/**
 * Marks what a selection shows. One that holds only rigid bodies shows their members. Any other is taken as it is:
 * `not H*` holds the rigid bodies too, and must not bring their hydrogens back.
 */
export function shownBySelection(all: StuntDoubles, selected: Int32Array, withMembers = true): Uint8Array {
  const isShown = maskOf(all.count, selected);
  if (!withMembers || selected.some((index) => isAtom(all, index))) return isShown;
  for (const index of selected) {
    const { template, body, indexInMolecule } = kindOf(all, index);
    for (const member of template?.rigidBodies[body].members ?? []) isShown[index - indexInMolecule + member] = 1;
  }
  return isShown;
}

// Who counts as an object's neighbour.
import { indicesWhere, kindOf, option, type StuntDoubleKind, UsageError } from "@simpipe/core";
import { domainOf } from "../domain.ts";
import { emptyMoments, harmonicsAdder } from "../harmonics.ts";
import { requireReach } from "../pairs/range.ts";
import { forEachNeighbour, type PairVisitor } from "../pairs/visit.ts";
import type { Snapshot } from "../snapshot.ts";
import type { Neighbourhood } from "./quantity.ts";

export const cutoffOption = option.length("Neighbours lie within this distance");
export const neighboursOption = option.selection("The objects that count as neighbours");

/** `asker` is such as "--bo". */
export function requireCutoff(rcut: number | undefined, asker: string): number {
  if (rcut !== undefined) return rcut;
  throw new UsageError(`${asker} needs --rcut`, "Give the distance of the first minimum of g(r), which --gofr shows.");
}

/**
 * `sele2`, or else all that are named like one of `centres`, and every other atom that is not a hydrogen, a massless
 * site or part of a rigid body. So an atom of an alloy has all its neighbours, and a water's oxygen no hydrogens.
 */
export function neighboursFor(snapshot: Snapshot, centres: Int32Array, sele2: string | undefined): Int32Array {
  if (sele2 !== undefined) return snapshot.select(sele2);
  const { all } = snapshot;
  const names = new Set(Array.from(centres, (index) => kindOf(all, index).name));
  const isHeavyAtom = ({ body, mass, atomType }: StuntDoubleKind): boolean =>
    body < 0 && mass !== 0 && all.topology.atomTypes[atomType].element !== "H";
  const counts = all.kinds.map((kind) => names.has(kind.name) || isHeavyAtom(kind));
  return indicesWhere(all, (index) => counts[all.kind[index]]);
}

/** Visits every bond from one of `centres` to a neighbour. The bonds of one centre come together. */
export function forEachBond(
  snapshot: Snapshot,
  centres: Int32Array,
  neighbours: Int32Array,
  rcut: number,
  visit: PairVisitor,
): void {
  requireReach(snapshot, domainOf(snapshot), "--rcut", rcut);
  // A copy, so that each bond is met from both of its ends.
  forEachNeighbour(snapshot, centres, neighbours.slice(), rcut, (i, j, x, y, z, r) => {
    if (r > 0) visit(i, j, x, y, z, r);
  });
}

/** Calls `visit` for each centre that has neighbours, with the mean Y_lm over its bonds and their number. */
export function forEachEnvironment(
  snapshot: Snapshot,
  centres: Int32Array,
  { sele2, rcut, lmax }: Neighbourhood & { readonly lmax: number },
  visit: (moments: Float64Array, bonds: number, centre: number) => void,
): void {
  const addHarmonics = harmonicsAdder(lmax);
  const moments = emptyMoments(lmax);
  let centre = -1;
  let bonds = 0;
  const moveTo = (next: number): void => {
    for (let k = 0; k < moments.length; k++) moments[k] /= bonds;
    if (bonds) visit(moments, bonds, centre);
    moments.fill(0);
    centre = next;
    bonds = 0;
  };
  forEachBond(snapshot, centres, neighboursFor(snapshot, centres, sele2), rcut, (i, _j, x, y, z, r) => {
    if (i !== centre) moveTo(i);
    addHarmonics(moments, x / r, y / r, z / r);
    bonds += 1;
  });
  moveTo(-1);
}

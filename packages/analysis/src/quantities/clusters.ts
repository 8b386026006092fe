import type { Snapshot } from "../snapshot.ts";
import { forEachBond } from "./neighbours.ts";

/** For each of `members`, how many of them are in its cluster: those joined to it by steps shorter than `rcut`. */
export function clusterSizes(snapshot: Snapshot, members: Int32Array, rcut: number): Float64Array {
  const parent = new Int32Array(snapshot.all.count).map((_, index) => index);
  const rootOf = (start: number): number => {
    let index = start;
    while (parent[index] !== index) {
      parent[index] = parent[parent[index]];
      index = parent[index];
    }
    return index;
  };
  forEachBond(snapshot, members, members, rcut, (i, j) => {
    parent[rootOf(i)] = rootOf(j);
  });
  const sizes = new Float64Array(parent.length);
  for (const index of members) sizes[rootOf(index)] += 1;
  return Float64Array.from(members, (index) => sizes[rootOf(index)]);
}

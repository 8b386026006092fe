import type { Vec3 } from "@simpipe/core";
import type { Snapshot } from "../snapshot.ts";
import { forEachBond } from "./neighbours.ts";

/** The values of `measure` for each of `centres`, from the vectors to its neighbours, the nearest first. */
export function measureShells(
  snapshot: Snapshot,
  centres: Int32Array,
  neighbours: Int32Array,
  rcut: number,
  measure: (bonds: readonly Vec3[]) => number,
): Float64Array {
  const values = new Float64Array(snapshot.all.count).fill(measure([]));
  let centre = -1;
  let shell: { vector: Vec3; length: number }[] = [];
  const moveTo = (next: number): void => {
    if (centre >= 0) values[centre] = measure(shell.sort((a, b) => a.length - b.length).map(({ vector }) => vector));
    centre = next;
    shell = [];
  };
  forEachBond(snapshot, centres, neighbours, rcut, (i, _j, x, y, z, length) => {
    if (i !== centre) moveTo(i);
    shell.push({ vector: [x, y, z], length });
  });
  moveTo(-1);
  return Float64Array.from(centres, (index) => values[index]);
}

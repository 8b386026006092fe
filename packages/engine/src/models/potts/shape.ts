// The shape of a cell, from the covariance of its sites' coordinates.
import { dot, normalize, type Random, type Vec3 } from "@simpipe/core";
import type { LatticeCell } from "./cell.ts";
import type { Grid } from "./grid.ts";
import { MOMENTS } from "./kernel/layout.as.ts";

/** The pairs of axes in the order of the second moments: xx, yy, zz, xy, xz, yz. */
const FIRST = [0, 1, 2, 0, 0, 1];
const SECOND = [0, 1, 2, 1, 2, 2];

/** With the divisor V. */
function covariance(cell: LatticeCell, { units }: Grid): number[] {
  const { volume } = cell;
  return FIRST.map((a, i) => {
    const b = SECOND[i];
    const spread = volume * cell.read(MOMENTS + 3 + i) - cell.read(MOMENTS + a) * cell.read(MOMENTS + b);
    return (spread / (volume * volume)) * units[a] * units[b];
  });
}

/** Uniform over the directions that the lattice has. */
export function randomDirection({ size }: Grid, random: Random): Vec3 {
  const [x, y, z] = size.map((length) => (length > 1 ? random.gaussian() : 0));
  return normalize([x, y, z]);
}

const POWER_ITERATIONS = 200;

/** By power iteration from `start`, so that a round cell's axis is as random as that is. */
export function longAxis(cell: LatticeCell, grid: Grid, start: Vec3): Vec3 {
  const [xx, yy, zz, xy, xz, yz] = covariance(cell, grid);
  let axis = start;
  for (let i = 0; i < POWER_ITERATIONS; i++) {
    axis = normalize([dot([xx, xy, xz], axis), dot([xy, yy, yz], axis), dot([xz, yz, zz], axis)]);
  }
  return axis;
}

// The shape of a cell, from the covariance of its sites' coordinates.
import { dot, normalize, type Random, type Vec3 } from "@simpipe/core";
import type { LatticeCell } from "./cell.ts";
import type { Grid } from "./grid.ts";
import { MOMENTS } from "./kernel/layout.as.ts";

/** The pairs of axes in the order of the second moments: xx, yy, zz, xy, xz, yz. */
const FIRST = [0, 1, 2, 0, 0, 1];
const SECOND = [0, 1, 2, 1, 2, 2];

/** Fills `out` with the covariance (divisor V) that the cell would have with `point` counted `extra` times more. */
export function covariance(out: Float64Array, cell: LatticeCell, point: ArrayLike<number>, extra: number): void {
  const volume = cell.volume + extra;
  for (let i = 0; i < 6; i++) {
    const a = point[FIRST[i]];
    const b = point[SECOND[i]];
    const sumA = cell.read(MOMENTS + FIRST[i]) + extra * a;
    const sumB = cell.read(MOMENTS + SECOND[i]) + extra * b;
    const sumAB = cell.read(MOMENTS + 3 + i) + extra * a * b;
    out[i] = volume > 0 ? (volume * sumAB - sumA * sumB) / (volume * volume) : 0;
  }
}

/** The larger eigenvalue of a covariance that lies in any one plane of the lattice. */
export function largestInPlane(c: Float64Array): number {
  const half = (c[0] + c[1] + c[2]) / 2;
  const determinant = c[0] * c[1] + c[0] * c[2] + c[1] * c[2] - c[3] * c[3] - c[4] * c[4] - c[5] * c[5];
  return half + Math.sqrt(Math.max(0, half * half - determinant));
}

/** Fills `out` with the largest and the smallest eigenvalue, by the trigonometric solution of the cubic. */
export function extremeEigenvalues(out: Float64Array, c: Float64Array): void {
  const mean = (c[0] + c[1] + c[2]) / 3;
  const xx = c[0] - mean;
  const yy = c[1] - mean;
  const zz = c[2] - mean;
  const spread = Math.sqrt((xx * xx + yy * yy + zz * zz + 2 * (c[3] * c[3] + c[4] * c[4] + c[5] * c[5])) / 6);
  const determinant = xx * yy * zz + 2 * c[3] * c[4] * c[5] - xx * c[5] * c[5] - yy * c[4] * c[4] - zz * c[3] * c[3];
  const cosine = spread > 0 ? determinant / (2 * spread * spread * spread) : 0;
  const angle = Math.acos(Math.max(-1, Math.min(1, cosine))) / 3;
  out[0] = mean + 2 * spread * Math.cos(angle);
  out[1] = Math.max(0, mean + 2 * spread * Math.cos(angle + (2 * Math.PI) / 3));
}

/** Uniform over the directions that the lattice has. */
export function randomDirection({ size }: Grid, random: Random): Vec3 {
  const [x, y, z] = size.map((length) => (length > 1 ? random.gaussian() : 0));
  return normalize([x, y, z]);
}

const POWER_ITERATIONS = 200;

/** By power iteration from `start`, so that a round cell's axis is as random as that is. */
export function longAxis(cell: LatticeCell, start: Vec3): Vec3 {
  const c = new Float64Array(6);
  covariance(c, cell, start, 0);
  const [xx, yy, zz, xy, xz, yz] = c;
  let axis = start;
  for (let i = 0; i < POWER_ITERATIONS; i++) {
    axis = normalize([dot([xx, xy, xz], axis), dot([xy, yy, yz], axis), dot([xz, yz, zz], axis)]);
  }
  return axis;
}

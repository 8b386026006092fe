// Fields on a grid in the box, to which each object adds a Gaussian.

import {
  add,
  dot,
  latticeVectors,
  norm,
  option,
  reciprocalVectors,
  scale,
  subtract,
  UsageError,
  vectorAt,
} from "@simpipe/core";
import type { Grid, TableColumn } from "@simpipe/tables";
import { emptyHistogram } from "./bins.ts";
import { domainOf } from "./domain.ts";
import { partialTetrahedrality } from "./quantities/shell-shape.ts";
import { measureShells } from "./quantities/shells.ts";
import type { Snapshot } from "./snapshot.ts";

export const voxelSizeOption = option.length("The least spacing of a field's grid");
export const gaussWidthOption = option.length("The width w of the weight exp(−d²/4w²) in a field of tetrahedrality");

/** The points lie at the lower corners of `counts` equal cells of the domain, or with `shift` 0.5 at their centres. */
export function gridIn(snapshot: Snapshot, counts: readonly number[], shift = 0): Grid {
  const { box, corner } = domainOf(snapshot);
  const edges = latticeVectors(box);
  const steps = edges.map((edge, axis) => scale(edge, 1 / counts[axis]));
  const start = corner ?? scale(edges.reduce(add), -0.5);
  return { counts, steps, origin: add(start, scale(steps.reduce(add), shift)) };
}

/** The grid of the first frame, with cells at least `voxelSize` wide. */
export function settleGrid(first: Snapshot, voxelSize: number): Grid {
  const { widths, volume, dimensions } = domainOf(first);
  if (dimensions === 2 || volume === 0) {
    throw new UsageError("a field needs a box in three dimensions", "Give --box, or use --profile --along xy.");
  }
  const counts = widths.map((width) => Math.max(1, Math.floor(width / voxelSize)));
  emptyHistogram(...counts);
  return gridIn(first, counts);
}

export interface Smearing {
  readonly counts: readonly number[];
  /** The standard deviation of object n's Gaussian. */
  widthOf(n: number): number;
  /** In standard deviations. */
  readonly reach: number;
}

/** For each array of values, Σ value × weight at every grid point. An object's weights add up to 1. NaN leaves it out. */
export function smear(
  snapshot: Snapshot,
  positions: Float64Array,
  valueSets: readonly Float64Array[],
  { counts, widthOf, reach }: Smearing,
): Float64Array[] {
  const { periodic } = domainOf(snapshot);
  const { origin, steps } = gridIn(snapshot, counts);
  const [a, b, c] = steps;
  const reciprocal = reciprocalVectors(steps.flat());
  const fields = valueSets.map(() => emptyHistogram(...counts));
  /** −1 beyond a wall. */
  const wrapped = (step: number, axis: number): number => {
    if (periodic[axis]) return step - counts[axis] * Math.floor(step / counts[axis]);
    return step >= 0 && step < counts[axis] ? step : -1;
  };
  const points: number[] = [];
  const weights: number[] = [];

  /** Lists the grid points near `place`, which is in steps of the grid, and gives the sum of the weights. */
  function listWeights(place: readonly number[], width: number): number {
    // A narrow Gaussian still reaches the nearest point.
    const radius = Math.max(reach * width, (norm(a) + norm(b) + norm(c)) / 2);
    const low = place.map((at, axis) => Math.ceil(at - radius * norm(reciprocal[axis])));
    const high = place.map((at, axis) => Math.floor(at + radius * norm(reciprocal[axis])));
    let total = 0;
    points.length = 0;
    weights.length = 0;
    for (let i = low[0]; i <= high[0]; i++) {
      for (let j = low[1]; j <= high[1]; j++) {
        const [x, y, z] = add(scale(a, i - place[0]), scale(b, j - place[1]));
        const row = wrapped(i, 0) < 0 || wrapped(j, 1) < 0 ? -1 : wrapped(i, 0) * counts[1] + wrapped(j, 1);
        for (let k = low[2]; k <= high[2]; k++) {
          const t = k - place[2];
          const squared = (x + t * c[0]) ** 2 + (y + t * c[1]) ** 2 + (z + t * c[2]) ** 2;
          if (squared > radius * radius) continue;
          const weight = Math.max(Math.exp(-squared / (2 * width * width)), 1e-300);
          total += weight;
          if (row < 0 || wrapped(k, 2) < 0) continue;
          points.push(row * counts[2] + wrapped(k, 2));
          weights.push(weight);
        }
      }
    }
    return total;
  }

  for (let n = 0; n < positions.length / 3; n++) {
    if (valueSets.some((values) => Number.isNaN(values[n]))) continue;
    const offset = subtract(vectorAt(positions, n), origin);
    const total = listWeights(
      reciprocal.map((vector) => dot(vector, offset)),
      widthOf(n),
    );
    fields.forEach((field, set) => {
      for (let k = 0; k < points.length; k++) field[points[k]] += (valueSets[set][n] * weights[k]) / total;
    });
  }
  return fields;
}

interface OrderField {
  readonly sele1: string;
  readonly sele2: string;
  readonly rcut: number;
  readonly gaussWidth: number;
  readonly grid: Grid;
}

/** Σ q w and Σ w at each grid point, for the tetrahedral order q and the weight w = exp(−d²/4 gaussWidth²) out to 5 widths. */
export function tetrahedralityField(snapshot: Snapshot, { sele1, sele2, rcut, gaussWidth, grid }: OrderField) {
  const centres = snapshot.select(sele1);
  const orders = measureShells(snapshot, centres, snapshot.select(sele2), rcut, partialTetrahedrality);
  const smearing = { counts: grid.counts, widthOf: () => Math.SQRT2 * gaussWidth, reach: 5 / Math.SQRT2 };
  const [total, weight] = smear(snapshot, snapshot.positions(centres), [orders, orders.map(() => 1)], smearing);
  return { total, weight };
}

/** x, y and z of every point, with the last axis fastest. */
export function gridColumns({ counts: [nx, ny, nz], origin, steps: [a, b, c] }: Grid, unit?: string): TableColumn[] {
  return [..."xyz"].map((name, k) => ({
    name,
    unit,
    values: emptyHistogram(nx, ny, nz).map(
      (_, n) => origin[k] + Math.floor(n / (ny * nz)) * a[k] + (Math.floor(n / nz) % ny) * b[k] + (n % nz) * c[k],
    ),
  }));
}

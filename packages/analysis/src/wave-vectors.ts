import { add, latticeVectors, norm, Random, reciprocalVectors, scale, UsageError, type Vec3 } from "@simpipe/core";
import type { Domain } from "./domain.ts";

const MOST_CANDIDATES = 1e9;

/** 2π (h a* + k b* + l c*). */
export function waveVector(reciprocal: readonly Vec3[], hkl: Vec3): Vec3 {
  return reciprocal.map((vector, axis) => scale(vector, 2 * Math.PI * hkl[axis])).reduce(add);
}

/** Visits the wave vectors of the box that are shorter than `qmax`, one of each pair ±q. */
function forEachWaveVector(
  { box, dimensions }: Domain,
  qmax: number,
  visit: (h: number, k: number, l: number, q: number) => void,
): void {
  const [mostH, mostK, mostL] = latticeVectors(box).map((vector, axis) =>
    axis < dimensions ? Math.floor((qmax * norm(vector)) / (2 * Math.PI)) : 0,
  );
  if ((mostH + 1) * (2 * mostK + 1) * (2 * mostL + 1) > MOST_CANDIDATES) {
    throw new UsageError(`--qmax ${qmax} takes in too many wave vectors of this box`, "Give a smaller --qmax.");
  }
  const reciprocal = reciprocalVectors(box);
  const [cx, cy, cz] = waveVector(reciprocal, [0, 0, 1]);
  for (let h = 0; h <= mostH; h++) {
    for (let k = h ? -mostK : 0; k <= mostK; k++) {
      const [x, y, z] = waveVector(reciprocal, [h, k, 0]);
      for (let l = h || k ? -mostL : 1; l <= mostL; l++) {
        const q = Math.sqrt((x + l * cx) ** 2 + (y + l * cy) ** 2 + (z + l * cz) ** 2);
        if (q < qmax) visit(h, k, l, q);
      }
    }
  }
}

/**
 * For each of `bins` shells up to `qmax` that has any, the (h, k, l) of its wave vectors: all, or a fair sample of
 * `most` that is the same in every run.
 */
export function waveVectorShells(domain: Domain, qmax: number, bins: number, most: number): Int32Array[] {
  const random = new Random(1);
  const shells = new Map<number, { seen: number; kept: Vec3[] }>();
  forEachWaveVector(domain, qmax, (h, k, l, q) => {
    const bin = Math.floor((bins * q) / qmax);
    const shell = shells.get(bin) ?? { seen: 0, kept: [] };
    if (shell.seen === 0) shells.set(bin, shell);
    shell.seen += 1;
    const place = shell.seen <= most ? shell.seen - 1 : random.below(shell.seen);
    if (place < most) shell.kept[place] = [h, k, l];
  });
  return [...shells].sort(([a], [b]) => a - b).map(([, { kept }]) => Int32Array.from(kept.flat()));
}

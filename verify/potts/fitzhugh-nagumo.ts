// The model of CompuCell3D's test ReactionDiffusion_2D_FN, written out on its periodic 55 × 55 lattice.
const SIDE = 55;

/** F after `steps`. `round` is applied wherever CompuCell3D keeps a number in single precision. */
export function fitzHughNagumo(start: ArrayLike<number>, steps: number, round: (value: number) => number): number[] {
  const diffused = (c: readonly number[], site: number): number => {
    const x = site % SIDE;
    const y = Math.floor(site / SIDE);
    const at = (i: number, j: number): number => c[((i + SIDE) % SIDE) + SIDE * ((j + SIDE) % SIDE)];
    const around = [at(x + 1, y), at(x - 1, y), at(x, y + 1), at(x, y - 1)].reduce((sum, value) => round(sum + value));
    return round(round(round(around - 4 * c[site]) * round(0.01)) + c[site]);
  };
  let fs = Array.from(start, round);
  let hs = fs.map(() => 0);
  for (let step = 0; step < steps; step++) {
    const next = fs.map((f, site) => round(diffused(fs, site) + (f - (f * f * f) / 3 + 0.3 - hs[site])));
    hs = hs.map((h, site) => round(diffused(hs, site) + (0.08 * fs[site] - 0.064 * h + 0.056)));
    fs = next;
  }
  return fs;
}

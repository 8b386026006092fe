// FlexibleDiffusionSolverADE: the mean of a sweep forward and a sweep back (Barakat and Clark). In a sweep, the flux through
// a face is w·(the later site's old value − the earlier site's new one), so nothing is lost at walls or barriers.
import type { PottsState } from "../rules.ts";
import type { Diffusion } from "./diffusion.ts";

export function alternatingDiffuser(
  { fields, lattice: { grid } }: PottsState,
  { field: name, rates, decays }: Diffusion,
  siteTypes?: Uint8Array,
): () => void {
  const field = fields.named(name);
  const { size, stride, periodic, axes, rowStarts } = grid;
  const typeAt = (site: number): number => (siteTypes ? siteTypes[site] : 0);
  const sweep = (old: Float64Array, next: Float64Array, direction: 1 | -1): void => {
    for (let r = 0; r < rowStarts.length; r++) {
      const start = rowStarts[direction > 0 ? r : rowStarts.length - 1 - r];
      const point = [...grid.coordinates(start)];
      for (let i = 0; i < size[0]; i++) {
        point[0] = direction > 0 ? i : size[0] - 1 - i;
        const site = start + point[0];
        let sum = old[site];
        let weight = 1;
        for (const axis of axes) {
          for (let step = -1; step <= 1; step += 2) {
            const isBeyond = point[axis] + step < 0 || point[axis] + step >= size[axis];
            if (isBeyond && !periodic[axis]) continue;
            const other = site + step * stride[axis] * (isBeyond ? 1 - size[axis] : 1);
            const rate = Math.min(rates[typeAt(site)], rates[typeAt(other)]);
            const isLater = direction * (other - site) > 0;
            sum += rate * (isLater ? old[other] : next[other] - old[site]);
            if (isLater) weight += rate;
          }
        }
        next[site] = sum / weight;
      }
    }
  };
  const back = fields.scratch("sweep back");
  return () =>
    fields.advance(field, (from, to) => {
      sweep(from, to, 1);
      sweep(from, back, -1);
      grid.forEachSite((site) => {
        to[site] = (to[site] + back[site]) / 2 - decays[typeAt(site)] * from[site];
      });
    });
}

// The kernels' physics in plain TypeScript, one link at a time.
import { chainForce, forceScale } from "../chain.ts";
import { type Network, spanOf } from "../network.ts";
import type { Settings } from "../settings.ts";

/** x and y of the chains' force on each node. */
export function nodeForces({ specimen, position, links }: Network, settings: Settings) {
  const force = new Float64Array(position.length);
  for (const [link, contour] of links.contour.entries()) {
    const [a, b] = links.ends.subarray(2 * link);
    const span = spanOf(links, link, position, specimen.period);
    const tension = chainForce(span / contour, forceScale(settings));
    for (const axis of [0, 1]) {
      const along = position[2 * b + axis] - position[2 * a + axis] + (axis ? 0 : links.image[link] * specimen.period);
      force[2 * a + axis] += (tension * along) / span;
      force[2 * b + axis] -= (tension * along) / span;
    }
  }
  return force;
}

/** One step of damage, in place. A link whose damage is then above 1 has broken. */
export function wear({ specimen, position, links }: Network, settings: Settings) {
  const { contour, damage, bonds, bondDamage } = links;
  const { RATE_DAMAGE, ae, delxe, af, delxf, kB, T, TIME_STEP } = settings;
  for (const link of contour.keys()) {
    const stretch = () => spanOf(links, link, position, specimen.period) / contour[link];
    const bell = (rate: number, length: number) =>
      rate * Math.exp((chainForce(stretch(), forceScale(settings)) * length) / (kB * T)) * TIME_STEP;
    if (bonds[link] > 0) {
      bondDamage[link] = RATE_DAMAGE ? bondDamage[link] + bell(af, delxf) : stretch() / 0.72;
      if (bondDamage[link] > 1) {
        contour[link] += Math.max(0, specimen.openLength - contour[link]) / bonds[link];
        bonds[link] -= 1;
        bondDamage[link] -= 1;
      }
    }
    damage[link] = RATE_DAMAGE ? damage[link] + bell(ae, delxe) : stretch() / 0.9;
  }
}

// One chain: its force, and the constants of its damage. kernels/ applies them to all links at once.
import type { Settings } from "./settings.ts";

/** From this stretch on, the force is TAUT_FORCE (pN). */
export const TAUT_STRETCH = 0.99;
const TAUT_FORCE = 1000;

/** k_BT/b, in pN. */
export function forceScale({ kB, T, b_poly }: Settings): number {
  return (kB * T) / b_poly;
}

/** The worm-like chain: f = (k_BT/b) (t + 1/(4 (1 − t)²) − 1/4), at stretch t = s/L. */
export function chainForce(stretch: number, scale: number): number {
  return stretch < TAUT_STRETCH ? scale * (stretch + 1 / (4 * (1 - stretch) ** 2) - 1 / 4) : TAUT_FORCE;
}

/** Bell's law over one step: damage grows by `perStep` · exp(`perForce` · f), which is a Δt · exp(f x/k_BT). */
export interface Kinetics {
  readonly perStep: number;
  readonly perForce: number;
}

export function kineticsOf({ ae, delxe, af, delxf, kB, T, TIME_STEP }: Settings): { chain: Kinetics; bond: Kinetics } {
  return {
    chain: { perStep: ae * TIME_STEP, perForce: delxe / (kB * T) },
    bond: { perStep: af * TIME_STEP, perForce: delxf / (kB * T) },
  };
}

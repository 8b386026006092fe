import type { Mechanics } from "../mechanics.ts";
import type { Settings } from "../settings.ts";
import type { Relax } from "./relax.ts";

/** Towards equilibrium: r ← β r + (1 − β) F², x ← x + η F/√(r + TOL), until no free node's force exceeds TOL. */
export function rmsProp(mechanics: Mechanics, { eta, alpha, TOL, max_iter }: Settings): Relax {
  const { position } = mechanics;
  const force = mechanics.vector();
  const meanSquare = mechanics.vector();
  return () => {
    meanSquare.fill(0);
    for (let sweep = 0; sweep < max_iter; sweep++) {
      mechanics.forces(force, position);
      if (mechanics.largest(force) <= TOL) return;
      mechanics.normalize(force, force, meanSquare, alpha, TOL);
      mechanics.combine(position, 1, position, eta, force);
    }
  };
}

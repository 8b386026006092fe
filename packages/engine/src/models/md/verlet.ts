import { subtract, type Vec3 } from "@simpipe/core";
import type { Rattle } from "./constraints/rattle.ts";
import { applied, type Matrix, product, transposed } from "./matrices.ts";
import type { Flow, Strain } from "./module.ts";
import { kick, kickAndDrift, transform } from "./system/motion.ts";
import type { System } from "./system/system.ts";

/** Atoms that fixed distances join are carried along as a whole. */
function carry(system: System, rattle: Rattle | undefined, vectors: Float64Array, matrix: Matrix, shift?: Vec3): void {
  const change = (): void => transform(system, vectors, matrix, shift);
  if (rattle) rattle.asWholes(vectors, change);
  else change();
}

function strainPositions(system: System, rattle: Rattle | undefined, { stretch, centre }: Strain): void {
  carry(system, rattle, system.objects.position, stretch, subtract(centre, applied(stretch, centre)));
  system.box = product(system.box, transposed(stretch));
}

/**
 * A step of velocity Verlet, with a friction χ and a strain that stay constant through it. Its parts are exact flows,
 * in an order that reads the same backwards, so it is reversible and of second order.
 */
export function verletStep(
  system: System,
  rattle: Rattle | undefined,
  dt: number,
  { friction = 0, strain }: Flow,
  computeForces: () => void,
): void {
  const { velocity } = system.objects;
  const keep = Math.exp((-friction * dt) / 2);
  if (strain) carry(system, rattle, velocity, strain.shrink);
  if (strain) strainPositions(system, rattle, strain);
  kickAndDrift(system, dt, keep);
  if (strain) strainPositions(system, rattle, strain);
  rattle?.fixLengths(1 / dt);
  computeForces();
  kick(system, dt, keep);
  if (strain) carry(system, rattle, velocity, strain.shrink);
  rattle?.project(velocity);
}

// Removal of the motion of the system as a whole.
import { cross, dot, latticeVectors, scale, type Vec3 } from "@simpipe/core";
import { applied, IDENTITY, type Matrix, matrixOf, trace } from "../matrices.ts";
import { massMoments, transform } from "./motion.ts";
import type { System } from "./system.ts";

export function removeLinearDrift(system: System): void {
  const { velocity } = system.objects;
  transform(system, velocity, IDENTITY, scale(massMoments(system, velocity, velocity).mean, -1));
}

/** From Σ m r ⊗ r. */
export function inertiaOf(spread: Matrix): Matrix {
  return spread.map((value, entry) => IDENTITY[entry] * trace(spread) - value);
}

/** Solves I ω = L. A trace of inertia about every axis lets it pass for objects that lie on a line. */
export function angularVelocity(inertia: Matrix, momentum: Vec3): Vec3 {
  const [a, b, c] = latticeVectors(inertia.map((value, i) => value + IDENTITY[i] * 1e-9 * (1 + trace(inertia))));
  return scale(applied([...cross(b, c), ...cross(c, a), ...cross(a, b)], momentum), 1 / dot(a, cross(b, c)));
}

/** Stops the objects' centres from circling their centre of mass. Their spins stay. */
export function removeAngularDrift(system: System): void {
  const { count, position, velocity } = system.objects;
  const { mean: centre, tensor: spread } = massMoments(system, position, position);
  const aboutCentre = (tensor: Matrix, mean: Vec3): Matrix =>
    matrixOf(3, (row, column) => tensor[3 * row + column] - system.census.mass * mean[row] * centre[column]);
  const shape = aboutCentre(spread, centre);
  const { mean: drift, tensor } = massMoments(system, velocity, position);
  const flow = aboutCentre(tensor, drift);
  const inertia = inertiaOf(shape);
  const omega = angularVelocity(inertia, [flow[7] - flow[5], flow[2] - flow[6], flow[3] - flow[1]]);
  // v −= ω × (r − R), without a vector for each object: the hull does this at every step.
  const [wx, wy, wz] = omega;
  for (let at = 0; at < 3 * count; at += 3) {
    const x = position[at] - centre[0];
    const y = position[at + 1] - centre[1];
    const z = position[at + 2] - centre[2];
    velocity[at] -= wy * z - wz * y;
    velocity[at + 1] -= wz * x - wx * z;
    velocity[at + 2] -= wx * y - wy * x;
  }
}

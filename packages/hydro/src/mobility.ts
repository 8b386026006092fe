// The resistance of beads that move as one. The viscosity is 1 here, so that drags are in powers of length.
import { pairMobility, RunError } from "@simpipe/core";
import type { Part } from "./body.ts";

/** Translation along x, y and z, and rotation about them. A field holds, for each bead and each motion, a vector. */
const MOTIONS = 6;
const STRIDE = 3 * MOTIONS;
/** The tensor's error is of the order of this residual squared. */
const TOLERANCE = 1e-4;
const MOST_ITERATIONS = 2000;

/** The beads' velocities under `forces`. `beads` holds x, y, z and the radius of each. The matrix is never stored. */
function applyMobility(beads: Float64Array, forces: Float64Array): Float64Array {
  const velocities = new Float64Array(forces.length);
  const mobility = new Float64Array(2);
  for (let i = 0; i < beads.length / 4; i++) {
    for (let j = 0; j <= i; j++) {
      const x = beads[4 * i] - beads[4 * j];
      const y = beads[4 * i + 1] - beads[4 * j + 1];
      const z = beads[4 * i + 2] - beads[4 * j + 2];
      pairMobility(beads[4 * i + 3], beads[4 * j + 3], x * x + y * y + z * z, mobility);
      // A bead meets itself in both of the sums below.
      const isotropic = i === j ? mobility[0] / 2 : mobility[0];
      const radial = mobility[1];
      for (let p = STRIDE * i, q = STRIDE * j; p < STRIDE * (i + 1); p += 3, q += 3) {
        const fromJ = radial * (x * forces[q] + y * forces[q + 1] + z * forces[q + 2]);
        const fromI = radial * (x * forces[p] + y * forces[p + 1] + z * forces[p + 2]);
        velocities[p] += isotropic * forces[q] + fromJ * x;
        velocities[p + 1] += isotropic * forces[q + 1] + fromJ * y;
        velocities[p + 2] += isotropic * forces[q + 2] + fromJ * z;
        velocities[q] += isotropic * forces[p] + fromI * x;
        velocities[q + 1] += isotropic * forces[p + 1] + fromI * y;
        velocities[q + 2] += isotropic * forces[p + 2] + fromI * z;
      }
    }
  }
  return velocities;
}

/** The scalar product of one motion of the field u with one of v. */
function product(u: Float64Array, first: number, v: Float64Array, second = first): number {
  let total = 0;
  for (let at = 0; at < u.length; at += STRIDE) {
    for (let axis = 0; axis < 3; axis++) total += u[at + 3 * first + axis] * v[at + 3 * second + axis];
  }
  return total;
}

function perMotion<T>(value: (motion: number) => T): T[] {
  return Array.from({ length: MOTIONS }, (_, motion) => value(motion));
}

/** u + factor v, with a factor for each motion. */
function combined(u: Float64Array, factors: readonly number[], v: Float64Array): Float64Array {
  return u.map((value, at) => value + factors[Math.floor(at / 3) % MOTIONS] * v[at]);
}

/** Conjugate gradients for the six motions side by side, which share the work on each pair. */
function solveForces(beads: Float64Array, velocities: Float64Array): { forces: Float64Array; residual: Float64Array } {
  let forces: Float64Array = new Float64Array(velocities.length);
  let residual = velocities;
  let direction = velocities;
  let squares = perMotion((m) => product(residual, m, residual));
  const goals = squares.map((square) => TOLERANCE ** 2 * square);
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const isOpen = perMotion((m) => squares[m] > goals[m]);
    if (!isOpen.includes(true)) return { forces, residual };
    const response = applyMobility(beads, direction);
    const steps = perMotion((m) => (isOpen[m] ? squares[m] / product(direction, m, response) : 0));
    forces = combined(forces, steps, direction);
    const backwards = steps.map((step) => -step);
    residual = combined(residual, backwards, response);
    const before = squares;
    squares = perMotion((m) => product(residual, m, residual));
    const kept = perMotion((m) => (isOpen[m] ? squares[m] / before[m] : 0));
    direction = combined(residual, kept, direction);
  }
  throw new RunError("the forces on the beads did not converge", "Look for atoms that nearly coincide.");
}

/** Ξ = Uᵀ M⁻¹ U about the origin, where U gives each bead's velocity v + ω × r and M is the mobility. */
export function resistanceOfBeads(beads: readonly Part[]): number[][] {
  const packed = Float64Array.from(beads.flatMap(({ centre, radius }) => [...centre, radius]));
  const motions = Float64Array.from(
    beads.flatMap(({ centre: [x, y, z] }) => [1, 0, 0, 0, 1, 0, 0, 0, 1, 0, -z, y, z, 0, -x, -y, x, 0]),
  );
  const { forces, residual } = solveForces(packed, motions);
  // The second term cancels the first order of what the iteration left over.
  const entry = (a: number, b: number): number => product(motions, a, forces, b) + product(forces, a, residual, b);
  return perMotion((a) => perMotion((b) => entry(Math.min(a, b), Math.max(a, b))));
}

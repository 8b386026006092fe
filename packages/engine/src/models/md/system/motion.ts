// What integrators are made of. Each function is a pass or two of a kernel over this rank's objects.
import { AMU_A2_PER_FS2_PER_KCAL, norm, scale, sum, type Vec3, vectorAt, ZERO } from "@simpipe/core";
import { BlowUp } from "../blow-up.ts";
import { type Matrix, matrixOf } from "../matrices.ts";
import { describeObject, type System } from "./system.ts";

/** In Å. No sound step moves an object so far, unless the object is larger still. */
const LONGEST_MOVE = 2;

function fastestObject(system: System, dt: number): BlowUp {
  const { count, velocity } = system.objects;
  let fastest = 0;
  let top = 0;
  for (let i = 0; i < count && Number.isFinite(top); i++) {
    const speed = norm(vectorAt(velocity, i));
    if (!(speed <= top)) [fastest, top] = [i, speed];
  }
  const what = Number.isFinite(top) ? `moves ${(top * dt).toPrecision(3)} Å in one step` : "has no finite velocity";
  return new BlowUp(`${describeObject(system, fastest)} ${what}`);
}

function push(system: System, dt: number, keep: number, kickTime: number, driftTime: number): void {
  const { count, mass, position, velocity, force, rotors, quaternion, angularMomentum, torque } = system.objects;
  const impulse = kickTime * AMU_A2_PER_FS2_PER_KCAL;
  const reach = system.topology.atomTypes.reduce((most, { radius = 0 }) => Math.max(most, radius), LONGEST_MOVE);
  const absurd = system.kernels.move(count, mass, position, velocity, force, keep, impulse, driftTime, reach / dt);
  if (sum(absurd) > 0) throw fastestObject(system, dt);
  if (rotors.length === 0) return;
  system.kernels.spin(rotors.length / 2, rotors, quaternion, angularMomentum, torque, keep, impulse, driftTime);
}

/** Scales the momenta by `keep`, kicks them for half a step, and moves and turns the objects for a whole one. */
export function kickAndDrift(system: System, dt: number, keep: number): void {
  push(system, dt, keep, dt / 2, dt);
}

/** Kicks the momenta for half a step, and then scales them by `keep`. */
export function kick(system: System, dt: number, keep: number): void {
  push(system, dt, keep, (keep * dt) / 2, 0);
}

/** u ← M u + shift, for each vector u. */
export function transform({ kernels, scratch }: System, vectors: Float64Array, matrix: Matrix, shift = ZERO): void {
  scratch.set(matrix);
  scratch.set(shift, 9);
  kernels.transform(vectors.length / 3, vectors, scratch);
}

/** Over all ranks, in kcal/mol. */
export function kineticEnergies({ kernels, objects, world }: System): [translational: number, rotational: number] {
  const { count, mass, velocity, rotors, angularMomentum } = objects;
  const twice = Float64Array.of(
    sum(kernels.twiceTranslationalEnergy(count, mass, velocity)),
    rotors.length && sum(kernels.twiceRotationalEnergy(rotors.length / 2, rotors, angularMomentum)),
  );
  world.sum(twice);
  return [twice[0] / (2 * AMU_A2_PER_FS2_PER_KCAL), twice[1] / (2 * AMU_A2_PER_FS2_PER_KCAL)];
}

/** Runs a kernel that adds to 16 values for each thread, and totals them over this rank's threads. */
export function threadSums({ scratch }: System, run: (sums: Float64Array) => void): number[] {
  run(scratch.fill(0));
  const totals = new Array<number>(16).fill(0);
  for (let i = 0; i < scratch.length; i++) totals[i % 16] += scratch[i];
  return totals;
}

/** Σ m a ⊗ b and the mass-weighted mean of a, over all ranks. */
export function massMoments(
  system: System,
  a: Float64Array,
  b: Float64Array,
  mass = system.objects.mass,
): { tensor: Matrix; mean: Vec3 } {
  const { kernels, objects, world, census } = system;
  const totals = system.scratch.subarray(0, 16);
  totals.set(threadSums(system, (sums) => kernels.moments(objects.count, mass, a, b, sums)));
  world.sum(totals);
  return {
    tensor: matrixOf(3, (row, column) => totals[3 * row + column]),
    mean: scale(vectorAt(totals, 3), 1 / census.mass),
  };
}

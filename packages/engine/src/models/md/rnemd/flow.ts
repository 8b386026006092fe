// The motion of a region as a whole, and the heat that remains. Energies are in amu Å²/fs².
import { add, cross, dot, scale, subtract, type Vec3, vectorAt, ZERO } from "@simpipe/core";
import { applied, type Matrix, matrixOf } from "../matrices.ts";
import { angularVelocity, inertiaOf } from "../system/drift.ts";
import type { System } from "../system/system.ts";

export interface Flow {
  readonly mass: number;
  readonly momentum: Vec3;
  /** ½ Σ m v², along each axis. */
  readonly kinetic: Vec3;
}

export interface Rotation {
  /** Of mass, from the origin of the arms. */
  readonly centre: Vec3;
  /** Both about that centre. */
  readonly angularMomentum: Vec3;
  readonly inertia: Matrix;
}

/** Of these objects on all ranks. */
export function flowOf({ objects: { mass, velocity }, world }: System, members: readonly number[]): Flow {
  const Sum = { mass: 0, momentum: 1, kinetic: 4, count: 7 };
  const sums = new Float64Array(Sum.count);
  for (const i of members) {
    sums[Sum.mass] += mass[i];
    for (let axis = 0; axis < 3; axis++) {
      const speed = velocity[3 * i + axis];
      sums[Sum.momentum + axis] += mass[i] * speed;
      sums[Sum.kinetic + axis] += 0.5 * mass[i] * speed * speed;
    }
  }
  world.sum(sums);
  const vector = (offset: number): Vec3 => vectorAt(sums.subarray(offset), 0);
  return { mass: sums[Sum.mass], momentum: vector(Sum.momentum), kinetic: vector(Sum.kinetic) };
}

export function rotationOf(
  { objects: { mass, velocity }, world }: System,
  members: readonly number[],
  armOf: (object: number) => Vec3,
  flow: Flow,
): Rotation {
  const Sum = { moment: 0, angularMomentum: 3, spread: 6, count: 15 };
  const sums = new Float64Array(Sum.count);
  for (const i of members) {
    const arm = armOf(i);
    const circling = cross(arm, vectorAt(velocity, i));
    for (let row = 0; row < 3; row++) {
      sums[Sum.moment + row] += mass[i] * arm[row];
      sums[Sum.angularMomentum + row] += mass[i] * circling[row];
      for (let column = 0; column < 3; column++)
        sums[Sum.spread + 3 * row + column] += mass[i] * arm[row] * arm[column];
    }
  }
  world.sum(sums);
  const centre = scale(vectorAt(sums.subarray(Sum.moment), 0), 1 / flow.mass);
  const spread = matrixOf(
    3,
    (row, column) => sums[Sum.spread + 3 * row + column] - flow.mass * centre[row] * centre[column],
  );
  const aboutOrigin = vectorAt(sums.subarray(Sum.angularMomentum), 0);
  return { centre, angularMomentum: subtract(aboutOrigin, cross(centre, flow.momentum)), inertia: inertiaOf(spread) };
}

/** The velocities V + ω × (r − R) of a region that moves as a rigid body. */
export interface RigidMotion {
  readonly drift: Vec3;
  readonly spin: Vec3;
  readonly energy: number;
}

/** With these amounts added to the region's own. The angular momentum is about the origin of the arms. */
export function rigidMotion(flow: Flow, rotation?: Rotation, momentum = ZERO, angularMomentum = ZERO): RigidMotion {
  const total = add(flow.momentum, momentum);
  const drift = scale(total, 1 / flow.mass);
  if (!rotation) return { drift, spin: ZERO, energy: dot(total, drift) / 2 };
  const circling = add(rotation.angularMomentum, subtract(angularMomentum, cross(rotation.centre, momentum)));
  // The solver errs by 10⁻⁹ so as to pass for objects on a line, which a second pass takes back.
  const rough = angularVelocity(rotation.inertia, circling);
  const spin = add(rough, angularVelocity(rotation.inertia, subtract(circling, applied(rotation.inertia, rough))));
  return { drift, spin, energy: (dot(total, drift) + dot(circling, spin)) / 2 };
}

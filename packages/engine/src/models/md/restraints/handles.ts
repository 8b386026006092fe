// What a restraint takes hold of, and how its forces and torques reach the objects.
import {
  add,
  conjugate,
  cross,
  multiply,
  NO_ROTATION,
  norm,
  normalizeQuaternion,
  type Quaternion,
  quaternionAt,
  rotate,
  scale,
  subtract,
  sum,
  type Vec3,
  vectorAt,
  weightedMean,
} from "@simpipe/core";
import type { System } from "../system/system.ts";
import { fittedRotation, forcesOfTorque } from "./best-fit.ts";

/** The reference structure, as columns over the whole system. */
export type Reference = { readonly position: Float64Array; readonly quaternion?: Float64Array };

/** Something that springs can hold: an object, or a molecule as a whole. */
export interface Handle {
  /** The object's or the molecule's index in the whole system. */
  readonly index: number;
  /** Among this rank's. */
  readonly objects: readonly number[];
  readonly home: Vec3;
  centre(): Vec3;
  push(force: Vec3): void;
  /** Its rotation from the reference, and how to apply a torque given in the rotated frame. Absent: it has none. */
  pose?(): { rotation: Quaternion; turn(torque: Vec3): void };
}

function addAt(vectors: Float64Array, index: number, vector: Vec3): void {
  for (let axis = 0; axis < 3; axis++) vectors[3 * index + axis] += vector[axis];
}

export function objectHandle({ objects, kinds }: System, object: number, reference: Reference): Handle {
  const index = objects.globalIndex[object];
  const given = reference.quaternion && quaternionAt(reference.quaternion, index);
  const undone = conjugate(given?.some(Boolean) ? normalizeQuaternion(given) : NO_ROTATION);
  const pose: Handle["pose"] = () => {
    const now = quaternionAt(objects.quaternion, object);
    return { rotation: multiply(undone, now), turn: (torque) => addAt(objects.torque, object, rotate(now, torque)) };
  };
  return {
    index,
    objects: [object],
    home: vectorAt(reference.position, index),
    centre: () => vectorAt(objects.position, object),
    push: (force) => addAt(objects.force, object, force),
    pose: kinds[objects.kind[object]].inertia && pose,
  };
}

export function moleculeHandle(
  { objects }: System,
  index: number,
  own: readonly number[],
  reference: Reference,
): Handle {
  const masses = own.map((i) => objects.mass[i]);
  const mass = sum(masses);
  const meanOf = (points: readonly Vec3[]): Vec3 => weightedMean(points, masses);
  const offsetsOf = (points: readonly Vec3[], centre = meanOf(points)): Vec3[] =>
    points.map((point) => subtract(point, centre));
  const points = (): Vec3[] => own.map((i) => vectorAt(objects.position, i));
  const homes = own.map((i) => vectorAt(reference.position, objects.globalIndex[i]));
  const shape = offsetsOf(homes);
  const push = (force: Vec3): void => {
    for (const i of own) addAt(objects.force, i, scale(force, objects.mass[i] / mass));
  };
  const pose: Handle["pose"] = () => {
    const offsets = offsetsOf(points());
    const rotation = fittedRotation(shape, offsets);
    const turn = (torque: Vec3): void => {
      const forces = forcesOfTorque(shape, offsets, rotation, rotate(rotation, torque));
      for (const [n, force] of forces.entries()) addAt(objects.force, own[n], force);
      // The offsets are from the centre of mass, which moves with every object.
      push(scale(forces.reduce(add), -1));
    };
    return { rotation, turn };
  };
  const longest = shape.reduce((a, b) => (norm(b) > norm(a) ? b : a));
  const hasWidth = shape.some((offset) => norm(cross(offset, longest)) > 1e-3 * norm(longest) ** 2);
  return {
    index,
    objects: own,
    home: meanOf(homes),
    centre: () => meanOf(points()),
    push,
    pose: hasWidth ? pose : undefined,
  };
}

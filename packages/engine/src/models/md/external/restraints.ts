import {
  add,
  compileSelection,
  conjugate,
  cross,
  type Frame,
  type Header,
  InputError,
  multiply,
  NO_ROTATION,
  norm,
  normalizeQuaternion,
  type Quaternion,
  quaternionAt,
  RADIANS_PER_DEGREE,
  rotate,
  scale,
  stuntDoublesOf,
  subtract,
  sum,
  type Vec3,
  vectorAt,
  weightedMean,
} from "@simpipe/core";
import type { Springs } from "../forces.ts";
import { type RestraintBlock, required } from "../keywords/index.ts";
import { type Eigensolver, loadEigensolver } from "../matrices.ts";
import { gatherRows, type Row } from "../series.ts";
import { objectsOfMolecule, type System } from "../system/system.ts";
import { bestFit, forcesOfTorque } from "./best-fit.ts";
import { twistSwingOf, twistSwingTorque } from "./twist-swing.ts";
import { moleculeIndex } from "./z-constraints.ts";

/** The reference structure, as columns over the whole system. */
export type Reference = { readonly position: Float64Array; readonly quaternion?: Float64Array };

export interface Restraints extends Springs {
  /** On rank 0, the present state of each restraint that asks to be printed. */
  rows(): Row[];
}

type Stiffness = RestraintBlock["values"];

/** Something that springs can hold: an object, or a molecule as a whole. */
interface Handle {
  /** The object's or the molecule's index in the whole system. */
  readonly index: number;
  readonly home: Vec3;
  centre(): Vec3;
  push(force: Vec3): void;
  /** Its rotation from the reference, and how to apply a torque given in the rotated frame. Absent: it has none. */
  pose?(): { rotation: Quaternion; turn(torque: Vec3): void };
}

function addAt(vectors: Float64Array, index: number, vector: Vec3): void {
  for (let axis = 0; axis < 3; axis++) vectors[3 * index + axis] += vector[axis];
}

function objectHandle({ objects, kinds }: System, object: number, reference: Reference): Handle {
  const index = objects.globalIndex[object];
  const given = reference.quaternion && quaternionAt(reference.quaternion, index);
  const undone = conjugate(given?.some(Boolean) ? normalizeQuaternion(given) : NO_ROTATION);
  const pose: Handle["pose"] = () => {
    const now = quaternionAt(objects.quaternion, object);
    return { rotation: multiply(undone, now), turn: (torque) => addAt(objects.torque, object, rotate(now, torque)) };
  };
  return {
    index,
    home: vectorAt(reference.position, index),
    centre: () => vectorAt(objects.position, object),
    push: (force) => addAt(objects.force, object, force),
    pose: kinds[objects.kind[object]].inertia && pose,
  };
}

function moleculeHandle(
  { objects }: System,
  index: number,
  own: readonly number[],
  reference: Reference,
  solve: Eigensolver,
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
    const rotation = bestFit(shape, offsets, solve);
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
  return { index, home: meanOf(homes), centre: () => meanOf(points()), push, pose: hasWidth ? pose : undefined };
}

function angularSprings(springs: Stiffness): Vec3 {
  return [springs.swingXSpringConstant, springs.swingYSpringConstant, springs.twistSpringConstant];
}

async function moleculeHandles(system: System, block: RestraintBlock, reference: Reference): Promise<Handle[]> {
  const index = moleculeIndex(system, block);
  const own = objectsOfMolecule(system, index);
  if (own.length === 0) return [];
  const handle =
    own.length === 1
      ? { ...objectHandle(system, own[0], reference), index }
      : moleculeHandle(system, index, own, reference, await loadEigensolver());
  if (handle.pose || !angularSprings(block.values).some(Boolean)) return [handle];
  const problem = `the objects of molecule ${index} lie on a line in the reference, so it has no twist or swing`;
  throw new InputError(block.place, problem, "Restrain the positions of its objects instead.");
}

/** The rows of the objects that a block selects in `frame`. A member of a rigid body stands for the body. */
export function selectedObjects({ values, places, place }: RestraintBlock, header: Header, frame: Frame): Int32Array {
  const { object } = stuntDoublesOf(header.topology, frame);
  const selected = compileSelection(values.objectSelection ?? "all", header, places.objectSelection ?? place).select(
    frame,
  );
  return Int32Array.from(new Set(selected.map((index) => object[index]))).sort();
}

function objectHandles(system: System, selected: Int32Array, reference: Reference): Handle[] {
  const rows = new Set(selected);
  const { globalIndex } = system.objects;
  return [...globalIndex.keys()].filter((i) => rows.has(globalIndex[i])).map((i) => objectHandle(system, i, reference));
}

/** ½ Σ k d², over the displacement d along each axis and the height over a plane. */
function holdPosition(handle: Handle, springs: Stiffness, weight: number): number {
  const centre = handle.centre();
  const [x, y, z] = subtract(centre, handle.home);
  const height = centre[2] - springs.absolutePositionZ;
  const pullX = (springs.displacementSpringConstant + springs.displacementXSpringConstant) * x;
  const pullY = (springs.displacementSpringConstant + springs.displacementYSpringConstant) * y;
  const pullZ = (springs.displacementSpringConstant + springs.displacementZSpringConstant) * z;
  const lift = springs.absoluteSpringConstant * height;
  handle.push(scale([pullX, pullY, pullZ + lift], -weight));
  return (pullX * x + pullY * y + pullZ * z + lift * height) / 2;
}

/** ½ Σ k (θ − θ₀)², over the two swings and the twist, which goes the shorter way round. */
function holdOrientation(handle: Handle, springs: Stiffness, weight: number): number {
  const stiffness = angularSprings(springs);
  if (!handle.pose || !stiffness.some(Boolean)) return 0;
  const { rotation, turn } = handle.pose();
  const angles = twistSwingOf(rotation);
  const slack: Vec3 = [springs.restrainedSwingXAngle, springs.restrainedSwingYAngle, springs.restrainedTwistAngle];
  const [x, y, around] = subtract(angles, scale(slack, RADIANS_PER_DEGREE));
  const twist = around - 2 * Math.PI * Math.round(around / (2 * Math.PI));
  const slopes: Vec3 = [stiffness[0] * x, stiffness[1] * y, stiffness[2] * twist];
  turn(scale(twistSwingTorque(angles, slopes), weight));
  return (slopes[0] * x + slopes[1] * y + slopes[2] * twist) / 2;
}

function hold(handle: Handle, springs: Stiffness, weight: number): number {
  return holdPosition(handle, springs, weight) + holdOrientation(handle, springs, weight);
}

const PRINTED = ["restraint", "index", "displacement", "swingX", "swingY", "twist", "energy"];

/** The values of `PRINTED`, with angles in degrees. */
function printed(block: number, handle: Handle, springs: Stiffness): number[] {
  const angles = scale(twistSwingOf(handle.pose?.().rotation ?? NO_ROTATION), 1 / RADIANS_PER_DEGREE);
  return [block, handle.index, norm(subtract(handle.centre(), handle.home)), ...angles, hold(handle, springs, 0)];
}

/** `selections` has, for each block of object restraints, its `selectedObjects`. */
export async function createRestraints(
  system: System,
  blocks: readonly RestraintBlock[],
  reference: Reference,
  selections: readonly (Int32Array | null)[],
): Promise<Restraints> {
  const handlesOf = (block: RestraintBlock, b: number): Handle[] | Promise<Handle[]> =>
    required(block, "restraintType", "a restraint") === "molecular"
      ? moleculeHandles(system, block, reference)
      : objectHandles(system, selections[b] as Int32Array, reference);
  const handles = await Promise.all(blocks.map(handlesOf));
  return {
    apply(weight) {
      let energy = 0;
      for (const [b, { values }] of blocks.entries())
        for (const handle of handles[b]) energy += hold(handle, values, weight);
      return energy;
    },
    rows() {
      const own = blocks.flatMap(({ values }, b) =>
        values.print ? handles[b].flatMap((handle) => printed(b, handle, values)) : [],
      );
      return gatherRows(system.world, PRINTED, own).sort((a, b) => a.restraint - b.restraint || a.index - b.index);
    },
  };
}

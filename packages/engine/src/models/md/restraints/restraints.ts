import {
  compileSelection,
  type Frame,
  type Header,
  InputError,
  NO_ROTATION,
  norm,
  RADIANS_PER_DEGREE,
  type Row,
  scale,
  stuntDoublesOf,
  subtract,
  type Vec3,
} from "@simpipe/core";
import { gatherRows } from "../series.ts";
import { required } from "../settings.ts";
import { checkedMolecule, objectsOfMolecule, type System } from "../system/system.ts";
import type { Tally } from "../tally.ts";
import { type Handle, moleculeHandle, objectHandle, type Reference } from "./handles.ts";
import type { RestraintBlock } from "./keywords.ts";
import { twistSwingOf, twistSwingTorque } from "./twist-swing.ts";

export interface Restraints {
  /** Adds `weight` times their forces and torques, and returns this rank's share of their unweighted energy. */
  apply(weight: number, tally?: Tally): number;
  /** On rank 0, the present state of each restraint that asks to be printed. */
  rows(): Row[];
}

type Stiffness = RestraintBlock["values"];

function angularSprings(springs: Stiffness): Vec3 {
  return [springs.swingXSpringConstant, springs.swingYSpringConstant, springs.twistSpringConstant];
}

function moleculeHandles(system: System, block: RestraintBlock, reference: Reference): Handle[] {
  const index = checkedMolecule(system, block.values.molIndex, block.place);
  const own = objectsOfMolecule(system, index);
  if (own.length === 0) return [];
  const handle =
    own.length === 1
      ? { ...objectHandle(system, own[0], reference), index }
      : moleculeHandle(system, index, own, reference);
  if (handle.pose || !angularSprings(block.values).some(Boolean)) return [handle];
  const problem = `the objects of molecule ${index} lie on a line in the reference, so it has no twist or swing`;
  throw new InputError(block.place, problem, "Restrain the positions of its objects instead.");
}

/** The rows of the objects that a block selects in `frame`. A member of a rigid body stands for the body. */
export function selectedObjects({ values, places, place }: RestraintBlock, header: Header, frame: Frame): Int32Array {
  const { object } = stuntDoublesOf(header.topology, frame);
  const selection = compileSelection(values.objectSelection ?? "all", header, places.objectSelection ?? place);
  return Int32Array.from(new Set(selection.select(frame).map((index) => object[index]))).sort();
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
export function createRestraints(
  system: System,
  blocks: readonly RestraintBlock[],
  reference: Reference,
  selections: readonly (Int32Array | null)[],
): Restraints {
  const handlesOf = (block: RestraintBlock, b: number): Handle[] =>
    required(block, "restraintType", "a restraint") === "molecular"
      ? moleculeHandles(system, block, reference)
      : objectHandles(system, selections[b] as Int32Array, reference);
  const handles = blocks.map(handlesOf);
  return {
    apply(weight, tally) {
      let energy = 0;
      for (const [b, { values }] of blocks.entries()) {
        for (const handle of handles[b]) {
          const ofHandle = hold(handle, values, weight);
          energy += ofHandle;
          if (tally)
            for (const i of handle.objects) tally.objectEnergy[i] += (weight * ofHandle) / handle.objects.length;
        }
      }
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

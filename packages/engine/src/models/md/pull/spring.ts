// U = ½ k (ξ − ξ₀)² − F ξ, for a distance or a signed separation ξ between the centres of mass of two groups.
import {
  add,
  boxWidths,
  describePlace,
  dot,
  InputError,
  latticeVectors,
  minimumImageOf,
  norm,
  normalize,
  type Row,
  scale,
  subtract,
  type Vec3,
  vectorAt,
  warn,
  ZERO,
} from "@simpipe/core";
import type { ForceReport } from "../force-term.ts";
import { addOuter } from "../nonbonded/electrostatics/lab-moments.ts";
import { placeOf } from "../settings.ts";
import type { System } from "../system/system.ts";
import type { Group } from "./group.ts";
import type { PullBlock } from "./keywords.ts";

/** The time and the coordinate at which the pulling began. */
export type Outset = { readonly time: number; readonly coordinate: number };

export interface Reading {
  readonly coordinate: number;
  /** ξ₀. */
  readonly target: number;
  /** k (ξ₀ − ξ). */
  readonly springForce: number;
}

function checkBlock(block: PullBlock): void {
  const { axes, direction, springConstant, target, speed, force } = block.values;
  const refusal = (key: keyof PullBlock["values"], problem: string, remedy: string): InputError =>
    new InputError(placeOf(block, key), problem, remedy);
  if (axes && direction) throw refusal("axes", "this pull has both axes and a direction", "Leave one out.");
  if (direction && norm(direction) === 0)
    throw refusal("direction", "the direction is zero", "Give one such as (0, 0, 1).");
  const isAimed = target !== undefined || speed !== undefined;
  if (springConstant === undefined && (isAimed || force === 0)) {
    throw refusal(
      "springConstant",
      "this pull has no springConstant",
      "Add one, in kcal/(mol Å²). With 0 the coordinate is only reported.",
    );
  }
  if (springConstant && !isAimed)
    throw refusal("springConstant", "this spring has no target or speed", "Add one, or both.");
  if (!direction && target !== undefined && target < 0) {
    throw refusal(
      "target",
      `the target is ${target} Å, and a distance is never negative`,
      "Give a direction for a coordinate with a sign.",
    );
  }
}

export class Spring {
  /** Absent until the first forces of a fresh start. */
  outset?: Outset;
  /** At the last forces. */
  reading: Reading = { coordinate: 0, target: 0, springForce: 0 };
  private readonly system: System;
  private readonly block: PullBlock;
  private readonly groups: readonly Group[];
  private readonly direction?: Vec3;
  /** 1 for each axis that counts. */
  private readonly counted: Vec3;
  private hasWarned = false;

  constructor(system: System, block: PullBlock, groups: readonly Group[], outset?: Outset) {
    checkBlock(block);
    const { axes = "xyz", direction, target = 0 } = block.values;
    this.system = system;
    this.block = block;
    this.groups = groups;
    this.outset = outset;
    this.direction = direction && normalize(direction);
    this.counted = vectorAt(
      direction?.map((x) => Number(x !== 0)) ?? [..."xyz"].map((x) => Number(axes.includes(x))),
      0,
    );
    if (direction || target <= this.longestDistance()) return;
    const problem = `the target is ${target} Å, more than half the box (${this.longestDistance().toFixed(2)} Å)`;
    throw new InputError(placeOf(block, "target"), problem, "Use a larger box, or pull along a direction.");
  }

  /** Adds its forces, and returns its energy. */
  apply(time: number, report?: ForceReport): number {
    const { springConstant = 0, force: constant } = this.block.values;
    const centres = this.groups.map((group) => group.centre());
    const apart = subtract(centres[1].position, centres[0].position);
    this.outset ??= { time, coordinate: this.coordinateOf(this.nearest(apart, this.block.values.target ?? 0)) };
    const target = this.targetAt(time);
    const separation = this.nearest(apart, target);
    const coordinate = this.coordinateOf(separation);
    const springForce = springConstant * (target - coordinate);
    this.reading = { coordinate, target, springForce };
    this.warnOfDoubts(centres.map(({ filled }) => filled));

    const along = this.direction ?? (coordinate > 0 ? scale(separation, 1 / coordinate) : ZERO);
    const force = scale(along, springForce + constant);
    const energy = (springConstant * (coordinate - target) ** 2) / 2 - constant * coordinate;
    this.groups[0].push(scale(force, -1), report);
    this.groups[1].push(force, report);
    if (!report) return energy;
    if (this.system.world.rank === 0) addOuter(report.virial, 1, separation, force);
    for (const group of this.groups) group.share(energy / 2, scale(separation, 0.5), force, report);
    return energy;
  }

  /** Each row says all that a free-energy profile needs to know of its window. */
  row(): Row {
    const { springConstant = 0, force: constantForce, speed = 0, target: end } = this.block.values;
    const { coordinate, target, springForce } = this.reading;
    const isMoving = speed !== 0 && target !== end;
    const dimensions = this.direction ? 1 : dot(this.counted, this.counted);
    const force = springForce + constantForce;
    return { coordinate, target, force, springConstant, constantForce, speed: isMoving ? speed : 0, dimensions };
  }

  private targetAt(time: number): number {
    const { target, speed } = this.block.values;
    const { time: since, coordinate: from } = this.outset as Outset;
    if (speed === undefined) return target ?? from;
    if (target === undefined) return from + speed * (time - since);
    const travelled = Math.abs(speed) * (time - since);
    return travelled >= Math.abs(target - from) ? target : from + Math.sign(target - from) * travelled;
  }

  /** Along a direction, the image that is nearest to the target, so that a pull may go on past half the box. */
  private nearest(apart: Vec3, target: number): Vec3 {
    const expected = scale(this.direction ?? ZERO, target);
    const offset = [...subtract(apart, expected)];
    if (this.system.periodic) minimumImageOf(this.system.box)(offset);
    return add(
      expected,
      vectorAt(
        offset.map((length, axis) => length * this.counted[axis]),
        0,
      ),
    );
  }

  private coordinateOf(separation: Vec3): number {
    return this.direction ? dot(separation, this.direction) : norm(separation);
  }

  private counts(vector: Vec3): boolean {
    return vector.some((length, axis) => length * this.counted[axis] !== 0);
  }

  private longestDistance(): number {
    const { periodic, box } = this.system;
    const lattice = latticeVectors(box);
    return periodic ? Math.min(...boxWidths(box).filter((_, k) => this.counts(lattice[k]))) / 2 : Infinity;
  }

  private warnOfDoubts(filled: readonly (readonly Vec3[])[]): void {
    if (this.hasWarned) return;
    const spread = filled.findIndex((vectors) => vectors.some((vector) => this.counts(vector)));
    const isTooFar = !this.direction && this.reading.target > this.longestDistance();
    if (spread < 0 && !isTooFar) return;
    this.hasWarned = true;
    const problem = isTooFar
      ? "the target has passed half the box, where the distance turns to another image. Pull along a direction"
      : `selection${spread + 1} fills the box along the coordinate, so its centre of mass jumps. Choose other axes, or fewer atoms`;
    warn(`${describePlace(this.block.place)}: ${problem}.`);
  }
}

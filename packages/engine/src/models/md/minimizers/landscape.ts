import { fromAxisAngle, multiply, norm, normalize, normalizeQuaternion, quaternionAt, vectorAt } from "@simpipe/core";
import type { Rattle } from "../constraints/rattle.ts";
import type { Forces } from "../forces.ts";
import type { System } from "../system/system.ts";
import type { Dot } from "./index.ts";

/** Takes from a displacement of each object the part that a module forbids. */
export type Restriction = (vectors: Float64Array) => void;

export interface Point {
  readonly energy: number;
  readonly gradient: Float64Array;
}

/**
 * The potential energy as a function of this rank's coordinates, all in Å: three for each object's centre, and then three
 * for each rotor, whose turn about the lab's axes counts as the arc that it gives a point at its rim. The modules' own
 * coordinates follow.
 */
export class Landscape {
  evaluations = 0;
  /** In Å, of one coordinate at a time: atoms must not jump through each other, nor lose a fixed distance. */
  readonly longestMove: number;
  private readonly system: System;
  private readonly forces: Forces;
  private readonly rattle?: Rattle;
  private readonly restrictions: readonly Restriction[];
  /** Each object that turns, with the distance in Å from its centre to its rim. */
  private readonly rotors: readonly { readonly object: number; readonly radius: number }[];
  private readonly downhill: Float64Array;
  /** Where each of the modules' coordinates start in a vector, and one more entry for the end. */
  private readonly starts: number[];

  constructor(system: System, forces: Forces, restrictions: readonly Restriction[], rattle?: Rattle) {
    this.system = system;
    this.forces = forces;
    this.rattle = rattle;
    this.restrictions = restrictions;
    this.longestMove = rattle ? 0.1 : 0.3;
    const { rotors, kind } = system.objects;
    const radii = system.kinds.map(({ members }) => members.reduce((most, { site }) => Math.max(most, norm(site)), 1));
    this.rotors = [...rotors].filter((_, k) => k % 2 === 0).map((object) => ({ object, radius: radii[kind[object]] }));
    this.downhill = system.pool.heap.f64(3 * system.objects.count);
    this.starts = [3 * (system.objects.count + this.rotors.length)];
    for (const [k, each] of forces.coordinates.entries()) {
      // Filled up to whole vectors of three.
      this.starts.push(this.starts[k] + 3 * Math.ceil(each.count / 3));
    }
  }

  readonly dot: Dot = (a, b) => {
    let own = 0;
    for (let i = 0; i < a.length; i++) own += a[i] * b[i];
    const total = Float64Array.of(own);
    this.system.world.sum(total);
    return total[0];
  };

  /** The largest component, over all ranks. */
  largest(vector: Float64Array): number {
    const most = Float64Array.of(vector.reduce((sofar, value) => Math.max(sofar, Math.abs(value)), 0));
    this.system.world.max(most);
    return most[0];
  }

  /** The length of the longest of its vectors of three, over all ranks. */
  longest(vector: Float64Array): number {
    const most = new Float64Array(1);
    for (let i = 0; 3 * i < vector.length; i++) most[0] = Math.max(most[0], norm(vectorAt(vector, i)));
    this.system.world.max(most);
    return most[0];
  }

  /** The gradient has no part that would change a fixed distance or the height of a z-constrained molecule. */
  evaluate(): Point {
    const { downhill, rotors } = this;
    const { force, torque } = this.system.objects;
    this.evaluations++;
    this.forces.compute(true);
    downhill.set(force);
    this.rattle?.project(downhill);
    this.restrict(downhill);
    const gradient = new Float64Array(this.starts[this.starts.length - 1]);
    for (let i = 0; i < force.length; i++) gradient[i] = -downhill[i];
    let at = force.length;
    for (const { object, radius } of rotors) {
      for (let axis = 0; axis < 3; axis++) gradient[at++] = -torque[3 * object + axis] / radius;
    }
    for (const [k, each] of this.forces.coordinates.entries()) gradient.set(each.gradient(), this.starts[k]);
    return { energy: this.forces.totals().potentialEnergy, gradient };
  }

  /** Returns what puts the system at a multiple of `direction` from where it is now. At 0 it is back exactly. */
  lineAlong(direction: Float64Array): (multiple: number) => void {
    const { position, quaternion, count } = this.system.objects;
    const origin = position.slice();
    const orientations = quaternion.slice();
    const lines = this.forces.coordinates.map((each, k) => each.lineAlong(direction.subarray(this.starts[k])));
    return (multiple) => {
      for (const goTo of lines) goTo(multiple);
      position.set(origin);
      quaternion.set(orientations);
      this.rattle?.noteBonds();
      if (multiple === 0) return;
      for (let i = 0; i < position.length; i++) position[i] += multiple * direction[i];
      for (const [r, { object, radius }] of this.rotors.entries()) {
        const arc = vectorAt(direction, count + r);
        const turn = fromAxisAngle(normalize(arc), (multiple * norm(arc)) / radius);
        quaternion.set(normalizeQuaternion(multiply(turn, quaternionAt(orientations, object))), 4 * object);
      }
      this.rattle?.fixLengths(0);
    };
  }

  private restrict(vectors: Float64Array): void {
    for (const restriction of this.restrictions) restriction(vectors);
  }
}

import { type Heap, type RealArray, realArray } from "@simpipe/compute";
import type { Vec3 } from "@simpipe/core";
import type { Precision } from "../../model.ts";

/** Values for each node, in each array. */
const WIDTHS = {
  position: 3,
  point: 4,
  force: 4,
  lastForce: 4,
  anchor: 3,
  id: 1,
  born: 1,
  birthNormal: 3,
  pressure: 1,
  attached: 1,
  resting: 1,
} as const;
const ARRAYS = Object.keys(WIDTHS) as (keyof typeof WIDTHS)[];

/** The nodes in order of birth: the frozen ones, then the active mature ones, then the harbingers. */
export class Nodes {
  count = 0;
  firstActive = 0;
  firstHarbinger = 0;
  /** The bead has id 0. */
  nextId = 1;
  position: Float64Array;
  /** What the kernels read: the position in single precision, and the factor that fades the repulsion in. */
  point: Float32Array;
  /** The force gathered for the next move, and the sum of the magnitudes of repulsion in it. */
  force: RealArray;
  /** The same, of the last move. */
  lastForce: RealArray;
  /** Where an attached node is tied to the bead, in the body frame. */
  anchor: Float64Array;
  id: Int32Array;
  /** The step of its birth. */
  born: Int32Array;
  /** The surface's normal at its birthplace, in the body frame, from 0 for −1 to 255 for 1. Only pictures use it. */
  birthNormal: Uint8Array;
  /** The repulsion that a harbinger has borne since it last moved. */
  pressure: Float64Array;
  attached: Uint8Array;
  /** Marks a harbinger that did not move in this step. */
  resting: Uint8Array;
  private readonly heap: Heap;

  constructor(heap: Heap, precision: Precision) {
    this.heap = heap;
    this.position = heap.f64(0);
    this.anchor = heap.f64(0);
    this.pressure = heap.f64(0);
    this.force = realArray(heap, precision);
    this.lastForce = realArray(heap, precision);
    this.id = heap.i32(0);
    this.born = heap.i32(0);
    this.birthNormal = heap.u8(0);
    this.attached = heap.u8(0);
    this.resting = heap.u8(0);
    this.point = heap.f32(0);
  }

  /** New nodes are all zeros. */
  resize(count: number): void {
    for (const name of ARRAYS) {
      const array = this.heap.grown(this[name], WIDTHS[name] * count);
      array.fill(0, WIDTHS[name] * this.count, WIDTHS[name] * count);
      Object.assign(this, { [name]: array });
    }
    this.count = count;
  }

  addHarbinger(position: Vec3, normal: Vec3, step: number): void {
    const node = this.count;
    this.resize(node + 1);
    this.position.set(position, 3 * node);
    this.birthNormal.set(
      normal.map((value) => Math.round(127.5 * (value + 1))),
      3 * node,
    );
    this.id[node] = this.nextId++;
    this.born[node] = step;
    this.moved(node);
  }

  /** Must follow every change of a node's position. */
  moved(node: number): void {
    const { point, position } = this;
    point[4 * node] = position[3 * node];
    point[4 * node + 1] = position[3 * node + 1];
    point[4 * node + 2] = position[3 * node + 2];
  }

  squaredDistance(a: number, b: number): number {
    const { position } = this;
    const x = position[3 * b] - position[3 * a];
    const y = position[3 * b + 1] - position[3 * a + 1];
    const z = position[3 * b + 2] - position[3 * a + 2];
    return x * x + y * y + z * z;
  }

  /** Adds a force that pulls two nodes together, given as its magnitude over their distance. */
  pullTogether(a: number, b: number, perLength: number): void {
    const { position, force } = this;
    for (let axis = 0; axis < 3; axis++) {
      const component = perLength * (position[3 * b + axis] - position[3 * a + axis]);
      force[4 * a + axis] += component;
      force[4 * b + axis] -= component;
    }
  }

  /** Moves a node by its last force. */
  displace(node: number, stepPerForce: number): void {
    for (let axis = 0; axis < 3; axis++)
      this.position[3 * node + axis] += stepPerForce * this.lastForce[4 * node + axis];
    this.moved(node);
  }

  /** Deletes the nodes `doomed`, which ascend. Returns each old node's new index, or −1. */
  remove(doomed: readonly number[]): Int32Array {
    const newIndex = new Int32Array(this.count);
    for (let node = 0, gone = 0; node < this.count; node++) {
      if (node === doomed[gone]) newIndex[doomed[gone++]] = -1;
      else newIndex[node] = node - gone;
    }
    doomed.forEach((node, gone) => {
      const end = doomed[gone + 1] ?? this.count;
      for (const name of ARRAYS) {
        const width = WIDTHS[name];
        this[name].copyWithin(width * (node - gone), width * (node + 1), width * end);
      }
    });
    const shifted = (boundary: number): number => boundary - doomed.filter((node) => node < boundary).length;
    this.firstActive = shifted(this.firstActive);
    this.firstHarbinger = shifted(this.firstHarbinger);
    this.count -= doomed.length;
    return newIndex;
  }
}

// A network on the pool's threads and the world's ranks, behind operations on whole vectors of nodes.
import type { Communicator, Kernel, KernelPool } from "@simpipe/compute";
import { filterIndices, pickRows, sum } from "@simpipe/core";
import { forceScale, kineticsOf } from "./chain.ts";
import { collectLinks, type HeldLinks, holdLinks, SPARE_STRIDE } from "./held-links.ts";
import { layOut, type NodeLayout } from "./layout.ts";
import { type Network, TOP } from "./network.ts";
import type { Settings } from "./settings.ts";

type KernelName = "forces" | "linearize" | "respond" | "wear" | "combine" | "dot" | "largest" | "divide" | "normalize";

/** x and y for each slot of the layout. Operations write only the free nodes that this rank owns. */
export type Vector = Float64Array;

/** What a step's damage leaves. The force is that of the chains on the top plate, in pN. */
export interface Reading {
  readonly plateForceX: number;
  readonly plateForceY: number;
  readonly links: number;
  /** Of the intact chains, in µm. */
  readonly contourLength: number;
}

export class Mechanics {
  readonly position: Vector;
  readonly velocity: Vector;
  readonly layout: NodeLayout;
  /** Passes over the links so far, for forces or for their stiffness: the measure of a solver's work. */
  evaluations = 0;
  private readonly pool: KernelPool;
  private readonly world: Communicator;
  private readonly original: Network;
  private readonly settings: Settings;
  private readonly kernels: Record<KernelName, Kernel>;
  private readonly held: HeldLinks;
  private readonly topNodes: Int32Array;
  private readonly totals: Float64Array;
  private readonly borderCounts: readonly number[];
  private readonly borderValues: Float64Array;
  private stiffness?: Float64Array;

  constructor(network: Network, settings: Settings, pool: KernelPool, world: Communicator) {
    const { specimen, links } = network;
    this.pool = pool;
    this.world = world;
    this.original = network;
    this.settings = settings;
    this.kernels = pool.load("network");
    this.layout = layOut(specimen, links, world, pool.threads);
    this.held = holdLinks(pool.heap, specimen, links, this.layout);
    this.topNodes = filterIndices(specimen.roles.length, (node) => specimen.roles[node] === TOP);
    this.totals = pool.heap.f64(4 * pool.threads);
    this.borderCounts = this.layout.borders.map((slots) => 2 * slots.length);
    this.borderValues = new Float64Array(sum(this.borderCounts));
    this.position = this.vector();
    this.position.set(pickRows(network.position, this.layout.nodeOfSlot, 2));
    this.velocity = this.vector();
    this.velocity.set(pickRows(network.velocity, this.layout.nodeOfSlot, 2));
  }

  /** A new vector of zeros. */
  vector(): Vector {
    return this.pool.heap.f64(2 * (this.layout.nodeOfSlot.length + SPARE_STRIDE * (this.pool.threads + 1)));
  }

  /** out = s a + t b. */
  combine(out: Vector, s: number, a: Vector, t: number, b: Vector): void {
    this.kernels.combine(this.held.strips, out, s, a, t, b);
  }

  copy(out: Vector, a: Vector): void {
    this.combine(out, 1, a, 0, a);
  }

  dot(a: Vector, b: Vector): number {
    return this.total(this.kernels.dot(this.held.strips, a, b));
  }

  /** The largest absolute component. */
  largest(a: Vector): number {
    const most = this.kernels.largest(this.held.strips, a);
    this.world.max(most);
    return Math.max(...most);
  }

  /** out = a / (diagonal + offset), by components. Returns a · out. */
  divide(out: Vector, a: Vector, diagonal: Vector, offset: number): number {
    return this.total(this.kernels.divide(this.held.strips, out, a, diagonal, offset));
  }

  /** out = a / √(r + regulariser), by components, after the mean square r ← memory r + (1 − memory) a². */
  normalize(out: Vector, a: Vector, meanSquare: Vector, memory: number, regulariser: number): void {
    this.kernels.normalize(this.held.strips, out, a, meanSquare, memory, regulariser);
  }

  /** The chains' forces on the free nodes, when the nodes are `at`. */
  forces(force: Vector, at: Vector): void {
    const { strips, ends, targets, shift, inverseContour } = this.held;
    this.prepare(at);
    this.kernels.forces(strips, ends, targets, shift, inverseContour, forceScale(this.settings), at, force);
  }

  /** The forces at the present position, and the diagonal of their stiffness K, which is kept for `respond`. */
  linearize(force: Vector, diagonal: Vector): void {
    const { position, held, kernels } = this;
    const { strips, ends, targets, shift, inverseContour } = held;
    const scale = forceScale(this.settings);
    this.stiffness ??= this.pool.heap.f64(3 * shift.length);
    this.prepare(position);
    kernels.linearize(strips, ends, targets, shift, inverseContour, scale, position, force, this.stiffness, diagonal);
  }

  /** response = −K displacement. */
  respond(response: Vector, displacement: Vector): void {
    const { strips, ends, targets } = this.held;
    this.prepare(displacement);
    this.kernels.respond(strips, ends, targets, this.stiffness as Float64Array, displacement, response);
  }

  /** Puts the top plate (x, y) away from where it started. */
  movePlate(x: number, y: number): void {
    const { start } = this.original.specimen;
    for (const node of this.topNodes) {
      const slot = this.layout.slotOfNode[node];
      this.position[2 * slot] = start[2 * node] + x;
      this.position[2 * slot + 1] = start[2 * node + 1] + y;
      this.velocity[2 * slot] = this.settings.vel_x;
      this.velocity[2 * slot + 1] = this.settings.vel_y;
    }
  }

  /** One step of damage. A link that breaks now still counts in the plate force. */
  wear(): Reading {
    const { settings, position, totals } = this;
    const { strips, ends, shift, flags, inverseContour, contour, damage, bonds, bondDamage } = this.held;
    const { chain, bond } = kineticsOf(settings);
    const arrays = [strips, ends, shift, flags, inverseContour, contour, damage, bonds, bondDamage, position];
    const law = [forceScale(settings), this.original.specimen.openLength, settings.RATE_DAMAGE];
    this.prepare(position);
    this.kernels.wear(...arrays, ...law, chain.perStep, chain.perForce, bond.perStep, bond.perForce, totals);
    for (let i = 4; i < totals.length; i++) totals[i % 4] += totals[i];
    this.world.sum(totals.subarray(0, 4));
    const [plateForceX, plateForceY, links, contourLength] = totals;
    return { plateForceX, plateForceY, links, contourLength };
  }

  /** The whole network as it is now, on every rank. */
  collect(): Network {
    const { world, original } = this;
    const { rankStarts, slotOfNode } = this.layout;
    const counts = rankStarts.slice(1).map((end, rank) => 2 * (end - rankStarts[rank]));
    const [position, velocity] = [this.position, this.velocity].map((vector) => {
      world.allGather(vector.subarray(2 * rankStarts[world.rank], 2 * rankStarts[world.rank + 1]), vector, counts);
      return pickRows(vector, slotOfNode, 2);
    });
    return { specimen: original.specimen, position, velocity, links: collectLinks(this.held, original.links, world) };
  }

  private total(ofThreads: Float64Array): number {
    ofThreads[0] = sum(ofThreads);
    if (this.world.size > 1) this.world.sum(ofThreads.subarray(0, 1));
    return ofThreads[0];
  }

  /** Before a pass over the links: brings the values at the other ranks' borders. */
  private prepare(vector: Vector): void {
    const { world, borderValues, layout } = this;
    this.evaluations += 1;
    if (world.size === 1) return;
    world.allGather(pickRows(vector, layout.borders[world.rank], 2), borderValues, this.borderCounts);
    let next = 0;
    for (const slots of layout.borders) {
      for (const slot of slots) {
        vector[2 * slot] = borderValues[next++];
        vector[2 * slot + 1] = borderValues[next++];
      }
    }
  }
}

import type { Kernel, KernelPool } from "@simpipe/compute";
import type { DataObject } from "@simpipe/core";
import { savedArray, savedCount } from "../saved.ts";
import type { Links } from "./links.ts";
import { type Mechanics, REPULSION_FLOOR, REPULSION_SCALE } from "./mechanics.ts";
import type { Nodes } from "./nodes.ts";
import { PairLists, type Quads } from "./pair-lists.ts";
import { nodeStepPerForce, type Parameters } from "./parameters.ts";

/**
 * Forces in single precision, by SIMD kernels on threads.
 *
 * Nine pairs in ten are far apart, and their force is weak and changes slowly. Their sum on each node is therefore held
 * for a few steps. Links, near pairs and the pairs of harbingers are evaluated at every step.
 */
export class SimdMechanics implements Mechanics {
  private readonly pool: KernelPool;
  private readonly kernels: Record<"repel" | "pull" | "hold" | "move", Kernel>;
  private readonly parameters: Parameters;
  private readonly nodes: Nodes;
  private readonly links: Links;
  private readonly pairs: PairLists;
  private isListed = false;
  /** The force of the far pairs, and the steps that it is still good for. */
  private held: Float32Array;
  private stepsLeft = 0;
  /** Forces, a layer of `capacity` nodes for each thread. */
  private layers: Float32Array;
  private capacity = 0;
  private overloaded: Int32Array;

  constructor(pool: KernelPool, parameters: Parameters, nodes: Nodes, links: Links) {
    const { heap } = pool;
    this.pool = pool;
    this.kernels = pool.load("actin-forces");
    this.parameters = parameters;
    this.nodes = nodes;
    this.links = links;
    this.pairs = new PairLists(pool, parameters.NODE_REPULSIVE_RANGE);
    this.held = heap.f32(0);
    this.layers = heap.f32(0);
    this.overloaded = heap.i32(0);
  }

  addForces(): number[] {
    const { nodes, pairs } = this;
    this.reserve();
    if (this.stepsLeft === 0) this.updateFarForces();
    this.stepsLeft--;
    pairs.extend(nodes.point, nodes.count);
    this.repel(pairs.near, false);
    this.repel(pairs.young, true);
    return this.pullLinks();
  }

  move(): void {
    const { firstActive, firstHarbinger, count, force, lastForce, position, point } = this.nodes;
    const { layers, capacity, held } = this;
    const stepPerForce = nodeStepPerForce(this.parameters);
    this.kernels.move(
      ...[firstActive, firstHarbinger, count, layers, capacity, held],
      ...[force, lastForce, position, point, stepPerForce],
    );
  }

  forget(): void {
    this.isListed = false;
    this.stepsLeft = 0;
    this.layers.fill(0);
    this.held.fill(0);
  }

  save(): DataObject | undefined {
    if (!this.isListed) return undefined;
    const { settled, count, listedAt } = this.pairs;
    const [points, held] = [listedAt, this.held].map((array) => array.slice(0, 4 * count));
    return { settled, points, held, stepsLeft: this.stepsLeft };
  }

  restore(saved: DataObject): void {
    const { nodes, pairs } = this;
    const points = Float32Array.from(savedArray(saved, "points", 4 * nodes.count));
    pairs.build(points, savedCount(saved, "settled", nodes.firstHarbinger), nodes.firstActive);
    pairs.extend(points, nodes.count);
    this.reserve();
    this.held.set(savedArray(saved, "held", 4 * nodes.count));
    this.isListed = true;
    this.stepsLeft = savedCount(saved, "stepsLeft");
  }

  private reserve(): void {
    if (this.nodes.count <= this.capacity) return;
    const { heap, threads } = this.pool;
    this.capacity = 16 * Math.ceil((1.25 * this.nodes.count) / 16);
    heap.release(this.layers);
    this.layers = heap.f32(4 * this.capacity * threads);
    this.held = heap.grown(this.held, 4 * this.capacity);
  }

  private updateFarForces(): void {
    const { nodes, pairs, parameters } = this;
    if (!this.isListed || pairs.isOutdated(nodes)) pairs.build(nodes.point, nodes.firstHarbinger, nodes.firstActive);
    this.isListed = true;
    this.repel(pairs.far, false);
    const sums = this.kernels.hold(nodes.firstActive, nodes.count, this.layers, this.capacity, this.held);
    // Over the far pairs of a node, Σ|f′|/3, their stiffness K in one direction, is about (4 + w)/4 × Σ f/d.
    // A force that is held for m steps is stable while m λ K < 2; half of that is taken.
    const stiffness = ((4 + parameters.NODE_REPULSIVE_POWER) / 4) * Math.max(...sums);
    const steps = Math.floor(1 / (nodeStepPerForce(parameters) * stiffness));
    this.stepsLeft = Math.max(1, Math.min(steps, parameters.MAX_FAR_FORCE_STEPS));
  }

  private repel({ ranges, centres, partners }: Quads, faded: boolean): void {
    const { NODE_REPULSIVE_RANGE, NODE_REPULSIVE_MAG, NODE_REPULSIVE_POWER } = this.parameters;
    this.kernels.repel(
      ...[ranges, centres, partners, this.nodes.point, this.layers, this.capacity, faded],
      ...[NODE_REPULSIVE_RANGE, REPULSION_FLOOR, REPULSION_SCALE * NODE_REPULSIVE_MAG, NODE_REPULSIVE_POWER],
    );
  }

  private pullLinks(): number[] {
    const { links, nodes, layers, capacity } = this;
    const { heap, threads } = this.pool;
    const first = links.firstQuadFrom(nodes.firstActive);
    const end = links.quads;
    this.overloaded = heap.grown(this.overloaded, 4 * end);
    const counts = this.kernels.pull(
      ...[first, end, links.owner, links.partner, links.restLength, links.stiffness, links.lastLength],
      ...[nodes.point, layers, capacity, links.damping, this.parameters.LINK_BREAKAGE_FORCE, this.overloaded],
    );
    const lanes: number[] = [];
    for (let part = 0; part < threads; part++) {
      const start = 4 * (first + Math.floor(((end - first) * part) / threads));
      for (let found = 0; found < counts[part]; found++) lanes.push(this.overloaded[start + found]);
    }
    return lanes;
  }
}

import { type Heap, type RealArray, realArray } from "@simpipe/compute";
import type { Precision } from "../../model.ts";
import type { Nodes } from "./nodes.ts";
import { type Parameters, stepPerForce } from "./parameters.ts";

/**
 * The crosslinks, laid out for SIMD: a quad is one node, the owner, and four lanes for links that it made on maturing.
 * Owners ascend, and are younger than their partners. An empty lane has the owner for its partner, and exerts no force.
 */
export class Links {
  count = 0;
  made = 0;
  broken = 0;
  /** The next lane to fill. */
  end = 0;
  /** Whether a link has left an empty lane since `compact`. */
  hasGaps = false;
  /** For each quad. */
  owner: Int32Array;
  /** For each lane. */
  partner: Int32Array;
  restLength: RealArray;
  /** k / d₀^(1 + σ), in pN/µm. */
  stiffness: RealArray;
  /** Its length one step earlier. */
  lastLength: RealArray;
  /** ζ/λ, in pN/µm. */
  readonly damping: number;
  private readonly heap: Heap;
  private readonly parameters: Parameters;

  constructor(heap: Heap, parameters: Parameters, precision: Precision) {
    this.heap = heap;
    this.parameters = parameters;
    this.damping = parameters.DASHPOT_IMPEDANCE / stepPerForce(parameters);
    this.owner = heap.i32(0);
    this.partner = heap.i32(0);
    [this.restLength, this.stiffness, this.lastLength] = [0, 1, 2].map(() => realArray(heap, precision));
  }

  get quads(): number {
    return (this.end + 3) >> 2;
  }

  ownerOf(lane: number): number {
    return this.owner[lane >> 2];
  }

  isEmpty(lane: number): boolean {
    return this.partner[lane] === this.ownerOf(lane);
  }

  /** The lanes that hold a link. */
  lanes(): Int32Array {
    const lanes = new Int32Array(this.count);
    for (let lane = 0, link = 0; lane < this.end; lane++) if (!this.isEmpty(lane)) lanes[link++] = lane;
    return lanes;
  }

  /** The first quad whose owner is `node` or younger. */
  firstQuadFrom(node: number): number {
    let low = 0;
    let high = this.quads;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.owner[middle] < node) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  add(owner: number, partner: number, restLength: number, lastLength = restLength): void {
    if (this.end % 4 !== 0 && this.ownerOf(this.end) !== owner) this.end = 4 * this.quads;
    this.extendTo(this.end + 1, owner);
    const lane = this.end - 1;
    this.partner[lane] = partner;
    this.restLength[lane] = restLength;
    this.lastLength[lane] = lastLength;
    const { LINK_FORCE, LINK_POWER_SCALE } = this.parameters;
    this.stiffness[lane] = LINK_FORCE / this.restLength[lane] ** (1 + LINK_POWER_SCALE);
    this.count++;
  }

  /** Adds empty lanes up to `end`. New quads belong to `owner`. */
  extendTo(end: number, owner: number): void {
    const { heap } = this;
    for (let quad = this.quads; 4 * quad < end; quad++) {
      this.owner = heap.grown(this.owner, quad + 1);
      this.partner = heap.grown(this.partner, 4 * quad + 4);
      this.restLength = heap.grown(this.restLength, 4 * quad + 4);
      this.stiffness = heap.grown(this.stiffness, 4 * quad + 4);
      this.lastLength = heap.grown(this.lastLength, 4 * quad + 4);
      this.owner[quad] = owner;
      for (let lane = 4 * quad; lane < 4 * quad + 4; lane++) this.clear(lane);
    }
    this.end = end;
  }

  break(lane: number): void {
    this.clear(lane);
    this.count--;
    this.broken++;
    this.hasGaps = true;
  }

  /** Closes the gaps. With `newIndex`, from `Nodes.remove`, it renumbers the nodes and breaks the links of those gone. */
  compact(newIndex?: Int32Array): void {
    if (!this.hasGaps && !newIndex) return;
    const lanes = this.lanes();
    const owners = this.owner.slice();
    const partners = this.partner.slice();
    const restLength = this.restLength.slice();
    const lastLength = this.lastLength.slice();
    const renumbered = (node: number): number => (newIndex ? newIndex[node] : node);
    this.count = 0;
    this.end = 0;
    this.hasGaps = false;
    for (const lane of lanes) {
      const owner = renumbered(owners[lane >> 2]);
      const partner = renumbered(partners[lane]);
      if (owner < 0 || partner < 0) this.broken++;
      else this.add(owner, partner, restLength[lane], lastLength[lane]);
    }
  }

  lengthOf(lane: number, nodes: Nodes): number {
    return Math.sqrt(nodes.squaredDistance(this.ownerOf(lane), this.partner[lane]));
  }

  /** T = k (d − d₀) / d₀^(1 + σ), in pN. */
  elasticTension(lane: number, length: number): number {
    return this.stiffness[lane] * (length - this.restLength[lane]);
  }

  /** Adds a link's force, with its dashpot's ζ (d − d′)/λ, to its two nodes. */
  pull(lane: number, nodes: Nodes): void {
    const length = this.lengthOf(lane, nodes);
    const tension = this.elasticTension(lane, length) + this.damping * (length - this.lastLength[lane]);
    this.lastLength[lane] = length;
    if (length > 0) nodes.pullTogether(this.ownerOf(lane), this.partner[lane], tension / length);
  }

  private clear(lane: number): void {
    this.partner[lane] = this.ownerOf(lane);
    this.restLength[lane] = this.stiffness[lane] = this.lastLength[lane] = 0;
  }
}

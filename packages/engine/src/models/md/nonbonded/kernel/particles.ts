import type { Kernel, KernelArgument, KernelPool, Precision } from "@simpipe/compute";
import type { Fields } from "../atom-block.ts";
import type { Members, Species } from "../species.ts";
import type { Slot } from "./interaction.ts";
import { GROUP, generatePacking, MOVES_PER_PART, type Packing, type Watching } from "./packing.ts";
import type { Channel } from "./shares.ts";

type KernelName =
  | `load${"Axes" | "Scalars"}`
  | "clearGradients"
  | `unload${"Forces" | "Torques" | "Scalars"}`
  | "findPoints"
  | "adoptOrder";

export interface SlotArrays {
  readonly records: Uint8Array;
  /** ∂E/∂(record), in one copy for each thread. */
  readonly gradients: Uint8Array;
}

/** Since the lists were built, of the moves d beyond what the box's strain has done: the largest, Σ d² and Σ d⁴. */
export interface Moves {
  furthest: number;
  squares: number;
  fourthPowers: number;
}

/** What loading does about moves: it takes the present places as their origins, or measures them. */
export type Watch = "note" | { readonly strain?: Float64Array };

function watchingFor(watch: Watch): Watching {
  if (watch === "note") return watch;
  return watch.strain ? "measure strained" : "measure";
}

/** A move that is not a number counts as infinite. */
function movesIn(parts: Float64Array): Moves {
  let largest = 0;
  let squares = 0;
  let fourthPowers = 0;
  for (let part = 0; part < parts.length; part += MOVES_PER_PART) {
    for (let at = part; at < part + GROUP; at++) {
      largest = Math.max(largest, parts[at]);
      squares += parts[at + GROUP];
      fourthPowers += parts[at + 2 * GROUP];
    }
  }
  return { furthest: Number.isNaN(squares) ? Infinity : Math.sqrt(largest), squares, fourthPowers };
}

const numberOf = (slot: Slot): number => Number(slot.slice(4));
/** In bytes, from the first atom of a particle to the one that a slot such as "fluctuation site2" belongs to. */
const scalarOffset = (slot: Slot): number => 8 * numberOf(slot.split(" ")[1] as Slot);

/** Particles of one species, as records in the order that their neighbour lists use. */
export class Particles {
  readonly species: Species;
  readonly count: number;
  private readonly pool: KernelPool;
  private readonly kernels: Record<KernelName, Kernel>;
  private readonly double: boolean;
  private readonly members: Members;
  private readonly fields: Fields;
  /** Both are padded for packing.ts. */
  private readonly sortedAtoms: Int32Array;
  private readonly sortedKinds: Int32Array;
  /** Where each particle stands in the sorted order. */
  private readonly places: Int32Array;
  private readonly slots = new Map<Slot, SlotArrays>();
  /** A tally's sums, laid out like gradients, for each channel and site. */
  private readonly shares = new Map<Channel, Map<Slot, Uint8Array>>();
  /** For each slot that is watched: where it was when the lists were built, and of how many sites it is the mean. */
  private readonly watched = new Map<Slot, { readonly origins: Float64Array; readonly sites: number }>();
  private readonly partMoves: Float64Array;

  constructor(pool: KernelPool, precision: Precision, species: Species, members: Members, fields: Fields) {
    this.pool = pool;
    this.kernels = pool.load("particles");
    this.double = precision === "double";
    this.species = species;
    this.members = members;
    this.fields = fields;
    this.count = members.atoms.length;
    this.sortedAtoms = pool.heap.i32(GROUP * Math.ceil(this.count / GROUP));
    this.sortedKinds = pool.heap.i32(2 * this.sortedAtoms.length);
    this.places = pool.heap.i32(this.count);
    this.partMoves = pool.heap.f64(MOVES_PER_PART * pool.threads);
  }

  /** A slot is kept up to date from the first time that it is asked for. */
  slot(name: Slot): SlotArrays {
    const { heap, threads } = this.pool;
    const bytes = this.double ? 32 : 16;
    const arrays = this.slots.get(name) ?? {
      records: heap.u8(this.sortedAtoms.length * bytes),
      gradients: heap.u8(threads * this.count * bytes),
    };
    this.slots.set(name, arrays);
    return arrays;
  }

  /** Where kernels sum a channel of a site. */
  share(channel: Channel, site: Slot): Uint8Array {
    const sites = this.shares.get(channel) ?? new Map<Slot, Uint8Array>();
    const sums = sites.get(site) ?? this.pool.heap.u8(this.slot(site).gradients.length);
    this.shares.set(channel, sites.set(site, sums));
    return sums;
  }

  /** Takes a channel's sums from the field `share`, as a gradient is taken from a force, and clears them. */
  subtractShares(channel: Channel): void {
    const { count, members, places, double, fields } = this;
    for (const [site, sums] of this.shares.get(channel) ?? []) {
      this.kernels.unloadForces(
        count,
        members.atoms,
        places,
        sums,
        double,
        fields.share.byteOffset + 24 * numberOf(site),
      );
      sums.fill(0);
    }
  }

  /** Fills the records that say whether each site is selected. */
  loadSelection(): void {
    for (const slot of this.slots.keys()) {
      if (!slot.startsWith("selected")) continue;
      this.kernels.loadScalars(...this.loadArguments(slot), this.fields.selected.byteOffset + scalarOffset(slot));
    }
  }

  /** Fills `points` with the places by which the particles are searched. */
  findPoints(points: Float64Array): void {
    const { centre, position } = this.fields;
    const source = centre.length ? [1, centre] : [this.species.kinds[0].length, position];
    this.kernels.findPoints(this.count, this.members.atoms, ...source, points);
  }

  /** From now on `load` follows the centres of the particles' cutoff groups, the means of their sites, or each site. */
  watch(what: "centres" | "means" | "sites"): void {
    const sites = this.species.kinds[0].length;
    const follow = (slot: Slot, meanOf: number): void => {
      this.slot(slot);
      this.watched.set(slot, { origins: this.pool.heap.f64(3 * this.sortedAtoms.length), sites: meanOf });
    };
    if (what === "centres") follow("centre", 1);
    else if (what === "means") follow("site0", sites);
    else for (let site = 0; site < sites; site++) follow(`site${site}`, 1);
  }

  adoptOrder(order: Int32Array): void {
    const { count, members, sortedAtoms, sortedKinds, places, double } = this;
    // The first site's records say of what kind a particle is.
    this.slot("site0");
    this.kernels.adoptOrder(
      count,
      sortedAtoms.length,
      order,
      members.atoms,
      members.kinds,
      sortedAtoms,
      sortedKinds,
      places,
      double,
    );
  }

  /** Fills the records from the atoms, and clears their gradients. Returns the moves that it has measured. */
  load(reciprocal: Float64Array, watch: Watch = "note"): Map<Slot, Moves> {
    const { kernels, fields } = this;
    const moves = new Map<Slot, Moves>();
    for (const slot of this.slots.keys()) {
      const target = this.loadArguments(slot);
      if (slot.startsWith("site") || slot === "centre") this.loadPositions(slot, reciprocal, watch, moves);
      else if (slot.startsWith("axis")) kernels.loadAxes(...target, fields.quaternion, numberOf(slot));
      else if (slot === "charge") kernels.loadScalars(...target, this.members.charges);
      else if (slot.startsWith("parameter"))
        kernels.loadScalars(...target, this.members.parameters.get(slot.split(" ")[1]) as Float64Array);
      else if (slot.startsWith("fluctuation"))
        kernels.loadScalars(...target, fields.fluctuation.byteOffset + scalarOffset(slot));
    }
    return moves;
  }

  /** Also clears the densities that pair kernels summed, which the pass for forces then leaves alone. */
  loadEmbeddingSlopes(): void {
    if (this.slots.has("embeddingSlope"))
      this.kernels.loadScalars(...this.loadArguments("embeddingSlope"), this.fields.embeddingSlope);
  }

  unloadDensities(): void {
    if (this.slots.has("embeddingSlope"))
      this.kernels.unloadScalars(...this.unloadArguments("embeddingSlope"), this.fields.density);
  }

  /** Adds the gradients to the atoms' forces and torques. */
  unload(): void {
    const { kernels, fields } = this;
    for (const slot of this.slots.keys()) {
      const source = this.unloadArguments(slot);
      if (slot.startsWith("site")) kernels.unloadForces(...source, fields.force.byteOffset + 24 * numberOf(slot));
      else if (slot.startsWith("axis"))
        kernels.unloadTorques(...source, fields.torque, fields.quaternion, numberOf(slot));
      else if (slot === "centre") kernels.unloadForces(...source, fields.centreForce);
      else if (slot.startsWith("fluctuation"))
        kernels.unloadScalars(...source, fields.chargeGradient.byteOffset + scalarOffset(slot));
    }
  }

  private loadPositions(slot: Slot, reciprocal: Float64Array, watch: Watch, measured: Map<Slot, Moves>): void {
    const { pool, count, fields, partMoves } = this;
    const { records, gradients } = this.slot(slot);
    const positions = slot === "centre" ? fields.centre : fields.position.byteOffset + 24 * numberOf(slot);
    const { origins = 0, sites = 1 } = this.watched.get(slot) ?? {};
    const strain = watch === "note" ? undefined : watch.strain;
    const packing: Packing = {
      precision: this.double ? "double" : "mixed",
      watching: origins ? watchingFor(watch) : "none",
      sites,
    };
    const pack = pool.generated(`pack ${packing.precision} ${packing.watching} ${sites}`, () =>
      generatePacking(pool, packing),
    );
    this.kernels.clearGradients(count, gradients, this.double);
    pack(count, this.sortedAtoms, this.sortedKinds, positions, reciprocal, records, origins, strain ?? 0, partMoves);
    if (origins && watch !== "note") measured.set(slot, movesIn(partMoves));
  }

  private loadArguments(slot: Slot): KernelArgument[] {
    const { records, gradients } = this.slot(slot);
    return [this.count, this.sortedAtoms, records, gradients, this.double];
  }

  private unloadArguments(slot: Slot): KernelArgument[] {
    return [this.count, this.members.atoms, this.places, this.slot(slot).gradients, this.double];
  }
}

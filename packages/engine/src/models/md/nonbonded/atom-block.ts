// Force decomposition (Plimpton 1995). Ranks form rows and columns. Each gathers the atoms of its row and of its column,
// computes the pairs between the two blocks, and sends the forces back: about N/√P values each way, for P ranks.
import { type Communicator, type KernelPool, SOLO } from "@simpipe/compute";
import type { Topology } from "@simpipe/core";

/** Values for each atom. A field that the system does not need is empty. */
const FIELD_WIDTHS = {
  position: 3,
  /** Of the atom's cutoff group. */
  centre: 3,
  quaternion: 4,
  /** F′(ρ) of a metal atom. */
  embeddingSlope: 1,
  /** A fluctuating charge q, and ∂U/∂q. */
  fluctuation: 1,
  chargeGradient: 1,
  force: 3,
  centreForce: 3,
  torque: 3,
  density: 1,
  /** For tallies: whether the atom is selected, and one channel at a time. */
  selected: 1,
  share: 3,
} as const;
export type FieldName = keyof typeof FIELD_WIDTHS;
export type Fields = Readonly<Record<FieldName, Float64Array>>;

/** The atoms of some ranks, one rank after another. */
export class AtomBlock {
  readonly fields: Fields;
  private readonly pool: KernelPool;
  private readonly topology: Topology;
  private readonly own: Fields;
  private readonly team: Communicator;
  private readonly ranks: readonly number[];
  /** For every rank of the world. */
  private readonly atomCounts: number[];

  /** `team` joins the `ranks` of a world of `size`. `inUse` names the fields that any rank has. */
  constructor(
    pool: KernelPool,
    topology: Topology,
    own: Fields,
    inUse: ReadonlySet<FieldName>,
    team: Communicator,
    ranks: readonly number[],
    size: number,
  ) {
    this.pool = pool;
    this.topology = topology;
    this.own = own;
    this.team = team;
    this.ranks = ranks;
    this.atomCounts = Array.from({ length: size }, () => 0);
    for (const rank of this.atomCounts.keys()) {
      this.forEachRun(rank, (template, copies) => {
        this.atomCounts[rank] += copies * topology.molecules[template].atoms.length;
      });
    }
    const atoms = ranks.reduce((total, rank) => total + this.atomCounts[rank], 0);
    const gathered = ([name, width]: [string, number]): [string, Float64Array] => [
      name,
      pool.heap.f64(inUse.has(name as FieldName) ? width * atoms : 0),
    ];
    this.fields = ranks.length === 1 ? own : (Object.fromEntries(Object.entries(FIELD_WIDTHS).map(gathered)) as Fields);
  }

  /**
   * Visits each run of like molecules, with the index of its first atom in the block and that atom's id. Ids number all
   * atoms rank after rank, so they ascend in every block and are consecutive within a molecule.
   */
  forEachMoleculeRun(visit: (template: number, copies: number, firstAtom: number, firstId: number) => void): void {
    let atom = 0;
    for (const rank of this.ranks) {
      let id = this.atomCounts.slice(0, rank).reduce((total, count) => total + count, 0);
      this.forEachRun(rank, (template, copies) => {
        visit(template, copies, atom, id);
        atom += copies * this.topology.molecules[template].atoms.length;
        id += copies * this.topology.molecules[template].atoms.length;
      });
    }
  }

  /** Fetches these fields from the ranks that own the atoms. */
  gather(...names: readonly FieldName[]): void {
    for (const name of this.shared(names)) this.team.allGather(this.own[name], this.fields[name], this.counts(name));
  }

  /** Adds these fields to their owners', and clears them. `scratch` holds three values for each atom of this rank. */
  scatter(scratch: Float64Array, ...names: readonly FieldName[]): void {
    for (const name of this.shared(names)) {
      const own = this.own[name];
      const block = this.fields[name];
      this.team.reduceScatter(block, scratch.subarray(0, own.length), this.counts(name));
      this.pool.load<"takeReturned">("atoms").takeReturned(own.length, own, scratch, block.length, block);
    }
  }

  private shared(names: readonly FieldName[]): FieldName[] {
    return this.fields === this.own ? [] : names.filter((name) => this.fields[name].length > 0);
  }

  private counts(name: FieldName): number[] {
    return this.ranks.map((rank) => FIELD_WIDTHS[name] * this.atomCounts[rank]);
  }

  private forEachRun(rank: number, visit: (template: number, copies: number) => void): void {
    const size = this.atomCounts.length;
    const ownedBelow = (molecule: number): number => Math.ceil((molecule - rank) / size);
    let first = 0;
    for (const { molecule, count } of this.topology.components) {
      visit(molecule, ownedBelow(first + count) - ownedBelow(first));
      first += count;
    }
  }
}

export interface Blocks {
  readonly own: AtomBlock;
  /** The smaller of the two, so that each of its atoms has a long list. */
  readonly rows: AtomBlock;
  readonly columns: AtomBlock;
}

export function decompose(
  pool: KernelPool,
  topology: Topology,
  world: Communicator,
  fields: Fields,
  inUse: ReadonlySet<FieldName>,
): Blocks {
  const { rank, size } = world;
  const own = new AtomBlock(pool, topology, fields, inUse, SOLO, [rank], size);
  if (size === 1) return { own, rows: own, columns: own };
  let width = Math.floor(Math.sqrt(size));
  while (size % width) width--;
  const block = (colourOf: (rank: number) => number): AtomBlock => {
    const ranks = [...Array(size).keys()].filter((each) => colourOf(each) === colourOf(rank));
    return new AtomBlock(pool, topology, fields, inUse, world.split(colourOf(rank)), ranks, size);
  };
  return { own, rows: block((each) => Math.floor(each / width)), columns: block((each) => each % width) };
}

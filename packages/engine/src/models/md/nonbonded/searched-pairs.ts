import { CellGrid, type Exclusions, GridShape, NeighbourList, openedBox, packExclusionSets } from "@simpipe/compute";
import { type Box, RunError, reciprocalVectors, sum } from "@simpipe/core";
import type { AtomBlock, Blocks } from "./atom-block.ts";
import { interactionOf } from "./kernel/interaction.ts";
import { PairKernel } from "./kernel/pair-kernel.ts";
import { Particles } from "./kernel/particles.ts";
import type { PairContext, PairSet, Probe } from "./pair-set.ts";
import { probesOver } from "./pair-tally.ts";
import { pairEnergy, UNSCALED } from "./potentials/index.ts";
import type { PairEnergy, SitePair } from "./site-pair.ts";
import { type BlockMembers, type Classification, countOf, membersOf, type Species } from "./species.ts";
import { sweepOf } from "./sweep-direction.ts";

/** The particles of one species in one block, and where they were when last sorted. */
interface Searched {
  readonly particles: Particles;
  readonly members: BlockMembers;
  readonly grid: CellGrid;
  readonly points: Float64Array;
}

interface Search {
  readonly rows: Searched;
  readonly columns: Searched;
  readonly list: NeighbourList;
  readonly exclusions?: Exclusions;
  /** The rigid bodies of the rows and of the columns. */
  readonly groups?: readonly [Int32Array, Int32Array];
}

/** The matrix that takes the lattice vectors of one box to those of another, by rows. */
function strainBetween(from: Box, to: Box): number[] {
  const reciprocal = reciprocalVectors(from);
  const element = (row: number, column: number): number =>
    reciprocal.reduce((total, vector, k) => total + to[3 * k + row] * vector[column], 0);
  return [0, 1, 2].flatMap((row) => [0, 1, 2].map((column) => element(row, column)));
}

/**
 * All pairs but the special ones, through a neighbour list for each two species. The lists reach a skin beyond the
 * cutoff, and are rebuilt before any particle has moved far enough to cross it.
 */
export class SearchedPairs implements PairSet {
  readonly particles: Particles[];
  readonly kernels: PairKernel[] = [];
  readonly probes: Probe[];
  /** The box of the last search: the system's, or one around the atoms where there is none. */
  searchBox: Box = [];
  private readonly context: PairContext;
  private readonly skin: number;
  private readonly shape: GridShape;
  private readonly searched: Searched[] = [];
  /** Every particle is among some rank's rows, so only those are watched for how far they move. */
  private readonly watched: readonly Searched[];
  private readonly searches: Search[] = [];
  private readonly strain: Float64Array;
  /** Of the whole system, since every rank must cut the box into the same cells. */
  private readonly pointCount: number;

  /** `partners` gives, for each atom of each template in turn, the offsets to the atoms that it has special pairs with. */
  constructor(
    context: PairContext,
    blocks: Blocks,
    classification: Classification,
    partners: readonly (readonly number[])[],
    skin: number,
  ) {
    const { pool, precision, forceField, screening, box, grouped } = context;
    this.context = context;
    this.skin = skin;
    this.shape = new GridShape(pool.heap);
    this.strain = pool.heap.f64(9);
    const rows = classification.species.map((species) => this.addSearched(classification, species, blocks.rows));
    const columns =
      blocks.columns === blocks.rows
        ? rows
        : classification.species.map((species) => this.addSearched(classification, species, blocks.columns));
    this.watched = rows;
    this.particles = this.searched.map(({ particles }) => particles);
    const sets = packExclusionSets(pool.heap, partners);

    // Of two species the rarer takes the rows, for longer lists. Every rank must choose alike.
    const totals = classification.species.map((species) => countOf(context.topology, classification, species));
    this.pointCount = sum(totals);
    const rarestFirst = context.areMoleculesAlone ? [] : [...rows.keys()].sort((a, b) => totals[a] - totals[b]);
    const energy = (pair: SitePair): PairEnergy => pairEnergy(pair, forceField, screening, UNSCALED);
    for (const [place, a] of rarestFirst.entries()) {
      for (const b of rarestFirst.slice(place)) {
        const particles = [rows[a].particles, columns[b].particles] as const;
        const species = [particles[0].species, particles[1].species] as const;
        const interaction = interactionOf(species, grouped, energy);
        if (interaction.terms.length === 0 && !context.isProbed) continue;
        const list = new NeighbourList(pool);
        const setOfPoint = rows[a].members.templateAtoms;
        const areAtoms = species.every(({ kinds }) => kinds[0].length === 1);
        const excludes = areAtoms && partners.some((set) => set.length);
        const bodies = [rows[a].members.bodies, columns[b].members.bodies] as const;
        this.searches.push({
          rows: rows[a],
          columns: columns[b],
          list,
          exclusions: excludes ? { setOfPoint, sets } : undefined,
          groups: areAtoms && bodies.every((own) => own.some((body) => body >= 0)) ? bodies : undefined,
        });
        if (interaction.terms.length === 0) continue;
        this.kernels.push(
          new PairKernel(pool, { precision, interaction, particles, cutoff: screening.radius, box }, list),
        );
      }
    }
    this.probes = this.searches.flatMap(({ rows, columns, list }) =>
      probesOver(context, [rows.particles, columns.particles], { cutoff: screening.radius, energy }, list),
    );
  }

  /** Whether a pair that the lists lack could have come within the cutoff. */
  areStale(box: Box): boolean {
    const strained = this.context.periodic && box.some((value, k) => value !== this.searchBox[k]);
    if (strained) this.strain.set(strainBetween(this.searchBox, box));
    const moves = this.watched.map(({ particles, points }) =>
      particles.furthestMove(points, strained ? this.strain : undefined),
    );
    const furthest = Float64Array.of(Math.max(0, ...moves));
    this.context.world.max(furthest);
    // No distance shrinks by more than the norm of (strain − 1).
    const shrinkage = strained ? Math.hypot(...this.strain.map((value, k) => value - Number(k % 4 === 0))) : 0;
    return 2 * furthest[0] + shrinkage * this.reach() >= this.skin;
  }

  search(box: Box): void {
    const { periodic, atoms, world } = this.context;
    const reach = this.reach();
    for (const { particles, points } of this.searched) particles.findPoints(points);
    this.searchBox = periodic ? [...box] : openedBox(this.corners(), reach + this.skin);
    this.shape.fit(this.searchBox, reach, this.pointCount, sweepOf(atoms.position, this.searchBox, world));
    for (const { particles, members, grid, points } of this.searched) {
      grid.sort(points, particles.count, members.ids);
      particles.adoptOrder(grid.order);
    }
    for (const { rows, columns, list, exclusions, groups } of this.searches) {
      const half = rows.particles.species === columns.particles.species;
      list.build(rows.grid, columns.grid, { half, exclusions, groups });
    }
  }

  private reach(): number {
    const radii = this.context.grouped ? [] : this.particles.map(({ species }) => species.radius);
    return this.context.screening.radius + this.skin + 2 * Math.max(0, ...radii);
  }

  /** The lowest and the highest corner of all ranks' atoms. */
  private corners(): Float64Array {
    const { atoms, world } = this.context;
    const bounds = new Float64Array(6).fill(-Infinity);
    for (let at = 0; at < atoms.position.length; at++) {
      bounds[at % 3] = Math.max(bounds[at % 3], -atoms.position[at]);
      bounds[3 + (at % 3)] = Math.max(bounds[3 + (at % 3)], atoms.position[at]);
    }
    world.max(bounds);
    if (!bounds.every(Number.isFinite))
      throw new RunError("the run blew up: an atom has no finite position", "Use a smaller dt.");
    return bounds.map((bound, k) => (k < 3 ? -bound : bound));
  }

  private addSearched(classification: Classification, species: Species, block: AtomBlock): Searched {
    const { pool, precision, topology } = this.context;
    const members = membersOf(pool.heap, topology, classification, species, block);
    const particles = new Particles(pool, precision, species, members, block.fields);
    const searched = {
      particles,
      members,
      grid: new CellGrid(pool, this.shape),
      points: pool.heap.f64(3 * particles.count),
    };
    this.searched.push(searched);
    return searched;
  }
}

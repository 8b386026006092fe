import { CellGrid, type Exclusions, GridShape, NeighbourList, openedBox, packExclusionSets } from "@simpipe/compute";
import { type Box, RunError, reciprocalVectors, sum, warn } from "@simpipe/core";
import { NEW_LISTS } from "../force-term.ts";
import type { AtomBlock, Blocks } from "./atom-block.ts";
import { interactionOf } from "./kernel/interaction.ts";
import { PairKernel } from "./kernel/pair-kernel.ts";
import { Particles } from "./kernel/particles.ts";
import { TightList } from "./kernel/tight-list.ts";
import type { Leak, ListBuffer } from "./list-buffer.ts";
import { MissedEnergy, sampleOf } from "./missed-energy.ts";
import type { PairContext, PairSet, Probe } from "./pair-set.ts";
import { probesOver } from "./pair-tally.ts";
import { pairEnergy, UNSCALED } from "./potentials/index.ts";
import type { PairEnergy, SitePair } from "./site-pair.ts";
import { type BlockMembers, type Classification, countOf, membersOf, type Species } from "./species.ts";
import { sweepOf } from "./sweep-direction.ts";

/** In cutoffs. Across a wider box, fixed-point coordinates are some tens of times coarser than single precision. */
const WIDEST_MIXED_BOX = 1e4;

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
  /** In Å. */
  readonly reach: number;
  readonly tight?: TightList;
  readonly leak?: Leak;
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
 * cutoff, and are rebuilt when the ListBuffer says so.
 */
export class SearchedPairs implements PairSet {
  readonly particles: Particles[];
  readonly kernels: PairKernel[] = [];
  readonly probes: Probe[];
  /** The box of the last search: the system's, or one around the atoms where there is none. */
  private searchBox: Box = [];
  private readonly context: PairContext;
  private readonly buffer: ListBuffer;
  private readonly shape: GridShape;
  private readonly searched: Searched[] = [];
  /** The rows come first among the particles. Every particle is among some rank's, so only those are watched. */
  private readonly speciesCount: number;
  private readonly searches: Search[] = [];
  private readonly strain: Float64Array;
  /** Of the whole system, since every rank must cut the box into the same cells. */
  private readonly pointCount: number;
  private hasWarned = false;

  /** `partners` gives, for each atom of each template in turn, the offsets to the atoms that it has special pairs with. */
  constructor(
    context: PairContext,
    blocks: Blocks,
    classification: Classification,
    partners: readonly (readonly number[])[],
    buffer: ListBuffer,
  ) {
    const { pool, precision, forceField, screening, box, grouped } = context;
    this.context = context;
    this.buffer = buffer;
    this.shape = new GridShape(pool.heap);
    this.strain = pool.heap.f64(9);
    const rows = classification.species.map((species) => this.addSearched(classification, species, blocks.rows));
    const columns =
      blocks.columns === blocks.rows
        ? rows
        : classification.species.map((species) => this.addSearched(classification, species, blocks.columns));
    this.speciesCount = rows.length;
    // The ranks sum their moves slot by slot, so one without atoms must watch the same as the others.
    const ofSites = buffer.isTolerant ? "sites" : "means";
    for (const { particles } of rows) particles.watch(grouped ? "centres" : ofSites);
    this.particles = this.searched.map(({ particles }) => particles);
    const sets = packExclusionSets(pool.heap, partners);

    // Of two species the rarer takes the rows, for longer lists. Every rank must choose alike.
    const totals = classification.species.map((species) => countOf(context.topology, classification, species));
    this.pointCount = sum(totals);
    const rarestFirst = context.areMoleculesAlone ? [] : [...rows.keys()].sort((a, b) => totals[a] - totals[b]);
    const energy = (pair: SitePair): PairEnergy => pairEnergy(pair, forceField, screening, UNSCALED);
    const samples = buffer.isTolerant
      ? classification.species.map((each) => sampleOf(context.topology, classification, each))
      : [];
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
        const siteReach = screening.radius + buffer.skin;
        const radii = grouped ? 0 : species[0].radius + species[1].radius;
        // Sites move much further than centres, so a tight list would soon be stale if it could miss no pair.
        const tight =
          buffer.isTolerant && radii > 0 && interaction.terms.length > 0
            ? new TightList(pool, { precision, particles, cutoff: siteReach, box }, interaction, list)
            : undefined;
        const missed = buffer.isTolerant && new MissedEnergy([samples[a], samples[b]], grouped, energy, screening);
        this.searches.push({
          rows: rows[a],
          columns: columns[b],
          list,
          reach: siteReach + radii,
          tight,
          leak: missed ? buffer.addLeak([a, b], missed) : undefined,
          exclusions: excludes ? { setOfPoint, sets } : undefined,
          groups: areAtoms && bodies.every((own) => own.some((body) => body >= 0)) ? bodies : undefined,
        });
        if (interaction.terms.length === 0) continue;
        this.kernels.push(
          new PairKernel(pool, { precision, interaction, particles, cutoff: screening.radius, box }, tight ?? list),
        );
      }
    }
    this.probes = this.searches.flatMap(({ rows, columns, list }) =>
      probesOver(context, [rows.particles, columns.particles], { cutoff: screening.radius, energy }, list),
    );
  }

  /** Fills the particles' records. Returns whether the lists still serve. */
  load(box: Box): boolean {
    const { periodic, box: kernelBox } = this.context;
    const strained = periodic && box.some((value, k) => value !== this.searchBox[k]);
    if (strained) this.strain.set(strainBetween(this.searchBox, box));
    kernelBox.set(periodic ? box : this.searchBox);
    const watch = { strain: strained ? this.strain : undefined };
    const moves = this.particles.map((each) => each.load(kernelBox.reciprocal, watch));
    // No distance shrinks by more than the norm of (strain − 1).
    const shrinkage = strained ? Math.hypot(...this.strain.map((value, k) => value - Number(k % 4 === 0))) : 0;
    return !this.buffer.isUsedUp(moves.slice(0, this.speciesCount), shrinkage * this.reach());
  }

  /** Builds the lists, and fills the records in their new order. */
  search(box: Box): void {
    const { periodic, atoms, world, box: kernelBox } = this.context;
    const reach = this.reach();
    for (const { particles, points } of this.searched) particles.findPoints(points);
    this.searchBox = periodic ? [...box] : openedBox(this.corners(), reach + this.buffer.skin);
    this.checkResolution();
    this.shape.fit(this.searchBox, reach, this.pointCount, sweepOf(atoms.position, this.searchBox, world));
    kernelBox.set(this.searchBox);
    for (const { particles, members, grid, points } of this.searched) {
      grid.sort(points, particles.count, members.ids);
      particles.adoptOrder(grid.order);
      particles.load(kernelBox.reciprocal, "note");
    }
    for (const { rows, columns, list, exclusions, groups, reach, tight, leak } of this.searches) {
      const half = rows.particles.species === columns.particles.species;
      list.build(rows.grid, columns.grid, { half, exclusions, groups, reach });
      tight?.build();
      if (leak) leak.density = list.size / ((4 / 3) * Math.PI * reach ** 3);
    }
    this.buffer.age = NEW_LISTS;
  }

  /** Without a box, one atom that flies off coarsens the coordinates of all. */
  private checkResolution(): void {
    const { precision, periodic, screening } = this.context;
    const span = Math.max(...this.searchBox.map(Math.abs));
    if (this.hasWarned || precision === "double" || !(span > WIDEST_MIXED_BOX * screening.radius)) return;
    this.hasWarned = true;
    const what = periodic ? "The box spans" : "The atoms span";
    warn(
      `${what} ${span.toPrecision(2)} Å, and mixed precision rounds distances to 2⁻³² of that ` +
        `(${(span * 2 ** -32).toExponential(1)} Å). Use --precision double.`,
    );
  }

  private reach(): number {
    const radii = this.context.grouped ? [] : this.particles.map(({ species }) => species.radius);
    return this.context.screening.radius + this.buffer.skin + 2 * Math.max(0, ...radii);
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

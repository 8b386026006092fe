import type { Box, Place } from "@simpipe/core";
import type { SpecialPair } from "../description.ts";
import type { ForceReport, ForceTerm, ListOrigin, NeighbourLists } from "../force-term.ts";
import type { Tally } from "../tally.ts";
import { type AtomBlock, decompose, type FieldName, type Fields } from "./atom-block.ts";
import { CutoffGroups, type GroupsByTemplate } from "./cutoff-groups.ts";
import { checkCutoffFits } from "./cutoffs.ts";
import { embeddingStep } from "./embedding.ts";
import { type BufferRequest, ListBuffer } from "./list-buffer.ts";
import type { PairContext, PairSet } from "./pair-set.ts";
import { tallyPairs } from "./pair-tally.ts";
import { isMetal } from "./potentials/metals.ts";
import { SearchedPairs } from "./searched-pairs.ts";
import { partnerOffsets, specialPairSet } from "./special-pairs.ts";
import { classify, clusteredTemplates } from "./species.ts";

export interface PairForcesPlan {
  readonly groups: GroupsByTemplate;
  readonly specialPairs: readonly (readonly SpecialPair[])[];
  /** For each template, as `MoleculeDescription.rigidRadius`. */
  readonly rigidRadii: readonly (number | undefined)[];
  readonly buffer: BufferRequest;
  /** Of the keyword that set the cutoff. */
  readonly cutoffPlace: Place;
}

function fieldsInUse({ forceField: { atomTypes }, grouped, fluctuating }: PairContext): Set<FieldName> {
  const when = (holds: boolean, ...names: FieldName[]): FieldName[] => (holds ? names : []);
  return new Set([
    ...when(true, "position", "force", "selected", "share"),
    ...when(
      atomTypes.some(({ inertia }) => inertia),
      "quaternion",
      "torque",
    ),
    ...when(grouped, "centre", "centreForce"),
    ...when(atomTypes.some(isMetal), "embeddingSlope", "density"),
    ...when(fluctuating !== undefined, "fluctuation", "chargeGradient"),
  ]);
}

/** Everything that acts between two atoms within the cutoff, and the embedding energy that metals derive from it. */
export class PairForces implements ForceTerm, NeighbourLists {
  private readonly context: PairContext;
  private readonly cutoffPlace: Place;
  private readonly blocks: readonly AtomBlock[];
  private readonly fields: Fields;
  private readonly groups?: CutoffGroups;
  private readonly embed?: (tally?: Tally) => number;
  private readonly buffer: ListBuffer;
  private readonly searched: SearchedPairs;
  private readonly special: PairSet;
  private readonly all: PairSet;
  private readonly scratch: Float64Array;
  private readonly origin: { position: Float64Array; box: Box };
  private hasLists = false;

  constructor(context: PairContext, { groups, specialPairs, rigidRadii, buffer, cutoffPlace }: PairForcesPlan) {
    const { pool, world, topology, forceField, atoms, grouped, fluctuating } = context;
    const inUse = fieldsInUse(context);
    const field = (name: FieldName, width: number): Float64Array =>
      pool.heap.f64(inUse.has(name) ? width * atoms.count : 0);
    const fields: Fields = {
      ...{ position: atoms.position, quaternion: atoms.quaternion, force: atoms.force, torque: atoms.torque },
      ...{ centre: field("centre", 3), centreForce: field("centreForce", 3) },
      ...{ embeddingSlope: field("embeddingSlope", 1), density: field("density", 1) },
      ...{ selected: field("selected", 1), share: field("share", 3) },
      fluctuation: fluctuating?.charge ?? field("fluctuation", 1),
      chargeGradient: fluctuating?.gradient ?? field("chargeGradient", 1),
    };
    const blocks = decompose(pool, topology, world, fields, inUse);
    const clustered = clusteredTemplates(
      topology,
      forceField,
      rigidRadii,
      (template) => !grouped || groups[template].length === 1,
    );
    const partners = partnerOffsets(
      context,
      specialPairs.map((pairs, template) => (clustered.has(template) ? [] : pairs)),
      true,
    );
    const special = specialPairSet(context, blocks.own, specialPairs);

    this.context = context;
    this.cutoffPlace = cutoffPlace;
    this.blocks = [blocks.rows, blocks.columns];
    this.fields = fields;
    this.groups = grouped ? new CutoffGroups(context, groups, fields) : undefined;
    this.embed = inUse.has("density") ? embeddingStep(context, forceField, fields) : undefined;
    this.buffer = new ListBuffer(context, buffer, clustered.size > 0);
    this.special = special;
    this.searched = new SearchedPairs(
      context,
      blocks,
      classify(topology, forceField, clustered),
      partners,
      this.buffer,
    );
    this.all = {
      particles: [...this.searched.particles, ...special.particles],
      kernels: [...this.searched.kernels, ...special.kernels],
      probes: [...this.searched.probes, ...special.probes],
    };
    this.scratch = pool.heap.f64(world.size > 1 ? 3 * atoms.count : 0);
    this.origin = { position: new Float64Array(3 * atoms.count), box: [] };
  }

  compute(box: Box, report?: ForceReport): void {
    const { periodic, screening, box: kernelBox } = this.context;
    const { particles, kernels } = this.all;
    if (periodic) checkCutoffFits(screening.radius, box, this.cutoffPlace);
    this.sharePositions();
    const areCurrent = this.hasLists && this.searched.load(box);
    if (!areCurrent) this.search(box);
    for (const each of this.special.particles) each.load(kernelBox.reciprocal);
    if (this.embed) {
      const energy = this.embedMetals(this.embed, report?.tally);
      if (report) report.energies.metallicPotential += energy;
    }
    for (const kernel of kernels) kernel.addForces(report);
    for (const each of particles) each.unload();
    for (const block of this.blocks) block.scatter(this.scratch, "force", "centreForce", "torque", "chargeGradient");
    this.groups?.spreadForces();
    if (!report?.tally) return;
    tallyPairs(this.context, this.all, { own: this.fields, blocks: this.blocks, scratch: this.scratch }, report.tally);
  }

  noteStep(dt: number): void {
    this.buffer.noteStep(dt);
  }

  forgetLists(): void {
    this.hasLists = false;
  }

  listOrigin(): ListOrigin {
    return { position: this.origin.position.slice(), box: this.origin.box, age: this.buffer.age };
  }

  restoreLists(origin: ListOrigin): void {
    const { position } = this.context.atoms;
    const present = position.slice();
    position.set(origin.position);
    this.sharePositions();
    this.search(origin.box);
    this.buffer.age = origin.age;
    position.set(present);
  }

  private sharePositions(): void {
    this.groups?.findCentres();
    for (const block of this.blocks) block.gather("position", "centre", "quaternion", "fluctuation");
  }

  private search(box: Box): void {
    this.searched.search(box);
    this.origin.position.set(this.context.atoms.position);
    this.origin.box = [...box];
    this.hasLists = true;
  }

  private embedMetals(embed: (tally?: Tally) => number, tally?: Tally): number {
    const { particles, kernels } = this.all;
    for (const kernel of kernels) kernel.addDensities();
    for (const each of particles) each.unloadDensities();
    for (const block of this.blocks) block.scatter(this.scratch, "density");
    const energy = embed(tally);
    for (const block of this.blocks) block.gather("embeddingSlope");
    for (const each of particles) each.loadEmbeddingSlopes();
    return energy;
  }
}

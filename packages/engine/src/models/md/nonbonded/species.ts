// Sorts atoms into species: sets of particles that one kernel can treat alike, with parameters looked up by kind.

import type { Heap } from "@simpipe/compute";
import { add, chargeOf, type MoleculeTemplate, norm, scale, subtract, type Topology, ZERO } from "@simpipe/core";
import { bodyLeaders, type NonbondedParameters, type Numbers } from "../description.ts";
import { offsetsOf } from "../system/system.ts";
import type { AtomBlock } from "./atom-block.ts";
import { mixedTypes } from "./mixed-types.ts";
import { isMetal } from "./potentials/metals.ts";

/** A small rigid molecule such as water is one particle, so that its sites share a list entry and their loads. */
const CLUSTER = { maxSites: 6, maxRadius: 1.5, minCopies: 32, maxTemplates: 2 };

export interface SiteKind {
  /** Index in `Topology.atomTypes`. */
  readonly type: number;
  readonly charge: number;
  /** A fluctuating charge adds to that one. All kinds of a species agree in this. */
  readonly fluctuates: boolean;
  /** Its parameters for the mixing rule, in a species whose atoms meet each other by that rule. See mixed-types.ts. */
  readonly own?: Numbers;
}

export interface Species {
  /** The sites of each kind of particle. Only a species of single atoms has several kinds. */
  readonly kinds: readonly (readonly SiteKind[])[];
  /** Charges go by atom and not by kind, because molecules' definitions set them or the species is mixed. */
  readonly ownCharges: boolean;
  /** From the mean of a particle's sites to the furthest, in Å. */
  readonly radius: number;
}

/** The particle that starts at an atom of a template. */
export interface Placement {
  readonly species: Species;
  readonly kind: number;
}

export interface Classification {
  readonly species: readonly Species[];
  /** By template and atom. Absent for the later sites of a cluster, and for atoms that were left out. */
  readonly placements: readonly (readonly (Placement | undefined)[])[];
}

/** Undefined unless the whole molecule is one rigid body. */
function radiusOf({ atoms, rigidBodies }: MoleculeTemplate): number | undefined {
  if (rigidBodies[0]?.members.length !== atoms.length) return undefined;
  const [{ sites }] = rigidBodies;
  const centre = scale(sites.reduce(add, ZERO), 1 / sites.length);
  return Math.max(...sites.map((site) => norm(subtract(site, centre))));
}

/** The templates whose molecules are treated as one particle each, with their radii. `canCluster` may rule some out. */
export function clusteredTemplates(
  topology: Topology,
  { atomTypes }: NonbondedParameters,
  rigidRadii: readonly (number | undefined)[],
  canCluster: (template: number) => boolean,
): Map<number, number> {
  const radii = topology.molecules.map((template, index) => rigidRadii[index] ?? radiusOf(template) ?? Infinity);
  const copies = (index: number): number =>
    topology.components.reduce((total, part) => total + (part.molecule === index ? part.count : 0), 0);
  const suits = (template: MoleculeTemplate): boolean =>
    template.atoms.length > 1 &&
    template.atoms.length <= CLUSTER.maxSites &&
    template.atoms.every(({ type }) => !atomTypes[type].inertia && !isMetal(atomTypes[type]));
  const chosen = [...topology.molecules.keys()]
    .filter((index) => radii[index] <= CLUSTER.maxRadius)
    .filter((index) => suits(topology.molecules[index]) && copies(index) >= CLUSTER.minCopies && canCluster(index))
    .sort((a, b) => copies(b) - copies(a))
    .slice(0, CLUSTER.maxTemplates);
  return new Map(chosen.map((index) => [index, radii[index]]));
}

/** The types with one key can be one species. */
function speciesKey(atomTypes: NonbondedParameters["atomTypes"], type: number): string {
  const { inertia, eam, suttonChen, fluctuatingCharge } = atomTypes[type];
  // A directional type is a species of its own, so that its moments are constants. So is a metal that readjusts.
  if (inertia || (eam && fluctuatingCharge)) return `type ${type}`;
  if (!eam && !suttonChen && !fluctuatingCharge) return "plain";
  return `atoms ${Boolean(eam)} ${Boolean(suttonChen)} ${Boolean(fluctuatingCharge)}`;
}

export function classify(
  topology: Topology,
  { atomTypes, mixing }: NonbondedParameters,
  clustered: ReadonlyMap<number, number>,
  isWanted: (template: number, atom: number) => boolean = () => true,
): Classification {
  const singleAtoms = topology.molecules.flatMap(({ atoms }, template) =>
    clustered.has(template) ? [] : atoms.filter((_, atom) => isWanted(template, atom)),
  );
  const types = [...new Set(singleAtoms.map(({ type }) => type))];
  const mixed = mixedTypes(
    mixing,
    types.filter((type) => speciesKey(atomTypes, type) === "plain"),
  );

  const found = new Map<string, { kinds: SiteKind[][]; ownCharges: boolean; radius: number }>();
  const kindOfType = new Map<number, number>();
  const fluctuates = (type: number): boolean => atomTypes[type].fluctuatingCharge !== undefined;
  const placeAtom = ({ type, charge }: MoleculeTemplate["atoms"][number]): Placement => {
    const usual = atomTypes[type].charge ?? 0;
    const own = mixed.has(type) ? mixing?.own[type] : undefined;
    const key = own ? "mixed" : speciesKey(atomTypes, type);
    const species = found.get(key) ?? { kinds: [], ownCharges: false, radius: 0 };
    found.set(key, species);
    species.ownCharges ||= (charge !== undefined && charge !== usual) || (own !== undefined && usual !== 0);
    if (!kindOfType.has(type)) {
      kindOfType.set(type, species.kinds.length);
      species.kinds.push([{ type, charge: usual, fluctuates: fluctuates(type), own }]);
    }
    return { species, kind: kindOfType.get(type) as number };
  };
  const placements = topology.molecules.map((template, index) => {
    const radius = clustered.get(index);
    if (radius === undefined)
      return template.atoms.map((atom, k) => (isWanted(index, k) ? placeAtom(atom) : undefined));
    const sites = template.atoms.map(({ type }, atom) => ({
      type,
      charge: chargeOf(topology, template, atom),
      fluctuates: fluctuates(type),
    }));
    const species = { kinds: [sites], ownCharges: false, radius };
    found.set(`molecule ${index}`, species);
    return sites.map((_, atom) => (atom === 0 ? { species, kind: 0 } : undefined));
  });
  return { species: [...found.values()], placements };
}

/** In the whole system. */
export function countOf({ components }: Topology, { placements }: Classification, species: Species): number {
  const perMolecule = placements.map((own) => own.filter((placement) => placement?.species === species).length);
  return components.reduce((total, { molecule, count }) => total + count * perMolecule[molecule], 0);
}

export interface BlockMembers extends Members {
  /** See AtomBlock. */
  readonly ids: Int32Array;
  /** Which atom of which template each particle starts at, counted through all templates. */
  readonly templateAtoms: Int32Array;
  /** The id of the first atom of each particle's rigid body, or −1. */
  readonly bodies: Int32Array;
}

export function membersOf(
  heap: Heap,
  topology: Topology,
  { placements }: Classification,
  species: Species,
  block: AtomBlock,
): BlockMembers {
  const starts = placements.map((own) => [...own.keys()].filter((atom) => own[atom]?.species === species));
  let count = 0;
  block.forEachMoleculeRun((template, copies) => {
    count += copies * starts[template].length;
  });
  const [atoms, kinds, ids, templateAtoms, bodies] = [0, 1, 2, 3, 4].map(() => heap.i32(count));
  const blockSize = block.fields.position.length / 3;
  const charges = heap.f64(species.ownCharges ? blockSize : 0);
  const names = Object.keys(species.kinds[0][0].own ?? {});
  const parameters = new Map(names.map((name) => [name, heap.f64(blockSize)]));
  const atomsBefore = offsetsOf(placements.map(({ length }) => length));
  const leaders = topology.molecules.map(bodyLeaders);
  let next = 0;
  block.forEachMoleculeRun((template, copies, firstAtom, firstId) => {
    const own = placements[template];
    for (let offset = 0; offset < copies * own.length; offset += own.length) {
      for (const atom of starts[template]) {
        atoms[next] = firstAtom + offset + atom;
        ids[next] = firstId + offset + atom;
        kinds[next] = (own[atom] as Placement).kind;
        templateAtoms[next] = atomsBefore[template] + atom;
        bodies[next] = leaders[template][atom] < 0 ? -1 : firstId + offset + leaders[template][atom];
        if (species.ownCharges) charges[atoms[next]] = chargeOf(topology, topology.molecules[template], atom);
        for (const [name, values] of parameters) values[atoms[next]] = species.kinds[kinds[next]][0].own?.[name] ?? 0;
        next++;
      }
    }
  });
  return { atoms, kinds, ids, templateAtoms, bodies, charges, parameters };
}

/** The particles of one species in a block of atoms, in the block's order. */
export interface Members {
  /** Index in the block of each particle's first atom. Its other sites follow. */
  readonly atoms: Int32Array;
  /** Index in `Species.kinds`. */
  readonly kinds: Int32Array;
  /** For every atom of the block, where the species has `ownCharges`. */
  readonly charges: Float64Array;
  /** Likewise each of `SiteKind.own`. */
  readonly parameters: ReadonlyMap<string, Float64Array>;
}

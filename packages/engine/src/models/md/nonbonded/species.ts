// Sorts atoms into species: sets of particles that one kernel can treat alike, with parameters looked up by kind.

import type { Heap } from "@simpipe/compute";
import { add, chargeOf, type MoleculeTemplate, norm, scale, subtract, type Topology, ZERO } from "@simpipe/core";
import type { NonbondedParameters } from "../description.ts";
import type { AtomBlock } from "./atom-block.ts";
import { isMetal } from "./potentials/metals.ts";

/** A small rigid molecule such as water is one particle, so that its sites share a list entry and their loads. */
const CLUSTER = { maxSites: 6, maxRadius: 1.5, minCopies: 32, maxTemplates: 2 };

export interface SiteKind {
  /** Index in `Topology.atomTypes`. */
  readonly type: number;
  readonly charge: number;
  /** A fluctuating charge adds to that one. All kinds of a species agree in this. */
  readonly fluctuates: boolean;
}

export interface Species {
  /** The sites of each kind of particle. Only a species of single atoms has several kinds. */
  readonly kinds: readonly (readonly SiteKind[])[];
  /** Charges go by atom and not by kind, because molecules' definitions set them. */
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

export function classify(
  topology: Topology,
  { atomTypes }: NonbondedParameters,
  clustered: ReadonlyMap<number, number>,
  isWanted: (template: number, atom: number) => boolean = () => true,
): Classification {
  const found = new Map<string, { kinds: SiteKind[][]; ownCharges: boolean; radius: number }>();
  const fluctuates = (type: number): boolean => atomTypes[type].fluctuatingCharge !== undefined;
  const placeAtom = ({ type, charge }: MoleculeTemplate["atoms"][number]): Placement => {
    const { inertia, eam, suttonChen, fluctuatingCharge, charge: usual = 0 } = atomTypes[type];
    // A directional type is a species of its own, so that its moments are constants. So is a metal that readjusts.
    const isAlone = inertia || (eam && fluctuatingCharge);
    const key = isAlone ? `type ${type}` : `atoms ${Boolean(eam)} ${Boolean(suttonChen)} ${fluctuates(type)}`;
    const species = found.get(key) ?? { kinds: [], ownCharges: false, radius: 0 };
    found.set(key, species);
    species.ownCharges ||= charge !== undefined && charge !== usual;
    const kind = species.kinds.findIndex(([site]) => site.type === type);
    if (kind >= 0) return { species, kind };
    species.kinds.push([{ type, charge: usual, fluctuates: fluctuates(type) }]);
    return { species, kind: species.kinds.length - 1 };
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
  const [atoms, kinds, ids, templateAtoms] = [0, 1, 2, 3].map(() => heap.i32(count));
  const charges = heap.f64(species.ownCharges ? block.fields.position.length / 3 : 0);
  let next = 0;
  block.forEachMoleculeRun((template, copies, firstAtom, firstId) => {
    const own = placements[template];
    const before = placements.slice(0, template).reduce((total, each) => total + each.length, 0);
    for (let offset = 0; offset < copies * own.length; offset += own.length) {
      for (const atom of starts[template]) {
        atoms[next] = firstAtom + offset + atom;
        ids[next] = firstId + offset + atom;
        kinds[next] = (own[atom] as Placement).kind;
        templateAtoms[next] = before + atom;
        if (species.ownCharges) charges[atoms[next]] = chargeOf(topology, topology.molecules[template], atom);
        next++;
      }
    }
  });
  return { atoms, kinds, ids, templateAtoms, charges };
}

/** The particles of one species in a block of atoms, in the block's order. */
export interface Members {
  /** Index in the block of each particle's first atom. Its other sites follow. */
  readonly atoms: Int32Array;
  /** Index in `Species.kinds`. */
  readonly kinds: Int32Array;
  /** For every atom of the block, where the species has `ownCharges`. */
  readonly charges: Float64Array;
}

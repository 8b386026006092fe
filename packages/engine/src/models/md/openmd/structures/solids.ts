// Crystals, slabs and nanoparticles: molecules on the sites of a lattice.
import { NO_ROTATION, Random, UsageError, vectorAt, warn } from "@simpipe/core";
import type { OpenMdSystem } from "@simpipe/io";
import { type Extent, flattened } from "../../build/arrangement.ts";
import type { Lattice, Site } from "../../build/lattices.ts";
import { closestContact, WORST_CONTACT } from "../../build/overlaps.ts";
import { dealtByDepth, type ParticleName, particleOf } from "../../build/particles.ts";
import { everyMolecule, shapesOf } from "../../build/shapes.ts";
import { slabOf } from "../../build/slabs.ts";
import { crystalOf, dealtAtRandom, type Solid, withVacancies } from "../../build/solids.ts";
import { described, partsNamed, systemWith, withCounts } from "./ingredients.ts";
import { latticeNamed, type NamedLattice, sizedLattice, usualLattice } from "./lattice-choice.ts";
import { type BuildRequest, type Built, requiredAmounts } from "./request.ts";

/** In Å. */
const USUAL_VACUUM = 30;

interface Material {
  readonly system: OpenMdSystem;
  readonly lattice: Lattice;
  /** Of the sites, for each component. */
  readonly shares: readonly number[];
}

/** A compound has a name for each kind of its sites, and no shares. */
function sharesInCompound(
  { kinds = [], typeNames }: NamedLattice,
  names: readonly string[],
  request: BuildRequest,
): number[] {
  const count = new Set(kinds).size;
  if (names.length === count && request.amounts.every((amount) => amount === undefined)) {
    return names.map((_, kind) => kinds.filter((each) => each === kind).length);
  }
  const problem = `the lattice ${request.lattice} has ${count} kinds of site${typeNames ? `: ${typeNames.join(", ")}` : ""}`;
  throw new UsageError(problem, "Name one molecule for each, in that order and without a number.");
}

/** Without names, a file's lattice is filled with molecules that are named as its atoms are. */
async function materialOf(
  request: BuildRequest,
  given = request.amounts.map((amount) => amount ?? 1),
): Promise<Material> {
  const named = request.lattice === undefined ? undefined : await latticeNamed(request.lattice);
  const names = request.names.length > 0 ? request.names : (named?.typeNames ?? []);
  if (names.length === 0) throw new UsageError("no molecule is named", "Name one, or give a --template.");
  const system = systemWith(partsNamed(names, request), request);
  const lattice = named ?? usualLattice(system);
  const shares = lattice.kinds ? sharesInCompound(lattice, names, request) : names.map((_, k) => given[k] ?? 1);
  return { system, lattice: sizedLattice(lattice, system, shares, request), shares };
}

function occupied<Own extends Site>(
  { system: unfilled, lattice, shares }: Material,
  { box, sites: every, turn = NO_ROTATION }: Solid<Own>,
  request: BuildRequest,
  extent: Extent,
  dealInLayers?: (sites: readonly Own[]) => Site[][],
): Built {
  const random = new Random(request.seed);
  const left = request.vacancies ? withVacancies(every, request.vacancies, random) : every;
  const dealt = lattice.kinds
    ? shares.map((_, kind) => left.filter((site) => site.kind === kind))
    : (dealInLayers?.(left) ?? dealtAtRandom(left, shares, random));
  const counts = dealt.map((own) => own.length);
  const { molecules, components } = unfilled.metadata;
  const empty = components[counts.indexOf(0)];
  if (empty) throw new UsageError(`no site is left for ${molecules[empty.molecule].name}`, "Give it a larger number.");
  const system = withCounts(unfilled, counts);
  const shapes = shapesOf(described(system));
  const sites = dealt.flat();
  const arrangement = {
    box,
    molecules: everyMolecule(shapes, counts),
    centres: flattened(sites.length, 3, (m) => sites[m].at),
    orientations: flattened(sites.length, 4, () => (request.randomOrientations ? random.orientation() : turn)),
  };
  const contact = shapes.some(({ spheres }) => spheres.length > 1) ? closestContact(arrangement) : 1;
  if (contact < WORST_CONTACT) {
    warn(`some atoms are only ${contact.toFixed(2)} of their diameter apart. Widen the lattice, or minimize first.`);
  }
  return { system, arrangement, extent };
}

export async function crystal(request: BuildRequest): Promise<Built> {
  const material = await materialOf(request);
  return occupied(material, crystalOf(material.lattice, vectorAt(request.cells ?? [6, 6, 6], 0)), request, "bulk");
}

export async function slab(request: BuildRequest): Promise<Built> {
  const { face, cells, layers, vacuum = USUAL_VACUUM } = request;
  if (!face) throw new UsageError("a slab needs a face", "Give Miller's indices, as in --face 111 or --face 2,1,-1.");
  const material = await materialOf(request);
  const solid = slabOf(material.lattice, { face, cells, layers, vacuum });
  return occupied(material, solid, request, vacuum > 0 ? "slab" : "bulk");
}

/** The amounts are the sizes at which the layers end, or with a `size` the shares of an alloy. */
export function particle(name: ParticleName): (request: BuildRequest) => Promise<Built> {
  return async (request) => {
    const ends = request.size === undefined ? requiredAmounts(request, "the size at which its layer ends") : undefined;
    const material = await materialOf(
      request,
      ends?.map((end, layer) => Math.abs(end ** 3 - (ends[layer - 1] ?? 0) ** 3)),
    );
    if (material.lattice.kinds && ends) throw new UsageError("a compound has no layers", "Give its size with --size.");
    const solid = particleOf(name, {
      ...request,
      lattice: material.lattice,
      size: request.size ?? Math.max(...(ends ?? [])),
    });
    return occupied(material, solid, request, "open", ends && ((sites) => dealtByDepth(sites, ends)));
  };
}

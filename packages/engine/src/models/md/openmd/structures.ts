// What `simpipe build` makes: a whole .omd file.

import {
  type Frame,
  G_PER_CM3_PER_AMU_PER_A3,
  NO_ROTATION,
  Random,
  sum,
  type Topology,
  UsageError,
  type Vec3,
} from "@simpipe/core";
import { formatOmd, type OpenMdSystem, topologyOf } from "@simpipe/io";
import { type Arrangement, flattened, frameOf } from "../build/arrangement.ts";
import { LATTICES, type Lattice, type LatticeName, nearestDistance } from "../build/lattices.ts";
import { liquidOf } from "../build/liquid.ts";
import { everyMolecule, shapesOf } from "../build/shapes.ts";
import { crystalOf, nanoparticleOf, type Solid } from "../build/solids.ts";
import { warmed } from "../build/velocities.ts";
import type { SystemDescription } from "../description.ts";
import { describeSystem } from "./describe.ts";
import { type Sources, systemWith } from "./ingredients.ts";
import { runKeywords } from "./run-keywords.ts";
import { keywordsOf } from "./settings.ts";

/** Nearest neighbours in a cold Lennard-Jones crystal are this many σ apart. */
const LENNARD_JONES_SPACING = 1.09;

export interface BuildRequest extends Sources {
  readonly names: readonly string[];
  /** For each name: a liquid's count of molecules, a crystal's share of sites, or a nanoparticle's outer radius in Å. */
  readonly amounts: readonly number[];
  readonly lattice?: LatticeName;
  readonly latticeConstant?: number;
  readonly cells: Vec3;
  readonly density?: number;
  readonly temperature?: number;
  readonly seed: number;
}

interface Built {
  readonly system: OpenMdSystem;
  readonly arrangement: Arrangement;
  readonly periodic: boolean;
}

/** The run warns of how OpenMD would count its terms, which here makes no difference. */
function described(system: OpenMdSystem): SystemDescription {
  return describeSystem(system, topologyOf(system), "corrected");
}

/** The spacing of a crystal of these single atoms, by Vegard's law for an alloy. */
function naturalSpacing(
  { forceField }: OpenMdSystem,
  topology: Topology,
  mean: (of: (molecule: number) => number) => number,
): number {
  return mean((molecule) => {
    const { name, atoms } = topology.molecules[molecule];
    const { radius, ellipsoid } = topology.atomTypes[atoms[0].type];
    if (atoms.length > 1 || !radius || ellipsoid) {
      throw new UsageError(`the spacing of ${name} in a crystal is not known`, "Give --lattice-constant or --density.");
    }
    return 2 * radius * (forceField.atomTypes[atoms[0].type].lennardJones ? LENNARD_JONES_SPACING : 1);
  });
}

/** The lattice and its constant: as asked for, or else as the force field has them. */
function latticeFor(request: BuildRequest, shares: readonly number[]): [Lattice, number] {
  const system = systemWith(
    request.names,
    request.names.map(() => 1),
    request,
  );
  const topology = topologyOf(system);
  const own = system.forceField.atomTypes[0].eam?.lattice.toLowerCase() ?? "";
  const lattice: Lattice = LATTICES[request.lattice ?? (Object.hasOwn(LATTICES, own) ? (own as LatticeName) : "fcc")];
  const total = sum(shares);
  const mean = (of: (molecule: number) => number): number =>
    topology.components.reduce((part, { molecule }, k) => part + (shares[k] * of(molecule)) / total, 0);
  if (request.latticeConstant !== undefined) return [lattice, request.latticeConstant];
  if (request.density === undefined) {
    return [lattice, naturalSpacing(system, topology, mean) / nearestDistance(lattice, lattice.edges)];
  }
  const shapes = shapesOf(described(system));
  const volume =
    (lattice.basis.length * mean((molecule) => shapes[molecule].mass) * G_PER_CM3_PER_AMU_PER_A3) / request.density;
  return [lattice, Math.cbrt(volume / lattice.edges.reduce((a, b) => a * b))];
}

function occupied({ box, sites }: Solid, request: BuildRequest, periodic: boolean): Built {
  const empty = sites.findIndex((own) => own.length === 0);
  if (empty >= 0) throw new UsageError(`no site is left for ${request.names[empty]}`, "Give it a larger number.");
  const system = systemWith(
    request.names,
    sites.map((own) => own.length),
    request,
  );
  const topology = topologyOf(system);
  const all = sites.flat();
  const arrangement = {
    box,
    molecules: everyMolecule(shapesOf(described(system)), topology),
    centres: flattened(all.length, 3, (m) => all[m]),
    orientations: flattened(all.length, 4, () => NO_ROTATION),
  };
  return { system, arrangement, periodic };
}

const STRUCTURES = {
  crystal(request: BuildRequest): Built {
    const { cells, amounts, seed } = request;
    return occupied(crystalOf(...latticeFor(request, amounts), cells, amounts, new Random(seed)), request, true);
  },
  liquid(request: BuildRequest): Built {
    const { names, amounts, density, seed } = request;
    if (density === undefined) throw new UsageError("a liquid needs a density", "Give --density, in g/cm³.");
    const system = systemWith(names, amounts, request);
    const place = { file: `--density ${density}` };
    return { system, arrangement: liquidOf(described(system), { density, seed, place }), periodic: true };
  },
  nanoparticle(request: BuildRequest): Built {
    const volumes = request.amounts.map((radius, layer) =>
      Math.abs(radius ** 3 - (request.amounts[layer - 1] ?? 0) ** 3),
    );
    return occupied(nanoparticleOf(...latticeFor(request, volumes), request.amounts), request, false);
  },
};

export type StructureName = keyof typeof STRUCTURES;

export async function buildStructure(
  name: StructureName,
  request: BuildRequest,
): Promise<{ omd: Buffer; frame: Frame }> {
  const { system, arrangement, periodic } = STRUCTURES[name](request);
  const conditions = { temperature: request.temperature ?? 0, seed: request.seed, periodic };
  const own = system.metadata.keywords.filter((keyword) => !request.keywords.includes(keyword));
  const bare = { ...system, metadata: { ...system.metadata, keywords: own } };
  const keywords = runKeywords(bare, arrangement.box, periodic ? "bulk" : "open", request);
  const metadata = { ...system.metadata, keywords };
  // A misspelt --set is refused now, and not when the file is run.
  const topology = topologyOf(system);
  keywordsOf({ ...system, metadata }, topology);
  const frame = await warmed(frameOf(arrangement), described(system), conditions);
  return { omd: formatOmd(metadata, topology, frame), frame };
}

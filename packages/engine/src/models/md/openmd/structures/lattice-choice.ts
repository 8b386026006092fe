// The lattice of a solid, in Å: as asked for, or else as the force field has it.
import { existsSync } from "node:fs";
import {
  boxVolume,
  dot,
  G_PER_CM3_PER_AMU_PER_A3,
  InputError,
  norm,
  quote,
  reciprocalVectors,
  suggest,
  sum,
  UsageError,
  type Vec3,
  vectorAt,
} from "@simpipe/core";
import { type OpenMdSystem, sitesOf, topologyOf } from "@simpipe/io";
import { LATTICES, type Lattice, nearestDistance, scaledLattice } from "../../build/lattices.ts";
import { massOf, shapesOf } from "../../build/shapes.ts";
import { readStructure } from "../../build/structure-file.ts";
import { described } from "./ingredients.ts";
import type { BuildRequest } from "./request.ts";

/** Nearest neighbours in a cold Lennard-Jones crystal are this many σ apart. */
const LENNARD_JONES_SPACING = 1.09;
/** A hair over α, so that the shell of neighbours at 2α is beyond the potential's end in either precision. */
const SUTTON_CHEN_SPACING = 1.00001;

const BUILT_IN: Readonly<Record<string, Lattice>> = LATTICES;
const builtIn = (name: string): Lattice | undefined =>
  Object.hasOwn(BUILT_IN, name.toLowerCase()) ? BUILT_IN[name.toLowerCase()] : undefined;

/** A lattice that is named. That of a file is in Å already, and has the names of its atoms' types. */
export interface NamedLattice extends Lattice {
  readonly typeNames?: readonly string[];
}

export async function latticeNamed(name: string): Promise<NamedLattice> {
  const known = builtIn(name);
  if (known) return known;
  if (!existsSync(name)) {
    throw new UsageError(
      `--lattice ${quote(name)} is neither a lattice nor a file`,
      suggest(name, Object.keys(LATTICES)),
    );
  }
  const { header, frame } = await readStructure(name);
  if (!frame.box)
    throw new InputError({ file: name }, "it has no box to repeat", "Give it one with: simpipe convert --box");
  const { position, kind, kinds } = sitesOf(header, frame);
  const [a, b, c] = reciprocalVectors(frame.box);
  const types = Array.from(kind, (each) => kinds[each].name);
  const typeNames = [...new Set(types)];
  const basis = types.map((_, n): Vec3 => {
    const [x, y, z] = [a, b, c].map((axis) => dot(axis, vectorAt(position, n)));
    return [x - Math.floor(x), y - Math.floor(y), z - Math.floor(z)];
  });
  const sublattices = typeNames.length > 1 ? types.map((type) => typeNames.indexOf(type)) : undefined;
  return { cell: frame.box, basis, kinds: sublattices, typeNames };
}

/** An EAM metal's own, or fcc. */
export function usualLattice({ forceField }: OpenMdSystem): Lattice {
  return builtIn(forceField.atomTypes[0].eam?.lattice ?? "") ?? LATTICES.fcc;
}

/** The spacing of a crystal of each component, which must be single neutral atoms. */
function naturalSpacings(system: OpenMdSystem): number[] {
  const topology = topologyOf(system);
  return topology.components.map(({ molecule }) => {
    const { name, atoms } = topology.molecules[molecule];
    const { radius, ellipsoid, charge } = topology.atomTypes[atoms[0].type];
    if (atoms.length > 1 || !radius || ellipsoid || charge) {
      throw new UsageError(`the spacing of ${name} in a crystal is not known`, "Give --lattice-constant or --density.");
    }
    const { lennardJones, suttonChen } = system.forceField.atomTypes[atoms[0].type];
    if (lennardJones) return 2 * radius * LENNARD_JONES_SPACING;
    return 2 * radius * (suttonChen ? SUTTON_CHEN_SPACING : 1);
  });
}

/** `shares` are of the sites, for each component. An alloy's spacing follows Vegard's law. */
export function sizedLattice(
  lattice: NamedLattice,
  system: OpenMdSystem,
  shares: readonly number[],
  request: BuildRequest,
): Lattice {
  const { unitCell, latticeConstant, density } = request;
  if (unitCell) return { ...lattice, cell: unitCell };
  if (latticeConstant !== undefined) return scaledLattice(lattice, latticeConstant / norm(vectorAt(lattice.cell, 0)));
  if (density !== undefined) {
    const mass = (lattice.basis.length * massOf(shapesOf(described(system)), shares)) / sum(shares);
    return scaledLattice(lattice, Math.cbrt((mass * G_PER_CM3_PER_AMU_PER_A3) / density / boxVolume(lattice.cell)));
  }
  if (lattice.typeNames) return lattice;
  const spacing = sum(naturalSpacings(system).map((own, k) => own * shares[k])) / sum(shares);
  return scaledLattice(lattice, spacing / nearestDistance(lattice));
}

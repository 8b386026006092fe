import {
  type Column,
  type Frame,
  InputError,
  integrableObjectCount,
  LIMITS,
  looseTopology,
  objectCount,
  type Topology,
} from "@simpipe/core";
import { type ByteSource, openSource } from "../bytes/source.ts";
import { decodeText } from "../bytes/text.ts";
import { startsPrmtop } from "./amber/recognise.ts";
import type { ReadContext } from "./format.ts";
import { startsPsf } from "./psf/format.ts";
import type { Structure } from "./residues.ts";
import { startsTpr } from "./tpr/format.ts";

/** What a topology file adds to bare coordinates. */
export interface Naming {
  readonly topology: Topology;
  /** The same in every frame. */
  readonly columns: Readonly<Record<string, Column>>;
  /** In degrees, for a trajectory that stores only the sides of its box. */
  readonly boxAngles?: readonly number[];
}

const NAMING_COLUMNS = ["type", "molecule", "id", "links"];

/** A DCD file holds every atom's position, and no orientations. */
function withoutRigidBodies({ atomTypes, molecules, ...rest }: Topology): Topology {
  return {
    atomTypes: atomTypes.map(
      ({ inertia: _inertia, dipole: _dipole, ellipsoid: _ellipsoid, sticky: _sticky, ...type }) => type,
    ),
    molecules: molecules.map((template) => ({ ...template, rigidBodies: [] })),
    ...rest,
  };
}

/** The path may be a pipe, which cannot be opened again. */
async function textOf({ name, chunks }: ByteSource): Promise<string> {
  const pieces: Buffer[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    pieces.push(chunk);
    length += chunk.length;
    if (length <= LIMITS.textBytes) continue;
    const problem = `it holds more than ${LIMITS.textBytes / 1e6} MB`;
    throw new InputError({ file: name }, problem, "Check that it is the right file.");
  }
  return decodeText(Buffer.concat(pieces));
}

/** Undefined unless the file is one of those that hold a topology alone. */
async function structureIn(source: ByteSource): Promise<(Structure & Pick<Naming, "boxAngles">) | undefined> {
  const { head, name } = source;
  if (startsPsf(head)) return (await import("./psf/read.ts")).parsePsf(await textOf(source), name);
  if (startsPrmtop(head)) return (await import("./amber/prmtop.ts")).parsePrmtop(await textOf(source), name);
  return startsTpr(head) ? (await import("./tpr/read.ts")).readTprTopology(source) : undefined;
}

export async function readNaming(
  path: string,
  readOther: ReadContext["readOther"],
): Promise<Naming & { count: number }> {
  const source = await openSource(path);
  const structure = await structureIn(source);
  if (structure) {
    const { links, ...rest } = structure;
    return { ...rest, columns: links.length ? { links } : {}, count: integrableObjectCount(rest.topology) };
  }
  const { header, frames } = await readOther(source);
  let first: Frame | undefined;
  for await (first of frames) break;
  const topology = withoutRigidBodies(header.topology);
  const columns = Object.fromEntries(
    Object.entries(first?.columns ?? {}).filter(([name]) => NAMING_COLUMNS.includes(name)),
  );
  return {
    topology,
    columns,
    count: topology.components.length || !first ? integrableObjectCount(topology) : objectCount(first),
  };
}

/** From a PSF, prmtop or TPR file, or from the first frame of any trajectory. Without a file the atoms are all of type X. */
export async function namingOf(
  { topology: path, readOther }: ReadContext,
  atoms: number,
  dcd: string,
): Promise<Naming> {
  if (path === undefined) return { topology: looseTopology([{ name: "X", element: "X" }]), columns: {} };
  const { count, ...naming } = await readNaming(path, readOther);
  if (count === atoms) return naming;
  const remedy = "Give --topology a file of the same atoms, such as a PDB file written with the same selection.";
  throw new InputError({ file: path }, `it has ${count} atoms, but ${dcd} has ${atoms}`, remedy);
}

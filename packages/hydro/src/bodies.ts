// The bodies that an input describes.
import { basename } from "node:path";
import { makingWhole, periodicCentroid, wrapping } from "@simpipe/analysis";
import {
  type AtomType,
  type Frame,
  freeAtoms,
  type Header,
  InputError,
  NO_ROTATION,
  orientationOf,
  type Place,
  parseNumber,
  periodicAxes,
  type Quaternion,
  quote,
  requireColumn,
  stuntDoublesOf,
  type Topology,
  tabulatedRadius,
  UsageError,
  type Vec3,
  vectorAt,
  warn,
  ZERO,
} from "@simpipe/core";
import {
  extensionOf,
  findKeyword,
  headOf,
  loadOpenMdInput,
  openTrajectory,
  type ReadOptions,
  withExtension,
} from "@simpipe/io";
import type { Body, Part } from "./body.ts";

/** In Å: far less than any side of a box. */
const ROUNDING = 0.01;
const OPENMD_EXTENSIONS = [".omd", ".md", ".in", ".eor", ".dump"];

export interface BodyFile {
  readonly bodies: readonly Body[];
  /** The keywords `viscosity` (poise) and `targetTemp` (K), where the file has them. */
  readonly viscosity?: number;
  readonly temperature?: number;
}

/** No part for a site without a size, such as the charge site of TIP4P. */
function partsOf(type: AtomType, centre: Vec3, orientation: Quaternion, place: Place): Part[] {
  const { name, element, mass, ellipsoid, radius = tabulatedRadius(element) } = type;
  if (ellipsoid) {
    return [{ centre, element, radius: ellipsoid.width / 2, spheroid: { axial: ellipsoid.length / 2, orientation } }];
  }
  if (radius === undefined ? mass === 0 : radius === 0) return [];
  if (radius !== undefined && radius > 0) return [{ centre, element, radius }];
  throw new InputError(
    place,
    `${quote(name)} has ${radius === undefined ? "no radius, and is no element" : "a negative radius"}`,
    "Give it a Lennard-Jones σ in the force field, or a radius column in extended XYZ.",
  );
}

/** Each kind of object that moves as one, in its own frame: the rigid bodies, and the types of the atoms outside them. */
function bodiesOf({ atomTypes, molecules }: Topology, place: Place): Body[] {
  const rigid = molecules.flatMap(({ atoms, rigidBodies }) =>
    rigidBodies.map(({ name, members, sites, orientations }) => ({
      name,
      parts: members.flatMap((atom, k) => partsOf(atomTypes[atoms[atom].type], sites[k], orientations[k], place)),
    })),
  );
  const free = new Set(
    molecules.flatMap((molecule) => freeAtoms(molecule).map((atom) => atomTypes[molecule.atoms[atom].type])),
  );
  return [...rigid, ...[...free].map((type) => ({ name: type.name, parts: partsOf(type, ZERO, NO_ROTATION, place) }))];
}

/** Faces of a periodic box may cut a body. Molecules are mended along their bonds, and loose atoms gathered around their centre. */
function inOnePiece(header: Header, frame: Frame, file: string): Frame {
  if (!header.wrapped || !periodicAxes(header, frame).includes(true)) return frame;
  const hasMolecules = header.topology.hierarchy || frame.columns.molecule || frame.columns.links;
  const transform = hasMolecules ? makingWhole : wrapping(periodicCentroid(header, frame));
  const mended = transform(header).apply(frame);
  const given = requireColumn(frame, "position");
  const isCut = mended.columns.position.some((x, i) => Math.abs(x - given[i]) > ROUNDING);
  if (!isCut) return frame;
  warn(`${file}: a face of the box cuts the body, so its pieces were put together.`);
  return mended;
}

/** All the atoms of a frame as one body, in the file's own coordinates. */
function wholeFrame(topology: Topology, frame: Frame, place: Place): Body {
  const all = stuntDoublesOf(topology, frame);
  const positions = requireColumn(frame, "position");
  const parts = Array.from(all.kind).flatMap((kind, i) => {
    const type = all.topology.atomTypes[all.kinds[kind].atomType];
    const radius = frame.columns.radius?.[i] ?? type.radius;
    return partsOf({ ...type, radius }, vectorAt(positions, i), orientationOf(all, frame, i), place);
  });
  return { name: basename(withExtension(place.file, "")), parts };
}

async function readOpenMdBodies(file: string): Promise<BodyFile> {
  const { system, topology } = await loadOpenMdInput(file);
  const [viscosity, temperature] = ["viscosity", "targetTemp"].map((key) => {
    const keyword = findKeyword(system.metadata.keywords, key);
    if (!keyword) return undefined;
    const value = parseNumber(keyword.text, keyword.place, key);
    if (value > 0) return value;
    throw new InputError(keyword.place, `${key} is ${value}`, "Give a value above 0.");
  });
  return { bodies: bodiesOf(topology, { file }), viscosity, temperature };
}

/** From OpenMD's input or any file with molecules, each kind of body. From XYZ, PDB and the like, the first frame. */
export async function readBodies(path: string, options: ReadOptions = {}): Promise<BodyFile> {
  if (OPENMD_EXTENSIONS.includes(extensionOf(path)) && !headOf(path).bytes.includes("ITEM: ")) {
    const [flag] = Object.entries(options).find(([, value]) => value !== undefined) ?? [];
    if (flag)
      throw new UsageError(
        `--${flag} cannot apply to OpenMD's files, whose molecules and force field give the bodies`,
        "Leave it out.",
      );
    return readOpenMdBodies(path);
  }
  const { name: file, header, frames } = await openTrajectory(path, options);
  const { topology, units } = header;
  if (units.length !== "Å") {
    const problem = `its lengths are in ${units.length ?? "an unknown unit"}, and hydro takes Å`;
    throw new InputError(
      { file },
      problem,
      "Name a LAMMPS style with --units, or convert it to XYZ with simpipe convert.",
    );
  }
  // The residues of a structure file have templates too, but belong to one body.
  if (topology.components.length && !topology.hierarchy) {
    if (options.box === undefined) return { bodies: bodiesOf(topology, { file }) };
    throw new UsageError(
      `--box cannot apply to ${file}, whose molecules give the shapes of the bodies`,
      "Leave it out.",
    );
  }
  for await (const frame of frames)
    return { bodies: [wholeFrame(topology, inOnePiece(header, frame, file), { file })] };
  throw new InputError({ file }, "it holds no frame", "Check that it is the right file.");
}

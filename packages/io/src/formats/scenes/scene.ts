// A frame of any model as points, lines and a surface, which is all that a 3D scene file knows.
import {
  add,
  type Column,
  type Frame,
  filterIndices,
  type Header,
  indicesWhere,
  isAtom,
  kindOf,
  pickRows,
  positionsOf,
  rotate,
  type StuntDoubles,
  stuntDoublesOf,
  UsageError,
} from "@simpipe/core";
import { beadOf, type PlacedBead } from "../comet/bead.ts";

/** Columns with a value for each link, in any model. */
const LINK_COLUMN = /^(link[A-Z]|tension$|restLength$)/;
/** Columns that are not for each object, whatever their length. */
const NOT_FOR_POINTS = /^(position|links|type|bead[A-Z].*|break[A-Z].*|birthNormal)$/;
/** The bead's mesh has this many bands from pole to equator, and four times as many round it. */
const BANDS = 8;

export interface Attribute {
  readonly name: string;
  readonly width: number;
  readonly values: Column;
}

export interface Mesh {
  readonly points: readonly number[];
  /** Four corners each, anticlockwise from outside. */
  readonly quads: readonly number[];
}

export interface MeshScene {
  readonly title: string;
  readonly points: Float64Array;
  readonly pointData: readonly Attribute[];
  /** Pairs of points. */
  readonly lines: ArrayLike<number>;
  readonly lineData: readonly Attribute[];
  /** The surface of point 0, in the actin model. */
  readonly bead?: Mesh;
}

export function checkHasNoLattice({ columns }: Frame): void {
  if (!columns.lattice) return;
  throw new UsageError(
    "this format holds points and links, not a lattice",
    "End the name with .vti to write it for VTK.",
  );
}

function attributeOf(name: string, column: Column, rows: ArrayLike<number>, width: number): Attribute {
  return { name, width, values: pickRows(column, rows, width) };
}

function pointDataOf(all: StuntDoubles, { columns }: Frame, atoms: Int32Array): Attribute[] {
  const objects = columns.position.length / 3;
  const rows = atoms.map((atom) => all.object[atom]);
  const types = atoms.map((atom) => kindOf(all, atom).atomType);
  const radii = Float32Array.from(types, (type) => all.topology.atomTypes[type].radius ?? 0);
  const own = Object.entries(columns)
    .filter(([name, { length }]) => [objects, 3 * objects].includes(length) && !NOT_FOR_POINTS.test(name))
    .filter(([name]) => !LINK_COLUMN.test(name) && name !== "radius")
    .map(([name, column]) => attributeOf(name, column, rows, column.length / objects || 1));
  return [{ name: "type", width: 1, values: types }, { name: "radius", width: 1, values: radii }, ...own];
}

/** Each molecule's atoms are consecutive among `atoms`. */
function bondsOf(all: StuntDoubles, atoms: Int32Array): number[] {
  return Array.from(atoms).flatMap((atom, point) => {
    const { template, indexInMolecule } = kindOf(all, atom);
    return indexInMolecule === 0 ? (template?.bonds.flatMap(([a, b]) => [point + a, point + b]) ?? []) : [];
  });
}

/** A link through a periodic side would be drawn across the whole box, so it is left out. */
function linksOf({ columns }: Frame): Pick<MeshScene, "lines" | "lineData"> {
  const count = Math.floor(columns.links.length / 2);
  const kept = filterIndices(count, (link) => !columns.linkImage?.[link]);
  const lineData = Object.entries(columns)
    .filter(([name, { length }]) => LINK_COLUMN.test(name) && name !== "linkImage" && length === count)
    .map(([name, column]) => attributeOf(name, column, kept, 1));
  return { lines: pickRows(columns.links, kept, 2), lineData };
}

/** Two hemispheres. The band between their equators is a capsule's cylinder. */
function beadMesh({ position, orientation, radius, halfLength, stretch }: PlacedBead): Mesh {
  const around = 4 * BANDS;
  const [points, quads]: number[][] = [[], []];
  for (let ring = 0; ring <= 2 * BANDS + 1; ring++) {
    const isUpper = ring > BANDS;
    const latitude = ((ring - BANDS - Number(isUpper)) * Math.PI) / (2 * BANDS);
    const z = radius * stretch * Math.sin(latitude) + (isUpper ? halfLength : -halfLength);
    const across = radius * Math.cos(latitude);
    for (let k = 0; k < around; k++) {
      const azimuth = (2 * Math.PI * k) / around;
      points.push(...add(position, rotate(orientation, [across * Math.cos(azimuth), across * Math.sin(azimuth), z])));
      const here = ring * around + k;
      const next = ring * around + ((k + 1) % around);
      if (ring > 0 && (ring !== BANDS + 1 || halfLength > 0)) quads.push(here - around, next - around, next, here);
    }
  }
  return { points, quads };
}

export function sceneOf(header: Header, frame: Frame): MeshScene {
  const all = stuntDoublesOf(header.topology, frame);
  const atoms = indicesWhere(all, (index) => isAtom(all, index));
  return {
    title: `simpipe: step ${frame.step}, time ${frame.time}`,
    points: positionsOf(all, frame, atoms),
    pointData: pointDataOf(all, frame, atoms),
    ...(frame.columns.links ? linksOf(frame) : { lines: bondsOf(all, atoms), lineData: [] }),
    bead: header.model === "actin" ? beadMesh(beadOf(header, frame)) : undefined,
  };
}

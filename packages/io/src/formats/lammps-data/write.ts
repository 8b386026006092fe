import { type Box, boxOrigin, type Frame, type Header, orthogonalBox, type Vec3, warn } from "@simpipe/core";
import type { ByteSink } from "../../bytes/sink.ts";
import { requireAngstroms, uprightFrames } from "../fixed-units.ts";
import type { FrameWriter } from "../format.ts";
import { asciiWord } from "../site-residues.ts";
import { type SiteType, typedSites } from "../site-types.ts";
import type { Sites } from "../sites.ts";
import { largestMagnitude, shortNumber } from "../text/print.ts";
import { writeLines } from "../text/write-lines.ts";
import { inUnitCell } from "../unit-cell.ts";

/** In Å, around atoms that have no box. */
const MARGIN = 10;

function numbers(values: Iterable<number>): string {
  return Array.from(values, shortNumber).join(" ");
}

function boxLines(box: Box, origin: ArrayLike<number>): string[] {
  const sides = ["x", "y", "z"].map((axis, k) => `${numbers([origin[k], origin[k] + box[4 * k]])} ${axis}lo ${axis}hi`);
  const tilts = [box[3], box[6], box[7]];
  return tilts.some((tilt) => tilt !== 0) ? [...sides, `${numbers(tilts)} xy xz yz`] : sides;
}

function cellLines(sink: ByteSink, sites: Sites, upright: Box | null): string[] {
  if (sites.box && upright) {
    const corner: Vec3 = boxOrigin(sites);
    return boxLines(upright, inUnitCell(sites.box, Float64Array.from(corner)).position);
  }
  const half = Math.ceil(largestMagnitude(sites.position)) + MARGIN;
  warn(`${sink.name}: LAMMPS needs a box, so it gets a cube of ${2 * half} Å around the atoms.`);
  return boxLines(orthogonalBox(2 * half, 2 * half, 2 * half), [-half, -half, -half]);
}

/** Numbers the keys from 1, in the order in which they first come. */
function numbered<Key>(keys: readonly Key[]): number[] {
  const seen = new Map<Key, number>();
  for (const key of keys) if (!seen.has(key)) seen.set(key, seen.size + 1);
  return keys.map((key) => seen.get(key) as number);
}

/** Types keep their numbers if they have them, and those run from 1 without a gap. */
function typeNumbers(types: readonly SiteType[]): number[] {
  const own = types.map(({ number }) => number ?? 0);
  const count = new Set(own).size;
  if (own.every((number) => number >= 1 && number <= count)) return own;
  return numbered(types.map(({ baseType, mass }) => `${baseType} ${mass}`));
}

function massLines(sink: ByteSink, types: readonly SiteType[], typeOf: readonly number[]): string[] {
  const distinct = [...new Map(typeOf.map((number, site) => [number, types[site]]))].sort(([a], [b]) => a - b);
  const lacking = distinct.find(([, { mass }]) => !mass);
  if (!lacking)
    return ["", "Masses", "", ...distinct.map(([n, type]) => `${n} ${type.mass} # ${asciiWord(type.baseType)}`)];
  warn(`${sink.name}: type ${lacking[1].name} has no mass, so there is no section Masses.`);
  return [];
}

async function writeSystem(sink: ByteSink, header: Header, frame: Frame): Promise<void> {
  const { sites, types } = typedSites(header, frame);
  const { box, position, velocity } = uprightFrames(sink, header, "A data file", ["velocity"])(sites);
  const { bonds = new Int32Array(0), molecule } = sites;
  const typeOf = typeNumbers(types);
  const pairs = Array.from({ length: bonds.length / 2 }, (_, k) => [bonds[2 * k], bonds[2 * k + 1]]);
  const bondTypes = numbered(pairs.map((ends) => String(ends.map((site) => typeOf[site]).sort())));
  const opening = [
    `LAMMPS data file by simpipe, timestep = ${frame.step}, units = real`,
    "",
    `${types.length} atoms`,
    `${new Set(typeOf).size} atom types`,
    ...(pairs.length ? [`${pairs.length} bonds`, `${new Set(bondTypes).size} bond types`] : []),
    "",
    ...cellLines(sink, sites, box),
    ...massLines(sink, types, typeOf),
  ];
  await sink.write(`${opening.join("\n")}\n\nAtoms # full\n\n`);
  const vector = (values: Float64Array, site: number): string => numbers(values.subarray(3 * site, 3 * site + 3));
  await writeLines(sink, types.length, (site) => {
    const labels = [site + 1, Math.abs(molecule?.[site] ?? site) + 1, typeOf[site], types[site].charge ?? 0];
    return `${numbers(labels)} ${vector(position, site)}`;
  });
  if (velocity) {
    await sink.write("\nVelocities\n\n");
    await writeLines(sink, types.length, (site) => `${site + 1} ${vector(velocity, site)}`);
  }
  if (pairs.length) await sink.write("\nBonds\n\n");
  await writeLines(sink, pairs.length, (k) => `${k + 1} ${bondTypes[k]} ${pairs[k][0] + 1} ${pairs[k][1] + 1}`);
}

/** The last frame, for `units real` and `atom_style full`. */
export async function writeLammpsData(sink: ByteSink, header: Header): Promise<FrameWriter> {
  requireAngstroms(header, "A LAMMPS data file");
  let last: Frame | undefined;
  return {
    async write(frame) {
      last = frame;
    },
    async close() {
      if (last) await writeSystem(sink, header, last);
      await sink.close();
    },
  };
}

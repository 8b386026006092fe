import { type Frame, type Trajectory, warn } from "@simpipe/core";
import type { ByteSource } from "../../bytes/source.ts";
import { cornerBox, namedTrajectory } from "../bare-frames.ts";
import { ByteReader } from "../binary/reader.ts";
import { intendedDecimal, readReals } from "../binary/reals.ts";
import { ANGSTROMS_PER_NM, fsOfPs } from "../fixed-units.ts";
import type { ReadContext } from "../format.ts";
import { framesUntilCut } from "../until-cut.ts";
import { COUNTS, type Counts, SIGNATURE, VECTORS } from "./layout.ts";

const UNITS = { time: "fs", velocity: "Å/fs", energy: "kcal/mol" };

async function readCounts(reader: ByteReader): Promise<Counts> {
  if (!(await reader.take(SIGNATURE.length)).equals(SIGNATURE)) throw reader.damaged("no frame starts here");
  const bytes = await reader.take(4 * COUNTS.length);
  const counts = Object.fromEntries(COUNTS.map((name, k) => [name, bytes.readUInt32BE(4 * k)])) as Counts;
  reader.checkAtomCount(counts.atoms);
  return counts;
}

/** Only the sizes of its blocks tell whether a frame is in single or double precision. */
function bytesPerReal(reader: ByteReader, counts: Counts): number {
  const tensors = [counts.box, counts.virial, counts.pressure].map((bytes) => bytes / 9);
  const vectors = VECTORS.map(([name]) => counts[name] && counts[name] / (3 * counts.atoms));
  const [size, other] = new Set([...tensors, ...vectors].filter((each) => each !== 0));
  if ((size === 4 || size === 8) && other === undefined) return size;
  throw reader.damaged(`the sizes of a frame's blocks do not fit ${counts.atoms} atoms`);
}

async function readFrame(reader: ByteReader, counts: Counts): Promise<Frame> {
  const size = bytesPerReal(reader, counts);
  const intended = (value: number): number => (size === 4 ? intendedDecimal(value) : value);
  const [time] = await readReals(reader, 2, size);
  const box = counts.box ? [...(await readReals(reader, 9, size))].map((x) => intended(x) * ANGSTROMS_PER_NM) : null;
  await reader.skip(counts.virial + counts.pressure);
  const columns: Record<string, Float64Array> = {};
  for (const [name, unit] of VECTORS) {
    if (counts[name]) columns[name] = await readReals(reader, 3 * counts.atoms, size, unit);
  }
  return { step: counts.step, time: fsOfPs(intended(time)), ...cornerBox(box), stats: {}, columns };
}

export async function readTrr(source: ByteSource, options: ReadContext): Promise<Trajectory> {
  const reader = new ByteReader(source);
  let atoms: number | undefined;
  let hasWarned = false;

  async function next(): Promise<Frame | undefined> {
    while (!(await reader.atEnd())) {
      const counts = await readCounts(reader);
      atoms ??= counts.atoms;
      if (counts.atoms !== atoms) throw reader.damaged(`a frame has ${counts.atoms} atoms, but the first has ${atoms}`);
      const frame = await readFrame(reader, counts);
      if (counts.position) return frame;
      if (!hasWarned) warn(`${source.name}: frames without positions are left out, first at step ${frame.step}.`);
      hasWarned = true;
    }
    return undefined;
  }
  return namedTrajectory(source.name, await framesUntilCut(reader, next), UNITS, options);
}

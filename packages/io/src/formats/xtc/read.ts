import type { Frame, Trajectory } from "@simpipe/core";
import type { ByteSource } from "../../bytes/source.ts";
import { cornerBox, namedTrajectory } from "../bare-frames.ts";
import { ByteReader } from "../binary/reader.ts";
import { intendedDecimal, readReals } from "../binary/reals.ts";
import { ANGSTROMS_PER_NM, fsOfPs } from "../fixed-units.ts";
import type { ReadContext } from "../format.ts";
import { framesUntilCut } from "../until-cut.ts";
import { MAGIC, MAGIC_OF_LARGE_FRAMES, MOST_PLAIN_ATOMS } from "./layout.ts";
import { unpack } from "./unpack.ts";

/** Three whole integers, a flag and a code. */
const MOST_BYTES_PER_ATOM = 13;

async function readPositions(reader: ByteReader, atoms: number, magic: number): Promise<Float64Array> {
  if (atoms <= MOST_PLAIN_ATOMS) return readReals(reader, 3 * atoms, 4, ANGSTROMS_PER_NM);
  const head = await reader.take(32);
  const pointsPerNm = head.readFloatBE(0);
  const [lowest, highest] = [4, 16].map((at) => [0, 4, 8].map((axis) => head.readInt32BE(at + axis)));
  const length = magic === MAGIC ? await reader.int32() : Number((await reader.take(8)).readBigInt64BE());
  if (!(pointsPerNm > 0 && pointsPerNm < Infinity)) throw reader.damaged(`the precision is ${pointsPerNm}`);
  if (length < 0 || length > MOST_BYTES_PER_ATOM * atoms) throw reader.damaged(`${atoms} atoms take ${length} bytes`);
  const bytes = (await reader.take(4 * Math.ceil(length / 4))).subarray(0, length);
  const packed = { lowest, highest, stepBits: head.readInt32BE(28), bytes };
  const position = unpack(packed, atoms, ANGSTROMS_PER_NM / pointsPerNm);
  if (!position) throw reader.damaged("the positions cannot be unpacked");
  return position;
}

export async function readXtc(source: ByteSource, options: ReadContext): Promise<Trajectory> {
  const reader = new ByteReader(source);
  let firstAtoms: number | undefined;

  async function next(): Promise<Frame | undefined> {
    if (await reader.atEnd()) return undefined;
    const head = await reader.take(12);
    const [magic, atoms, step] = [head.readInt32BE(0), head.readInt32BE(4), head.readUInt32BE(8)];
    if (magic !== MAGIC && magic !== MAGIC_OF_LARGE_FRAMES) throw reader.damaged("no frame starts here");
    reader.checkAtomCount(atoms);
    firstAtoms ??= atoms;
    if (atoms !== firstAtoms) throw reader.damaged(`a frame has ${atoms} atoms, but the first has ${firstAtoms}`);
    const [time, ...sides] = (await readReals(reader, 10, 4)).map(intendedDecimal);
    if ((await reader.int32()) !== atoms) throw reader.damaged("a frame's two counts of atoms differ");
    const position = await readPositions(reader, atoms, magic);
    const box = sides.map((side) => side * ANGSTROMS_PER_NM);
    return { step, time: fsOfPs(time), ...cornerBox(box), stats: {}, columns: { position } };
  }
  return namedTrajectory(source.name, await framesUntilCut(reader, next), { time: "fs" }, options);
}

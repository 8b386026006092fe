import { type Frame, type PackedPositions, packedColumns, type Trajectory } from "@simpipe/core";
import type { ByteSource } from "../../bytes/source.ts";
import { cornerBox, namedTrajectory } from "../bare-frames.ts";
import { ByteReader } from "../binary/reader.ts";
import { intendedDecimal, readReals, realsOf } from "../binary/reals.ts";
import { ANGSTROMS_PER_NM, fsOfPs } from "../fixed-units.ts";
import type { ReadContext } from "../format.ts";
import { framesUntilCut } from "../until-cut.ts";
import { unpack } from "./codec.ts";
import { BOUNDS_INTEGERS, MAGIC, MAGIC_OF_LARGE_FRAMES, MOST_BYTES_PER_ATOM, MOST_PLAIN_ATOMS } from "./layout.ts";

/** An atom takes two bits or more, which bounds what a wrong count can allocate. */
const MOST_ATOMS_PER_BYTE = 4;

async function readPacked(reader: ByteReader, atoms: number, magic: number): Promise<PackedPositions> {
  const head = await reader.take(magic === MAGIC ? 36 : 40);
  const pointsPerNm = head.readFloatBE(0);
  const bounds: number[] = [];
  for (let k = 1; k <= BOUNDS_INTEGERS; k++) bounds.push(head.readInt32BE(4 * k));
  const length = magic === MAGIC ? head.readInt32BE(32) : Number(head.readBigInt64BE(32));
  if (!(pointsPerNm > 0 && pointsPerNm < Infinity)) throw reader.damaged(`the precision is ${pointsPerNm}`);
  if (length * MOST_ATOMS_PER_BYTE < atoms || length > MOST_BYTES_PER_ATOM * atoms) {
    throw reader.damaged(`${atoms} atoms take ${length} bytes`);
  }
  const bytes = (await reader.take(4 * Math.ceil(length / 4))).subarray(0, length);
  const { offset } = reader;
  return {
    count: atoms,
    unpack(wanted) {
      const position = unpack({ bounds, bytes }, atoms, wanted, ANGSTROMS_PER_NM / pointsPerNm);
      if (!position) throw reader.damaged("the positions cannot be unpacked", offset);
      return position;
    },
  };
}

export async function readXtc(source: ByteSource, options: ReadContext): Promise<Trajectory> {
  const reader = new ByteReader(source);
  let firstAtoms: number | undefined;
  /** Most runs keep their box, and finding its decimals takes longer than the rest of a frame that is passed over. */
  let known: { bytes: Buffer; cell: Pick<Frame, "box" | "origin"> } | undefined;

  function cellOf(bytes: Buffer): Pick<Frame, "box" | "origin"> {
    if (known?.bytes.equals(bytes)) return known.cell;
    const box = [...realsOf(reader, bytes, 4, 1)].map((side) => intendedDecimal(side) * ANGSTROMS_PER_NM);
    known = { bytes: Buffer.from(bytes), cell: cornerBox(box) };
    return known.cell;
  }

  async function next(): Promise<Frame | undefined> {
    if (await reader.atEnd()) return undefined;
    const head = await reader.take(56);
    const [magic, atoms, step] = [head.readInt32BE(0), head.readInt32BE(4), head.readUInt32BE(8)];
    if (magic !== MAGIC && magic !== MAGIC_OF_LARGE_FRAMES) throw reader.damaged("no frame starts here");
    reader.checkAtomCount(atoms);
    firstAtoms ??= atoms;
    if (atoms !== firstAtoms) throw reader.damaged(`a frame has ${atoms} atoms, but the first has ${firstAtoms}`);
    if (head.readInt32BE(52) !== atoms) throw reader.damaged("a frame's two counts of atoms differ");
    const time = head.readFloatBE(12);
    if (!Number.isFinite(time)) throw reader.damaged(`the time is ${time}`);
    const { box, origin } = cellOf(head.subarray(16, 52));
    const columns =
      atoms <= MOST_PLAIN_ATOMS
        ? { position: await readReals(reader, 3 * atoms, 4, ANGSTROMS_PER_NM) }
        : packedColumns(await readPacked(reader, atoms, magic));
    return { step, time: fsOfPs(intendedDecimal(time)), box, origin, stats: {}, columns };
  }
  return namedTrajectory(source.name, await framesUntilCut(reader, next), { time: "fs" }, options);
}

// A GSD file is named arrays, and an index that says where each frame's lie. The index may be anywhere in it.
import { InputError, LIMITS, quote } from "@simpipe/core";
import type { RandomAccess } from "./random-access.ts";

/** Offsets in the header, and in an entry of the index. */
const HEADER = { index: 8, entries: 16, names: 24, nameSlots: 32, majorVersion: 46, schema: 112, length: 256 };
const ENTRY = { frame: 0, rows: 8, start: 16, width: 24, name: 28, type: 30, length: 32 };
const NAME_SLOT = 64;
/** By type, from 1 on. */
const ARRAYS = [
  Uint8Array,
  Uint16Array,
  Uint32Array,
  BigUint64Array,
  Int8Array,
  Int16Array,
  Int32Array,
  BigInt64Array,
  Float32Array,
  Float64Array,
];

export interface Chunk {
  readonly width: number;
  values(): Float64Array;
}

export type Chunks = ReadonlyMap<string, Chunk>;

export function damagedGsd(file: string, problem: string): InputError {
  return new InputError({ file }, `it is damaged: ${problem}`, "Copy the file again, in binary mode.");
}

function longAt(bytes: Buffer, at: number): number {
  return Number(bytes.readBigUInt64LE(at));
}

/** Version 1 gives each name a slot, and version 2 packs them. */
function namesOf(access: RandomAccess, header: Buffer): string[] {
  const length = Math.min(NAME_SLOT * longAt(header, HEADER.nameSlots), LIMITS.lineBytes);
  const text = access.read(longAt(header, HEADER.names), length).toString("latin1");
  if (header.readUInt16LE(HEADER.majorVersion) > 1) return text.split("\0");
  return (text.match(/.{64}/gs) ?? []).map((slot) => slot.split("\0")[0]);
}

function chunkOf(access: RandomAccess, entry: Buffer, name: string, file: string): Chunk {
  const width = entry.readUInt32LE(ENTRY.width);
  const count = width * longAt(entry, ENTRY.rows);
  function values(): Float64Array {
    const Kind = ARRAYS[entry[ENTRY.type] - 1];
    if (!Kind || count > 4 * LIMITS.objects) throw damagedGsd(file, `${name} has the wrong type or size`);
    const { buffer } = access.read(longAt(entry, ENTRY.start), count * Kind.BYTES_PER_ELEMENT);
    const stored = new Kind(buffer as ArrayBuffer);
    const numbers = new Float64Array(count);
    for (let i = 0; i < count; i++) numbers[i] = Number(stored[i]);
    if (!numbers.every(Number.isFinite)) throw damagedGsd(file, `a number of ${name} is not finite`);
    return numbers;
  }
  return { width, values };
}

/** The chunks of each frame in turn. */
export function* chunksByFrame(access: RandomAccess, file: string): Generator<Chunks, undefined> {
  const header = access.read(0, HEADER.length);
  const [schema] = header.toString("latin1", HEADER.schema, HEADER.schema + NAME_SLOT).split("\0");
  if (schema !== "hoomd") throw new InputError({ file }, `its schema is ${quote(schema)}`, 'Only "hoomd" can be read.');
  const names = namesOf(access, header);
  let chunks = new Map<string, Chunk>();
  let frame = 0;
  for (let k = 0; k < longAt(header, HEADER.entries); k++) {
    const entry = access.read(longAt(header, HEADER.index) + k * ENTRY.length, ENTRY.length);
    if (longAt(entry, ENTRY.start) === 0) break;
    if (longAt(entry, ENTRY.frame) !== frame && chunks.size > 0) {
      yield chunks;
      chunks = new Map();
    }
    frame = longAt(entry, ENTRY.frame);
    const name = names[entry.readUInt16LE(ENTRY.name)];
    if (!name) throw damagedGsd(file, "an entry of the index has no name");
    chunks.set(name, chunkOf(access, entry, name, file));
  }
  if (chunks.size > 0) yield chunks;
}

// The header of a classic NetCDF file. It is read here, since the libraries want the whole file in memory.
import { LIMITS } from "@simpipe/core";
import type { ByteReader } from "../binary/reader.ts";

export const LIST = { dimensions: 10, variables: 11, attributes: 12 } as const;
export const TYPE = { char: 2, float: 5, double: 6 } as const;
/** By type. The last five are those of version 5. */
const TYPE_BYTES = [0, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8];
/** Stands for the number of records in a file that was written to a stream. */
export const STREAMING = -1;
const MOST_ENTRIES = 8192;

/** Texts, and the first value of real numbers. */
export type Attributes = ReadonlyMap<string, string | number | undefined>;

export interface Variable {
  readonly name: string;
  readonly type: number;
  readonly attributes: Attributes;
  /** It has values in each record, and not just once. */
  readonly inRecords: boolean;
  /** The lengths of its other dimensions. */
  readonly shape: readonly number[];
  readonly bytes: number;
  readonly begin: number;
}

export function padded(bytes: number): number {
  return 4 * Math.ceil(bytes / 4);
}

class HeaderReader {
  private readonly reader: ByteReader;
  private readonly version: number;

  constructor(reader: ByteReader, version: number) {
    this.reader = reader;
    this.version = version;
  }

  async integer(isLong = this.version === 5): Promise<number> {
    return isLong ? Number((await this.reader.take(8)).readBigInt64BE()) : this.reader.int32();
  }

  async count(most: number): Promise<number> {
    const count = await this.integer();
    if (count < 0 || count > most) throw this.reader.damaged(`the header has a count of ${count}`);
    return count;
  }

  async values(size: number): Promise<Buffer> {
    const length = size * (await this.count(LIMITS.lineBytes));
    return (await this.reader.take(padded(length))).subarray(0, length);
  }

  async type(): Promise<number> {
    const type = await this.reader.int32();
    if (!TYPE_BYTES[type]) throw this.reader.damaged(`the header has the unknown type ${type}`);
    return type;
  }

  async list<T>(tag: number, entry: (name: string) => Promise<T>): Promise<T[]> {
    if (![0, tag].includes(await this.reader.int32())) throw this.reader.damaged("a list of the header is missing");
    const entries: T[] = [];
    for (let left = await this.count(MOST_ENTRIES); left > 0; left--) {
      entries.push(await entry((await this.values(1)).toString()));
    }
    return entries;
  }

  async attributes(): Promise<Attributes> {
    const entries = await this.list(LIST.attributes, async (name): Promise<[string, string | number | undefined]> => {
      const type = await this.type();
      const bytes = await this.values(TYPE_BYTES[type]);
      if (type === TYPE.char) return [name, bytes.toString().replaceAll("\0", "").trim()];
      if (type === TYPE.float && bytes.length > 0) return [name, bytes.readFloatBE()];
      return [name, type === TYPE.double && bytes.length > 0 ? bytes.readDoubleBE() : undefined];
    });
    return new Map(entries);
  }

  async variable(name: string, dimensions: readonly number[]): Promise<Variable> {
    const lengths: number[] = [];
    for (let left = await this.count(MOST_ENTRIES); left > 0; left--) {
      lengths.push(dimensions[await this.count(dimensions.length - 1)]);
    }
    const attributes = await this.attributes();
    const type = await this.type();
    // The stored size overflows in large files, and follows from the shape anyway.
    await this.integer();
    const begin = await this.integer(this.version > 1);
    const inRecords = lengths[0] === 0;
    const shape = inRecords ? lengths.slice(1) : lengths;
    const bytes = shape.reduce((product, length) => product * length, TYPE_BYTES[type]);
    return { name, type, attributes, inRecords, shape, bytes, begin };
  }
}

/** The variables come in the order of their data. */
export async function readHeader(reader: ByteReader): Promise<{ records: number; variables: Variable[] }> {
  const header = new HeaderReader(reader, (await reader.take(4))[3]);
  const records = await header.integer();
  const dimensions = await header.list(LIST.dimensions, () => header.count(Number.MAX_SAFE_INTEGER));
  await header.attributes();
  const variables = await header.list(LIST.variables, (name) => header.variable(name, dimensions));
  return { records, variables: variables.sort((a, b) => a.begin - b.begin) };
}

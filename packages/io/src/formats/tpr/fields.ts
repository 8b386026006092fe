import { InputError, LIMITS } from "@simpipe/core";
import type { ByteReader } from "../binary/reader.ts";
import { intendedDecimal, readReals } from "../binary/reals.ts";
import { NEWEST_VERSION, OLDEST_VERSION } from "./interactions.ts";

/** From this version on, what follows the header is no longer padded to four bytes. */
const COMPACT_VERSION = 119;
const COMPACT_GENERATION = 27;

/** The values of a TPR file, whose sizes depend on its version and precision. */
export class Fields {
  readonly reader: ByteReader;
  version = 0;
  realBytes = 4;
  private isCompact = false;

  constructor(reader: ByteReader) {
    this.reader = reader;
  }

  /** Reads up to the topology, and gives the number of atoms. */
  async readOpening(): Promise<number> {
    const { reader } = this;
    const place = { file: reader.name };
    const program = await this.text();
    this.realBytes = await reader.int32();
    this.version = await reader.int32();
    if (![4, 8].includes(this.realBytes)) throw reader.damaged(`a number has ${this.realBytes} bytes`);
    if (this.version < OLDEST_VERSION || this.version > NEWEST_VERSION) {
      const remedy = "Those of GROMACS 2018 to 2026 can be read. Use a GRO file of the same atoms.";
      throw new InputError(place, `it is a TPR file of ${program.slice(0, 40)}, in layout ${this.version}`, remedy);
    }
    const generation = await reader.int32();
    if (this.version >= COMPACT_VERSION && generation < COMPACT_GENERATION) {
      throw new InputError(
        place,
        "it is a TPR file of a beta of GROMACS 2020",
        "Make it again with a released version.",
      );
    }
    const _tag = await this.text();
    const [atoms, thermostats, _lambdaState] = await this.integers(3);
    reader.checkAtomCount(atoms);
    await this.skipReals(1);
    const [_hasSettings, hasTopology, _hasPositions, _hasVelocities, _hasForces, hasBox] = await this.integers(6);
    if (!hasTopology) throw new InputError(place, "it holds no topology", "Use the file that gmx grompp wrote.");
    this.isCompact = this.version >= COMPACT_VERSION;
    if (this.isCompact) await reader.skip(8);
    await this.skipReals((hasBox ? 27 : 0) + thermostats);
    return atoms;
  }

  async count(most: number = LIMITS.textBytes / 4): Promise<number> {
    const count = await this.reader.int32();
    if (count < 0 || count > most) throw this.reader.damaged(`a count or an index is ${count}`);
    return count;
  }

  /** The entry of `list` that the next integer points to. */
  async oneOf<T>(list: readonly T[]): Promise<T> {
    return list[await this.count(list.length - 1)];
  }

  /** A count, and that many entries. */
  async list<T>(entry: () => Promise<T>): Promise<T[]> {
    return this.repeat(await this.count(), entry);
  }

  async repeat<T>(count: number, entry: () => Promise<T>): Promise<T[]> {
    const entries: T[] = [];
    while (entries.length < count) entries.push(await entry());
    return entries;
  }

  async integers(count: number): Promise<number[]> {
    const bytes = await this.reader.take(4 * count);
    return Array.from({ length: count }, (_, k) => bytes.readInt32BE(4 * k));
  }

  /** A character, a flag or a short integer. */
  async small(bytes: 1 | 2): Promise<number> {
    return this.isCompact ? (await this.reader.take(bytes)).readUIntBE(0, bytes) : this.reader.int32();
  }

  async reals(count: number): Promise<Float64Array> {
    const values = await readReals(this.reader, count, this.realBytes);
    return this.realBytes === 4 ? values.map(intendedDecimal) : values;
  }

  skipReals(count: number): Promise<void> {
    return this.reader.skip(count * this.realBytes);
  }

  async text(): Promise<string> {
    await this.reader.skip(4);
    const length = await this.count(LIMITS.lineBytes);
    return (await this.reader.take(this.isCompact ? length : 4 * Math.ceil(length / 4))).toString("utf8", 0, length);
  }
}

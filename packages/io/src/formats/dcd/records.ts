import { InputError, LIMITS } from "@simpipe/core";
import type { ByteSource } from "../../bytes/source.ts";
import { EndOfInput } from "../text/rows.ts";
import { CONTROL, TITLE_LENGTH } from "./layout.ts";

/** The bytes of the lengths around a record: 8 from some old compilers. 0 if no DCD file starts here. */
function markerBytesOf(bytes: Buffer): number {
  const fits = (size: number): boolean =>
    bytes.toString("latin1", size, size + 4) === "CORD" &&
    [bytes.readInt32LE(), bytes.readInt32BE(size - 4)].includes(CONTROL.length);
  return [4, 8].find(fits) ?? 0;
}

export function startsDcd(bytes: Buffer): boolean {
  return markerBytesOf(bytes) > 0;
}

/** Fortran's unformatted records, in either byte order. */
export class Records {
  readonly littleEndian: boolean;
  private readonly marker: number;
  private readonly name: string;
  private readonly chunks: AsyncIterator<Buffer>;
  private pending: Buffer = Buffer.alloc(0);
  private offset = 0;

  constructor({ name, head, chunks }: ByteSource) {
    this.name = name;
    this.chunks = chunks[Symbol.asyncIterator]();
    this.marker = markerBytesOf(head);
    this.littleEndian = head[0] !== 0;
  }

  /** What is at hand: at least `count` bytes, unless the input ends. */
  async peek(count: number): Promise<Buffer> {
    const pieces = [this.pending];
    for (let length = this.pending.length; length < count; ) {
      const next = await this.chunks.next();
      if (next.done) break;
      pieces.push(next.value);
      length += next.value.length;
    }
    if (pieces.length > 1) this.pending = Buffer.concat(pieces);
    return this.pending;
  }

  /** The next record, which must hold from `least` to `most` bytes. */
  async next(what: string, least: number, most = least): Promise<DataView> {
    const { marker } = this;
    const length = this.markerAt(await this.peek(marker), 0);
    const bytes = length >= least && length <= most ? await this.peek(length + 2 * marker) : undefined;
    if (!bytes || this.markerAt(bytes, marker + length) !== length) {
      const problem = `the record of ${what} at byte ${this.offset} is damaged`;
      throw new InputError({ file: this.name }, problem, "Copy the file again, in binary mode.");
    }
    this.pending = bytes.subarray(length + 2 * marker);
    this.offset += length + 2 * marker;
    return new DataView(bytes.buffer, bytes.byteOffset + marker, length);
  }

  /** Some programs write more lines than the record's length says. Their count is then the one to trust. */
  async titles(): Promise<string> {
    const { marker } = this;
    const opening = await this.peek(marker + 4);
    const stated = this.markerAt(opening, 0);
    const counted = 4 + TITLE_LENGTH * this.integerAt(opening, marker);
    if (stated > 0 && counted > stated && counted <= LIMITS.lineBytes) {
      const bytes = await this.peek(counted + 2 * marker);
      if (this.markerAt(bytes, marker + stated) !== stated && this.markerAt(bytes, marker + counted) === stated) {
        this.pending = bytes.subarray(counted + 2 * marker);
        this.offset += counted + 2 * marker;
        return bytes.toString("utf8", marker, marker + counted);
      }
    }
    return new TextDecoder().decode(await this.next("titles", 4, LIMITS.lineBytes));
  }

  async close(): Promise<void> {
    await this.chunks.return?.();
  }

  private markerAt(bytes: Buffer, at: number): number {
    if (bytes.length < at + this.marker) throw new EndOfInput();
    return this.integerAt(bytes, this.littleEndian ? at : at + this.marker - 4);
  }

  private integerAt(bytes: Buffer, at: number): number {
    if (bytes.length < at + 4) throw new EndOfInput();
    return this.littleEndian ? bytes.readInt32LE(at) : bytes.readInt32BE(at);
  }
}

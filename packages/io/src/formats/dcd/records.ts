import { InputError, LIMITS } from "@simpipe/core";
import type { ByteSource } from "../../bytes/source.ts";
import { EndOfInput } from "../text/rows.ts";
import { CONTROL, TITLE_LENGTH } from "./layout.ts";

const MARKER = 4;

export function startsDcd(bytes: Buffer): boolean {
  if (bytes.toString("latin1", MARKER, 2 * MARKER) !== "CORD") return false;
  return [bytes.readInt32LE(), bytes.readInt32BE()].includes(CONTROL.length);
}

/** Fortran's unformatted records, in either byte order. */
export class Records {
  readonly littleEndian: boolean;
  private readonly name: string;
  private readonly chunks: AsyncIterator<Buffer>;
  private pending: Buffer = Buffer.alloc(0);
  private offset = 0;

  constructor({ name, head, chunks }: ByteSource) {
    this.name = name;
    this.chunks = chunks[Symbol.asyncIterator]();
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
    const length = this.markerAt(await this.peek(MARKER), 0);
    const bytes = length >= least && length <= most ? await this.peek(length + 2 * MARKER) : undefined;
    if (!bytes || this.markerAt(bytes, MARKER + length) !== length) {
      const problem = `the record of ${what} at byte ${this.offset} is damaged`;
      throw new InputError({ file: this.name }, problem, "Copy the file again, in binary mode.");
    }
    this.pending = bytes.subarray(length + 2 * MARKER);
    this.offset += length + 2 * MARKER;
    return new DataView(bytes.buffer, bytes.byteOffset + MARKER, length);
  }

  /** Some programs write more lines than the record's length says. Their count is then the one to trust. */
  async titles(): Promise<string> {
    const opening = await this.peek(2 * MARKER);
    const stated = this.markerAt(opening, 0);
    const counted = MARKER + TITLE_LENGTH * this.markerAt(opening, MARKER);
    if (stated > 0 && counted > stated && counted <= LIMITS.lineBytes) {
      const bytes = await this.peek(counted + 2 * MARKER);
      if (this.markerAt(bytes, MARKER + stated) !== stated && this.markerAt(bytes, MARKER + counted) === stated) {
        this.pending = bytes.subarray(counted + 2 * MARKER);
        this.offset += counted + 2 * MARKER;
        return bytes.toString("utf8", MARKER, MARKER + counted);
      }
    }
    return new TextDecoder().decode(await this.next("titles", 4, LIMITS.lineBytes));
  }

  async close(): Promise<void> {
    await this.chunks.return?.();
  }

  private markerAt(bytes: Buffer, at: number): number {
    if (bytes.length < at + MARKER) throw new EndOfInput();
    return this.littleEndian ? bytes.readInt32LE(at) : bytes.readInt32BE(at);
  }
}

import { InputError, LIMITS } from "@simpipe/core";
import type { ByteSource } from "../../bytes/source.ts";
import { EndOfInput } from "../text/rows.ts";

/** A cursor over bytes that come once. It holds only what has arrived, whatever a header promises. */
export class ByteReader {
  readonly name: string;
  offset = 0;
  private readonly chunks: AsyncIterator<Buffer>;
  private pending: Buffer = Buffer.alloc(0);

  constructor({ name, chunks }: ByteSource) {
    this.name = name;
    this.chunks = chunks[Symbol.asyncIterator]();
  }

  async atEnd(): Promise<boolean> {
    await this.gather(1);
    return this.pending.length === 0;
  }

  /** Throws `EndOfInput` if fewer are left. */
  async take(count: number): Promise<Buffer> {
    await this.gather(count);
    if (this.pending.length < count) throw new EndOfInput();
    const bytes = this.pending.subarray(0, count);
    this.pending = this.pending.subarray(count);
    this.offset += count;
    return bytes;
  }

  async skip(count: number): Promise<void> {
    const piece = 1 << 18;
    for (let left = count; left > 0; left -= piece) await this.take(Math.min(left, piece));
  }

  /** Big-endian. */
  async int32(): Promise<number> {
    return (await this.take(4)).readInt32BE();
  }

  damaged(problem: string): InputError {
    const remedy = "Copy the file again, in binary mode, or stop before the damage with --to.";
    return new InputError({ file: this.name }, `it is damaged before byte ${this.offset}: ${problem}`, remedy);
  }

  checkAtomCount(atoms: number): void {
    if (atoms >= 0 && atoms <= LIMITS.objects) return;
    throw this.damaged(`the number of atoms is ${atoms}, not from 0 to ${LIMITS.objects}`);
  }

  async close(): Promise<void> {
    await this.chunks.return?.();
  }

  private async gather(count: number): Promise<void> {
    const pieces = [this.pending];
    for (let length = this.pending.length; length < count; ) {
      const next = await this.chunks.next();
      if (next.done) break;
      pieces.push(next.value);
      length += next.value.length;
    }
    if (pieces.length > 1) this.pending = Buffer.concat(pieces);
  }
}

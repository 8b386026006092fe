import { InputError, LIMITS } from "@simpipe/core";
import type { ByteSource } from "../../bytes/source.ts";
import { EndOfInput } from "../text/rows.ts";

/** A cursor over bytes that come once. It holds only what has arrived, whatever a header promises. */
export class ByteReader {
  readonly name: string;
  offset = 0;
  private readonly chunks: AsyncIterator<Buffer>;
  private pending: Buffer = Buffer.alloc(0);
  /** What is left of the chunk that `pending` ends in. */
  private rest: Buffer | undefined;

  constructor({ name, chunks }: ByteSource) {
    this.name = name;
    this.chunks = chunks[Symbol.asyncIterator]();
  }

  async atEnd(): Promise<boolean> {
    if (this.pending.length === 0) await this.gather(1);
    return this.pending.length === 0;
  }

  /** Throws `EndOfInput` if fewer are left. */
  async take(count: number): Promise<Buffer> {
    if (this.pending.length < count) await this.gather(count);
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

  damaged(problem: string, offset = this.offset): InputError {
    const remedy = "Copy the file again, in binary mode, or stop before the damage with --to.";
    return new InputError({ file: this.name }, `it is damaged before byte ${offset}: ${problem}`, remedy);
  }

  checkAtomCount(atoms: number): void {
    if (atoms >= 0 && atoms <= LIMITS.objects) return;
    throw this.damaged(`the number of atoms is ${atoms}, not from 0 to ${LIMITS.objects}`);
  }

  async close(): Promise<void> {
    await this.chunks.return?.();
  }

  /** Copies no more than the `count` bytes, and those only if they lie in several chunks. */
  private async gather(count: number): Promise<void> {
    const pieces = this.pending.length > 0 ? [this.pending] : [];
    for (let missing = count - this.pending.length; missing > 0; ) {
      const chunk: Buffer | undefined = this.rest ?? (await this.chunks.next()).value;
      if (!chunk) break;
      const isSplit = pieces.length > 0 && chunk.length > missing;
      this.rest = isSplit ? chunk.subarray(missing) : undefined;
      pieces.push(isSplit ? chunk.subarray(0, missing) : chunk);
      missing -= chunk.length;
    }
    this.pending = pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
  }
}

// Reads lines, words and numbers straight from bytes, so that a row of a large file costs no string.
import { InputError, LIMITS, type Place, parseNumber } from "@simpipe/core";
import type { ByteSource } from "../../bytes/source.ts";
import { decodeBytes } from "../../bytes/text.ts";
import { endsInsideNumber } from "./cut-number.ts";
import { readPlainRows } from "./plain-rows.ts";

const NEWLINE = 10;
const RETURN = 13;
const SPACE = 32;
const PLUS = 43;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const LOWER_CASE = 32;
const LETTER_D = 100;
const LETTER_E = 101;
/** What decoding puts in place of bytes that are not UTF-8. */
const NOT_UTF8 = "\uFFFD";

/** A whole number below 2⁵³ and a power of ten up to 10²² are exact, so their product or quotient is rounded right. */
const EXACT_POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const EXACT_MANTISSA = 2 ** 53;
/** How much of the text before the last line is kept, to see how its numbers are written. */
const LOOK_BACK = 8192;

/**
 * A cursor over whole lines. `await more()` before each line unless `hasLine`; then read its fields, and `endLine()`.
 * Blanks, tabs and carriage returns separate fields.
 */
export class Scanner {
  readonly name: string;
  /** The number of the line that the cursor is in. */
  line = 1;
  /** The number of the last line, once it is known that no newline follows it. */
  unterminatedLine: number | undefined;
  /** That line's last number is shorter than those above it. */
  cutInsideNumber = false;
  private bytes = Buffer.alloc(0);
  private at = 0;
  /** Just behind the last newline in `bytes`. */
  private limit = 0;
  private filled = 0;
  private readonly chunks: AsyncIterator<Buffer>;
  private readonly recycle: ByteSource["recycle"];
  private readonly bareReturns: boolean;
  private readonly one = new Float64Array(1);
  private readonly words = new Map<number, { bytes: Buffer; text: string }>();

  constructor({ name, head, chunks, recycle }: ByteSource) {
    this.recycle = recycle;
    this.name = name;
    this.chunks = chunks[Symbol.asyncIterator]();
    this.bareReturns = !head.includes(NEWLINE) && head.subarray(0, -1).includes(RETURN);
  }

  get place(): Place {
    return { file: this.name, line: this.line };
  }

  get hasLine(): boolean {
    return this.at < this.limit;
  }

  /** Waits until a whole line is at hand. False at the end of the input. */
  async more(): Promise<boolean> {
    while (!this.hasLine) {
      if (this.filled - this.at > LIMITS.lineBytes) {
        const problem = `the line is longer than ${LIMITS.lineBytes / 1e6} MB`;
        throw new InputError(this.place, problem, "Check that it is the right file.");
      }
      const next = await this.chunks.next();
      if (!next.done) this.append(next.value);
      else if (this.filled > this.at) this.terminateLastLine();
      else return false;
    }
    return true;
  }

  /** Like `more`, but passes over blank lines. */
  async moreText(): Promise<boolean> {
    while (await this.more()) {
      while (this.hasLine && this.atLineEnd()) this.endLine();
      if (this.hasLine) return true;
    }
    return false;
  }

  /** Stops reading the source. */
  async close(): Promise<void> {
    await this.chunks.return?.();
  }

  /** Whether the line has no more fields. */
  atLineEnd(): boolean {
    const { bytes } = this;
    while (bytes[this.at] <= SPACE && bytes[this.at] !== NEWLINE) this.at++;
    return bytes[this.at] === NEWLINE;
  }

  /** Goes to the start of the next line, whatever is left of this one. */
  endLine(): void {
    const { bytes } = this;
    let { at } = this;
    while (bytes[at] !== NEWLINE) at++;
    this.at = at + 1;
    this.line++;
  }

  /** What is left of the line, without blanks at its end. The cursor stays. */
  rest(): string {
    const end = this.bytes.indexOf(NEWLINE, this.at);
    const text = this.bytes.toString("utf8", this.at, end);
    return (text.includes(NOT_UTF8) ? decodeBytes(this.bytes.subarray(this.at, end)) : text).trimEnd();
  }

  /** All of the line that the cursor is in, for fields in fixed columns. The cursor goes to its start. */
  wholeLine(): string {
    while (this.at > 0 && this.bytes[this.at - 1] !== NEWLINE) this.at--;
    return this.rest();
  }

  /** Moves to where `text` stands in the line that the cursor is in, if it does. */
  seekInLine(text: string): boolean {
    const start = this.at && this.bytes.lastIndexOf(NEWLINE, this.at - 1) + 1;
    const found = this.bytes.subarray(start, this.bytes.indexOf(NEWLINE, this.at)).lastIndexOf(text);
    if (found >= 0) this.at = start + found;
    return found >= 0;
  }

  /** The next field, or "" at the end of the line. A word that was seen before costs no new string. */
  word(): string {
    this.atLineEnd();
    const { bytes, at: start } = this;
    let end = start;
    let hash = 0;
    for (; bytes[end] > SPACE; end++) hash = (hash * 31 + bytes[end]) & 0xffff;
    this.at = end;
    const seen = this.words.get(hash);
    if (seen?.bytes.length === end - start) {
      let same = 0;
      while (start + same < end && seen.bytes[same] === bytes[start + same]) same++;
      if (start + same === end) return seen.text;
    }
    const copy = Buffer.from(bytes.subarray(start, end));
    const text = decodeBytes(copy);
    this.words.set(hash, { bytes: copy, text });
    return text;
  }

  /** The next field as a number. `what` names it in an error, as in "the x position". */
  number(what: string): number {
    this.numbers(this.one, 0, 1, what);
    return this.one[0];
  }

  /** Reads `count` fields into `out` from `offset` on. `what` names them all, or each. They equal `parseNumber`'s. */
  numbers(
    out: Float64Array,
    offset: number,
    count: number,
    what: string | readonly string[],
    mayBeNonFinite?: readonly boolean[],
  ): void {
    const { bytes } = this;
    let { at } = this;
    for (let field = 0; field < count; field++) {
      let byte = bytes[at];
      while (byte <= SPACE && byte !== NEWLINE) byte = bytes[++at];
      const start = at;
      const sign = byte === MINUS ? -1 : 1;
      if (byte === MINUS || byte === PLUS) byte = bytes[++at];
      let digits = -at;
      let mantissa = 0;
      let power = 0;
      for (; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) mantissa = mantissa * 10 + (byte - ZERO);
      digits += at;
      if (byte === POINT) {
        const first = ++at;
        for (byte = bytes[at]; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) mantissa = mantissa * 10 + (byte - ZERO);
        power = first - at;
        digits -= power;
      }
      if (byte > SPACE && ((byte | LOWER_CASE) === LETTER_E || (byte | LOWER_CASE) === LETTER_D)) {
        byte = bytes[++at];
        const negative = byte === MINUS;
        if (negative || byte === PLUS) byte = bytes[++at];
        const first = at;
        let exponent = 0;
        for (; (byte - ZERO) >>> 0 < 10 && at < first + 3; byte = bytes[++at]) exponent = exponent * 10 + (byte - ZERO);
        power = negative ? power - exponent : power + exponent;
        if (at === first) digits = 0;
      }
      if (byte <= SPACE && digits > 0 && mantissa < EXACT_MANTISSA && power >= -22 && power <= 22) {
        out[offset + field] = sign * (power < 0 ? mantissa / EXACT_POWERS[-power] : mantissa * EXACT_POWERS[power]);
      } else {
        out[offset + field] = this.unusualNumber(
          start,
          typeof what === "string" ? what : what[field],
          mayBeNonFinite?.[field],
        );
        at = this.at;
      }
    }
    this.at = at;
  }

  /** From the start of a line: reads the rows at hand while they are `width` plain numbers and fit. Returns how many. */
  plainRows(out: Float64Array, width: number): number {
    for (let total = 0; ; ) {
      const { rows, bytes } = readPlainRows(
        this.bytes.subarray(this.at, this.limit),
        width,
        out.subarray(total * width),
      );
      this.at += bytes;
      this.line += rows;
      total += rows;
      if (rows === 0) return total;
    }
  }

  /** Many digits, a large exponent, or no number at all. */
  private unusualNumber(start: number, what: string, mayBeNonFinite = false): number {
    for (this.at = start; this.bytes[this.at] > SPACE; ) this.at++;
    const text = this.bytes.toString("utf8", start, this.at);
    if (mayBeNonFinite && /^[+-]?nan$/i.test(text)) return Number.NaN;
    if (mayBeNonFinite && /^[+-]?inf$/i.test(text)) return text.startsWith("-") ? -Infinity : Infinity;
    return parseNumber(text, this.place, what);
  }

  private append(chunk: Buffer): void {
    const dropped = Math.max(0, this.at - LOOK_BACK);
    const kept = this.filled - dropped;
    const earlier = this.bytes;
    if (kept + chunk.length > earlier.length) this.bytes = Buffer.allocUnsafe(2 * (kept + chunk.length));
    earlier.copy(this.bytes, 0, dropped, this.filled);
    chunk.copy(this.bytes, kept);
    this.recycle?.(chunk);
    this.filled = kept + chunk.length;
    const added = this.bytes.subarray(kept, this.filled);
    for (let i = 0; this.bareReturns && i < added.length; i++) if (added[i] === RETURN) added[i] = NEWLINE;
    const newline = added.lastIndexOf(NEWLINE);
    this.at -= dropped;
    this.limit = newline < 0 ? this.at : kept + newline + 1;
  }

  private terminateLastLine(): void {
    this.unterminatedLine = this.line;
    const from = Math.max(0, this.at - LOOK_BACK);
    this.cutInsideNumber = endsInsideNumber(this.bytes.toString("latin1", from, this.filled));
    this.append(Buffer.of(NEWLINE));
  }
}

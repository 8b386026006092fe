import { InputError, LIMITS, parseInteger, quote } from "@simpipe/core";
import type { Scanner } from "./scanner.ts";

export interface RowField {
  readonly name: string;
  readonly isWord: boolean;
  /** A column of the user's own may hold nan or inf, as where a compute divides by no neighbours. */
  readonly mayBeNonFinite?: boolean;
}

/** After a row that is not plain, this many are read field by field, since more such rows are likely. */
const ROWS_BETWEEN_TRIES = 32;

/** Thrown where the input ends inside a frame. */
export class EndOfInput extends Error {}

/** The next line that is not blank, trimmed. The cursor stays on it, so that an error can name it. */
export async function peekLine(scanner: Scanner): Promise<string> {
  if (!(await scanner.moreText())) throw new EndOfInput();
  return scanner.rest();
}

export function parseAtomCount(text: string, scanner: Scanner): number {
  const count = parseInteger(text, scanner.place, "the number of atoms");
  if (count >= 0 && count <= LIMITS.objects) return count;
  throw new InputError(scanner.place, `the number of atoms is ${count}`, `It must be from 0 to ${LIMITS.objects}.`);
}

/** Neighbouring fields of numbers, which are read in one call, or one field of words. */
interface Run {
  readonly offset: number;
  readonly isWord: boolean;
  readonly labels: string[];
  readonly mayBeNonFinite: boolean[];
}

function runsOf(fields: readonly RowField[]): Run[] {
  const runs: Run[] = [];
  fields.forEach(({ name, isWord, mayBeNonFinite = false }, offset) => {
    const last = runs.at(-1);
    if (!last || last.isWord || isWord) runs.push({ offset, isWord, labels: [], mayBeNonFinite: [] });
    const run = runs[runs.length - 1];
    run.labels.push(`column ${quote(name)}`);
    run.mayBeNonFinite.push(mayBeNonFinite);
  });
  return runs;
}

function copyReals(
  values: Float64Array,
  width: number,
  offsets: Int32Array,
  order: Int32Array,
  out: Float64Array,
): void {
  for (let i = 0, to = 0; i < order.length; i++) {
    const row = order[i] * width;
    for (let k = 0; k < offsets.length; k++, to++) out[to] = offsets[k] < 0 ? 0 : values[row + offsets[k]];
  }
}

/** As `copyReals` for three fields that are all there, in half the time. */
function copyVectors(
  values: Float64Array,
  width: number,
  offsets: Int32Array,
  order: Int32Array,
  out: Float64Array,
): void {
  const x = offsets[0];
  const y = offsets[1];
  const z = offsets[2];
  for (let i = 0, to = 0; i < order.length; i++, to += 3) {
    const row = order[i] * width;
    out[to] = values[row + x];
    out[to + 1] = values[row + y];
    out[to + 2] = values[row + z];
  }
}

/** False if a value is no 32-bit integer. */
function copyIntegers(
  values: Float64Array,
  width: number,
  offset: number,
  order: Int32Array,
  out: Int32Array,
): boolean {
  for (let i = 0; i < order.length; i++) {
    const value = values[order[i] * width + offset];
    if ((value | 0) !== value) return false;
    out[i] = value;
  }
  return true;
}

/** A frame's rows of blank-separated fields. The next frame overwrites them. */
export class Rows {
  readonly width: number;
  count = 0;
  /** The line of the first row. */
  firstLine = 0;
  /** Row after row. A word stands as its index in `words`. */
  values = new Float64Array(0);
  readonly words: string[] = [];
  private readonly wordIndex = new Map<string, number>();
  private readonly runs: readonly Run[];
  private readonly allowsMoreFields: boolean;

  constructor(fields: readonly RowField[], allowsMoreFields = false) {
    this.width = fields.length;
    this.runs = runsOf(fields);
    this.allowsMoreFields = allowsMoreFields;
  }

  async read(scanner: Scanner, count: number): Promise<void> {
    this.words.length = 0;
    this.wordIndex.clear();
    for (this.count = 0; this.count < count; this.readAtHand(scanner, count)) {
      if (!(await scanner.moreText())) throw new EndOfInput();
      if (this.count === 0) this.firstLine = scanner.line;
      if (this.values.length > this.count * this.width) continue;
      // The count is only a claim, so room follows the rows that have come.
      const larger = new Float64Array(Math.min(count, 2 * this.count + 4096) * this.width);
      larger.set(this.values);
      this.values = larger;
    }
  }

  /** The fields at `offsets`, side by side, with row `order[i]` in place i. An offset of −1 gives zeros. */
  take(offsets: readonly number[], order: Int32Array): Float64Array {
    const out = new Float64Array(offsets.length * order.length);
    const copy = offsets.length === 3 && !offsets.includes(-1) ? copyVectors : copyReals;
    copy(this.values, this.width, Int32Array.from(offsets), order, out);
    return out;
  }

  /** One field, which must hold whole numbers: in 32 bits if they all fit. */
  takeIntegers(offset: number, order: Int32Array, what: string, file: string): Int32Array | Float64Array {
    const small = new Int32Array(order.length);
    if (copyIntegers(this.values, this.width, offset, order, small)) return small;
    const large = this.take([offset], order);
    for (const [i, value] of large.entries())
      parseInteger(String(value), { file, line: this.firstLine + order[i] }, what);
    return large;
  }

  private readAtHand(scanner: Scanner, count: number): void {
    const { values, width, runs } = this;
    const room = Math.min(count, values.length / width);
    const isAllNumbers = runs.length === 1 && !runs[0].isWord;
    const hasRow = (): boolean => this.count < room && scanner.hasLine && !scanner.atLineEnd();
    while (hasRow()) {
      if (isAllNumbers) this.count += scanner.plainRows(values.subarray(this.count * width, room * width), width);
      for (let left = ROWS_BETWEEN_TRIES; left > 0 && hasRow(); left--) this.readRow(scanner);
    }
  }

  private readRow(scanner: Scanner): void {
    const { values, width, runs } = this;
    const start = width * this.count++;
    for (let k = 0; k < runs.length; k++) {
      const { offset, isWord, labels, mayBeNonFinite } = runs[k];
      if (isWord) values[start + offset] = this.readWord(scanner, labels[0]);
      else scanner.numbers(values, start + offset, labels.length, labels, mayBeNonFinite);
    }
    if (!this.allowsMoreFields && !scanner.atLineEnd()) {
      throw new InputError(scanner.place, `the row has more than ${width} fields`, "Name every column above the rows.");
    }
    scanner.endLine();
  }

  private readWord(scanner: Scanner, label: string): number {
    const word = scanner.word();
    const known = this.wordIndex.get(word);
    if (known !== undefined) return known;
    if (!word) throw new InputError(scanner.place, `${label} is missing`, "Complete the row.");
    this.wordIndex.set(word, this.words.length);
    this.words.push(word);
    return this.words.length - 1;
  }
}

export function fileOrder(count: number): Int32Array {
  const order = new Int32Array(count);
  for (let i = 0; i < count; i++) order[i] = i;
  return order;
}

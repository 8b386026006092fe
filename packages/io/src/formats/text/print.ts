// Prints aligned rows straight into bytes, so that a number of a large file costs no string.

const SPACE = 32;
const NEWLINE = 10;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;

/** A column's largest value keeps at least this many decimals, and one more significant digit. */
const DECIMALS = 6;
const MOST_DECIMALS = 15;
/** Digits are taken in 32-bit arithmetic. */
const LARGEST_FIXED = 2e9;
const POWERS = Float64Array.from({ length: MOST_DECIMALS + 1 }, (_, power) => Number(`1e${power}`));
const ROWS_AT_ONCE = 16384;

/** Some characters of every row. */
export interface Field {
  readonly width: number;
  /** Fills rows `from` up to `to`, of which the first starts at `start`. The bytes are blank beforehand. */
  print(bytes: Buffer, start: number, stride: number, from: number, to: number): void;
}

/** Writes `value` so that it ends just before `end`. Its whole part and its decimals must each fit 31 bits. */
export function putFixed(bytes: Buffer, end: number, value: number, decimals: number): void {
  const unit = POWERS[decimals];
  const size = Math.abs(value);
  let whole = size | 0;
  let fraction = ((size - whole) * unit + 0.5) | 0;
  if (fraction >= unit) {
    whole++;
    fraction = 0;
  }
  const negative = value < 0 && (whole | fraction) !== 0;
  let at = end;
  for (let left = decimals; left > 0; left--) {
    const tenth = (fraction / 10) | 0;
    bytes[--at] = ZERO + fraction - 10 * tenth;
    fraction = tenth;
  }
  if (decimals > 0) bytes[--at] = POINT;
  do {
    const tenth = (whole / 10) | 0;
    bytes[--at] = ZERO + whole - 10 * tenth;
    whole = tenth;
  } while (whole > 0);
  if (negative) bytes[at - 1] = MINUS;
}

/** NaN if any value is. */
export function largestMagnitude(values: ArrayLike<number>): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(values[i]));
  return largest;
}

/** `count` numbers a row, each right-aligned in `width` characters, which the caller knows to be enough. */
export function fixedField(values: ArrayLike<number>, count: number, width: number, decimals: number): Field {
  const print: Field["print"] = (bytes, start, stride, from, to) => {
    for (let row = from, at = start; row < to; row++, at += stride) {
      for (let k = 0; k < count; k++) putFixed(bytes, at + (k + 1) * width, values[row * count + k], decimals);
    }
  };
  return { width: count * width, print };
}

function exponentialField(values: ArrayLike<number>, count: number): Field {
  const width = " -1.23456789e+308".length;
  const print: Field["print"] = (bytes, start, stride, from, to) => {
    for (let row = from, at = start; row < to; row++, at += stride) {
      for (let k = 0; k < count; k++) {
        bytes.write(values[row * count + k].toExponential(8).padStart(width), at + k * width, "latin1");
      }
    }
  };
  return { width: count * width, print };
}

export function isIntegerArray(values: ArrayLike<number>): boolean {
  return [Int32Array, Uint32Array, Uint16Array, Uint8Array].some((Kind) => values instanceof Kind);
}

/** `count` numbers a row, each behind a blank. The layout follows from the largest, so columns never fuse. */
export function numberField(values: ArrayLike<number>, count = 1): Field {
  const largest = largestMagnitude(values);
  const leadingZeros = largest > 0 && largest < 1 ? Math.ceil(-Math.log10(largest)) : 0;
  const decimals = isIntegerArray(values) ? 0 : DECIMALS + leadingZeros;
  if (!(largest < LARGEST_FIXED) || decimals > MOST_DECIMALS) return exponentialField(values, count);
  return fixedField(values, count, ` -${largest.toFixed(decimals)}`.length, decimals);
}

/** Row i shows `texts[index[i]]`, left-aligned. */
export function textField(texts: readonly string[], index: ArrayLike<number>): Field {
  const encoded = texts.map((text) => Buffer.from(text));
  const print: Field["print"] = (bytes, start, stride, from, to) => {
    for (let row = from, at = start; row < to; row++, at += stride) {
      const text = encoded[index[row]];
      for (let k = 0; k < text.length; k++) bytes[at + k] = text[k];
    }
  };
  return { width: encoded.reduce((widest, text) => Math.max(widest, text.length), 0), print };
}

/** `title` and then the rows, in pieces of bounded size. */
export function* printRows(title: string, fields: readonly Field[], rows: number): Generator<Buffer> {
  const stride = fields.reduce((total, { width }) => total + width, 1);
  for (let from = 0; from === 0 || from < rows; from += ROWS_AT_ONCE) {
    const to = Math.min(rows, from + ROWS_AT_ONCE);
    const above = from === 0 ? title : "";
    const bytes = Buffer.allocUnsafe(Buffer.byteLength(above) + (to - from) * stride).fill(SPACE);
    let start = bytes.write(above);
    for (const field of fields) {
      field.print(bytes, start, stride, from, to);
      start += field.width;
    }
    for (; start < bytes.length; start += stride) bytes[start] = NEWLINE;
    yield bytes;
  }
}

/** The user's text as one field of a row: nothing in it can end the field, the line or a quotation. */
export function asWord(text: string): string {
  return text.replace(/[\s\p{Cc}"\\]/gu, "_") || "_";
}

/** A number for a title line, without the noise of its last bits. */
export function shortNumber(value: number): string {
  return String(Number(value.toPrecision(15)));
}

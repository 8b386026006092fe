// A line must fit in one of V8's strings. Where it would not, its large arrays go ahead of it, in lines of the type
// "piece", and it holds `{"dtype":"f64","pieces":3}` in place of the array of that number.
import { type Column, type Data, type DataObject, LIMITS, sum } from "@simpipe/core";
import { ARRAYS, type Dtype, dataJson, dtypeOf, MalformedData, parseColumn } from "./packing.ts";

export interface LineSizes {
  /** A line that may be longer than this has its arrays taken out. */
  readonly line: number;
  /** The bytes of an array in one piece. */
  readonly piece: number;
}

export const LINE_SIZES: LineSizes = { line: 0.8 * LIMITS.textBytes, piece: 24e6 };

/** The most characters that a number takes in JSON, with its comma. */
export const NUMBER_CHARACTERS = 25;
/** Arrays below this share of a piece stay in their line. */
const SMALL_ARRAY = 1 / 1000;

/** About the length of its JSON, without the keys and texts. */
export function jsonLength(data: Data | undefined): number {
  if (ArrayBuffer.isView(data)) return Math.ceil((4 * data.byteLength) / 3);
  if (typeof data === "object" && data !== null) return sum(Object.values(data).map(jsonLength));
  return NUMBER_CHARACTERS;
}

function withoutArrays(data: Data, leastBytes: number, taken: Column[]): Data {
  if (typeof data !== "object" || data === null) return data;
  if (Array.isArray(data)) return data.map((item) => withoutArrays(item, leastBytes, taken));
  if (!ArrayBuffer.isView(data)) {
    const members = Object.entries(data as DataObject);
    return Object.fromEntries(members.map(([key, item]) => [key, item && withoutArrays(item, leastBytes, taken)]));
  }
  if (data.byteLength < leastBytes) return data;
  taken.push(data);
  return { dtype: dtypeOf(data), pieces: taken.length - 1 };
}

/** The lines of the pieces of an object's large arrays, and then its own. */
export function* linesInPieces(object: DataObject, { piece }: LineSizes): Generator<string> {
  const arrays: Column[] = [];
  const rest = withoutArrays(object, SMALL_ARRAY * piece, arrays);
  for (const [array, column] of arrays.entries()) {
    const stride = Math.ceil(piece / column.BYTES_PER_ELEMENT);
    for (let start = 0; start < column.length; start += stride) {
      yield `${dataJson({ type: "piece", array, start, values: column.subarray(start, start + stride) })}\n`;
    }
  }
  yield `${dataJson(rest)}\n`;
}

/** Gathers pieces, and puts them back into the line that follows. */
export class PieceJoiner {
  private arrays = new Map<unknown, Column[]>();

  add({ array, start, values }: Record<string, unknown>): void {
    const earlier = start === 0 ? [] : (this.arrays.get(array) ?? []);
    if (start !== sum(earlier.map(({ length }) => length))) throw new MalformedData("the one before it is missing");
    this.arrays.set(array, [...earlier, parseColumn(values)]);
  }

  /** The pieces are used up. */
  completed(json: Record<string, unknown>): Record<string, unknown> {
    if (this.arrays.size === 0) return json;
    const whole = this.withArrays(json, 0);
    this.arrays = new Map();
    return whole as Record<string, unknown>;
  }

  private withArrays(value: unknown, depth: number): unknown {
    if (typeof value !== "object" || value === null || depth > LIMITS.nesting) return value;
    if (Array.isArray(value)) return value.map((item) => this.withArrays(item, depth + 1));
    if ("dtype" in value && "pieces" in value) return this.joined(value.pieces, value.dtype as Dtype);
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, this.withArrays(item, depth + 1)]));
  }

  private joined(array: unknown, dtype: Dtype): Column {
    const pieces = this.arrays.get(array);
    if (!pieces?.every((piece) => dtypeOf(piece) === dtype))
      throw new MalformedData("the pieces of an array are missing");
    const column = new ARRAYS[dtype](sum(pieces.map(({ length }) => length)));
    let start = 0;
    for (const piece of pieces) {
      column.set(piece, start);
      start += piece.length;
    }
    return column;
  }
}

import type { Column, Data, DataObject } from "@simpipe/core";

/** How real columns are stored: packed exactly, packed in single precision, or as JSON numbers. */
export const ENCODINGS = ["f64", "f32", "text"] as const;
export type Encoding = (typeof ENCODINGS)[number];

export const ARRAYS = {
  f64: Float64Array,
  f32: Float32Array,
  i32: Int32Array,
  u32: Uint32Array,
  u16: Uint16Array,
  u8: Uint8Array,
} as const;
export type Dtype = keyof typeof ARRAYS;
const DTYPES = Object.keys(ARRAYS) as Dtype[];

/** Bytes that are turned into base64 at a time: a multiple of three, and small enough to die young. */
const SLICE_BYTES = 3 << 14;

export function dtypeOf(column: Column): Dtype {
  return DTYPES.find((name) => column instanceof ARRAYS[name]) as Dtype;
}

// Typed arrays use the machine's byte order. That is little-endian wherever WebAssembly SIMD runs.
function* packed(column: Column): Generator<string> {
  const bytes = Buffer.from(column.buffer, column.byteOffset, column.byteLength);
  yield `{"dtype":"${dtypeOf(column)}","base64":"`;
  for (let at = 0; at < bytes.length; at += SLICE_BYTES) yield bytes.toString("base64", at, at + SLICE_BYTES);
  yield '"}';
}

/** JSON.stringify drops the sign of zero, which a bit-for-bit continuation needs. */
function numberJson(value: number): string {
  return Object.is(value, -0) ? "-0.0" : JSON.stringify(value);
}

/** The JSON of a column, in pieces. */
export function columnJson(column: Column, encoding: Encoding): Iterable<string> {
  if (encoding === "text") return [`[${Array.from(column, numberJson).join(",")}]`];
  return packed(encoding === "f32" && column instanceof Float64Array ? new Float32Array(column) : column);
}

/** The members of an object as JSON, without its braces. */
export function* memberPieces(data: DataObject): Generator<string> {
  const members = Object.entries(data).filter(([, value]) => value !== undefined);
  for (const [index, [key, value]] of members.entries()) {
    yield `${index ? "," : ""}${JSON.stringify(key)}:`;
    yield* dataPieces(value as Data);
  }
}

function* itemPieces(items: readonly Data[]): Generator<string> {
  if (items.every((item) => typeof item === "number")) {
    yield `[${items.map(numberJson).join(",")}]`;
    return;
  }
  for (const [index, item] of items.entries()) {
    yield index ? "," : "[";
    yield* dataPieces(item ?? null);
  }
  yield "]";
}

export function* dataPieces(data: Data): Generator<string> {
  if (typeof data === "number") yield numberJson(data);
  else if (data === null || typeof data !== "object") yield JSON.stringify(data);
  else if (ArrayBuffer.isView(data)) yield* packed(data);
  else if (Array.isArray(data)) yield* itemPieces(data);
  else {
    yield "{";
    yield* memberPieces(data as DataObject);
    yield "}";
  }
}

/** JSON in which each typed array is packed as it is. */
export function dataJson(data: Data): string {
  return typeof data === "number" ? numberJson(data) : [...dataPieces(data)].join("");
}

/** Thrown for JSON that is not what the dump's format says. The reader adds the place. */
export class MalformedData extends Error {}

function isPacked(value: object): value is { dtype: Dtype; base64: string } {
  return "dtype" in value && "base64" in value && typeof value.base64 === "string";
}

function unpack({ dtype, base64 }: { dtype: Dtype; base64: string }): Column {
  if (!DTYPES.includes(dtype)) throw new MalformedData(`its dtype is none of ${DTYPES.join(", ")}`);
  const bytes = Buffer.from(new ArrayBuffer(Buffer.byteLength(base64, "base64")));
  if (bytes.write(base64, "base64") !== bytes.length || bytes.length % ARRAYS[dtype].BYTES_PER_ELEMENT) {
    throw new MalformedData(`its base64 is not a whole number of ${dtype} values`);
  }
  return new ARRAYS[dtype](bytes.buffer);
}

export function parseColumn(value: unknown): Column {
  if (ArrayBuffer.isView(value)) return value as Column;
  if (Array.isArray(value) && value.every((item) => typeof item === "number")) return new Float64Array(value);
  if (value && typeof value === "object" && isPacked(value)) return unpack(value);
  throw new MalformedData("it is neither an array of numbers nor packed");
}

/** The inverse of `dataJson`, on parsed JSON. */
export function unpackData(value: unknown, depth = 0): Data {
  if (value === null || typeof value !== "object" || ArrayBuffer.isView(value)) return value as Data;
  if (depth > 200) throw new MalformedData("it is nested too deeply");
  if (Array.isArray(value)) return value.map((item) => unpackData(item, depth + 1));
  if (isPacked(value)) return unpack(value);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, unpackData(item, depth + 1)]));
}

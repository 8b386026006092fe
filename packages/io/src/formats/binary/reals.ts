// Big-endian real numbers, as XDR and NetCDF store them.
import type { ByteReader } from "./reader.ts";

/** Numbers of `size` bytes each, times `factor`. They must be finite. */
export function realsOf(reader: ByteReader, bytes: Buffer, size: number, factor: number): Float64Array {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const values = new Float64Array(Math.floor(bytes.length / size));
  for (let i = 0; i < values.length; i++) {
    values[i] = factor * (size === 4 ? view.getFloat32(4 * i) : view.getFloat64(8 * i));
    if (!Number.isFinite(values[i])) throw reader.damaged("a number is not finite");
  }
  return values;
}

export async function readReals(reader: ByteReader, count: number, size: number, factor = 1): Promise<Float64Array> {
  return realsOf(reader, await reader.take(count * size), size, factor);
}

/** The shortest decimal that single precision stores as `value`: 0.1, not 0.10000000149. */
export function intendedDecimal(value: number): number {
  if (Number.isInteger(value) && Math.abs(value) < 2 ** 24) return value;
  for (let digits = 6; digits <= 8; digits++) {
    const candidate = Number(value.toPrecision(digits));
    if (Math.fround(candidate) === value) return candidate;
  }
  return value;
}

export function float32Bytes(values: ArrayLike<number>, factor = 1): Buffer {
  const bytes = Buffer.allocUnsafe(4 * values.length);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let i = 0; i < values.length; i++) view.setFloat32(4 * i, factor * values[i]);
  return bytes;
}

export function int32Bytes(...values: number[]): Buffer {
  const bytes = Buffer.allocUnsafe(4 * values.length);
  for (const [i, value] of values.entries()) bytes.writeInt32BE(value | 0, 4 * i);
  return bytes;
}

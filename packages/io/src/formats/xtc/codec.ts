// Hands a frame's positions to xtc.kernel.as.ts, and takes them back.
import { RunError } from "@simpipe/core";
import { addressSpaceLeft, KERNEL_TABLE_BYTES, kernelModule, PAGE_BYTES } from "@simpipe/host";
import { BOUNDS_INTEGERS, MOST_BYTES_PER_ATOM, type Packed } from "./layout.ts";

const BOUNDS = KERNEL_TABLE_BYTES;
const STREAM = BOUNDS + 64;
/** The kernel finishes the group that it has begun, both of bits and of atoms. */
const SLACK_BYTES = 512;
const MOST_PAGES = 65536;

interface Kernel {
  unpack(
    bounds: number,
    stream: number,
    length: number,
    atoms: number,
    wanted: number,
    spacing: number,
    out: number,
  ): number;
  pack(position: number, atoms: number, pointsPerUnit: number, grid: number, bounds: number, stream: number): number;
}

let loaded: { memory: WebAssembly.Memory; kernel: Kernel } | undefined;

function load(): NonNullable<typeof loaded> {
  // Shared memory reserves its maximum at once.
  const maximum = Math.min(MOST_PAGES, Math.floor(addressSpaceLeft() / 4 / PAGE_BYTES));
  const memory = new WebAssembly.Memory({ initial: KERNEL_TABLE_BYTES / PAGE_BYTES, maximum, shared: true });
  const { exports } = new WebAssembly.Instance(kernelModule("xtc"), { env: { memory } });
  return { memory, kernel: exports as unknown as Kernel };
}

function kernelWith(bytes: number): { buffer: ArrayBufferLike; kernel: Kernel } {
  try {
    loaded ??= load();
    const missing = bytes - loaded.memory.buffer.byteLength;
    if (missing > 0) loaded.memory.grow(Math.ceil(missing / PAGE_BYTES));
    return { buffer: loaded.memory.buffer, kernel: loaded.kernel };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new RunError("there is no room in memory for a frame of XTC", "Raise ulimit -v, or use TRR.");
  }
}

/** Where the next array may start. */
function after(start: number, bytes: number): number {
  return 16 * Math.ceil((start + bytes + SLACK_BYTES) / 16);
}

/** The positions of the first `wanted` atoms, on a grid of this `spacing`. Undefined if the bits are not those of `atoms` atoms. */
export function unpack(
  { bounds, bytes }: Packed,
  atoms: number,
  wanted: number,
  spacing: number,
): Float64Array | undefined {
  const needed = bytes.subarray(0, MOST_BYTES_PER_ATOM * wanted + SLACK_BYTES);
  // V8 copies into shared memory a byte at a time, unless both ends are aligned alike.
  const stream = STREAM + (bytes.byteOffset % 8);
  const out = after(stream, needed.length);
  const { buffer, kernel } = kernelWith(after(out, 24 * wanted));
  new Int32Array(buffer, BOUNDS, BOUNDS_INTEGERS).set(bounds);
  new Uint8Array(buffer, stream, needed.length).set(needed);
  if (!kernel.unpack(BOUNDS, stream, needed.length, atoms, wanted, spacing, out)) return undefined;
  return new Float64Array(buffer, out, 3 * wanted).slice();
}

/** Undefined if a position is too far out. */
export function pack(position: Float64Array, pointsPerUnit: number): Packed | undefined {
  const atoms = position.length / 3;
  const given = after(STREAM, MOST_BYTES_PER_ATOM * atoms);
  const grid = after(given, position.byteLength);
  const { buffer, kernel } = kernelWith(after(grid, 16 * atoms));
  new Float64Array(buffer, given, position.length).set(position);
  const length = kernel.pack(given, atoms, pointsPerUnit, grid, BOUNDS, STREAM);
  if (length === 0) return undefined;
  return {
    bounds: [...new Int32Array(buffer, BOUNDS, BOUNDS_INTEGERS)],
    bytes: new Uint8Array(buffer, STREAM, length).slice(),
  };
}

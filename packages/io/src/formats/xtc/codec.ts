// Hands a frame's positions to xtc.kernel.as.ts, and takes them back.
import { RunError } from "@simpipe/core";
import { KERNEL_TABLE_BYTES, kernelModule, PAGE_BYTES } from "@simpipe/host";
import { BOUNDS_INTEGERS, MOST_BYTES_PER_ATOM, type Packed } from "./layout.ts";

const BOUNDS = KERNEL_TABLE_BYTES;
const STREAM = BOUNDS + 64;
/** The kernel finishes the group that it has begun, both of bits and of atoms. */
const SLACK_BYTES = 512;
const MOST_PAGES = 65536;
/** Enough for a frame that was unpacked to be packed again. Pages cost nothing until they are used. */
const ROOM_TO_SPARE = 2;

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

let loaded: { buffer: ArrayBufferLike; kernel: Kernel } | undefined;

function load(bytes: number): NonNullable<typeof loaded> {
  const pages = Math.ceil(bytes / PAGE_BYTES);
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  const { exports } = new WebAssembly.Instance(kernelModule("xtc"), { env: { memory } });
  return { buffer: memory.buffer, kernel: exports as unknown as Kernel };
}

/** Growing a memory would detach its buffer, after which V8 checks every typed array for that. So a larger one replaces it. */
function kernelWith(bytes: number): NonNullable<typeof loaded> {
  if (loaded && loaded.buffer.byteLength >= bytes) return loaded;
  try {
    loaded = load(Math.max(bytes, Math.min(ROOM_TO_SPARE * bytes, MOST_PAGES * PAGE_BYTES)));
    return loaded;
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
  const out = after(STREAM, needed.length);
  const { buffer, kernel } = kernelWith(after(out, 24 * wanted));
  new Int32Array(buffer, BOUNDS, BOUNDS_INTEGERS).set(bounds);
  new Uint8Array(buffer, STREAM, needed.length).set(needed);
  if (!kernel.unpack(BOUNDS, STREAM, needed.length, atoms, wanted, spacing, out)) return undefined;
  // Unlike slice(), this does not clear the copy before filling it.
  return new Float64Array(new Float64Array(buffer, out, 3 * wanted));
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
    bytes: new Uint8Array(new Uint8Array(buffer, STREAM, length)),
  };
}

// An XTC frame is the magic number, the atoms, the step, the time, the box and the atoms again. Positions follow: the
// points of the grid in a nm, the grid's bounds, and the length of the bits that xtc.kernel.as.ts reads and writes.

export const MAGIC = 1995;
/** Such a frame counts its bytes in 64 bits. */
export const MAGIC_OF_LARGE_FRAMES = 2023;
/** So few atoms are stored as plain numbers. */
export const MOST_PLAIN_ATOMS = 9;
/** Three whole integers, a flag and a code. */
export const MOST_BYTES_PER_ATOM = 13;
/** The lowest point, the highest point, and the bits of the first step. */
export const BOUNDS_INTEGERS = 7;

/** A frame's positions, in points of the grid. */
export interface Packed {
  readonly bounds: readonly number[];
  readonly bytes: Uint8Array;
}

// XTC rounds positions to a grid and stores groups of atoms. A group is one atom in full, a flag, perhaps a five-bit
// code, and some atoms as small steps from a neighbour. The code is 3 × (number of steps) + 1 + (change in the bits
// of a step); without it the number of steps stays. The first step leads to the atom *before* the full one.
// Three integers are stored as one, (x · ny + y) · nz + z, lowest byte first.

export const MAGIC = 1995;
/** Such a frame counts its bytes in 64 bits. */
export const MAGIC_OF_LARGE_FRAMES = 2023;
/** So few atoms are stored as plain numbers. */
export const MOST_PLAIN_ATOMS = 9;
export const FEWEST_STEP_BITS = 9;

/** How many values a step may take along each axis, from 9 bits on. The format fixes these: they only nearly are 2^(bits/3). */
const STEP_RANGES = [
  8, 10, 12, 16, 20, 25, 32, 40, 50, 64, 80, 101, 128, 161, 203, 256, 322, 406, 512, 645, 812, 1024, 1290, 1625, 2048,
  2580, 3250, 4096, 5060, 6501, 8192, 10321, 13003, 16384, 20642, 26007, 32768, 41285, 52015, 65536, 82570, 104031,
  131072, 165140, 208063, 262144, 330280, 416127, 524287, 660561, 832255, 1048576, 1321122, 1664510, 2097152, 2642245,
  3329021, 4194304, 5284491, 6658042, 8388607, 10568983, 13316085, 16777216,
];

/** 0 for a number of bits that the format lacks. */
export function stepRange(bits: number): number {
  return STEP_RANGES[bits - FEWEST_STEP_BITS] ?? 0;
}

/** A frame's positions, in points of the grid. */
export interface Packed {
  readonly lowest: readonly number[];
  readonly highest: readonly number[];
  /** Of the first group's steps. */
  readonly stepBits: number;
  readonly bytes: Uint8Array;
}

export interface FullLayout {
  readonly ranges: readonly number[];
  readonly bits: number;
  /** Present where a range is too wide for the three integers to be stored as one. */
  readonly axisBits?: readonly number[];
}

/** How an atom is stored in full. */
export function fullLayout({ lowest, highest }: Pick<Packed, "lowest" | "highest">): FullLayout {
  const ranges = highest.map((high, axis) => high - lowest[axis] + 1);
  const bitsOf = (value: number | bigint): number => value.toString(2).length;
  if (ranges.every((range) => range < 2 ** 24)) {
    return { ranges, bits: bitsOf(ranges.reduce((product, range) => product * BigInt(range), 1n)) };
  }
  const axisBits = ranges.map((range) => Math.min(32, bitsOf(range)));
  return { ranges, axisBits, bits: axisBits[0] + axisBits[1] + axisBits[2] };
}

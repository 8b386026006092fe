// Constants that the kernels and the TypeScript around them share. This file is valid in both languages.

// A site holds the slot of its owner. These three slots are never a living cell's.
export const MEDIUM = 0;
/** Owns the margin beyond a wall. */
export const WALL = 1;
/** Where the handle of a dead cell points. */
export const GRAVE = 2;

// Each slot has a record of doubles. What every attempt reads comes first, in one cache line.
export const VOLUME = 0;
export const TARGET_VOLUME = 1;
export const LAMBDA_VOLUME = 2;
export const SURFACE = 3;
export const TARGET_SURFACE = 4;
export const LAMBDA_SURFACE = 5;
export const FLUCTUATION = 6;
export const FROZEN = 7;
/** Sums over the cell's unwrapped sites: x, y, z, then xx, yy, zz, xy, xz, yz. Whole numbers, so they never drift. */
export const MOMENTS = 8;
export const MOMENT_COUNT = 9;
export const TARGET_LENGTH = 17;
export const MINOR_TARGET_LENGTH = 18;
export const LAMBDA_LENGTH = 19;
/** The external potential's λ: x, y and z. */
export const LAMBDA_VECTOR = 20;
export const RECORD_LENGTH = 24;

// How the fluctuation amplitudes of two cells combine.
export const MIX_MIN = 0;
export const MIX_MAX = 1;
export const MIX_MEAN = 2;

// `shape` holds four triples, each for x, y and z.
export const SIZE = 0;
export const MARGIN = 3;
export const STRIDE = 6;
/** The size along a periodic axis, and 0 along another. */
export const PERIOD = 9;

/** Attempts are drawn this many at a time: one for each bit of a mask. */
export const BATCH = 64;
// The array `batch` holds three lists with a word for each attempt, and then the state of the random numbers.
export const TARGETS = 0;
export const SOURCES = BATCH;
export const CHANCES = 2 * BATCH;
export const GENERATORS = 3 * BATCH;
export const GENERATOR_WORDS = 16;

/** The acceptance function is bracketed in 2^BRACKET_BITS bins of the random number. */
export const BRACKET_BITS = 8;

// A row of the secretion table, for each type.
export const FIXED_CONCENTRATION = 0;
export const SECRETION_RATE = 1;
export const MAX_UPTAKE = 2;
export const RELATIVE_UPTAKE = 3;
/** 0 if the others leave the field as it is. */
export const SECRETES = 4;
export const SECRETION_LENGTH = 5;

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
/** The centre of a cell that has links: x, y and z. */
export const CENTRE = 24;
export const LINK_COUNT = 27;
/** Four 32-bit pointers, counted in words: to its block of links, to its first entry and its first elastic one, and beyond its last. */
export const LINK_POINTERS = 56;
export const RECORD_LENGTH = 32;

// The kinds of link that the kernel weighs. Those of the first two form and break.
export const EXTERNAL = 0;
export const INTERNAL = 1;
export const ELASTIC = 2;

// A block of links starts with two lists of 32-bit counts, for EXTERNAL and INTERNAL: in all, and then by the other cell's type.
// An entry for each link follows. Its first double is two words: the other cell's slot, or MEDIUM for an anchor, and the kind.
export const LINK_OTHER = 0;
export const LINK_KIND = 1;
export const LINK_LAMBDA = 1;
export const LINK_TARGET = 2;
export const LINK_MAX = 3;
export const LINK_ANCHOR = 4;
export const LINK_LENGTH = 7;

// A cell's values for one field of Chemotaxis. A coefficient that is not given is NaN.
export const CHEMOTAXIS_LAMBDA = 0;
export const SATURATION = 1;
export const SATURATION_LINEAR = 2;
export const LOG_SCALED = 3;
export const NOT_WITHIN_CLUSTER = 4;
/** 1 or 0, for each type on the other side of the copy. */
export const TOWARDS = 5;

// Whose response counts: the gainer's or else the loser's, the gainer's, or both.
export const MERKS = 0;
export const RECIPROCATED = 2;

// The terms that the kernel weighs besides Contact, Volume and Surface: a bit for each.
export const CHEMOTAXIS = 1;
export const POTENTIAL_BY_FACES = 2;
export const POTENTIAL_BY_CENTRE = 4;
export const LENGTH = 8;
export const RING = 16;
export const INTERNAL_CONTACT = 32;
export const FOCAL_POINTS = 64;
export const ELASTICITY = 128;

// How ConnectivityGlobal judges a copy. 0 is not at all.
export const BY_NEIGHBOURS = 1;
export const BY_SEARCH = 2;
export const BY_SEARCH_ALWAYS = 3;

// How the fluctuation amplitudes of two cells combine.
export const MIX_MIN = 0;
export const MIX_MAX = 1;
export const MIX_MEAN = 2;

// `shape` holds six triples, each for x, y and z.
export const SIZE = 0;
export const MARGIN = 3;
export const STRIDE = 6;
/** The size along a periodic axis, and 0 along another. */
export const PERIOD = 9;
/** From a site to its next image. */
export const JUMP = 12;
/** The period in the whole units that positions are summed in. */
export const WHOLE_PERIOD = 15;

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

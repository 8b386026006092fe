// Where the descriptors of a GridShape and of a CellGrid hold what. grid.as.ts has the same numbers.

/** In a shape, in bytes. */
export const RECIPROCAL = 0;
export const LATTICE = 72;
export const COUNTS = 112;
export const START = 136;
export const FOLDS = 144;
export const STENCIL = 160;

/** In a grid, in words: its count of points, and pointers to its arrays. */
export const Field = { count: 0, a: 5, b: 6, c: 7 } as const;

// CHARMM's DCD: Fortran records, each between two copies of its length in bytes.

/** The first record is "CORD" and twenty numbers of four bytes. These are their places in it. */
export const CONTROL = {
  length: 84,
  frames: 4,
  firstStep: 8,
  stepsPerFrame: 12,
  steps: 16,
  fixedAtoms: 36,
  timestep: 40,
  hasCell: 44,
  hasFourthDimension: 48,
  charmmVersion: 80,
} as const;

export const TITLE_LENGTH = 80;
/** Six doubles: a, γ, b, β, α, c. */
export const CELL_LENGTH = 48;
/** CHARMM's unit of time, in fs. */
export const AKMA_FS = 48.88821;

/** Titles of our own, for what the format cannot say. */
export const TIME_UNIT_TITLE = "time unit: ";
export const UNWRAPPED_TITLE = "positions are unwrapped";

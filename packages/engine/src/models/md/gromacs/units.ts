// One of GROMACS's units, in ours.

/** In Å. */
export const NM = 10;
/** In fs. */
export const PS = 1000;
/** 1 kJ/mol, in kcal/mol. */
export const KJ = 1 / 4.184;
/** In atm. */
export const BAR = 1 / 1.01325;

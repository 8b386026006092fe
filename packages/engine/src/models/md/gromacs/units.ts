// One of GROMACS's units, in ours.
import { FS_PER_PS, KJ_PER_KCAL } from "@simpipe/core";

/** In Å. */
export const NM = 10;
/** In fs. */
export const PS = FS_PER_PS;
/** 1 kJ/mol, in kcal/mol. */
export const KJ = 1 / KJ_PER_KCAL;
/** In atm. */
export const BAR = 1 / 1.01325;

// A TRR frame is the signature, these integers, the time and λ, and then the blocks whose sizes in bytes they give.
import { int32Bytes } from "../binary/reals.ts";
import { ANGSTROMS_PER_NM, GROMACS_FORCE, GROMACS_VELOCITY } from "../fixed-units.ts";

export const SIGNATURE = Buffer.concat([int32Bytes(1993, 13, 12), Buffer.from("GMX_trn_file")]);

export const COUNTS = [
  "inputRecord",
  "energies",
  "box",
  "virial",
  "pressure",
  "topology",
  "symbols",
  "position",
  "velocity",
  "force",
  "atoms",
  "step",
  "energyTerms",
] as const;
export type Counts = Record<(typeof COUNTS)[number], number>;

/** In the file's order, each with the file's unit in ours. */
export const VECTORS = [
  ["position", ANGSTROMS_PER_NM],
  ["velocity", GROMACS_VELOCITY],
  ["force", GROMACS_FORCE],
] as const;

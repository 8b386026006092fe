// The keywords of OpenMD and OOPSE that simpipe does not act on.
import { type Option, option } from "@simpipe/core";

function inert(reason: string): Option<string | undefined> {
  return option.text(reason);
}

const TWO_TEMPERATURES = inert("Only for useMultipleTemperatureMethod");
const LINE_SEARCH = inert("The line search needs no tuning");
const BUILDER = inert("Only for OOPSE's builders, and refused where there is no snapshot");
const COUNTED = inert("The blocks are counted");

export const BOX_KEYWORDS = ["box", "boxX", "boxY", "boxZ"] as const;

/** They cannot change the result. */
export const INERT_KEYWORDS = {
  finalConfig: inert("-o names the output"),
  compressDumpFile: inert("An output whose name ends in .gz is compressed"),
  statFileFormat: inert("Picks the columns of a .stat file; a dump holds every quantity"),
  statFilePrecision: inert("A dump holds every digit"),
  printPressureTensor: inert("Adds the pressure tensor to a .stat file; a dump always holds it"),
  orthoBoxTolerance: inert("A skewed box is never rounded to an orthogonal one"),
  cutoffPolicy: inert("There is one cutoff for all types, as in OpenMD"),
  mixingRule: inert("The force field sets the mixing rules, as in OpenMD"),
  NeighborListNeighbors: inert("The lists grow as needed"),
  box: BUILDER,
  boxX: BUILDER,
  boxY: BUILDER,
  boxZ: BUILDER,
  nComponents: COUNTED,
  nZconstraints: COUNTED,
  minimizerLSTol: LINE_SEARCH,
  minimizerLSMaxIter: LINE_SEARCH,
  beadSize: inert("Only for the hydro command"),
  MTM_Ce: TWO_TEMPERATURES,
  MTM_G: TWO_TEMPERATURES,
  MTM_Io: TWO_TEMPERATURES,
  MTM_Sigma: TWO_TEMPERATURES,
  MTM_R: TWO_TEMPERATURES,
} as const;

/** OpenMD reads these, but no longer acts on them. Any value but the default is refused. */
export const REFUSED_KEYWORDS = {
  useMultipleTemperatureMethod: option.switch("the two-temperature model"),
  useAtomicVirial: option.boolean("a virial over cutoff groups in place of atoms", { default: true }),
} as const;

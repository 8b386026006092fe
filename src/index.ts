// The library. Every name here stays for good: see docs/library.md and test/surface.test.ts.
export {
  type AtomType,
  type Box,
  type Column,
  compileSelection,
  type Frame,
  type Header,
  InputError,
  positionsOf,
  RunError,
  type Selection,
  SimpipeError,
  type StuntDoubles,
  setWarningHandler,
  stuntDoublesOf,
  type Table,
  type TableColumn,
  type Topology,
  type Trajectory,
  UsageError,
} from "@simpipe/core";
export { type PictureOptions, writePictures } from "@simpipe/dump2png";
export {
  keepSites,
  rearranging,
  registerVisitor,
  renameSites,
  replaceSites,
  type SiteFileOptions,
  type Visit,
  type Visitor,
  writeSiteFile,
} from "@simpipe/dump2xyz";
export { type CorrelateOptions, correlate } from "@simpipe/dynamicprops";
export {
  type Cell as PottsCell,
  minimize,
  type PairPotentialDefinition,
  type PottsPlugin,
  registerPairPotential,
  type SimulateOptions,
  type StatsOptions,
  simulate,
  statsTable,
  type Tissue as PottsTissue,
} from "@simpipe/engine";
export { type HydroOptions, hydroProperties, readBodies } from "@simpipe/hydro";
export {
  type FrameRange,
  latticeOf,
  openTrajectory,
  type ReadOptions,
  withinRange,
  writeTable,
  writeTrajectory,
} from "@simpipe/io";
export {
  type AnalyseOptions,
  type Analysis,
  addStates,
  analyse,
  defineAnalysis,
  option,
  registerAnalysis,
  runStaticprops,
  type Snapshot,
} from "@simpipe/staticprops";

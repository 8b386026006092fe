// The library. Every name here stays for good: see docs/library.md and test/surface.test.ts.

export { type AnalyseOptions, type Analysis, addStates, defineAnalysis, type Snapshot } from "@simpipe/analysis";

import { setWarningHandler } from "@simpipe/core";

setWarningHandler((message) => process.emitWarning(message, "SimpipeWarning"));

export {
  type AtomType,
  type Box,
  type Column,
  compileSelection,
  type Frame,
  type Header,
  InputError,
  option,
  positionsOf,
  RunError,
  type Selection,
  SimpipeError,
  type StuntDoubles,
  setWarningHandler,
  stuntDoublesOf,
  type Topology,
  type Trajectory,
  UsageError,
} from "@simpipe/core";
export {
  keepSites,
  rearranging,
  renameSites,
  replaceSites,
  type SiteLayout,
  type Visit,
} from "@simpipe/dump2xyz";
export {
  type CorrelationDefinition,
  defineCorrelation,
  registerCorrelation,
  runDynamicprops,
} from "@simpipe/dynamicprops";
export {
  type Cell as PottsCell,
  type PairPotentialDefinition,
  type PottsPlugin,
  registerPairPotential,
  type SimulateOptions,
  type StatsOptions,
  type Tissue as PottsTissue,
} from "@simpipe/engine";
export { type Body as HydroBody, type HydroOptions, readBodies } from "@simpipe/hydro";
export {
  type FrameRange,
  type HydroProperties,
  latticeOf,
  type ReadOptions,
  type Sites,
  type WriteOptions,
} from "@simpipe/io";
export { registerAnalysis, runStaticprops } from "@simpipe/staticprops";
export type { Table, TableColumn } from "@simpipe/tables";
export {
  analyse,
  type CorrelateOptions,
  correlate,
  hydroProperties,
  minimize,
  openTrajectory,
  type PictureOptions,
  registerVisitor,
  type SiteFileOptions,
  simulate,
  statsTable,
  type Visitor,
  withinRange,
  writePictures,
  writeSiteFile,
  writeTable,
  writeTrajectory,
} from "./functions.ts";

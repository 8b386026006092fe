// The keywords with which a built file runs as it is.
import { type Box, warn } from "@simpipe/core";
import { findKeyword, type Keyword, type OpenMdSystem } from "@simpipe/io";
import { assignmentsOf } from "../../../saved.ts";
import type { Extent } from "../../build/arrangement.ts";
import { largestCutoff } from "../../nonbonded/cutoffs.ts";
import { constraintsOf } from "../bonded-terms.ts";
import { CUTOFF_KEYWORD, cutoffKeywords, type KeywordValues } from "./cutoff-keywords.ts";
import { COMMAND_LINE } from "./ingredients.ts";

/** In 1/atm: the inverse of a bulk modulus of 100 GPa. */
const METAL_COMPRESSIBILITY = 1e-6;

export interface RunRequest {
  /** In K. */
  readonly temperature?: number;
  /** In atm. */
  readonly pressure?: number;
  readonly seed: number;
  /** From --set. They win over all others. */
  readonly keywords: readonly Keyword[];
}

/** The barostat is written for every periodic bulk, so that `--set ensemble=NPTi` is all that a later run needs. */
function bathKeywords(
  { forceField }: OpenMdSystem,
  extent: Extent,
  { temperature, pressure }: RunRequest,
): KeywordValues {
  if (!temperature) return { ensemble: "NVE" };
  const isMetal = forceField.atomTypes.every(({ eam, suttonChen }) => eam || suttonChen);
  const barostat = {
    barostat: "cell_rescaling",
    targetPressure: 1,
    tauBarostat: 1000,
    compressibility: isMetal ? METAL_COMPRESSIBILITY : undefined,
  };
  return {
    ensemble: pressure === undefined ? "NVT" : "NPTi",
    thermostat: "velocity_rescaling",
    targetTemp: temperature,
    tauThermostat: 200,
    ...(extent === "bulk" && barostat),
  };
}

/** In fs. A bond that is not fixed vibrates too fast for the longer step. */
function timeStepOf({ metadata, forceField }: OpenMdSystem): number {
  const vibrates = metadata.molecules.some((molecule) => {
    const groups = [...constraintsOf(molecule, forceField), ...molecule.rigidBodies];
    return molecule.bonds.some((bond) => !groups.some(({ members }) => bond.members.every((m) => members.includes(m))));
  });
  return vibrates ? 1 : 2;
}

function warnOfLongCutoff(keywords: readonly Keyword[], box: Box): void {
  const radius = Number(findKeyword(keywords, "cutoffRadius")?.text);
  const half = largestCutoff(box);
  if (!(radius > half * (1 + 1e-12))) return;
  const remedy = `Build a larger system, or add --set cutoffRadius=${Math.floor(10 * half) / 10}.`;
  warn(`the cutoff of ${radius} Å is more than half the box, so a run will refuse it. ${remedy}`);
}

/**
 * All keywords of the file. Those that the system brings from a template are kept: one that speaks of the cutoff gets
 * none of ours, and one that names an ensemble gets no bath, so that either means what it does to OpenMD.
 */
export function runKeywords(system: OpenMdSystem, box: Box, extent: Extent, request: RunRequest): Keyword[] {
  const inherited = system.metadata.keywords;
  const withGiven = { ...system, metadata: { ...system.metadata, keywords: [...inherited, ...request.keywords] } };
  const hasEnsemble = findKeyword(inherited, "ensemble") !== undefined;
  const defaults = {
    ...(!inherited.some(({ key }) => CUTOFF_KEYWORD.test(key)) && cutoffKeywords(withGiven, box, extent)),
    // A crystal has a shell of neighbours right where the unshifted density jumps.
    shiftSuttonChenDensity: system.forceField.atomTypes.some(({ suttonChen }) => suttonChen) ? true : undefined,
    ...((!hasEnsemble || request.pressure !== undefined) && bathKeywords(system, extent, request)),
    dt: timeStepOf(system),
    runTime: 10000,
    sampleTime: 100,
    statusTime: 20,
    seed: request.seed,
  };
  const isStated = extent === "open" || findKeyword(inherited, "usePeriodicBoundaryConditions");
  const decided = {
    usePeriodicBoundaryConditions: isStated ? extent !== "open" : undefined,
    ensemble: request.pressure === undefined ? undefined : "NPTi",
    targetTemp: request.temperature || undefined,
    targetPressure: request.pressure,
  };
  const keywords = [
    ...assignmentsOf(defaults, COMMAND_LINE),
    ...inherited,
    ...assignmentsOf(decided, COMMAND_LINE),
    ...request.keywords,
  ];
  if (extent !== "open") warnOfLongCutoff(keywords, box);
  return keywords;
}

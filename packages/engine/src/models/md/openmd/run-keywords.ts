// The keywords with which a built file runs as it is.

import { type Box, boxWidths, warn } from "@simpipe/core";
import { findKeyword, type Keyword, type OpenMdSystem, topologyOf } from "@simpipe/io";
import { assignmentsOf } from "../../saved.ts";
import type { Conditions } from "../build/velocities.ts";
import { defaultCutoff } from "./describe.ts";
import { COMMAND_LINE } from "./ingredients.ts";

/** A cutoff that fits the box, where the one that a run would choose does not. */
function shortenedCutoff(system: OpenMdSystem, box: Box): number | undefined {
  const usual = defaultCutoff(system, topologyOf(system));
  // A little under half the box, to leave a barostat some room.
  const fitting = Number((0.48 * Math.min(...boxWidths(box))).toPrecision(3));
  if (usual <= fitting || findKeyword(system.metadata.keywords, "cutoffRadius")) return undefined;
  if (fitting < 0.75 * usual) {
    warn(`the box is small, so cutoffRadius is ${fitting} Å in place of the usual ${usual.toFixed(1)} Å.`);
  }
  return fitting;
}

export function runKeywords(system: OpenMdSystem, box: Box, { temperature, seed, periodic }: Conditions): Keyword[] {
  const values = {
    ...(temperature ? { ensemble: "NVT", targetTemp: temperature, tauThermostat: 200 } : { ensemble: "NVE" }),
    usePeriodicBoundaryConditions: periodic ? undefined : false,
    cutoffRadius: periodic ? shortenedCutoff(system, box) : undefined,
    // A crystal has a shell of neighbours right where the unshifted density jumps.
    shiftSuttonChenDensity: system.forceField.atomTypes.some(({ suttonChen }) => suttonChen) ? true : undefined,
    dt: system.metadata.molecules.some(({ bonds }) => bonds.length) ? 1 : 2,
    runTime: 10000,
    sampleTime: 100,
    statusTime: 20,
    seed,
  };
  return assignmentsOf(values, COMMAND_LINE);
}

import { InputError } from "@simpipe/core";
import { parseCometParameters, readText } from "@simpipe/io";
import type { Model, ModelOptions } from "../../model.ts";
import { idleAmong, refuseIdle } from "../../settings.ts";
import { assignmentsOf, checkSaved, DUMP } from "../saved.ts";
import { threadsFor } from "../threads.ts";
import { type Comet, createComet } from "./comet.ts";
import { KEYWORDS } from "./keywords.ts";
import { birthsPerStep, canonical, type Parameters, resolveParameters, scheduleOf } from "./parameters.ts";
import { ActinSimulation } from "./simulation.ts";
import { restore } from "./snapshot.ts";

/** With fewer nodes than this for each, threads would spend more time meeting than they save. */
const NODES_PER_THREAD = 5000;

/** The nodes' places and ages would lose their meaning if a continued run changed these. */
const FIXED_KEYS = ["DELTA_T", "SHAPE", "RADIUS", "CAPSULE_HALF_LINEAR", "ELLIPSOID_STRETCHFACTOR"];

function cometFor(parameters: Parameters, options: ModelOptions): Comet {
  const { SHAPE } = parameters;
  const isIdle = idleAmong({
    CAPSULE_HALF_LINEAR: SHAPE === "CAPSULE",
    ELLIPSOID_STRETCHFACTOR: SHAPE === "ELLIPSOID",
  });
  refuseIdle(options.overrides, isIdle);
  const nodes = birthsPerStep(parameters) * (options.steps ?? scheduleOf(parameters).lastStep);
  return createComet(parameters, options.precision, threadsFor(options, nodes, NODES_PER_THREAD), options.backend);
}

export const model: Model = {
  keywords: () => KEYWORDS,

  async start(path, options) {
    const parameters = resolveParameters(path, parseCometParameters(readText(path), path), options.overrides);
    return new ActinSimulation(cometFor(parameters, options));
  },

  async resume(header, frame, options) {
    const overrides = options.overrides.map(canonical);
    const fixed = overrides.find(({ key }) => FIXED_KEYS.includes(key));
    if (fixed) {
      throw new InputError(fixed.place, `a continued run cannot change ${fixed.key}`, "Start from the parameter file.");
    }
    checkSaved(header.settings.parameters instanceof Object, "parameters");
    const parameters = resolveParameters(DUMP.file, assignmentsOf(header.settings.parameters), overrides);
    const comet = cometFor(parameters, options);
    restore(comet, frame);
    if (overrides.some(({ key }) => key === "RAND_SEED")) comet.random.reseed(parameters.RAND_SEED, frame.step);
    return new ActinSimulation(comet);
  },
};

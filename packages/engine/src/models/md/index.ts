import { randomInt } from "node:crypto";
import { defaultBackend, KernelPool } from "@simpipe/compute";
import { type DataObject, describePlace, type Frame, type Header, InputError, warn } from "@simpipe/core";
import type { Model, ModelOptions, Simulation } from "../../model.ts";
import { DUMP } from "../saved.ts";
import { threadsFor } from "../threads.ts";
import { assemble } from "./assembly.ts";
import { createDynamics } from "./dynamics.ts";
import type { FrontEnd, MdInput, Request } from "./front-end.ts";
import { gromacs } from "./gromacs/index.ts";
import { refuseStartingKeywords, refuseUnused } from "./idle-keywords.ts";
import { createMinimization, wantsMinimization } from "./minimization.ts";
import { refuseMissingKeywords } from "./missing-keywords.ts";
import { openmd } from "./openmd/index.ts";
import { placeOf } from "./settings.ts";
import { totalOver } from "./system/system.ts";

/** The first that takes an input reads it. */
const FRONT_ENDS: readonly FrontEnd[] = [openmd, gromacs];

/** With fewer atoms for each, threads spend more time meeting than they save. */
const ATOMS_PER_THREAD = 1000;

async function startingFrame({ frame, description, settings }: MdInput): Promise<Frame> {
  const { density } = settings.values;
  const place = placeOf(settings, "density");
  if (frame) {
    if (density !== undefined) warn(`${describePlace(place)}: density is not used, since the input has a snapshot.`);
    return frame;
  }
  if (density === undefined) {
    const remedy = "Add a line such as density = 1.0; (in g/cm³), or make a snapshot with: simpipe build";
    throw new InputError(place, "the input has no snapshot to start from", remedy);
  }
  const { liquidFrame } = await import("./build/index.ts");
  return liquidFrame(description, { density, seed: settings.values.seed, place });
}

export function frontEndOfFile(path: string): FrontEnd {
  return FRONT_ENDS.find((each) => each.takesFile(path)) ?? FRONT_ENDS[0];
}

export function frontEndOfDump(header: Header): FrontEnd | undefined {
  return FRONT_ENDS.find((each) => each.takesDump(header));
}

export function poolFor({ description: { topology } }: MdInput, options: ModelOptions): KernelPool {
  const atoms = totalOver(topology, (template) => topology.molecules[template].atoms.length);
  return new KernelPool(
    threadsFor(options, atoms / options.world.size, ATOMS_PER_THREAD),
    options.backend ?? defaultBackend(),
  );
}

async function simulate(
  input: MdInput,
  frame: Frame,
  options: ModelOptions,
  earlier?: DataObject,
): Promise<Simulation> {
  const pool = poolFor(input, options);
  try {
    const assembly = await assemble(input, frame, pool, options, earlier);
    const simulation =
      options.minimize || wantsMinimization(assembly)
        ? await createMinimization(assembly)
        : await createDynamics(assembly, options.steps, input.frame === undefined);
    refuseUnused(options.overrides, input);
    return simulation;
  } catch (error) {
    pool.close();
    throw error;
  }
}

function requestOf(options: ModelOptions): Request {
  function drawSeed(): number {
    const seed = Float64Array.of(randomInt(2 ** 31));
    options.world.max(seed);
    return seed[0];
  }
  return { ...options, drawSeed };
}

/** The input that a dump holds, if it holds one. */
export function inputOfDump(header: Header, frame: Frame): MdInput | undefined {
  return FRONT_ENDS.find((each) => each.takesDump(header))?.resume(header, frame, { overrides: [] });
}

export const model: Model = {
  keywords: (path) => frontEndOfFile(path).keywords,

  async start(path, options) {
    const input = await frontEndOfFile(path).read(path, requestOf(options));
    refuseMissingKeywords(input, options);
    return simulate(input, await startingFrame(input), options);
  },

  async resume(header, frame, options) {
    const frontEnd = frontEndOfDump(header);
    if (!frontEnd || !frame.box) {
      const remedy = "Only a dump that simpipe run wrote, or one converted from OpenMD's files, can be continued.";
      throw new InputError(DUMP, "it holds no force field", remedy);
    }
    refuseStartingKeywords(options.overrides);
    return simulate(frontEnd.resume(header, frame, requestOf(options)), frame, options, header.settings);
  },
};

import type { Model, ModelOptions, Simulation } from "../../model.ts";
import { assemble, machineFor } from "./assembly.ts";
import { createDynamics } from "./dynamics.ts";
import { inputOfDump, type MdInput, readInput } from "./input.ts";
import { warnOfIdle } from "./keywords/idle.ts";
import { Minimization, wantsMinimization } from "./minimization.ts";

async function simulate(input: MdInput, options: ModelOptions): Promise<Simulation> {
  const machine = machineFor(input, options);
  try {
    const assembly = await assemble(input, machine, options);
    const simulation = wantsMinimization(input) ? new Minimization(assembly) : await createDynamics(assembly, options);
    warnOfIdle(options.overrides, input.settings, input.read);
    return simulation;
  } catch (error) {
    machine.close();
    throw error;
  }
}

export const model: Model = {
  start: async (path, options) => simulate(await readInput(path, options.overrides), options),
  resume: async (header, frame, options) => simulate(await inputOfDump(header, frame, options.overrides), options),
};

import type { Trajectory } from "@simpipe/core";
import { type Companions, companionsIn } from "./companions.ts";
import { openRunInput } from "./inputs.ts";
import { type RunOptions, startRun } from "./run.ts";
import { parseOverride } from "./settings.ts";

/** As the flags of `simpipe run`. */
export interface SimulateOptions extends Companions {
  /** Keywords that override the input's. */
  readonly set?: Readonly<Record<string, string | number | boolean>>;
  /** A keyword of `set` that has no effect on the run gets a warning, and is not refused. */
  readonly allowIdle?: boolean;
  readonly steps?: number;
  readonly threads?: number;
  readonly precision?: "double" | "mixed";
  readonly backend?: "native" | "wasm";
  /** Paths of Potts plugins. */
  readonly plugins?: readonly string[];
  /** When it aborts, the run ends with a frame of its present state. */
  readonly signal?: AbortSignal;
}

function runOptionsOf({ set = {}, allowIdle, ...rest }: SimulateOptions): RunOptions {
  const given = Object.entries(set).map(([key, value]) => parseOverride(`${key}=${value}`));
  return {
    ...rest,
    companions: companionsIn(rest),
    overrides: given.map((override) => ({ ...override, mayBeIdle: allowIdle })),
  };
}

/** Loads an input of any model, or a dump to continue. Reading the frames drives the run. */
export async function simulate(input: string, options: SimulateOptions = {}): Promise<Trajectory> {
  const { header, frames } = await startRun(await openRunInput(input), runOptionsOf(options));
  return { name: input, header, frames };
}

/** Minimizes the energy of a molecular input or dump. The last frame is the result. */
export async function minimize(
  input: string,
  options: Omit<SimulateOptions, "steps" | "plugins"> = {},
): Promise<Trajectory> {
  const { header, frames } = await startRun(await openRunInput(input), { ...runOptionsOf(options), minimize: true });
  return { name: input, header, frames };
}

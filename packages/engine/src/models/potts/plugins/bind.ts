// Turns plugins into the model's own kinds of parts. Whatever goes wrong in them is reported with their file and line.
import { RunError } from "@simpipe/core";
import type { Attempt, Copy, Tissue } from "../api.ts";
import type { Action } from "../rules.ts";
import type { Term } from "../term.ts";
import { type LoadedPlugin, pluginFailure } from "./load.ts";

export interface BoundPlugin {
  readonly terms: readonly Term[];
  readonly watchers: readonly ((copy: Copy) => void)[];
  readonly steppers: readonly ((attempt: Attempt) => void)[];
  readonly steppables: readonly Action[];
  start(): void;
  finish(): void;
  stats(): Readonly<Record<string, number>>;
}

function checked(what: string, value: number, holds: boolean): number {
  if (holds) return value;
  throw new RunError(`${what} is ${value}`, "It must be a number.");
}

function synchronous(result: unknown): void {
  if (result instanceof Promise)
    throw new RunError("a steppable is async", "The run cannot wait: make it synchronous.");
}

export function bindPlugin(plugin: LoadedPlugin, tissue: Tissue): BoundPlugin {
  const { file, energies = [], watchers = [], steppers = [], steppables = [] } = plugin;
  const guarded =
    <Argument, Result>(call: (argument: Argument) => Result) =>
    (argument?: Argument): Result => {
      try {
        return call(argument as Argument);
      } catch (error) {
        throw pluginFailure(file, error);
      }
    };
  const finite = (what: string, value: number): number => checked(what, value, Number.isFinite(value));
  const terms = energies.map((term): Term => {
    const what = `the change of ${term.name}`;
    const change = (copy: Copy): number => {
      const value = term.change(copy, tissue);
      return checked(what, value, typeof value === "number" && !Number.isNaN(value));
    };
    const total = (): number => finite(`the total of ${term.name}`, term.total?.(tissue) ?? Number.NaN);
    return { name: term.name, change: guarded(change), total: term.total && guarded(total) };
  });
  const callAll = (method: "start" | "finish"): void => {
    for (const steppable of steppables) synchronous(steppable[method]?.(tissue));
  };
  return {
    terms,
    watchers: watchers.map((watcher) => guarded((copy: Copy) => watcher.copied(copy, tissue))),
    steppers: steppers.map((stepper) => guarded((attempt: Attempt) => synchronous(stepper.attempted(attempt, tissue)))),
    steppables: steppables.map((steppable) => ({
      frequency: steppable.frequency ?? 1,
      run: guarded(() => synchronous(steppable.step?.(tissue))),
    })),
    start: guarded(() => callAll("start")),
    finish: guarded(() => callAll("finish")),
    stats: guarded(() => {
      const stats = Object.entries(plugin.stats?.(tissue) ?? {});
      return Object.fromEntries(stats.map(([name, value]) => [name, finite(`the stat ${name}`, value)]));
    }),
  };
}

// What a thread does for a time correlation: first it may measure frames, and then it sums batches of tracks.
import { type FrameTask, importedAnalysis, serveTasks } from "@simpipe/analysis";
import { sweepAfter } from "@simpipe/host";
import type { Correlation } from "../correlation.ts";
import { type CorrelationDefinition, correlationOf } from "../own.ts";
import { type PackedBatch, unpack } from "../store/batches.ts";
import { type Contribution, Correlator, type Timing } from "../sums/correlator.ts";
import { type Sample, Sampler, type Setup } from "./sampler.ts";

export type Task = FrameTask | { readonly batch: PackedBatch; readonly timing: Timing };
export type Result = Sample | Contribution[];

export function serveCorrelations(builtIn: readonly Correlation[]): void {
  serveTasks(async (setup: Setup) => {
    const correlation =
      setup.module === undefined
        ? (builtIn.find(({ name }) => name === setup.correlation) as Correlation)
        : correlationOf(await importedAnalysis<CorrelationDefinition>(setup.correlation, setup.module));
    const recipe = correlation.recipe(setup.settings);
    const sampler = new Sampler(setup, recipe);
    let correlator: Correlator | undefined;
    return {
      perform(task: Task): Result | Promise<Result> {
        if ("frame" in task) {
          sweepAfter(task.frame);
          return sampler.sample(task.frame, task.index);
        }
        correlator ??= new Correlator(recipe, task.timing);
        return correlator.sum(unpack(task.batch));
      },
    };
  });
}

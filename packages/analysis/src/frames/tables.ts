import { sum, warn } from "@simpipe/core";
import type { Table } from "@simpipe/tables";
import { simpleSettings } from "../common-options.ts";
import { type Weighted, withErrorBars } from "../error-bars.ts";
import { NothingSelected } from "../nothing-selected.ts";
import type { Analysis } from "./analysis.ts";
import type { Job, Plan } from "./plan.ts";
import type { Tally } from "./tally.ts";

async function blockTables(analysis: Analysis, job: Job, tally: Tally, plan: Plan): Promise<Weighted<Table>[]> {
  const samples: Weighted<Table>[] = [];
  const whole = tally.blocks.map((block) => structuredClone(block.state)).reduce((a, b) => analysis.merge(a, b));
  for (const { frames, state } of tally.blocks) {
    try {
      // A table may keep its state's arrays, which merging may then reuse.
      const value = await analysis.finish(structuredClone(state), job.settings, plan.description, whole);
      samples.push({ value, weight: frames });
    } catch (error) {
      if (!(error instanceof NothingSelected)) throw error;
    }
  }
  return samples;
}

export function warnOfFramesLeftOut(name: string, used: number, frames: number): void {
  if (used < frames)
    warn(`--${name}: ${frames - used} of ${frames} frames had too few selected objects, and were left out.`);
}

/** The table of one job, from its tally over all frames. */
export async function tableOf(analysis: Analysis, job: Job, tally: Tally, plan: Plan): Promise<Table> {
  const wantsErrors = plan.blocks !== undefined && !analysis.perFrame;
  const samples = wantsErrors ? await blockTables(analysis, job, tally, plan) : undefined;
  const state = tally.blocks.map((block) => block.state).reduce((a, b) => analysis.merge(a, b));
  const finished = await analysis.finish(state, job.settings, plan.description);
  const frames = sum(tally.blocks.map((block) => block.frames));
  const used = Number(finished.notes["frames used"] ?? frames);
  warnOfFramesLeftOut(job.name, used, frames);
  const { length } = plan.description.units;
  const lengths = ["rcut", "OOcut", "OHcut", "probe", "zoffset", "binWidth", "voxelSize", "gaussWidth"];
  const figure = { noteUnits: Object.fromEntries(lengths.map((name) => [name, length])), ...finished.figure };
  const table = {
    ...finished,
    figure,
    notes: { ...simpleSettings(job.settings), "frames used": frames, ...finished.notes },
  };
  return samples ? withErrorBars(table, samples, "blocks", "frames") : table;
}

/** A line for each mean among a table's notes. */
export function meansReport({ notes }: Table): string[] {
  return Object.entries(notes).flatMap(([name, value]) => {
    if (!name.startsWith("mean ") || typeof value !== "number") return [];
    const error = notes[`error of ${name}`];
    const spread = typeof error === "number" ? ` ± ${Number(error.toPrecision(2))}` : "";
    return `${name} = ${Number(value.toPrecision(6))}${spread}`;
  });
}

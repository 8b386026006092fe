import { sum, type Table, type TableColumn, warn } from "@simpipe/core";
import { NothingSelected } from "../nothing-selected.ts";
import { simpleSettings } from "../options.ts";
import { findAnalysis } from "../registry.ts";
import type { Job, Plan } from "./plan.ts";
import type { Tally } from "./tally.ts";

interface Sample {
  readonly frames: number;
  readonly table: Table;
}

/** The standard error of a mean of block means x with weights w: √(Σ w (x − x̄)² / ((n − 1) Σ w)). */
function weightedError(samples: readonly Sample[], column: number, row: number): number {
  const known = samples
    .map(({ frames, table }) => ({ w: frames, x: table.columns[column].values[row] as number }))
    .filter(({ x }) => Number.isFinite(x));
  const weight = sum(known.map(({ w }) => w));
  const centre = sum(known.map(({ w, x }) => w * x)) / weight;
  if (known.length < 2) return Number.NaN;
  return Math.sqrt(sum(known.map(({ w, x }) => w * (x - centre) ** 2)) / ((known.length - 1) * weight));
}

function withErrorBars(table: Table, blocks: readonly Sample[]): Table {
  const rows = table.columns[0].values.length;
  const samples = blocks.filter(
    ({ table: { columns } }) => columns.length === table.columns.length && columns[0].values.length === rows,
  );
  if (samples.length < 2) warn(`${table.title}: error bars need at least two blocks of frames.`);
  const errors = table.columns.flatMap(({ name, unit, values, errorOf }, column): TableColumn[] => {
    if (column < table.axes || typeof values[0] !== "number" || errorOf) return [];
    const spread = new Float64Array(rows).map((_, row) => weightedError(samples, column, row));
    return [{ name: `${name}_error`, unit, errorOf: name, values: spread }];
  });
  return { ...table, columns: [...table.columns, ...errors], notes: { ...table.notes, blocks: samples.length } };
}

async function blockSamples({ name, settings }: Job, tally: Tally, plan: Plan): Promise<Sample[]> {
  const samples: Sample[] = [];
  for (const { frames, state } of tally.blocks) {
    try {
      // A table may keep its state's arrays, which merging may then reuse.
      const table = await findAnalysis(name).finish(structuredClone(state), settings, plan.description);
      samples.push({ frames, table });
    } catch (error) {
      if (!(error instanceof NothingSelected)) throw error;
    }
  }
  return samples;
}

/** The table of one job, from its tally over all frames. */
export async function tableOf(job: Job, tally: Tally, plan: Plan): Promise<Table> {
  const analysis = findAnalysis(job.name);
  const samples = plan.blocks !== undefined && !analysis.perFrame && (await blockSamples(job, tally, plan));
  const state = tally.blocks.map((block) => block.state).reduce((a, b) => analysis.merge(a, b));
  const finished = await analysis.finish(state, job.settings, plan.description);
  const frames = sum(tally.blocks.map((block) => block.frames));
  const used = Number(finished.notes["frames used"] ?? frames);
  if (used < frames)
    warn(`--${job.name}: ${frames - used} of ${frames} frames had too few selected objects, and were left out.`);
  const table = { ...finished, notes: { ...simpleSettings(job.settings), "frames used": frames, ...finished.notes } };
  return samples ? withErrorBars(table, samples) : table;
}

// Analyses whose table is made of arrays that are averaged over the frames, such as the sums in each bin.

import type { Options, ValuesOf } from "@simpipe/core";
import type { Table } from "@simpipe/tables";
import { ratios } from "../bins.ts";
import type { Declaration } from "../family.ts";
import { NothingSelected } from "../nothing-selected.ts";
import type { Snapshot } from "../snapshot.ts";
import { type Analysis, addStates, type Description, defineAnalysis } from "./analysis.ts";

type Arrays = Readonly<Record<string, ArrayLike<number>>>;
export type Means<A> = { readonly [Name in keyof A]: Float64Array };

interface AverageDefinition<O extends Options, Settings, A extends Arrays> extends Declaration<O> {
  /** What a frame that gives nothing lacks, such as "pairs". */
  readonly needs: string;
  /** These arrays are the last frame's, and no means. */
  readonly keepsLast?: readonly string[];
  settle(options: ValuesOf<O>, first: Snapshot): Settings | Promise<Settings>;
  /** The same names and lengths for every frame. A NaN is left out of its mean. */
  measure(snapshot: Snapshot, settings: Settings): A | undefined;
  table(
    means: Means<A>,
    settings: Settings,
    trajectory: Description,
    frames: number,
  ): Omit<Table, "notes"> & Partial<Table>;
}

interface Sums {
  frames: number;
  lastIndex: number;
  readonly arrays: Record<string, { readonly total: Float64Array; readonly frames: Float64Array }>;
}

export function defineAverage<O extends Options, Settings, A extends Arrays>({
  needs,
  keepsLast = [],
  measure,
  table,
  ...declared
}: AverageDefinition<O, Settings, A>): Analysis {
  return defineAnalysis<O, Sums, Settings>({
    ...declared,
    start: () => ({ frames: 0, lastIndex: -1, arrays: {} }),
    accumulate(sums, snapshot, settings) {
      const measured = measure(snapshot, settings);
      if (!measured) return;
      for (const [name, values] of Object.entries(measured)) {
        if (!sums.arrays[name] || keepsLast.includes(name)) {
          sums.arrays[name] = { total: new Float64Array(values.length), frames: new Float64Array(values.length) };
        }
        const { total, frames } = sums.arrays[name];
        for (let k = 0; k < values.length; k++) {
          if (Number.isNaN(values[k])) continue;
          total[k] += values[k];
          frames[k] += 1;
        }
      }
      sums.frames += 1;
      sums.lastIndex = snapshot.index;
    },
    merge(a, b) {
      if (a.frames === 0 || b.frames === 0) return a.frames === 0 ? b : a;
      const later = a.lastIndex > b.lastIndex ? a : b;
      const arrays = addStates(a.arrays, b.arrays);
      for (const name of keepsLast) arrays[name] = later.arrays[name];
      return { frames: a.frames + b.frames, lastIndex: later.lastIndex, arrays };
    },
    finish({ frames, arrays }, settings, trajectory) {
      if (frames === 0) throw new NothingSelected(needs);
      const means = Object.entries(arrays).map(([name, sums]) => [name, ratios(sums.total, sums.frames)]);
      const finished = table(Object.fromEntries(means), settings, trajectory, frames);
      return { ...finished, notes: { "frames used": frames, ...finished.notes } };
    },
  });
}

// The profiles and fluxes that a run with RNEMD has left in its dump.
import { InputError, mean, type Row } from "@simpipe/core";
import { openTrajectory } from "@simpipe/io";
import { RowGatherer, type Rows } from "../rows.ts";

/** One stretch of outputTime. */
export interface Stretch {
  /** Of its end. */
  readonly time: number;
  readonly flux: Row;
  readonly bins: readonly Row[];
}

export interface Profiles {
  readonly file: string;
  /** "x", "y", "z" or "r". */
  readonly coordinate: string;
  readonly stretches: readonly Stretch[];
}

function byTime(rows: Rows): Map<number, Row[]> {
  const groups = new Map<number, Row[]>();
  for (const [k, time] of (rows.get("time") ?? []).entries()) {
    const group = groups.get(time) ?? [];
    group.push(Object.fromEntries([...rows].map(([name, column]) => [name, column[k]])));
    groups.set(time, group);
  }
  return groups;
}

/** Of the stretches that lie between the two times. */
export async function readProfiles(paths: readonly string[], from = -Infinity, to = Infinity): Promise<Profiles> {
  const gatherers = [new RowGatherer("rnemd"), new RowGatherer("rnemdFlux")];
  const { name: file, frames } = await openTrajectory(paths, {
    onRows(series) {
      for (const gatherer of gatherers) gatherer.addRows(series);
    },
  });
  let hasRnemd = false;
  for await (const frame of frames) {
    hasRnemd ||= frame.state?.rnemd !== undefined;
    for (const gatherer of gatherers) gatherer.addFrame(frame);
  }
  const [bins, fluxes] = gatherers.map((gatherer) => byTime(gatherer.rows()));
  const stretches = [...fluxes]
    .map(([time, [flux]]) => ({ time, flux, bins: bins.get(time) ?? [] }))
    .filter(({ time, flux }) => time - flux.duration >= from && time <= to);
  if (!hasRnemd && fluxes.size === 0) {
    throw new InputError(
      { file },
      "it holds no RNEMD profiles",
      "Give the .ndjson dump of a run with useRNEMD = true.",
    );
  }
  if (stretches.length < 2) {
    const problem = `it has ${stretches.length} profiles${fluxes.size > stretches.length ? " in that time" : ""}, and a fit needs two or more`;
    throw new InputError({ file }, problem, "Run for longer, or with a shorter RNEMD.outputTime.");
  }
  const changed = stretches.findLast(({ bins }) => bins.length !== stretches[stretches.length - 1].bins.length);
  if (changed) throw new InputError({ file }, "its number of bins changes", `Add --from ${changed.time}.`);
  const coordinate = ["x", "y", "z", "r"].find((name) => Number.isFinite(stretches[0].bins[0][name])) as string;
  return { file, coordinate, stretches };
}

/** Over the stretches in which the bin has a value. */
export function meanProfile({ stretches }: Profiles, measure: (bin: Row) => number): number[] {
  return stretches[0].bins.map((_, k) => mean(stretches.map(({ bins }) => measure(bins[k])).filter(Number.isFinite)));
}

// `simpipe stats --follow`: the table of a dump that is still being written.
import { existsSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { tell } from "@simpipe/cli";
import { type Frame, type Trajectory, UsageError } from "@simpipe/core";
import { followFile, isStream, openSource, readTrajectory, writerLives } from "@simpipe/io";
import { printNewRows, type Table, writeTable } from "@simpipe/tables";
import { RowGatherer } from "./rows.ts";
import { chosenRows, type StatsOptions, tableOfRows } from "./table.ts";

const POLL_MS = 200;
/** A file is written anew at most this often, and spends at most a fifth of the time on it. */
const REFRESH_MS = 1000;

async function appeared(path: string): Promise<void> {
  if (!existsSync(path)) tell(`Waiting for ${path}.`);
  while (!existsSync(path)) await sleep(POLL_MS);
}

/** It ends with the run: when its lock is gone and it has marked its last frame, or when it has died. */
async function openFollowed(
  path: string,
  gatherer: RowGatherer,
  hasEnded: () => boolean,
  signal: AbortSignal,
): Promise<Trajectory> {
  let hadWriter = false;
  const isOver = async (): Promise<boolean> => {
    if (signal.aborted) return true;
    const lives = await writerLives(path);
    hadWriter ||= lives === true;
    return lives === undefined ? hadWriter || hasEnded() : !lives;
  };
  if (path !== "-") await appeared(path);
  const source = await (path === "-" ? openSource(path) : followFile(path, isOver));
  return readTrajectory(source, { takesStatsAlone: true, onRows: (series) => gatherer.addRows(series) });
}

/** Prints each row as it comes, or keeps the file `output` up to date. Returns the whole table. */
export async function followStats(
  paths: readonly string[],
  output: string | undefined,
  options: StatsOptions,
): Promise<Table> {
  if (paths.length > 1) throw new UsageError("--follow watches one dump", "Name only the one that grows.");
  const gatherer = new RowGatherer(options.series);
  let last: Frame | undefined;
  let isRun = true;
  const stopper = new AbortController();
  const opened = await openFollowed(paths[0], gatherer, () => !isRun || last?.end !== undefined, stopper.signal);
  isRun = opened.header.run !== undefined;
  async function* noted(): AsyncGenerator<Frame> {
    for await (last of opened.frames) yield last;
  }
  const printer = output === undefined || isStream(output) ? printNewRows() : undefined;
  const publish = (table: Table): Promise<void> => printer?.(table) ?? writeTable(table, { path: output });
  let shown = 0;
  let isReading = true;
  const reading = gatherer.addAll({ ...opened, frames: noted() });
  const stop = (): void => {
    isReading = false;
  };
  reading.then(stop, stop);
  try {
    while (isReading) {
      const start = performance.now();
      if (gatherer.count > shown && gatherer.series.has(gatherer.name) && chosenRows(gatherer.rows(), options).length) {
        shown = gatherer.count;
        await publish(tableOfRows(gatherer, opened, options));
      }
      const pause = Math.max(printer ? POLL_MS : REFRESH_MS, 4 * (performance.now() - start));
      await Promise.race([reading, sleep(pause, undefined, { ref: false })]);
    }
  } finally {
    stopper.abort();
  }
  await reading;
  const table = tableOfRows(gatherer, opened, options);
  await publish(table);
  return table;
}

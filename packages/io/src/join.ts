// Several files as one trajectory.
import { statSync } from "node:fs";
import {
  type Frame,
  InputError,
  NO_OBJECTS,
  setWarningHandler,
  systemKey,
  type Trajectory,
  topologyAt,
  warn,
} from "@simpipe/core";
import { withElementMasses } from "./amend/elements.ts";
import { rescaling } from "./formats/rescaling.ts";
import { hasSamePositions } from "./frame-range.ts";

export interface Part extends Trajectory {
  /** Whether its times are counted from a start that need not be the true one. */
  clockMayRestart(): Promise<boolean>;
}

type Open = (path: string) => Promise<Part>;

interface Start {
  readonly path: string;
  readonly time: number;
  readonly unit: string | undefined;
}

/** Looks into a file. Any warning comes when it is read. */
export async function startOf(path: string, open: Open): Promise<Start> {
  const handler = setWarningHandler(() => {});
  try {
    const { header, frames } = await open(path);
    for await (const { time } of frames) return { path, time, unit: header.units.time };
    return { path, time: Infinity, unit: header.units.time };
  } finally {
    setWarningHandler(handler);
  }
}

export function isRegularFile(path: string): boolean {
  return path !== "-" && statSync(path, { throwIfNoEntry: false })?.isFile() === true;
}

/** The shell lists dump.1000 before dump.200. A pipe cannot be looked into, so with one the order stays as given. */
export async function inOrderOfTime(paths: readonly string[], open: Open): Promise<readonly string[]> {
  if (paths.length < 2 || !paths.every(isRegularFile)) return paths;
  const starts: Start[] = [];
  for (const path of paths) starts.push(await startOf(path, open));
  if (starts.some(({ unit }) => unit !== starts[0].unit)) return paths;
  const sorted = starts.toSorted((a, b) => a.time - b.time || 0).map(({ path }) => path);
  const moved = sorted.findIndex((path, k) => path !== paths[k]);
  if (moved >= 0) warn(`the files are read in order of time, so ${sorted[moved]} comes before ${paths[moved]}.`);
  return sorted;
}

/** LAMMPS's `dump name.%` writes a file for each rank: the same steps, and other atoms. */
function refuseRanks(file: string, start: Frame, earlierStart: Frame): void {
  const [ids, earlierIds] = [start.columns.id, earlierStart.columns.id];
  if (start.step !== earlierStart.step || !ids?.length || !earlierIds?.length) return;
  const known = new Set(earlierIds);
  if (ids.some((id) => known.has(id))) return;
  const problem = `it holds other atoms of step ${start.step} than the file before it, as the files of LAMMPS's ranks do`;
  throw new InputError({ file }, problem, "Dump without % in the name, or merge them with LAMMPS's rerun command.");
}

/** A dump may lack the masses that the file it was made from is given when it is read. */
function systemOf(part: Part, latest: Frame): string {
  const header = { ...part.header, topology: topologyAt(part.header.topology, latest) };
  return systemKey(withElementMasses({ ...part, header }).header.topology);
}

/** The frames of a later part, in the units of the first. */
async function* matchedTo(first: Part, next: Part, latest: Frame): AsyncGenerator<Frame> {
  if (systemOf(next, NO_OBJECTS) !== systemOf(first, latest)) {
    const problem = `it holds a different system than ${first.name}`;
    throw new InputError({ file: next.name }, problem, "Analyse the two files separately.");
  }
  const change = rescaling(next.header.units, first.header.units);
  const units = change?.units ?? next.header.units;
  for (const dimension of ["length", "time"]) {
    const [own = "no stated unit", wanted = "no stated unit"] = [units[dimension], first.header.units[dimension]];
    if (own !== wanted) warn(`${next.name}: its ${dimension} (${own}) is taken for that of ${first.name} (${wanted}).`);
  }
  const { atomTypes } = latest;
  for await (const stored of next.frames) {
    const frame = change ? change.frame(stored) : stored;
    yield atomTypes ? { atomTypes, ...frame } : frame;
  }
}

type Shift = Pick<Frame, "step" | "time">;
const NO_SHIFT: Shift = { step: 0, time: 0 };

/** Puts `start` one interval after `latest`, or on it if it is that frame again. */
function shiftToFollow(start: Frame, latest: Frame, before: Frame | undefined, isCounted: boolean): Shift {
  const isSharedFrame = !isCounted && hasSamePositions(start, latest);
  const after = (key: keyof Shift): number => {
    const interval = before ? latest[key] - before[key] : start[key] || 1;
    return latest[key] + (isSharedFrame ? 0 : interval) - start[key];
  };
  return { step: after("step"), time: after("time") };
}

export async function* joinedFrames(first: Part, later: readonly string[], open: Open): AsyncGenerator<Frame> {
  let latest = NO_OBJECTS;
  let before: Frame | undefined;
  let earlierStart: Frame | undefined;
  for (const path of [undefined, ...later]) {
    const part = path === undefined ? first : await open(path);
    let shift: Shift | undefined;
    for await (const frame of part === first ? first.frames : matchedTo(first, part, latest)) {
      if (!shift) {
        if (earlierStart) refuseRanks(part.name, frame, earlierStart);
        const isCounted = part.header.units.time === "frame";
        const restarts = frame.time === earlierStart?.time && (isCounted || (await part.clockMayRestart()));
        if (restarts && !isCounted)
          warn(`${part.name} starts at the same time as the file before, and is put after it.`);
        shift = restarts ? shiftToFollow(frame, latest, before, isCounted) : NO_SHIFT;
        earlierStart = frame;
      }
      const next =
        shift === NO_SHIFT ? frame : { ...frame, step: frame.step + shift.step, time: frame.time + shift.time };
      if (latest !== NO_OBJECTS && next.time > latest.time) before = latest;
      latest = next;
      yield latest;
    }
  }
}

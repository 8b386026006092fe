// The commands' own functions, cut down to the options that the library promises to keep, and checking those.
// Every writer takes what it writes, then the path, then its options.
import type { AnalyseOptions, Requests } from "@simpipe/analysis";
import { checkedOptions, type Frame, type Trajectory, UsageError } from "@simpipe/core";
import * as dump2png from "@simpipe/dump2png";
import * as dump2xyz from "@simpipe/dump2xyz";
import * as dynamicprops from "@simpipe/dynamicprops";
import * as engine from "@simpipe/engine";
import * as hydro from "@simpipe/hydro";
import * as io from "@simpipe/io";
import * as staticprops from "@simpipe/staticprops";
import type { Table } from "@simpipe/tables";
import * as tables from "@simpipe/tables";
import * as OPTIONS from "./options.ts";

/** A second pass would find no frames, and give an empty result. One that `next()` has begun may be carried on. */
function readOnce(trajectory: Trajectory): Trajectory {
  const frames = trajectory.frames[Symbol.asyncIterator]() as AsyncGenerator<Frame>;
  let isOver = false;
  const once: AsyncIterableIterator<Frame> = {
    async next() {
      const next = await frames.next();
      isOver ||= next.done === true;
      return next;
    },
    return(value) {
      isOver = true;
      return frames.return(value);
    },
    [Symbol.asyncIterator]() {
      if (!isOver) return once;
      throw new UsageError(`the frames of ${trajectory.name} have been read already`, "Open or simulate it again.");
    },
  };
  return { ...trajectory, frames: once };
}

/** Loads an input of any model, or a dump to continue. Reading the frames drives the run. */
export async function simulate(input: string, options: engine.SimulateOptions = {}): Promise<Trajectory> {
  return readOnce(await engine.simulate(input, checkedOptions(OPTIONS.SIMULATE, options, "simulate")));
}

/** Minimizes the energy of a molecular input or dump. The last frame is the result. */
export async function minimize(
  input: string,
  options: Omit<engine.SimulateOptions, "steps" | "plugins"> = {},
): Promise<Trajectory> {
  return readOnce(await engine.minimize(input, checkedOptions(OPTIONS.MINIMIZE, options, "minimize")));
}

/**
 * Programs look a frame's `type` up in the header's list. That list keeps its length and its entries, and an index beyond
 * them is answered by the frame's longer one.
 */
async function* withLateTypesInReach({ header, frames }: Trajectory): AsyncGenerator<Frame> {
  for await (const frame of frames) {
    if (frame.atomTypes) Object.setPrototypeOf(header.topology.atomTypes, frame.atomTypes);
    yield frame;
  }
}

/** Opens files ("-" is stdin) as one trajectory. Their formats are recognised by content. */
export async function openTrajectory(
  paths: string | readonly string[],
  options: io.ReadOptions = {},
): Promise<Trajectory> {
  const opened = await io.openTrajectory(paths, checkedOptions(io.READ_OPTIONS, options, "openTrajectory"));
  return readOnce(opened.header.typesMayGrow ? { ...opened, frames: withLateTypesInReach(opened) } : opened);
}

/** The frames in a range. Where two runs were joined, the frame that both hold is used once. */
export function withinRange(trajectory: Trajectory, range: io.FrameRange): Trajectory {
  return readOnce(io.withinRange(trajectory, checkedOptions(io.RANGE_OPTIONS, range, "withinRange")));
}

/** Runs analyses in one pass over a trajectory: `const { gofr } = await analyse(trajectory, { gofr: { sele1: "O*" } })`. */
export async function analyse<R extends Requests>(
  trajectory: Trajectory,
  requests: R,
  options: AnalyseOptions = {},
): Promise<Record<keyof R, Table>> {
  return staticprops.analyse(trajectory, requests, checkedOptions(OPTIONS.ANALYSE, options, "analyse"));
}

export interface CorrelateOptions
  extends Pick<
    dynamicprops.CorrelateOptions,
    | "selection"
    | "from"
    | "to"
    | "step"
    | "maxLag"
    | "memory"
    | "threads"
    | "sele2"
    | "tcorr"
    | "tsep"
    | "nstart"
    | "selectionMode"
  > {
  /** Of the Legendre polynomial. */
  readonly order?: number;
  /** The lags that a diffusion constant is taken from, as times. Absent: chosen from the data. */
  readonly fitFrom?: number;
  readonly fitTo?: number;
  /** In how many dimensions the objects diffuse. */
  readonly dimensions?: number;
  /** The correlation's other flags, by their names: `{ nzbins: 20, "remove-drift": true }`. */
  readonly settings?: Readonly<Record<string, string | number | boolean>>;
}

/** A time correlation by its flag's name, such as "rcorr", as the table that `dynamicprops` writes. */
export async function correlate(trajectory: Trajectory, name: string, options: CorrelateOptions = {}): Promise<Table> {
  const { order, dimensions, fitFrom, fitTo, settings, ...common } = checkedOptions(
    OPTIONS.CORRELATE,
    options,
    "correlate",
  );
  const correlation = dynamicprops.findCorrelation(name);
  const given = Object.entries({ order, dimensions, "fit-from": fitFrom, "fit-to": fitTo });
  const own = Object.fromEntries(given.filter(([flag]) => flag in correlation.options));
  return dynamicprops.correlate(trajectory, correlation, { ...common, own: { ...own, ...settings } });
}

/** A trajectory's stats, or another of its series. The notes give the mean of each plotted column, with its error. */
export async function statsTable(trajectory: Trajectory, options: engine.StatsOptions = {}): Promise<Table> {
  return engine.statsTable(trajectory, checkedOptions(OPTIONS.STATS, options, "statsTable"));
}

/** A body's tensors of resistance and diffusion. */
export async function hydroProperties(body: hydro.Body, options: hydro.HydroOptions = {}): Promise<io.HydroProperties> {
  // What `readBodies` returns may be passed on whole, for its viscosity and temperature.
  const { bodies: _, ...rest } = options as hydro.HydroOptions & { bodies?: unknown };
  return hydro.hydroProperties(body, checkedOptions(OPTIONS.HYDRO, rest, "hydroProperties"));
}

/** In the format of the path's extension: .csv, .tsv, .json, .ndjson, .png or .svg. "-" is CSV on stdout. */
export function writeTable(table: Table, path: string): Promise<void> {
  return tables.writeTable(table, { path });
}

/** All frames, in the format of the path's extension, as `simpipe convert --force` does. "-" is a dump on stdout. */
export async function writeTrajectory(
  trajectory: Trajectory,
  path: string,
  options: io.WriteOptions = {},
): Promise<void> {
  return io.saveTrajectory(trajectory, path, {
    ...checkedOptions(OPTIONS.WRITE, options, "writeTrajectory"),
    force: true,
  });
}

export type SiteFileOptions = Omit<dump2xyz.ConversionOptions, "openmdLayout" | "reopen">;

const ownVisitors = new Set<Visitor>();

/** For a molecular viewer, as `dump2xyz` does. "-" is extended XYZ on stdout. */
export async function writeSiteFile(
  trajectory: Trajectory,
  path: string,
  options: SiteFileOptions = {},
): Promise<void> {
  const declared = OPTIONS.siteFileOptions();
  // A program's own visitor may read options that only it knows.
  const checkable = Object.entries(options).filter(([name]) => ownVisitors.size === 0 || name in declared);
  const checked = checkedOptions(declared, Object.fromEntries(checkable), "writeSiteFile");
  return dump2xyz.writeSiteFile(trajectory, { ...options, ...checked, output: path });
}

export type Visitor = Omit<dump2xyz.Visitor, "flags">;

/** Adds a visitor to every later `writeSiteFile`. Returns a function that takes it out again. */
export function registerVisitor(visitor: Visitor): () => void {
  const unregister = dump2xyz.registerVisitor(visitor);
  ownVisitors.add(visitor);
  return () => {
    ownVisitors.delete(visitor);
    unregister();
  };
}

export type PictureOptions = Omit<dump2png.PictureOptions, "output" | "reopen" | "onProgress">;

/** A still, a film or a numbered series, as `dump2png` draws them. Returns the number of frames drawn. */
export async function writePictures(
  trajectory: Trajectory,
  path: string,
  options: PictureOptions = {},
): Promise<number> {
  const checked = checkedOptions(OPTIONS.PICTURES, options, "writePictures");
  const viewOptions = checkedOptions(OPTIONS.VIEW, checked.viewOptions ?? {}, "viewOptions");
  return dump2png.writePictures(trajectory, { ...checked, viewOptions, output: path });
}

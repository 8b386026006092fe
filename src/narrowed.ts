// The commands' own functions, cut down to the options that the library promises to keep.
// Every writer takes what it writes, then the path, then its options.
import type { Table, Trajectory } from "@simpipe/core";
import * as dump2png from "@simpipe/dump2png";
import * as dump2xyz from "@simpipe/dump2xyz";
import * as dynamicprops from "@simpipe/dynamicprops";
import * as io from "@simpipe/io";

export type CorrelateOptions = Pick<
  dynamicprops.CorrelateOptions,
  "selection" | "from" | "to" | "step" | "order" | "maxLag" | "dimensions" | "fitFrom" | "fitTo" | "memory" | "threads"
>;

/** A time correlation by its flag's name, such as "rcorr", as the table that `dynamicprops` writes. */
export function correlate(trajectory: Trajectory, name: string, options: CorrelateOptions = {}): Promise<Table> {
  return dynamicprops.correlate(trajectory, name, options);
}

/** In the format of the path's extension: .csv, .tsv, .json, .ndjson, .png or .svg. "-" is CSV on stdout. */
export function writeTable(table: Table, path: string): Promise<void> {
  return io.writeTable(table, { path });
}

/** All frames, in the format of the path's extension, as `simpipe convert` does. "-" is a dump on stdout. */
export function writeTrajectory(trajectory: Trajectory, path: string, options: io.WriteOptions = {}): Promise<void> {
  return io.saveTrajectory(trajectory, path, options);
}

export type SiteFileOptions = Omit<dump2xyz.ConversionOptions, "openmdLayout" | "reopen">;

/** For a molecular viewer, as `dump2xyz` does. "-" is extended XYZ on stdout. */
export function writeSiteFile(trajectory: Trajectory, path: string, options: SiteFileOptions = {}): Promise<void> {
  return dump2xyz.writeSiteFile(trajectory, { ...options, output: path });
}

export type Visitor = Omit<dump2xyz.Visitor, "flags">;

/** Adds a visitor to every later `writeSiteFile`. Returns a function that takes it out again. */
export function registerVisitor(visitor: Visitor): () => void {
  return dump2xyz.registerVisitor(visitor);
}

export type PictureOptions = Omit<dump2png.PictureOptions, "output" | "reopen" | "onProgress">;

/** A still, a film or a numbered series, as `dump2png` draws them. Returns the number of frames drawn. */
export function writePictures(trajectory: Trajectory, path: string, options: PictureOptions = {}): Promise<number> {
  return dump2png.writePictures(trajectory, { ...options, output: path });
}

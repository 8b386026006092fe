import type { Frame, Header, Series, Trajectory } from "@simpipe/core";
import { option } from "@simpipe/core";
import type { ByteSink } from "../bytes/sink.ts";
import type { ByteSource } from "../bytes/source.ts";
import type { Encoding } from "./dump/packing.ts";
import type { SitesHeader, SiteWriter } from "./sites.ts";

export interface ReadOptions {
  /** The time per step, for a format that stores only step numbers. */
  readonly timestep?: number;
  /** A file that names the atoms, for a format that does not. */
  readonly topology?: string;
}

export const READ_OPTIONS = {
  timestep: option.number("Time per step (fs), for formats that store only steps", { bounds: { positive: true } }),
  topology: option.text("File that names the atoms of a DCD trajectory"),
} as const;

export interface RowOptions {
  /** Takes the rows that a dump stores ahead of their frame, which otherwise gather in memory to join it. */
  onRows?(series: Series): void | Promise<void>;
}

export interface WriteOptions {
  readonly encoding?: Encoding;
}

export interface FrameWriter {
  write(frame: Frame): Promise<void>;
  /** Rows that belong to the next frame. Absent: the format holds none. */
  writeRows?(series: Series): Promise<void>;
  /** Closes the sink too. */
  close(): Promise<void>;
}

export interface ReadContext extends ReadOptions, RowOptions {
  /** Reads a file of any format, such as the one that names a trajectory's atoms. */
  readOther(source: ByteSource): Promise<Trajectory>;
}

/** What a file may hold besides positions. */
export const CONTENTS = [
  "many frames",
  "box",
  "time",
  "type names",
  "late types",
  "molecules",
  "residues",
  "bonds",
  "velocities",
  "orientations",
  "lattice",
  "stats",
] as const;
export type Content = (typeof CONTENTS)[number];

/** A format declares what it can do, and joins the list in registry.ts. */
export interface Format {
  readonly name: string;
  readonly summary: string;
  /** They pick the format for writing. Reading goes by content. */
  readonly extensions: readonly string[];
  /** What survives writing it, or for one that is only read, what comes from reading it. */
  readonly carries: readonly Content[];
  /** Those extensions, of its own or not, under which users keep inputs. No output replaces such a file unasked. */
  readonly inputExtensions?: readonly string[];
  /** For a format of points in the lab frame, which dump2xyz can write too. It then needs no `write`. */
  writeSites?(sink: ByteSink, header: SitesHeader): SiteWriter;
  recognises?(head: Buffer): boolean;
  read?(source: ByteSource, options: ReadContext): Promise<Trajectory>;
  write?(
    sink: ByteSink,
    header: Header,
    options: WriteOptions & { readonly converted?: boolean },
  ): Promise<FrameWriter>;
}

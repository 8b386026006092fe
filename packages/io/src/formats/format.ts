import type { Frame, Header, Series, Trajectory, Units } from "@simpipe/core";
import { option } from "@simpipe/core";
import type { ByteSink } from "../bytes/sink.ts";
import type { ByteSource } from "../bytes/source.ts";
import type { Encoding } from "./dump/packing.ts";
import { UNIT_STYLES } from "./lammps/units.ts";
import type { SitesHeader, SiteWriter } from "./sites.ts";

export interface ReadOptions {
  /** The time per step, for a format that stores only step numbers. */
  readonly timestep?: number;
  /** A file that names the atoms, in place of any names that the trajectory has. */
  readonly topology?: string;
  /** "A", "A,B,C" or "A,B,C,α,β,γ", for a file without a box. */
  readonly box?: string;
  /** A LAMMPS unit style, for a file that does not state its own. */
  readonly units?: string;
  /** Elements by type, as in "1=O,2=H". */
  readonly elements?: string;
}

export const READ_OPTIONS = {
  timestep: option.number("Time per step (fs), for formats that store only steps", { bounds: { positive: true } }),
  topology: option.text("Take names, masses, charges, residues and bonds from this file"),
  box: option.text("A[,B,C[,α,β,γ]]: the box of a file that has none"),
  units: option.choice("LAMMPS's unit style, for a file that does not state it", [...UNIT_STYLES.keys()]),
  elements: option.text("Elements by type, as in 1=O,2=H"),
} as const;

export interface RowOptions {
  /** False: the caller has a topology of its own, so an element that a name leaves in doubt gets no warning. */
  readonly needsElements?: boolean;
  /** False lets a file of velocities alone be read. Its positions are then NaN. */
  readonly needsPositions?: boolean;
  /** True lets a file be read that holds stats and no objects. */
  readonly takesStatsAlone?: boolean;
  /** Takes the rows that a dump stores ahead of their frame, which otherwise gather in memory to join it. */
  onRows?(series: Series): void | Promise<void>;
  /** Takes each header of a dump as it is reached. A run that was continued has several. */
  onHeader?(header: Header): void;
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
  "charges",
  "velocities",
  "forces",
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
  /** What it carries in general, but not in the form that this frame has it in. */
  loses?(header: Header, frame: Frame): string[];
  /** Those extensions, of its own or not, under which users keep inputs. No output replaces such a file unasked. */
  readonly inputExtensions?: readonly string[];
  /** Whether numbers in these units are written as they are. Otherwise the writer is given Å, fs and kcal/mol. */
  keepsUnits?(units: Units): boolean;
  /** The dimensions for which a written file can name a unit that cannot be converted, such as σ or the step. */
  readonly statesUnits?: readonly ("length" | "time")[];
  /** Its writer refuses units that cannot be converted, where others warn. */
  readonly needsUnits?: boolean;
  /** Its readers take positions to be continuous in time, and it cannot tell them otherwise. */
  readonly needsUnwrapped?: boolean;
  /** Å is only the custom: LAMMPS writes it in the run's own units. */
  readonly assumesLength?: boolean;
  /** Its times follow from a first step, which programs often write alike in every part of a run. */
  readonly clockMayRestart?: boolean;
  /** Its reader uses `topology` itself, though the format has names. */
  readonly readsTopology?: boolean;
  /** For a format of points in the lab frame, which dump2xyz can write too. It then needs no `write`. */
  writeSites?(sink: ByteSink, header: SitesHeader): SiteWriter | Promise<SiteWriter>;
  recognises?(head: Buffer): boolean;
  read?(source: ByteSource, options: ReadContext): Promise<Trajectory>;
  write?(
    sink: ByteSink,
    header: Header,
    options: WriteOptions & { readonly converted?: boolean },
  ): Promise<FrameWriter>;
}

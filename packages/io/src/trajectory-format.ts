import type { Frame, Header, Trajectory } from "@simpipe/core";
import type { ByteSink } from "./bytes/sink.ts";
import type { ByteSource } from "./bytes/source.ts";
import type { Encoding } from "./dump/packing.ts";

export interface ReadOptions {
  /** The time per step, for a format that stores only step numbers. */
  readonly timestep?: number;
  /** A file that names the atoms, for a format that does not. */
  readonly topology?: string;
}

export interface WriteOptions {
  readonly encoding?: Encoding;
}

export interface FrameWriter {
  write(frame: Frame): Promise<void>;
  /** Closes the sink too. */
  close(): Promise<void>;
}

/** A format declares what it can do and joins the list in trajectory-formats.ts. */
export interface TrajectoryFormat {
  readonly name: string;
  readonly summary: string;
  /** They pick the format for writing. Reading goes by content. */
  readonly extensions: readonly string[];
  recognises?(head: Buffer): boolean;
  read?(source: ByteSource, options: ReadOptions): Promise<Trajectory>;
  write?(sink: ByteSink, header: Header, options: WriteOptions): Promise<FrameWriter>;
}

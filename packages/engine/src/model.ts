import type { BackendName, Communicator, Precision } from "@simpipe/compute";
import type { Frame, Header, Options, SeriesBuffer, Summary } from "@simpipe/core";
import type { Companions } from "./companions.ts";
import type { Assignment } from "./settings.ts";

export type { BackendName, Precision };

/** What the engine hands a model when it starts or continues. */
export interface ModelOptions {
  /** From `--set`. They win over the input file, and over the settings of a continued run. */
  readonly overrides: readonly Assignment[];
  /** From `--topology`, `--coordinates` and the like. A continued run has none. */
  readonly companions?: Companions;
  readonly precision: Precision;
  /** Of generated kernels. Absent: the default. */
  readonly backend?: BackendName;
  /** Absent: the model chooses, up to `cores`, by the size of the work. */
  readonly threads?: number;
  readonly cores: number;
  /** Paths of modules from `--plugin`. */
  readonly plugins: readonly string[];
  /** From `--steps`. A model then needs no length of run from its input. */
  readonly steps?: number;
  /** From `simpipe minimize`. */
  readonly minimize?: boolean;
  readonly world: Communicator;
}

/** A model in motion. Under MPI every rank holds one and makes the same calls; only rank 0's frames are written. */
export interface Simulation {
  readonly header: Header;
  readonly threads: number;
  /** Steps since the input's state. It goes on counting in a continued run. */
  readonly step: number;
  /** Where the input asks the run to end. */
  readonly lastStep: number;
  /** A frame is written at each multiple of this. */
  readonly frameInterval: number;
  /** The rows for the next frame. The engine takes them ahead of it when they grow many. */
  readonly series?: SeriesBuffer;
  /** Its main settings in a few words each, for the log of a batch job. */
  readonly description: readonly string[];
  /** A stop rule has ended the run before its last step. */
  readonly stopped?: boolean;
  /**
   * Takes `steps` steps, or fewer if a stop rule fires. The engine picks `steps` by the clock, so the outcome must not
   * depend on how a stretch is cut into calls. Throws a RunError when the run blows up.
   */
  advance(steps: number): void;
  /**
   * The present state, with the `series` and `events` gathered since the last call. The arrays are the caller's.
   * Asking must not change what follows, and `resume` must go on from any frame bit for bit.
   */
  frame(): Frame;
  /** The results of the whole run so far, also from before it was continued. */
  summary?(): Summary;
  /** Called once, when the run has reached its end. */
  finish?(): void;
  /** Releases threads and other resources. */
  close(): void;
}

export interface Model {
  /** Those that this input takes, for their units. */
  keywords?(path: string): Options;
  start(path: string, options: ModelOptions): Promise<Simulation>;
  resume(header: Header, frame: Frame, options: ModelOptions): Promise<Simulation>;
}

/** A line of the registry. The model's code loads only when it is used. */
export interface ModelEntry {
  readonly name: string;
  readonly summary: string;
  readonly extensions: readonly string[];
  /** It takes `ModelOptions.backend`. */
  readonly generatesKernels?: boolean;
  /** How its inputs start, for one that comes through a pipe. */
  readonly looksLike: RegExp;
  /** The keywords that move the end of a run, and so replace the --steps that a dump remembers. */
  readonly endKeys: RegExp;
  /** Whether it spreads over MPI ranks. */
  readonly distributed?: boolean;
  readonly takesPlugins?: boolean;
  readonly takesCompanions?: boolean;
  readonly minimizes?: boolean;
  load(): Promise<Model>;
}

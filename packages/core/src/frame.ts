import { type Box, latticeVectors } from "./box.ts";
import type { Column } from "./column.ts";
import { RunError } from "./errors.ts";
import { packedCount } from "./packed-positions.ts";
import type { AtomType, Topology } from "./topology.ts";
import { add, scale, type Vec3, ZERO } from "./vector.ts";

export type { Column };

/** JSON, in which a typed array may stand anywhere. The dump stores it exactly, in every encoding. */
export type Data = null | boolean | number | string | Column | readonly Data[] | DataObject;
export interface DataObject {
  readonly [key: string]: Data | undefined;
}

/** What holds for a whole trajectory. It does not change once it is read. */
export interface Header {
  /** "md", "actin", "network" or "potts". Trajectories of other programs are "md". */
  readonly model: string;
  /** The unit of each dimension (`length`, `time`…), and of any stat or column by its name. Unknown ones are absent. */
  readonly units: Readonly<Record<string, string>>;
  readonly topology: Topology;
  /** The source names types row by row, so a later frame may bring more: see `Frame.atomTypes`. */
  readonly typesMayGrow?: boolean;
  /** All that continuing the run needs, besides its last frame. Its layout belongs to the model. */
  readonly settings: DataObject;
  /** Along which lattice vectors the box repeats. Absent: all three, where there is a box. */
  readonly periodic?: readonly [boolean, boolean, boolean];
  /** The format stores positions wrapped into the box, without image flags. */
  readonly wrapped?: boolean;
  /** 2 for a model that lies in the x-y plane. */
  readonly dimensions?: 2 | 3;
  /** Present when `simpipe run` wrote the dump. Its last frame then has `end`. */
  readonly run?: RunRecord;
}

/** How a run was made, and what was asked of it beyond its input. */
export interface RunRecord {
  readonly version: string;
  readonly precision: "double" | "mixed";
  /** Of a model that generates kernels. */
  readonly backend?: "native" | "wasm";
  readonly threads: number;
  /** Of the dump's columns. Absent: f64. */
  readonly encoding?: "f64" | "f32" | "text";
  /** Where --steps ends the run. */
  readonly lastStep?: number;
  /** What the first of the dump's runs started from: a digest of its input, its step, and its --set by key. */
  readonly job?: {
    readonly input: string;
    readonly firstStep: number;
    readonly set?: Readonly<Record<string, string>>;
  };
  /** The file is a conversion of a run's dump, and can be made again. */
  readonly converted?: boolean;
}

/** Tables by name. Each is columns of equal length, with `time` among them. */
export type Series = Readonly<Record<string, Readonly<Record<string, readonly number[]>>>>;

/** Something that happened between frames, such as a change of parameter or the breaking of symmetry. */
export interface FrameEvent extends DataObject {
  readonly kind: string;
  readonly step: number;
}

export interface Frame {
  readonly step: number;
  readonly time: number;
  readonly box: Box | null;
  /** The corner that the lattice vectors start from. Absent: the box is centred on the origin. */
  readonly origin?: Vec3;
  readonly stats: Readonly<Record<string, number>>;
  /**
   * `position` (3 values an object), and as the model has them `velocity`, `quaternion`, `angularMomentum` (body frame),
   * `force`, `torque`, `id`, `type`, `molecule`, `links` (pairs of indices), `lattice` and more.
   * Real columns are read back as Float64Array, unless they were stored in f32.
   */
  readonly columns: Readonly<Record<string, Column>>;
  /** The header's atom types and those that have come since, in every frame from the first that brings one. */
  readonly atomTypes?: readonly AtomType[];
  /**
   * Rows reported since the frame before, up to and including this step. `series.stats` holds the stats at a finer
   * interval than the frames.
   */
  readonly series?: Series;
  readonly events?: readonly FrameEvent[];
  /** What continuing needs besides the columns: thermostat, random numbers. Its layout belongs to the model. */
  readonly state?: DataObject;
  /** Marks the last frame of a run, so that a reader can tell a whole dump from one whose producer failed. */
  readonly end?: "finished" | "interrupted";
  /** The run stopped between two of its regular frames, and wrote this one to go on from. */
  readonly offSchedule?: boolean;
  /** The results of the whole run, on its last frame. */
  readonly summary?: Summary;
}

export type Summary = Readonly<Record<string, number | string | boolean | null>>;

/** Frames can be read once, in order. Their arrays stay valid and may be shared, so do not change them. */
export interface Trajectory {
  /** For messages: the path, or "stdin". */
  readonly name: string;
  readonly header: Header;
  readonly frames: AsyncIterable<Frame>;
}

/** Whether a run began or ended at this frame, which then need not keep the interval of the others. */
export function isStop({ end, offSchedule }: Frame): boolean {
  return end !== undefined || offSchedule === true;
}

export function objectCount(frame: Frame): number {
  return packedCount(frame.columns) ?? (frame.columns.position?.length ?? 0) / 3;
}

/** The header's topology, with any types that have come by this frame. */
export function topologyAt(topology: Topology, { atomTypes }: Pick<Frame, "atomTypes">): Topology {
  return atomTypes ? { ...topology, atomTypes } : topology;
}

/** Whether a separation should be taken to its nearest image along each lattice vector. */
export function periodicAxes(header: Header, frame: Frame): readonly [boolean, boolean, boolean] {
  return frame.box ? (header.periodic ?? [true, true, true]) : [false, false, false];
}

/** The corner that the lattice vectors start from. Without a box, the origin. */
export function boxOrigin({ box, origin }: Pick<Frame, "box" | "origin">): Vec3 {
  return origin ?? (box ? scale(latticeVectors(box).reduce(add), -0.5) : ZERO);
}

/** Without a box, the origin. */
export function boxCentre({ box, origin }: Pick<Frame, "box" | "origin">): Vec3 {
  return box && origin ? add(origin, scale(latticeVectors(box).reduce(add), 0.5)) : ZERO;
}

/** The column itself if it is in f64, and otherwise a copy. */
export function asFloat64(column: Column): Float64Array {
  return column instanceof Float64Array ? column : Float64Array.from(column);
}

/** A column in f64, which the frame must have. */
export function requireColumn(frame: Frame, name: string): Float64Array {
  const column = frame.columns[name];
  if (column) return asFloat64(column);
  throw new RunError(
    `the frame at step ${frame.step} has no "${name}" column`,
    `It has: ${Object.keys(frame.columns).join(", ")}. Use a trajectory that stores ${name}.`,
  );
}

/** Stands in for a frame where only the topology counts. */
export const NO_OBJECTS: Frame = { step: 0, time: 0, box: null, stats: {}, columns: {} };

/** Whether two columns hold the same numbers in the same type. */
export function isSameColumn(a: Column | undefined, b: Column | undefined): boolean {
  if (a === b || !a || !b) return a === b;
  if (a.constructor !== b.constructor || a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) {
    if (a[i] !== b[i] && !Object.is(a[i], b[i])) return false;
  }
  return true;
}

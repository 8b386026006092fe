import type { Segment } from "./segment.ts";

/** An object's values in `length` consecutive frames. */
export interface Run {
  readonly firstFrame: number;
  readonly length: number;
  readonly segment: Segment;
  readonly at: number;
}

/** All that is known of one object, in order of time. */
export interface Track {
  readonly group: number;
  readonly runs: readonly Run[];
}

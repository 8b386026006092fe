import { ScratchFile } from "@simpipe/io";
import { HeldFrames } from "./held-frames.ts";
import { Segment } from "./segment.ts";
import { type Roster, RUN_HEADER, RunField, SegmentBuilder } from "./segment-builder.ts";
import type { Run, Track } from "./track.ts";

/** A segment this large (in values), or of this many frames, is long enough for its runs to be read efficiently. */
const SEGMENT_VALUES = 1 << 20;
const SEGMENT_FRAMES = 32;
const LARGEST_SEGMENT = 1 << 27;
/** A smaller frame weighs mostly its bookkeeping, so it is copied and not held. */
const SMALLEST_HELD_FRAME = 1024;
const SMALLEST_WINDOW = 512;
const LARGEST_WINDOW = 1 << 17;

interface Cursor {
  readonly segment: Segment;
  at: number;
  /** Of the run that starts at `at`. Infinity at the end. */
  key: number;
}

/** Takes the runs of the lowest key from all the segments. */
function nextTrack(cursors: readonly Cursor[], width: number): Track | undefined {
  let key = Infinity;
  for (const cursor of cursors) key = Math.min(key, cursor.key);
  if (key === Infinity) return undefined;
  const runs: Run[] = [];
  let group = 0;
  for (const cursor of cursors) {
    for (const { segment } = cursor; cursor.key === key; ) {
      if (runs.length === 0) group = segment.valueAt(cursor.at + RunField.group);
      const firstFrame = segment.valueAt(cursor.at + RunField.firstFrame) | 0;
      const length = segment.valueAt(cursor.at + RunField.length) | 0;
      runs.push({ firstFrame, length, segment, at: cursor.at + RUN_HEADER });
      cursor.at += RUN_HEADER + width * length;
      cursor.key = cursor.at < segment.length ? segment.valueAt(cursor.at) : Infinity;
    }
  }
  return { group, runs };
}

/**
 * Turns frames into tracks within a budget, as an external sort does: stretches of frames are rearranged by object,
 * kept in memory while they fit and in a temporary file after that, and merged as they are read. While the objects
 * stay the same and all fits, the frames are simply held.
 */
export class Store {
  private readonly width: number;
  /** In values. A half is for segments, and an eighth each for building one, writing it and reading them. */
  private readonly budget: number;
  private readonly segments: Segment[] = [];
  private held: HeldFrames | undefined;
  private builder: SegmentBuilder | undefined;
  private kept = 0;
  private file: ScratchFile | undefined;
  private outgoing = new Float64Array(0);

  constructor(width: number, bytes: number) {
    this.width = width;
    this.budget = bytes / 8;
  }

  /** Frames come in order from 0, with none left out. `values` is the store's from now on. */
  add(frame: number, roster: Roster, values: Float64Array): void {
    if (frame === 0 && values.length >= SMALLEST_HELD_FRAME) this.held = new HeldFrames(this.width, roster);
    const { held } = this;
    // A quarter of the budget, since the frames may yet have to be copied.
    if (held?.roster === roster && (frame + 1) * values.length <= this.budget / 4) {
      held.frames.push(values);
      return;
    }
    this.held = undefined;
    if (held) for (const [earlier, theirs] of held.frames.entries()) this.stage(earlier, held.roster, theirs);
    this.stage(frame, roster, values);
  }

  private stage(frame: number, roster: Roster, values: Float64Array): void {
    const wanted = Math.max(SEGMENT_VALUES, SEGMENT_FRAMES * values.length);
    this.builder ??= new SegmentBuilder(this.width, Math.floor(Math.min(wanted, LARGEST_SEGMENT, this.budget / 8)));
    if (!this.builder.hasRoomFor(values.length)) this.endSegment(this.builder);
    this.builder.add(frame, roster, values);
  }

  /** In order of key. Ends the adding. */
  *tracks(): Generator<Track> {
    if (this.held) return yield* this.held.tracks();
    if (this.builder?.length) this.endSegment(this.builder);
    this.builder = undefined;
    this.outgoing = new Float64Array(0);
    const cursors = this.segments.map((segment) => ({ segment, at: 0, key: segment.valueAt(0) }));
    for (let track = nextTrack(cursors, this.width); track; track = nextTrack(cursors, this.width)) yield track;
  }

  close(): void {
    this.file?.close();
  }

  private endSegment(builder: SegmentBuilder): void {
    const { length } = builder;
    if (this.kept + length <= this.budget / 2) {
      const values = new Float64Array(length);
      builder.finish(values);
      this.kept += length;
      this.segments.push(new Segment(length, values));
      return;
    }
    if (this.outgoing.length < length) this.outgoing = new Float64Array(length);
    builder.finish(this.outgoing);
    this.file ??= new ScratchFile();
    const { file } = this;
    const start = file.append(this.outgoing.subarray(0, length));
    const read = (window: Float64Array, first: number): void => file.read(window, start + 8 * first);
    this.segments.push(new Segment(length, { read, windowSize: () => this.windowSize() }));
  }

  private windowSize(): number {
    return Math.min(LARGEST_WINDOW, Math.max(SMALLEST_WINDOW, Math.floor(this.budget / 8 / this.segments.length)));
  }
}

// Which of an object's frames are time origins, and which may end a lag from them.
import type { Recipe } from "../recipe.ts";
import type { Run, Track } from "../store/track.ts";

/** Where frames differ in their parts, two tags follow each object's values: its bin as an origin, and as an end. */
export const TAGS = 2;
export const NO_BIN = -1;
/** As an end: from an origin in whichever bin. */
export const ANY_BIN = -2;

/** How tracks are read. */
export interface PairingRules extends Pick<Recipe, "restarts"> {
  /** Values for an object in a frame, with any tags. */
  readonly stride: number;
  readonly isTagged: boolean;
  /** Only every `every`-th frame, up to `last`, is an origin. */
  readonly origins?: { readonly every: number; readonly last: number };
}

/** Each frame of `earlier` is paired with each of `later` that is not before it. */
export interface Pairing {
  readonly group: number;
  readonly bin: number;
  /** All the frames of that life of the object. */
  readonly life: readonly Run[];
  readonly earlier: readonly Run[];
  readonly later: readonly Run[];
}

type FrameVisitor<T> = (values: Float64Array, at: number, frame: number) => T;

export function forEachFrame(runs: readonly Run[], stride: number, visit: FrameVisitor<void>): void {
  for (const { firstFrame, length, segment, at } of runs) {
    const first = segment.locate(at, stride * length);
    for (let k = 0; k < length; k++) visit(segment.values, first + stride * k, firstFrame + k);
  }
}

export function endOf(runs: readonly Run[]): number {
  const { firstFrame, length } = runs[runs.length - 1];
  return firstFrame + length;
}

/** The frames, sorted by the number that `partOf` gives each. Those of a negative one are dropped. */
function partition(runs: readonly Run[], stride: number, partOf: FrameVisitor<number>): Map<number, Run[]> {
  const parts = new Map<number, Run[]>();
  for (const run of runs) {
    let open = { ...run };
    let openPart = Number.NaN;
    forEachFrame([run], stride, (values, at, frame) => {
      const part = partOf(values, at, frame);
      if (part === openPart) open.length += 1;
      else if (part >= 0) {
        open = { firstFrame: frame, length: 1, segment: run.segment, at: run.at + stride * (frame - run.firstFrame) };
        if (!parts.has(part)) parts.set(part, []);
        parts.get(part)?.push(open);
      }
      openPart = part < 0 ? Number.NaN : part;
    });
  }
  return parts;
}

function livesOf(runs: readonly Run[], { restarts, stride }: PairingRules): Iterable<readonly Run[]> {
  if (!restarts) return [runs];
  let life = 0;
  let label = -1;
  let previous = runs[0].firstFrame - 1;
  const lives = partition(runs, stride, (values, at, frame) => {
    const hasNewLabel = restarts === "at new labels" && values[at] >= 0 && values[at] !== label;
    if (hasNewLabel) label = values[at];
    if (hasNewLabel || frame > previous + 1) life += 1;
    previous = frame;
    return life;
  });
  return lives.values();
}

export function* pairingsOf({ group, runs }: Track, rules: PairingRules): Generator<Pairing> {
  const { stride, isTagged, origins } = rules;
  const originBin: FrameVisitor<number> = (values, at, frame) => {
    if (origins && (frame % origins.every !== 0 || frame > origins.last)) return NO_BIN;
    return isTagged ? values[at + stride - TAGS] : 0;
  };
  for (const life of livesOf(runs, rules)) {
    if (!isTagged && !origins) {
      yield { group, bin: 0, life, earlier: life, later: life };
      continue;
    }
    // Part 0 holds the ends that serve any bin.
    const endPart: FrameVisitor<number> = (values, at) => {
      const bin = isTagged ? values[at + stride - 1] : ANY_BIN;
      return bin === NO_BIN ? -1 : Math.max(0, bin + 1);
    };
    const ends = partition(life, stride, endPart);
    for (const [bin, earlier] of partition(life, stride, originBin)) {
      yield { group, bin, life, earlier, later: ends.get(bin + 1) ?? ends.get(0) ?? [] };
    }
  }
}

// The course of a test: where the plate is, what it has felt, and when to stop.
import type { Summary } from "@simpipe/core";
import type { Reading } from "./mechanics.ts";
import type { Specimen } from "./network.ts";
import type { Settings } from "./settings.ts";

/** Steps between checks of the stop rules. */
export const STOP_INTERVAL = 100;
/** The specimen has failed when the force falls below this share of its peak. */
const FAILED_SHARE = 0.1;

/** A step, its time, and how far the plate has moved by then (µm). */
export type Moment = { readonly step: number; readonly time: number; readonly x: number; readonly y: number };

export const START: Moment = { step: 0, time: 0, x: 0, y: 0 };

/** Counted from `origin`, the last change of the velocity or the time step, so that nothing drifts. */
export function momentAt(step: number, origin: Moment, { TIME_STEP, vel_x, vel_y }: Settings): Moment {
  const elapsed = (step - origin.step) * TIME_STEP;
  return { step, time: origin.time + elapsed, x: origin.x + vel_x * elapsed, y: origin.y + vel_y * elapsed };
}

/** The stats of one step. `work` is that of the plate so far, in pN µm. */
export type Row = {
  readonly strain: number;
  readonly shearStrain: number;
  readonly plateForceX: number;
  readonly plateForceY: number;
  readonly links: number;
  readonly contourLength: number;
  readonly work: number;
};

/** What the summary and the stop rules need of the rows so far. */
export type History = {
  readonly firstForce: number;
  readonly last: Row;
  readonly peak: Row;
  /** The first row after the peak at which the force had collapsed. */
  readonly failure: Row | null;
};

function forceOf({ plateForceX, plateForceY }: Reading): number {
  return Math.hypot(plateForceX, plateForceY);
}

/** Adds a row. The work, −∫ F · dx, is summed by the trapezium rule. */
export function record(history: History | undefined, reading: Reading, { x, y }: Moment, height: number): History {
  const state = { strain: y / height, shearStrain: x / height, ...reading };
  if (!history) {
    const first = { ...state, work: 0 };
    return { firstForce: forceOf(first), last: first, peak: first, failure: null };
  }
  const { firstForce, last: previous, peak, failure } = history;
  const alongX = (state.plateForceX + previous.plateForceX) * (state.shearStrain - previous.shearStrain);
  const alongY = (state.plateForceY + previous.plateForceY) * (state.strain - previous.strain);
  const last = { ...state, work: previous.work - ((alongX + alongY) * height) / 2 };
  if (forceOf(last) > forceOf(peak)) return { firstForce, last, peak: last, failure: null };
  const hasCollapsed = forceOf(last) < FAILED_SHARE * forceOf(peak);
  return { firstForce, last, peak, failure: failure ?? (hasCollapsed ? last : null) };
}

/** The stop rule that holds, if any. `isSevered` is costly, so it is asked last. */
export function stopRule(
  { firstForce, last }: History,
  { linksMade }: Specimen,
  { stop_links, stop_force, stop_severed }: Settings,
  isSevered: () => boolean,
): string | undefined {
  if (last.links < stop_links * linksMade) return "few links are left";
  if (stop_force > 0 && forceOf(last) <= stop_force * firstForce) return "the plate force has fallen";
  return stop_severed && isSevered() ? "the specimen is in two" : undefined;
}

/** Toughness is the work up to failure over the starting area, or the work so far if the specimen still holds. */
export function summarize(history: History, { width, height }: Specimen, stoppedBy?: string): Summary {
  const { last, peak } = history;
  const failure = history.failure ?? (stoppedBy ? last : undefined);
  return {
    peakForce: forceOf(peak),
    strainAtPeak: peak.strain,
    strainAtFailure: failure?.strain ?? null,
    toughness: (failure ?? last).work / (width * height),
    linksLeft: last.links,
    stopRule: stoppedBy ?? null,
  };
}

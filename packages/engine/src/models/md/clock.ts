import { describePlace, warn } from "@simpipe/core";
import type { MdSettings } from "./keywords/index.ts";

/** An interval in steps that no run reaches. */
export const NEVER = Number.MAX_SAFE_INTEGER;

/** Time is counted from where dt was last set, and never summed, so that it gathers no rounding error. */
export type ClockOrigin = { readonly step: number; readonly time: number; readonly dt: number };

export class Clock {
  readonly origin: ClockOrigin;
  readonly dt: number;
  step: number;

  constructor(origin: ClockOrigin, step: number) {
    this.origin = origin;
    this.dt = origin.dt;
    this.step = step;
  }

  get time(): number {
    return this.origin.time + (this.step - this.origin.step) * this.dt;
  }

  /** The first step that is not before `time`. */
  stepAt(time: number): number {
    return this.origin.step + Math.ceil((time - this.origin.time) / this.dt - 1e-6);
  }

  isDue(interval: number): boolean {
    return this.step % interval === 0;
  }
}

type IntervalKeyword = "sampleTime" | "statusTime" | "thermalTime" | "resetTime" | "zconsTime" | "constraintTime";

/** In whole steps, or `fallback` if the keyword is not set. */
export function intervalOf(
  { values, places, place }: MdSettings,
  key: IntervalKeyword,
  dt: number,
  fallback = NEVER,
): number {
  const time = values[key];
  if (time === undefined) return fallback;
  const steps = Math.min(NEVER, Math.max(1, Math.round(time / dt)));
  if (time > dt && Math.abs(steps * dt - time) > 0.01 * time) {
    warn(`${describePlace(places[key] ?? place)}: ${key} is not a multiple of dt, and is taken as ${steps * dt} fs.`);
  }
  return steps;
}

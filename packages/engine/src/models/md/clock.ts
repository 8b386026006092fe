import { describePlace, type Option, warn } from "@simpipe/core";
import { placeOf, required, type Section, type Settings } from "./settings.ts";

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

/** The value of a keyword in whole steps, or `fallback` if it is not set. */
export function intervalOf<Key extends string>(
  settings: Section<Readonly<Record<NoInfer<Key>, Option<number | undefined>>>>,
  key: Key,
  dt: number,
  fallback = NEVER,
): number {
  const time = settings.values[key];
  if (time === undefined) return fallback;
  const steps = Math.min(NEVER, Math.max(1, Math.round(time / dt)));
  if (time > dt && Math.abs(steps * dt - time) > 0.01 * time) {
    warn(`${describePlace(placeOf(settings, key))}: ${key} is not a multiple of dt, and is taken as ${steps * dt} fs.`);
  }
  return steps;
}

/** When a run ends, and the steps between its frames and between the rows of its stats. */
export interface Schedule {
  readonly lastStep: number;
  readonly frame: number;
  readonly status: number;
}

/** `steps` is from --steps, with which runTime may be absent. */
export function scheduleOf(settings: Settings, clock: Clock, steps?: number): Schedule {
  const runTime =
    steps === undefined ? required(settings, "runTime", "a run without --steps") : settings.values.runTime;
  const lastStep = runTime === undefined ? NEVER : Math.min(NEVER, clock.stepAt(runTime));
  if (steps === undefined && clock.step === 0 && lastStep <= 0 && clock.time > 0) {
    warn(
      `${describePlace(placeOf(settings, "runTime"))}: the run starts at ${clock.time} fs, which is not before runTime.`,
    );
  }
  const frame = intervalOf(settings, "sampleTime", clock.dt, lastStep > 0 ? lastStep : NEVER);
  return { lastStep, frame, status: intervalOf(settings, "statusTime", clock.dt, frame) };
}

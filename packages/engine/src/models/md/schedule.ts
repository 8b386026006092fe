import { describePlace, warn } from "@simpipe/core";
import { type Clock, intervalOf, NEVER } from "./clock.ts";
import { type MdSettings, required } from "./keywords/index.ts";

/** When a run ends, and the steps between the things that it does on the way. */
export interface Schedule {
  readonly lastStep: number;
  readonly frame: number;
  readonly status: number;
  readonly zForces: number;
  readonly constraintForces: number;
  readonly thermal: number;
  readonly reset: number;
}

/** `steps` is from --steps, with which runTime may be absent. */
export function scheduleOf(settings: MdSettings, clock: Clock, steps?: number): Schedule {
  const { values, places, place } = settings;
  const { dt } = clock;
  const runTime = steps === undefined ? required(settings, "runTime", "a run without --steps") : values.runTime;
  const lastStep = runTime === undefined ? NEVER : Math.min(NEVER, clock.stepAt(runTime));
  if (steps === undefined && clock.step === 0 && lastStep <= 0 && clock.time > 0) {
    warn(`${describePlace(places.runTime ?? place)}: the run starts at ${clock.time} fs, which is not before runTime.`);
  }
  const frame = intervalOf(settings, "sampleTime", dt, lastStep > 0 ? lastStep : NEVER);
  const status = intervalOf(settings, "statusTime", dt, frame);
  return {
    lastStep,
    frame,
    status,
    zForces: settings.zConstraints.length ? intervalOf(settings, "zconsTime", dt, status) : NEVER,
    constraintForces: intervalOf(settings, "constraintTime", dt, status),
    thermal: values.tempSet ? intervalOf(settings, "thermalTime", dt) : NEVER,
    reset: intervalOf(settings, "resetTime", dt),
  };
}

// The temperature and the pressure that the baths aim at: constants, or ramps in time.
import { InputError, option } from "@simpipe/core";
import { type Corners, cornersOption, valueAt } from "../piecewise-linear.ts";
import { placeOf, required, type Settings } from "../settings.ts";

export const RAMP_KEYWORDS = {
  temperatureRamp: cornersOption("In place of targetTemp: times, each followed by the temperature then", "K"),
  repeatTemperatureRamp: option.switch("Start that ramp again at its last time"),
  pressureRamp: cornersOption("In place of targetPressure: times, each followed by the pressure then", "atm"),
  repeatPressureRamp: option.switch("Start that ramp again at its last time"),
} as const;

export const TARGET_PRESSURE = { targetPressure: option.number("The bath's pressure", { unit: "atm" }) } as const;

const RAMPS = {
  targetTemp: { key: "temperatureRamp", repeat: "repeatTemperatureRamp" },
  targetPressure: { key: "pressureRamp", repeat: "repeatPressureRamp" },
} as const;

/** Gives the present value, or that at another time in fs. */
export type Target = (time?: number) => number;

interface Ramp {
  /** Its keyword. */
  readonly key: "temperatureRamp" | "pressureRamp";
  readonly corners: Corners;
  /** In fs, if it repeats. */
  readonly period?: number;
  readonly target: Target;
}

export type TargetSettings = Settings<typeof RAMP_KEYWORDS & typeof TARGET_PRESSURE>;

export class Targets {
  /** Those that a bath follows, by the keyword that each replaces. */
  readonly ramps = new Map<keyof typeof RAMPS, Ramp>();
  /** In fs. It stands still during a step, and controls/ramps.ts then moves it on. */
  time: number;
  /** Something besides those ramps changes with `time`. */
  isFollowed = false;
  private readonly settings: TargetSettings;

  constructor(settings: TargetSettings, time: number) {
    this.settings = settings;
    this.time = time;
  }

  get hasTemperature(): boolean {
    return this.settings.values.temperatureRamp !== undefined || this.settings.values.targetTemp !== undefined;
  }

  get hasPressure(): boolean {
    return this.settings.values.pressureRamp !== undefined || this.settings.values.targetPressure !== undefined;
  }

  /** In K. `user`, such as "NVT", is for messages. */
  temperature(user: string, lowest: "zero" | "aboveZero" = "zero"): Target {
    const target = this.follow("targetTemp", user);
    const ramp = this.ramps.get("targetTemp");
    const coldest = ramp ? Math.min(...ramp.corners.values) : target();
    if (coldest > 0 || (coldest === 0 && lowest === "zero")) return target;
    const problem = ramp ? `temperatureRamp reaches ${coldest}` : "targetTemp is 0";
    const remedy = coldest < 0 ? "Give temperatures in K." : `${user} needs it above 0 K.`;
    throw new InputError(placeOf(this.settings, ramp?.key ?? "targetTemp"), problem, remedy);
  }

  /** In atm. */
  pressure(user: string): Target {
    return this.follow("targetPressure", user);
  }

  private follow(name: keyof typeof RAMPS, user: string): Target {
    const { key, repeat } = RAMPS[name];
    const corners = this.settings.values[key];
    if (!corners) {
      const constant = required(this.settings, name, user);
      return () => constant;
    }
    const period = this.settings.values[repeat] ? corners.times.at(-1) : undefined;
    const target = (time = this.time): number => valueAt(corners, period === undefined ? time : time % period);
    this.ramps.set(name, { key, corners, period, target });
    return target;
  }
}

// A trajectory states its own units, or none.
import { sizeOfUnit } from "@simpipe/core";
import type { Curves } from "./correlation.ts";

type Units = Curves["units"];

const LIGHT_CM_PER_S = 2.99792458e10;

export interface DiffusionUnit {
  readonly name: string;
  /** One of it in cm²/s. NaN where that is unknown. */
  readonly cm2PerS: number;
}

const centimetres = (unit: string): number => sizeOfUnit(unit) / sizeOfUnit("cm");
const seconds = (unit: string): number => sizeOfUnit(unit) / sizeOfUnit("s");

/** Of a product of two quantities. Undefined if either is unknown. */
export function productUnit(a: string | undefined, b: string | undefined): string | undefined {
  if (!a || !b) return undefined;
  const whole = (unit: string): string => (/[ /²³]/.test(unit) ? `(${unit})` : unit);
  return a === b ? `${whole(a)}²` : `${whole(a)} ${whole(b)}`;
}

export function squaredUnit(unit: string | undefined): string | undefined {
  return productUnit(unit, unit);
}

export function velocityUnit({ velocity, length, time }: Units): string | undefined {
  return velocity ?? (length && time && `${length}/${time}`);
}

export function einsteinUnit({ length = "length", time = "time" }: Units): DiffusionUnit {
  return { name: `${length}²/${time}`, cm2PerS: centimetres(length) ** 2 / seconds(time) };
}

/** Velocities need not be measured in the unit of time that frames are. */
export function greenKuboUnit(units: Units): DiffusionUnit {
  const { time = "time" } = units;
  const velocity = velocityUnit(units);
  if (!velocity) return { name: `velocity² ${time}`, cm2PerS: Number.NaN };
  const [length, per] = velocity.split("/");
  if (per === time) return einsteinUnit({ length, time });
  return { name: `(${velocity})² ${time}`, cm2PerS: (centimetres(length) / seconds(per)) ** 2 * seconds(time) };
}

/** Wavenumbers where the unit of time is a physical one. `factor` converts cycles per that unit. */
export function frequencyUnit({ time = "time" }: Units): { name: string; factor: number } {
  const factor = 1 / (seconds(time) * LIGHT_CM_PER_S);
  return factor > 0 ? { name: "cm⁻¹", factor } : { name: `1/${time}`, factor: 1 };
}

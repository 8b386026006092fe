import {
  derivative,
  type Expression,
  evaluate,
  formula,
  lift,
  maximum,
  minimum,
  minus,
  power,
  times,
} from "@simpipe/compute";
import type { Separation } from "../site-pair.ts";

/** How the non-bonded terms end. */
export interface Cutoff {
  /** In Å. */
  readonly radius: number;
  /** A value of cutoffMethod. */
  readonly method: string;
  readonly switchingRadius: number;
  readonly switchingFunction: "cubic" | "fifth_order_polynomial";
  /** If present, it ends the potentials of the distance alone, in place of `method`. */
  readonly modifier?: Modifier;
}

export const MODIFIERS = ["none", "potential_shift", "potential_switch", "force_switch"] as const;

export interface Modifier {
  readonly name: (typeof MODIFIERS)[number];
  /** In Å. Without a switch the two are equal. */
  readonly start: number;
  readonly end: number;
}

/** dv/dr, for v a function of the distance alone. */
export function radialSlope(v: Expression, { r, r2 }: Separation): Expression {
  return times(2, r, derivative(v, r2));
}

export function valueAt(v: Expression, { r2 }: Separation, distance: number): Expression {
  return lift(evaluate(v, [[r2, distance ** 2]]));
}

/** v(r) − v(r_c), and for a shifted force also − (r − r_c) v′(r_c). Other methods leave v as it is. */
export function shifted(v: Expression, separation: Separation, method: string, cutoff: number): Expression {
  if (method !== "shifted_potential" && method !== "shifted_force" && method !== "taylor_shifted") return v;
  const level = minus(v, valueAt(v, separation, cutoff));
  if (method === "shifted_potential") return level;
  return minus(level, times(minus(separation.r, cutoff), valueAt(radialSlope(v, separation), separation, cutoff)));
}

/** Falls from 1 at `inner` to 0 at `outer`, with no slope at either end. */
export function switchOf(
  r: Expression,
  inner: Expression,
  outer: Expression,
  shape: Cutoff["switchingFunction"],
): Expression {
  const t = minimum(1, maximum(0, formula("(r - inner) / (outer - inner)", { r, inner, outer })));
  return formula(shape === "cubic" ? "1 - t^2 * (3 - 2 * t)" : "1 - t^3 * (10 + t * (6 * t - 15))", { t });
}

export function cutoffSwitch({ r2 }: Separation, { radius, switchingRadius, switchingFunction }: Cutoff): Expression {
  if (switchingRadius >= radius) return lift(1);
  // Two atoms of one cutoff group have one centre, where the slope of the root is infinite.
  const r = power(maximum(1e-6, r2), 0.5);
  return switchOf(r, lift(switchingRadius), lift(radius), switchingFunction);
}

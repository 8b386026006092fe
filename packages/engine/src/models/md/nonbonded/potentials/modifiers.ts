// Ways to end a van der Waals potential that leave the electrostatic terms alone.
import { type Expression, lift, maximum, minus, over, plus, power, times, whenBelow } from "@simpipe/compute";
import type { Separation } from "../site-pair.ts";
import { type Cutoff, radialSlope, shifted, switchOf, valueAt } from "./truncation.ts";

/**
 * v + a t³ + b t⁴ − const, with t = max(0, r − r₁). The force is untouched within r₁, and it and its slope vanish at
 * r_c = r₁ + d, which takes a = (v″ − 3 v′/d)/3d and b = (2 v′/d − v″)/4d², of the derivatives there.
 */
function forceSwitched(v: Expression, separation: Separation, start: number, end: number): Expression {
  const d = end - start;
  const slope = radialSlope(v, separation);
  const first = valueAt(slope, separation, end);
  const second = valueAt(radialSlope(slope, separation), separation, end);
  const a = over(minus(second, times(3 / d, first)), 3 * d);
  const b = over(minus(times(2 / d, first), second), 4 * d * d);
  const t = maximum(0, minus(separation.r, start));
  return shifted(plus(v, times(a, power(t, 3)), times(b, power(t, 4))), separation, "shifted_potential", end);
}

/** The potential v of the distance, as it is within the cutoff. */
export function modified(v: Expression, separation: Separation, { method, radius, modifier }: Cutoff): Expression {
  if (!modifier) return shifted(v, separation, method, radius);
  const { name, start, end } = modifier;
  const forms = {
    none: () => v,
    potential_shift: () => shifted(v, separation, "shifted_potential", end),
    potential_switch: () => times(v, switchOf(separation.r, lift(start), lift(end), "fifth_order_polynomial")),
    force_switch: () => forceSwitched(v, separation, start, end),
  };
  return end < radius ? whenBelow(separation.r2, end ** 2, forms[name]()) : forms[name]();
}

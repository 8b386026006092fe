// The pair term φ(r) of two embedded atoms, as a spline.
import {
  type Expression,
  type Spline,
  splineExpression,
  splineThrough,
  splineValue,
  whenBelow,
} from "@simpipe/compute";
import { COULOMB_KCAL_A, type SiteParameters } from "@simpipe/core";
import type { NonbondedParameters } from "../../description.ts";
import type { Separation } from "../site-pair.ts";
import { type EamElement, eamElement, tabulate, zhouPair, zhouRange } from "./eam-functions.ts";

type Radial = (r: number) => number;

export interface RangedSpline {
  readonly range: number;
  readonly spline: Spline;
}

/** One spline for each case, and 0 beyond its range. No pair is further apart than `furthest`. */
export function withinRanges(splines: readonly RangedSpline[], { r, r2 }: Separation, furthest: number): Expression {
  const value = splineExpression(
    splines.map(({ spline }) => spline),
    r,
  );
  if (splines.every(({ range }) => range >= furthest)) return value;
  return whenBelow(
    r2,
    splines.map(({ range }) => range ** 2),
    value,
  );
}

/** Of a type that has EAM parameters. */
export function elementOfType({ atomTypes }: NonbondedParameters, type: number): EamElement {
  return eamElement(atomTypes[type].eam as NonNullable<SiteParameters["eam"]>);
}

function inRange(element: EamElement, spline: Spline, r: number): number {
  return r <= element.range ? splineValue(spline, r) : 0;
}

/** One half of Johnson's rule for alloys: ½ ρ_other/ρ_own times a function of the element's own. */
export function johnsonShare(own: EamElement, other: EamElement, ofOwn: Radial = own.pair): Radial {
  return (r) => {
    const density = inRange(own, own.density, r);
    return density > 0 ? (0.5 * inRange(other, other.density, r) * ofOwn(r)) / density : 0;
  };
}

/** Daw: φ = Zₐ Z_b / r. Johnson: φ = ½ (ρ_b/ρₐ φₐ + ρₐ/ρ_b φ_b). */
function alloyPair(a: EamElement, b: EamElement, byCharges: boolean): Radial {
  const chargeA = a.effectiveCharge;
  const chargeB = b.effectiveCharge;
  if (byCharges && chargeA && chargeB)
    return (r) => (COULOMB_KCAL_A * inRange(a, chargeA, r) * inRange(b, chargeB, r)) / r;
  const [ofA, ofB] = [johnsonShare(a, b), johnsonShare(b, a)];
  return (r) => ofA(r) + ofB(r);
}

/** On the finer of the two elements' grids, as far as either reaches. */
export function tabulatedBetween(a: EamElement, b: EamElement, pair: Radial): RangedSpline {
  const spacing = Math.min(a.density.spacing, b.density.spacing);
  const range = Math.max(a.range, b.range);
  // A table's φ is infinite at r = 0, which takes the value of the next knot.
  const values = Array.from({ length: Math.ceil(range / spacing) + 1 }, (_, k) => pair(Math.max(k, 1) * spacing));
  return { range, spline: splineThrough(values, spacing) };
}

export function pairSpline(forceField: NonbondedParameters, typeA: number, typeB: number): RangedSpline {
  const { eam } = forceField.between(typeA, typeB);
  if (typeof eam === "object") return { range: zhouRange(eam), spline: tabulate(zhouPair(eam), zhouRange(eam)) };
  const [a, b] = [elementOfType(forceField, typeA), elementOfType(forceField, typeB)];
  if (a.alloy && b.alloy) return { range: a.range, spline: a.alloy.pairs[b.alloy.index] };
  return tabulatedBetween(a, b, alloyPair(a, b, eam === "daw"));
}

// E = Σ φ(r) + Σᵢ F(ρᵢ), with ρᵢ = Σⱼ ρⱼ(r). As in OpenMD, neither part is shifted or switched at the cutoff.

import {
  type Expression,
  formula,
  lift,
  plus,
  type Spline,
  splineExpression,
  splineThrough,
  splineValue,
  times,
  whenBelow,
} from "@simpipe/compute";
import { COULOMB_KCAL_A, type SiteParameters } from "@simpipe/core";
import type { NonbondedParameters } from "../../description.ts";
import type { Screening } from "../electrostatics/method.ts";
import type { SitePair } from "../site-pair.ts";
import { byCase, caseTable } from "./cases.ts";
import { type EamElement, eamElement, tabulate, zhouPair, zhouRange } from "./eam-functions.ts";

export interface MetalEnergy {
  readonly pair: Expression;
  /** See PairEnergy. */
  readonly embedding: Expression;
}

const NO_METAL: MetalEnergy = { pair: lift(0), embedding: lift(0) };

export function isMetal({ eam, suttonChen }: SiteParameters): boolean {
  return eam !== undefined || suttonChen !== undefined;
}

/** Daw: φ = Zₐ Z_b / r. Johnson: φ = ½ (ρ_b/ρₐ φₐ + ρₐ/ρ_b φ_b). */
function alloyPair(a: EamElement, b: EamElement, byCharges: boolean): (r: number) => number {
  const inRange = (element: EamElement, spline: Spline, r: number): number =>
    r <= element.range ? splineValue(spline, r) : 0;
  const chargeA = a.effectiveCharge;
  const chargeB = b.effectiveCharge;
  if (byCharges && chargeA && chargeB)
    return (r) => (COULOMB_KCAL_A * inRange(a, chargeA, r) * inRange(b, chargeB, r)) / r;
  const share = (own: EamElement, other: EamElement, r: number): number => {
    const density = inRange(own, own.density, r);
    return density > 0 ? (0.5 * inRange(other, other.density, r) * own.pair(r)) / density : 0;
  };
  return (r) => share(a, b, r) + share(b, a, r);
}

interface RangedSpline {
  readonly range: number;
  readonly spline: Spline;
}

function pairSpline(
  forceField: NonbondedParameters,
  types: readonly [number, number],
  [a, b]: readonly EamElement[],
): RangedSpline {
  const { eam } = forceField.between(...types);
  if (typeof eam === "object") {
    return {
      range: zhouRange(eam),
      spline: tabulate(zhouPair(eam), zhouRange(eam)),
    };
  }
  if (a.alloy && b.alloy) return { range: a.range, spline: a.alloy.pairs[b.alloy.index] };
  const pair = alloyPair(a, b, eam === "daw");
  const spacing = Math.min(a.density.spacing, b.density.spacing);
  const range = Math.max(a.range, b.range);
  // A table's φ is infinite at r = 0, which takes the value of the next knot.
  const values = Array.from({ length: Math.ceil(range / spacing) + 1 }, (_, k) => pair(Math.max(k, 1) * spacing));
  return { range, spline: splineThrough(values, spacing) };
}

/** In a Finnis-Sinclair table, the density that an atom gives depends on the element that takes it. */
function densityAt({ range, density, alloy }: EamElement, host: EamElement): RangedSpline {
  return { range, spline: alloy && host.alloy ? alloy.densities[host.alloy.index] : density };
}

function eamEnergy(pair: SitePair, forceField: NonbondedParameters, cutoff: number): MetalEnergy {
  const elementOf = (type: number): EamElement[] => [forceField.atomTypes[type].eam ?? []].flat().map(eamElement);
  const [first, second] = [pair.a, pair.b].map((site) => site.types.flatMap(elementOf));
  if (!first.length || !second.length) return NO_METAL;
  const within = (splines: readonly RangedSpline[]): Expression => {
    const value = splineExpression(
      splines.map(({ spline }) => spline),
      pair.r,
    );
    return splines.every(({ range }) => range >= cutoff)
      ? value
      : whenBelow(
          pair.r2,
          splines.map(({ range }) => range ** 2),
          value,
        );
  };
  const densityOf = (donors: readonly EamElement[], hosts: readonly EamElement[]): Expression =>
    within(donors.map((donor, index) => densityAt(donor, hosts[index])));
  const fromFirst = densityOf(first, second);
  const slopeA = pair.a.embeddingSlope();
  const slopeB = pair.b.embeddingSlope();
  const alike = first.every((element, index) => element === second[index]);
  return {
    pair: within(byCase(pair, (a, b) => pairSpline(forceField, [a, b], [a, b].flatMap(elementOf)))),
    embedding: alike
      ? times(plus(slopeA, slopeB), fromFirst)
      : plus(times(slopeA, densityOf(second, first)), times(slopeB, fromFirst)),
  };
}

/** φ = ε (α/r)ⁿ, less its value at 2α where both end, and ρ = (α/r)ᵐ, which jumps there unless it is shifted too. */
function suttonChenEnergy(pair: SitePair, forceField: NonbondedParameters, shiftsDensity: boolean): MetalEnergy {
  const table = caseTable(byCase(pair, (a, b) => forceField.between(a, b).suttonChen));
  if (!table) return NO_METAL;
  const names = { ...table.parameters, r: pair.r };
  const within = (text: string): Expression =>
    whenBelow(pair.r2, formula("(2 * alpha)^2", names), formula(text, names));
  const density = within(shiftsDensity ? "(alpha / r)^m - 0.5^m" : "(alpha / r)^m");
  return {
    pair: within("epsilon * ((alpha / r)^n - 0.5^n)"),
    embedding: times(plus(pair.a.embeddingSlope(), pair.b.embeddingSlope()), density),
  };
}

/** All types of one site are EAM or none is, and likewise for Sutton-Chen: see species.ts. */
export function metalEnergy(
  pair: SitePair,
  forceField: NonbondedParameters,
  { furthest, shiftsDensity }: Screening,
): MetalEnergy {
  const parts = [eamEnergy(pair, forceField, furthest), suttonChenEnergy(pair, forceField, shiftsDensity)];
  return { pair: plus(...parts.map((part) => part.pair)), embedding: plus(...parts.map((part) => part.embedding)) };
}

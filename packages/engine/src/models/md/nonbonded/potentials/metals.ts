// E = Σ φ(r) + Σᵢ F(ρᵢ), with ρᵢ = Σⱼ ρⱼ(r). As in OpenMD, neither part is shifted or switched at the cutoff.

import { type Expression, formula, lift, plus, times, whenBelow } from "@simpipe/compute";
import type { SiteParameters } from "@simpipe/core";
import type { NonbondedParameters } from "../../description.ts";
import type { Screening } from "../electrostatics/method.ts";
import type { SitePair } from "../site-pair.ts";
import { byCase, caseTable } from "./cases.ts";
import { type EamElement, eamElement } from "./eam-functions.ts";
import { pairSpline, type RangedSpline, withinRanges } from "./eam-pairs.ts";
import { densityScale, readjustedPair } from "./readjusting.ts";

export interface MetalEnergy {
  readonly pair: Expression;
  /** See PairEnergy. */
  readonly embedding: Expression;
}

const NO_METAL: MetalEnergy = { pair: lift(0), embedding: lift(0) };

export function isMetal({ eam, suttonChen }: SiteParameters): boolean {
  return eam !== undefined || suttonChen !== undefined;
}

/** In a Finnis-Sinclair table, the density that an atom gives depends on the element that takes it. */
function densityAt({ range, density, alloy }: EamElement, host: EamElement): RangedSpline {
  return { range, spline: alloy && host.alloy ? alloy.densities[host.alloy.index] : density };
}

function eamEnergy(pair: SitePair, forceField: NonbondedParameters, cutoff: number): MetalEnergy {
  const elementOf = (type: number): EamElement[] => [forceField.atomTypes[type].eam ?? []].flat().map(eamElement);
  const [first, second] = [pair.a, pair.b].map((site) => site.types.flatMap(elementOf));
  if (!first.length || !second.length) return NO_METAL;
  const within = (splines: readonly RangedSpline[]): Expression => withinRanges(splines, pair, cutoff);
  const densityOf = (donors: readonly EamElement[], hosts: readonly EamElement[]): Expression =>
    within(donors.map((donor, index) => densityAt(donor, hosts[index])));
  const fromFirst = densityOf(first, second);
  const slopeA = pair.a.embeddingSlope();
  const slopeB = pair.b.embeddingSlope();
  const alike = first.every((element, index) => element === second[index]);
  const scales = [densityScale(pair.a, forceField), densityScale(pair.b, forceField)] as const;
  const [onA, onB] = [times(slopeA, scales[1]), times(slopeB, scales[0])];
  return {
    pair:
      readjustedPair(pair, forceField, scales, within) ?? within(byCase(pair, (a, b) => pairSpline(forceField, a, b))),
    embedding: alike
      ? times(plus(onA, onB), fromFirst)
      : plus(times(onA, densityOf(second, first)), times(onB, fromFirst)),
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

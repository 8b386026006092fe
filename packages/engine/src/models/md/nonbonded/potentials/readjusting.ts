// Density-readjusting EAM (Bhattarai, Newman and Gezelter 2019): an atom with the charge q gives s(q) times its density.
//   DREAM1: s = 1 − q/N, and φ = ½ (s_b ρ_b/sₐ ρₐ) φₐ + ½ (sₐ ρₐ/s_b ρ_b) φ_b.
//   DREAM2: s is a cubic, the cores repel as at q = 0, and each core attracts the other's density:
//           φ = φ_cores + ½ s_b (ρ_b/ρₐ) Cₐ φₐ⁻ + ½ sₐ (ρₐ/ρ_b) C_b φ_b⁻, with the attractions φ⁻, and C = 1 but in an oxide.
import {
  type Expression,
  formula,
  lift,
  maximum,
  minimum,
  over,
  plus,
  sealed,
  splineValue,
  times,
} from "@simpipe/compute";
import type { FluctuatingCharge } from "@simpipe/core";
import type { NonbondedParameters } from "../../description.ts";
import type { Site, SitePair } from "../site-pair.ts";
import { byCase } from "./cases.ts";
import type { EamElement } from "./eam-functions.ts";
import { elementOfType, johnsonShare, pairSpline, type RangedSpline, tabulatedBetween } from "./eam-pairs.ts";

type Radial = (r: number) => number;

/** φ is the sum of what no charge changes, and of a share of each atom's own function. An absent part is zero. */
interface PairParts {
  readonly fixed?: Radial;
  readonly ofFirst?: Radial;
  readonly ofSecond?: Radial;
}

/** A metal that readjusts is a species of its own, and so its site has one type. */
function electronsOf({ types }: Site, { atomTypes }: NonbondedParameters): FluctuatingCharge["electrons"] {
  return atomTypes[types[0]].fluctuatingCharge?.electrons;
}

/** s(q). In DREAM2 it is level once the atom has lost its N valence electrons, or gained M more. */
export function densityScale(site: Site, forceField: NonbondedParameters): Expression {
  const electrons = electronsOf(site, forceField);
  if (!electrons) return lift(1);
  const { valence: N, mobile: M } = electrons;
  if (forceField.readjustment !== "DREAM2") return sealed(formula("1 - q / N", { q: site.fluctuation(), N }));
  const q = minimum(N, maximum(-M, site.fluctuation()));
  return sealed(formula("(q - N)^2 * (q + M + N) / (N^2 * (M + N))", { q, M, N }));
}

function wholePair(forceField: NonbondedParameters, a: number, b: number): Radial {
  const { range, spline } = pairSpline(forceField, a, b);
  return (r) => (r <= range ? splineValue(spline, r) : 0);
}

/** A pair term that is given for two different elements has no share of either, and stays as it is. */
function dream1Parts(forceField: NonbondedParameters, typeA: number, typeB: number): PairParts {
  const [a, b] = [elementOfType(forceField, typeA), elementOfType(forceField, typeB)];
  const isGiven = typeof forceField.between(typeA, typeB).eam === "object" || a.alloy !== undefined;
  if (isGiven && a !== b) return { fixed: wholePair(forceField, typeA, typeB) };
  const ofFirst = johnsonShare(a, b, wholePair(forceField, typeA, a === b ? typeB : typeA));
  return { ofFirst, ofSecond: a === b ? ofFirst : johnsonShare(b, a, wholePair(forceField, typeB, typeB)) };
}

function dream2Parts(forceField: NonbondedParameters, typeA: number, typeB: number): PairParts {
  const [a, b] = [elementOfType(forceField, typeA), elementOfType(forceField, typeB)];
  const { eam, oxideWeights } = forceField.between(typeA, typeB);
  const whole = wholePair(forceField, typeA, typeB);
  if (typeof eam === "object" && !oxideWeights) return { fixed: whole };
  const [weightA, weightB] = oxideWeights ?? [1, 1];
  const share = (own: EamElement, other: EamElement, weight: number): Radial =>
    johnsonShare(own, other, (r) => weight * (own.attraction?.(r) ?? 0));
  const ofFirst = share(a, b, weightA);
  const ofSecond = a === b && weightA === weightB ? ofFirst : share(b, a, weightB);
  return { fixed: oxideWeights ? whole : (r) => whole(r) - ofFirst(r) - ofSecond(r), ofFirst, ofSecond };
}

/** φ of two sites with these scales. Undefined where it is that of plain EAM. */
export function readjustedPair(
  pair: SitePair,
  forceField: NonbondedParameters,
  [scaleA, scaleB]: readonly [Expression, Expression],
  within: (splines: readonly RangedSpline[]) => Expression,
): Expression | undefined {
  const isOxide = byCase(pair, (a, b) => forceField.between(a, b).oxideWeights).some(Boolean);
  if (!isOxide && !electronsOf(pair.a, forceField) && !electronsOf(pair.b, forceField)) return undefined;
  const isSecondForm = forceField.readjustment === "DREAM2";
  const cases = byCase(pair, (a, b) => (isSecondForm ? dream2Parts : dream1Parts)(forceField, a, b));
  const elements = byCase(pair, (a, b) => [elementOfType(forceField, a), elementOfType(forceField, b)] as const);
  const part = (name: keyof PairParts): Expression => {
    if (cases.every((parts) => !parts[name])) return lift(0);
    return within(cases.map((parts, k) => tabulatedBetween(...elements[k], parts[name] ?? (() => 0))));
  };
  const [onFirst, onSecond] = isSecondForm ? [scaleB, scaleA] : [over(scaleB, scaleA), over(scaleA, scaleB)];
  const shares = cases.every(({ ofFirst, ofSecond }) => ofFirst === ofSecond)
    ? times(plus(onFirst, onSecond), part("ofFirst"))
    : plus(times(onFirst, part("ofFirst")), times(onSecond, part("ofSecond")));
  return plus(part("fixed"), shares);
}

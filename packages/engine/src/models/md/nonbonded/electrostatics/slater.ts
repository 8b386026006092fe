// Two fluctuating charges that are excluded from each other still meet, as the clouds of two Slater s orbitals
// (Rick, Stuart and Berne 1994): U = qₐ q_b J(r).
import { lift, over, plus, type Spline, splineExpression, splineThrough, times, whenBelow } from "@simpipe/compute";
import { COULOMB_KCAL_A, type FluctuatingCharge } from "@simpipe/core";
import type { NonbondedParameters } from "../../description.ts";
import { byCase } from "../potentials/cases.ts";
import type { PairEnergy, SitePair } from "../site-pair.ts";

type Orbital = NonNullable<FluctuatingCharge["slater"]>;

const KNOTS = 600;
/** The product of two form factors falls as k⁻⁸ or faster, and ends at this multiple of the larger exponent. */
const HIGHEST_WAVE = 40;

/** The Fourier transform of a unit charge with the density r²ⁿ⁻² exp(−2ζ r). */
function formFactor({ n, zeta }: Orbital, k: number): number {
  const angle = Math.atan(k / (2 * zeta));
  return (Math.sin(2 * n * angle) * Math.cos(angle) ** (2 * n)) / (2 * n * Math.tan(angle));
}

/** In Å. From here on the clouds do not overlap, and J is Coulomb's law. */
function reachOf(a: Orbital, b: Orbital): number {
  return Math.max(...[a, b].map(({ n, zeta }) => (12 + 3 * n) / zeta));
}

/**
 * J(r) = (2/π) ∫ fₐ(k) f_b(k) sin(k r)/(k r) dk, in kcal/(mol e²). The trapezoid rule is exact for it, as long as
 * 2π over its step is more than r and the reach together.
 */
function tabulatedIntegral(a: Orbital, b: Orbital): Spline {
  const reach = reachOf(a, b);
  const step = (2 * Math.PI) / (2.5 * reach);
  const waves = Math.ceil((HIGHEST_WAVE * Math.max(a.zeta, b.zeta)) / step);
  const spacing = reach / (KNOTS - 1);
  const sums = new Array<number>(KNOTS).fill(0.5);
  for (let wave = 1; wave <= waves; wave++) {
    const k = wave * step;
    const weight = formFactor(a, k) * formFactor(b, k);
    sums[0] += weight;
    for (let knot = 1; knot < KNOTS; knot++)
      sums[knot] += (weight * Math.sin(k * knot * spacing)) / (k * knot * spacing);
  }
  return splineThrough(
    sums.map((total) => (COULOMB_KCAL_A * 2 * step * total) / Math.PI),
    spacing,
  );
}

const integrals = new Map<string, Spline>();

function integralOf(a: Orbital, b: Orbital): Spline {
  const key = [a, b]
    .map(({ n, zeta }) => `${n} ${zeta}`)
    .sort()
    .join();
  const integral = integrals.get(key) ?? tabulatedIntegral(a, b);
  integrals.set(key, integral);
  return integral;
}

/** A test charge has no orbital, so the electric potential and field at an atom leave this term out. */
export function slaterEnergy(pair: SitePair, { atomTypes }: NonbondedParameters): PairEnergy {
  const cases = byCase(pair, (...types) => types.flatMap((type) => atomTypes[type].fluctuatingCharge?.slater ?? []));
  const standIn = cases.find((orbitals) => orbitals.length === 2);
  if (!standIn || pair.a.isProbe || pair.b.isProbe) return { energies: {}, embedding: lift(0) };
  const present = cases.map((orbitals) => Number(orbitals.length === 2));
  const filled = cases.map((orbitals) => (orbitals.length === 2 ? orbitals : standIn));
  const reach = filled.map(([a, b]) => reachOf(a, b));
  const near = splineExpression(
    filled.map(([a, b]) => integralOf(a, b)),
    pair.r,
  );
  const far = over(COULOMB_KCAL_A, pair.r);
  const integral = plus(whenBelow(pair.r, reach, near), whenBelow(reach, pair.r, far));
  const electrostaticPotential = times(present, pair.a.charge(), pair.b.charge(), integral);
  return { energies: { electrostaticPotential }, embedding: lift(0) };
}

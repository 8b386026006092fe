// Non-isotropic velocity scaling: Kuang and Gezelter (2010). Each region scales each component of its velocities.
import { AMU_A2_PER_FS2_PER_KCAL, sum, type Vec3, vectorAt } from "@simpipe/core";
import type { System } from "../system/system.ts";
import type { Amounts } from "./amounts.ts";
import { type Flow, flowOf } from "./flow.ts";
import { type ExchangeSetup, LARGEST_SCALING, type Method, TOO_LARGE, withClustersWhole } from "./method.ts";

const AXES = [0, 1, 2];
/** The roots are bracketed in so many steps on each side, each twice as long as the last, and then bisected. */
const BRACKETS = 24;
const BISECTIONS = 60;

function rootsNearZero(f: (x: number) => number, reach: number): number[] {
  const outward = Array.from({ length: BRACKETS }, (_, k) => reach / 2 ** k);
  const points = [...outward.map((x) => -x), 0, ...outward.toReversed()];
  return points.slice(1).flatMap((end, k) => {
    let [low, high] = [points[k], end];
    const sign = Math.sign(f(low));
    if (!(sign * f(high) <= 0)) return [];
    for (let n = 0; n < BISECTIONS; n++) {
      const middle = (low + high) / 2;
      if (sign * f(middle) > 0) low = middle;
      else high = middle;
    }
    return [low];
  });
}

/**
 * B's factors c fix A's, h = 1 + (1 − c) P_B/P_A, since the momentum is conserved. A momentum flux fixes one c. Two free
 * factors remain, of which x and y share one under a heat flux, and B's energy leaves them an ellipse to lie on. A's energy
 * picks points on it. Of those, the best is the one that is nearest to 1 and leaves B's temperature most nearly isotropic.
 */
function factorsFor(a: Flow, b: Flow, { energy, momentum }: Amounts): { ofA: Vec3; ofB: Vec3 } | undefined {
  const gain = energy * AMU_A2_PER_FS2_PER_KCAL;
  const driven = AXES.find((axis) => momentum[axis] !== 0);
  const free = driven === undefined ? [[0, 1], [2]] : AXES.filter((axis) => axis !== driven).map((axis) => [axis]);
  const fixed = driven === undefined ? 1 : 1 - momentum[driven] / b.momentum[driven];
  const [first, second] = free.map((axes) => sum(axes.map((axis) => b.kinetic[axis])));
  const remaining = sum(b.kinetic) - gain - (driven === undefined ? 0 : fixed ** 2 * b.kinetic[driven]);

  /** With the energy `moved` from the second free factor's share to the first's. */
  function factors(moved: number): { ofA: Vec3; ofB: Vec3 } {
    const common = remaining / (first + second);
    const [ofFirst, ofSecond] = [Math.sqrt(common + moved / first), Math.sqrt(common - moved / second)];
    const ofB = AXES.map((axis) => (axis === driven ? fixed : free[0].includes(axis) ? ofFirst : ofSecond));
    const ofA = AXES.map((axis) => 1 + ((1 - ofB[axis]) * b.momentum[axis]) / a.momentum[axis]);
    return { ofA: vectorAt(ofA, 0), ofB: vectorAt(ofB, 0) };
  }

  const excess = (moved: number): number =>
    sum(factors(moved).ofA.map((h, axis) => (h * h - 1) * a.kinetic[axis])) - gain;
  const badness = ({ ofB }: { ofB: Vec3 }): number => {
    const [one, other] = free.map((axes) => sum(axes.map((axis) => ofB[axis] ** 2 * b.kinetic[axis])) / axes.length);
    return sum(ofB.map((c) => (c - 1) ** 2)) + (one / other - 1) ** 2;
  };
  return rootsNearZero(excess, 2 * LARGEST_SCALING * Math.min(first, second))
    .map(factors)
    .filter(({ ofA, ofB }) => [...ofA, ...ofB].every((factor) => Math.abs(factor - 1) < LARGEST_SCALING))
    .sort((one, other) => badness(one) - badness(other))[0];
}

function scaleVelocities({ objects: { velocity } }: System, members: readonly number[], factors: Vec3): void {
  for (const i of members) for (let axis = 0; axis < 3; axis++) velocity[3 * i + axis] *= factors[axis];
}

function exchange({ system, regions: { members } }: ExchangeSetup, asked: Amounts): Amounts | string {
  const factors = factorsFor(flowOf(system, members.A), flowOf(system, members.B), asked);
  if (!factors) return TOO_LARGE;
  scaleVelocities(system, members.A, factors.ofA);
  scaleVelocities(system, members.B, factors.ofB);
  return asked;
}

export const nivs: Method = {
  fluxTypes: /^(KE|(KE\+)?P[xyz])$/,
  expectedShare: 0.5,
  remedy: 'Use method = "VSS", a smaller flux or a shorter exchangeTime.',
  create: (setup) => ({ exchange: (asked) => withClustersWhole(setup, () => exchange(setup, asked)) }),
};

// The energy of OpenMD's crystals of linear quadrupoles, summed from the closed forms. OpenMD reads 1/r⁵ from a spline with
// a point every 0.1 Å, which is too coarse for neighbours under 2 Å apart.
import { dot, mean, norm, quaternionAt, rotate, scale, sum, type Vec3, vectorAt } from "@simpipe/core";

/** As in the samples and their Multipole.frc, in Å and kcal/mol. */
const [BOX, CUTOFF, EPSILON, SIGMA] = [40, 20, 0.238068461226, 1.4];
/** In Å. The pattern of directions repeats after two cells. */
const PERIOD = 4;
/** Θ²/4πε₀ in kcal Å⁵/mol, for Θ = Σ q z² = 2 D Å. The force field gives half of that sum. */
const STRENGTH = 4 * 14.393262;

interface Site {
  readonly position: Vec3;
  readonly axis: Vec3;
}

/** r⁻ⁿ, less its value and its slope at the cutoff. */
function shifted(r: number, n: number): number {
  return r ** -n - CUTOFF ** -n + n * (r - CUTOFF) * CUTOFF ** -(n + 1);
}

function pairEnergy(a: Site, b: Site): number {
  const apart = b.position.map((x, k) => x - a.position[k]).map((x) => x - BOX * Math.round(x / BOX));
  const r = norm(vectorAt(apart, 0));
  if (r === 0 || r >= CUTOFF) return 0;
  const [ca, cb] = [a, b].map(({ axis }) => dot(axis, scale(vectorAt(apart, 0), 1 / r)));
  const angular = 1 - 5 * ca ** 2 - 5 * cb ** 2 - 15 * (ca * cb) ** 2 + 2 * (dot(a.axis, b.axis) - 5 * ca * cb) ** 2;
  const lennardJones = 4 * EPSILON * (SIGMA ** 12 * shifted(r, 12) - SIGMA ** 6 * shifted(r, 6));
  return 0.75 * STRENGTH * angular * shifted(r, 5) + lennardJones;
}

export function latticeSum(input: string): number {
  const sites = Array.from(input.matchAll(/pvqj(.*)/g), ([, row]): Site => {
    const numbers = Float64Array.from(row.trim().split(/\s+/), Number);
    const axis = rotate(quaternionAt(numbers.subarray(6), 0), [0, 0, 1]);
    return { position: vectorAt(numbers, 0), axis: scale(axis, 1 / norm(axis)) };
  });
  const cell = sites.filter(({ position }) => position.every((x) => x >= 0 && x < PERIOD));
  return (sites.length / 2) * mean(cell.map((a) => sum(sites.map((b) => pairEnergy(a, b)))));
}

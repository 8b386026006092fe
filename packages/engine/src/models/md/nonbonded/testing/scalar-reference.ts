// The potentials in plain arithmetic, one pair at a time, as their papers state them.
import { add, conjugate, dot, minimumImageOf, norm, rotate, scale, subtract, sum } from "@simpipe/core";

export const COULOMB = 332.0637778;
const DEBYE = 1 / 4.80320471;

/** By Simpson's rule. */
export function erfc(x) {
  const steps = 400;
  const weight = (k) => (k === 0 || k === steps ? 1 : 2 + 2 * (k % 2));
  return (
    1 -
    (2 / Math.sqrt(Math.PI)) *
      (x / steps / 3) *
      sum(Array.from({ length: steps + 1 }, (_, k) => weight(k) * Math.exp(-(((k * x) / steps) ** 2))))
  );
}

export const lennardJones = (epsilon, sigma) => (r) => 4 * epsilon * ((sigma / r) ** 12 - (sigma / r) ** 6);
export const shiftedPotential = (v, cutoff) => (r) => v(r) - v(cutoff);

export function shiftedForce(v, cutoff) {
  const slope = (v(cutoff + 1e-4) - v(cutoff - 1e-4)) / 2e-4;
  return (r) => v(r) - v(cutoff) - slope * (r - cutoff);
}

export function cubicSwitch(r, inner, outer) {
  if (r <= inner || r >= outer) return Number(r <= inner);
  return ((outer - r) ** 2 * (outer + 2 * r - 3 * inner)) / (outer - inner) ** 3;
}

export function fifthOrderSwitch(r, inner, outer) {
  const t = Math.min(1, Math.max(0, (r - inner) / (outer - inner)));
  return 1 - 10 * t ** 3 + 15 * t ** 4 - 6 * t ** 5;
}

/** Calls visit(a, b, r, d) for each pair of sites, with d from a to the nearest image of b, and adds up the results. */
export function overPairs(sites, box, visit) {
  const nearest = box ? minimumImageOf(box) : () => {};
  let total = 0;
  for (const [i, a] of sites.entries()) {
    for (const b of sites.slice(i + 1)) {
      const d = [...subtract(b.position, a.position)];
      nearest(d);
      total += visit(a, b, norm(d), d);
    }
  }
  return total;
}

export function sticky({ w0, v0, v0p, rl, ru, rlp, rup }, a, b, r, d) {
  const angles = [rotate(conjugate(a.quaternion), d), rotate(conjugate(b.quaternion), scale(d, -1))].map(
    ([x, y, z]) => [Math.acos(z / r), Math.atan2(y, x)],
  );
  const w = sum(angles.map(([theta, phi]) => Math.sin(theta) * Math.sin(2 * theta) * Math.cos(2 * phi)));
  const wPrime = sum(angles.map(([theta]) => (Math.cos(theta) - 0.6) ** 2 * (Math.cos(theta) + 0.8) ** 2 - w0));
  return (v0 * cubicSwitch(r, rl, ru) * w + v0p * cubicSwitch(r, rlp, rup) * wPrime) / 2;
}

export function stickyPower({ v0, v0p, rl, ru }, a, b, r, d) {
  const terms = [rotate(conjugate(a.quaternion), d), rotate(conjugate(b.quaternion), scale(d, -1))].map(([x, y, z]) => {
    const w = (2 * (x * x - y * y) * z) / r ** 3;
    return 0.25 * w ** 3 + 0.75 * w;
  });
  return (v0 * cubicSwitch(r, rl, ru) * (sum(terms) + v0p)) / 2;
}

/** Between like ellipsoids (Gay and Berne 1981), with μ = 2 and ν = 1. */
export function gayBerne({ d: width, l: length, epsS, epsE }, first, second, r, d) {
  const [u, v] = [first, second].map((site) => rotate(site.quaternion, [0, 0, 1]));
  const [a, b, g] = [dot(u, d) / r, dot(v, d) / r, dot(u, v)];
  const bracket = (chi) => 1 - (chi / 2) * ((a + b) ** 2 / (1 + chi * g) + (a - b) ** 2 / (1 - chi * g));
  const chi = (length ** 2 - width ** 2) / (length ** 2 + width ** 2);
  const chiPrime = (Math.sqrt(epsS) - Math.sqrt(epsE)) / (Math.sqrt(epsS) + Math.sqrt(epsE));
  const depth = (epsS * bracket(chiPrime) ** 2) / Math.sqrt(1 - (chi * g) ** 2);
  return lennardJones(depth, width)(r - width / Math.sqrt(bracket(chi)) + width);
}

/** Point charges [q, offset] a small `step` apart that have this charge, dipole along z and diagonal quadrupole. */
export function asCharges({ charge = 0, dipole = 0, quadrupole = [0, 0, 0] }, site, step) {
  const along = (axis, length) =>
    rotate(
      site.quaternion,
      [0, 1, 2].map((k) => (k === axis ? length : 0)),
    );
  const arms = [0, 1, 2].flatMap((axis) =>
    [1, -1].map((sign) => [
      (DEBYE * quadrupole[axis]) / step ** 2 + (axis === 2 ? (sign * DEBYE * dipole) / (2 * step) : 0),
      along(axis, sign * step),
    ]),
  );
  return [[charge - sum(arms.map(([q]) => q)), [0, 0, 0]], ...arms];
}

export function betweenCharges(first, second, d, f = (r) => 1 / r) {
  return COULOMB * sum(first.flatMap(([qa, a]) => second.map(([qb, b]) => qa * qb * f(norm(add(d, subtract(b, a)))))));
}

/** Σ φ + Σ F(ρ). */
export function embeddedAtoms(sites, box, cutoff, { pair, density, embedding }) {
  const densities = new Map(sites.map((site) => [site, 0]));
  const pairs = overPairs(sites, box, (a, b, r) => {
    if (r >= cutoff) return 0;
    densities.set(a, densities.get(a) + density(b, a, r)).set(b, densities.get(b) + density(a, b, r));
    return pair(a, b, r);
  });
  return pairs + sum(sites.map((site) => embedding(site, densities.get(site))));
}

/** A Lennard-Jones atom as an ellipsoid. */
export const sphere = (epsilon, sigma) => ({
  d: sigma / Math.SQRT2,
  l: sigma / Math.SQRT2,
  epsX: epsilon,
  epsS: epsilon,
  epsE: epsilon,
});

/** Cleaver, Care, Allen and Neal's equations, with OpenMD's arithmetic σ₀ wherever an ellipsoid takes part. */
export function unlikeGayBerne(i, j, first, second, r, d, mu, nu) {
  if (i.d === i.l && j.d === j.l) return lennardJones(i.epsS, Math.hypot(i.d, j.d))(r);
  const [u, v] = [first, second].map(({ quaternion }) => rotate(quaternion, [0, 0, 1]));
  const [a, b, g] = [dot(d, u) / r, dot(d, v) / r, dot(u, v)];
  const form = (x, y) => 1 - (x * a * a + y * b * b - 2 * x * y * a * b * g) / (1 - x * y * g * g);
  const [x, y] = [(i.l ** 2 - i.d ** 2) / (i.l ** 2 + j.d ** 2), (j.l ** 2 - j.d ** 2) / (j.l ** 2 + i.d ** 2)];
  const well = (own, other) =>
    (own.epsS ** (1 / mu) - own.epsE ** (1 / mu)) / (own.epsS ** (1 / mu) + other.epsE ** (1 / mu));
  const sigma0 = (i.d + j.d) / 2;
  const R = sigma0 / (r - sigma0 / Math.sqrt(form(x, y)) + sigma0);
  const depth =
    Math.sqrt((i.epsX ?? i.epsS) * (j.epsX ?? j.epsS)) *
    (1 - x * y * g * g) ** (-nu / 2) *
    form(well(i, j), well(j, i)) ** mu;
  return 4 * depth * (R ** 12 - R ** 6);
}

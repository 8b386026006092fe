// Every bonded form that a force field can name, as a potential of a length or of an angle.

import { RADIANS_PER_DEGREE } from "@simpipe/core";
import type { BondedForm, BondedKind } from "@simpipe/io";
import type { BondedPotential, Polynomial } from "../bonded/terms.ts";

type Numbers = readonly number[];

function added(...polynomials: Polynomial[]): Polynomial {
  const length = Math.max(0, ...polynomials.map((p) => p.length));
  return Array.from({ length }, (_, power) => polynomials.reduce((total, p) => total + (p[power] ?? 0), 0));
}

const times = (p: Polynomial, factor: number): Polynomial => p.map((coefficient) => coefficient * factor);
const monomial = (power: number, coefficient: number): Polynomial => [...new Array(power).fill(0), coefficient];

function groupsOf(size: number, values: Numbers): Numbers[] {
  return Array.from({ length: values.length / size }, (_, i) => values.slice(size * i, size * (i + 1)));
}

const fromPairs = (pairs: Numbers): Polynomial => added(...groupsOf(2, pairs).map(([n, k]) => monomial(n, k)));

/** Chebyshev's recurrence fₙ₊₁ = 2c fₙ − fₙ₋₁, which both cos nθ and sin nθ / sin θ obey. */
function multipleAngle(n: number, zeroth: Polynomial, first: Polynomial): Polynomial {
  let current = zeroth;
  let next = first;
  for (let i = 0; i < n; i++) [current, next] = [next, added([0, ...times(next, 2)], times(current, -1))];
  return current;
}

const ofCosine = (p: Polynomial, q: Polynomial = []): BondedPotential => ({ shape: "cosine", p, q });
const ofLength = (origin: number, p: Polynomial): BondedPotential => ({ shape: "length", origin, p });
const ofAngle = (degrees: number, p: Polynomial): BondedPotential => ({
  shape: "angle",
  origin: degrees * RADIANS_PER_DEGREE,
  p,
});

/** V = Σ k (1 + cos(nθ + δ)), from triples k, n, δ. */
function cosineSeries(triples: Numbers): BondedPotential {
  const terms = groupsOf(3, triples).map(([k, n, degrees]) => ({
    p: added([k], times(multipleAngle(n, [1], [0, 1]), k * Math.cos(degrees * RADIANS_PER_DEGREE))),
    q: degrees % 180 === 0 ? [] : times(multipleAngle(n, [], [1]), -k * Math.sin(degrees * RADIANS_PER_DEGREE)),
  }));
  return ofCosine(added(...terms.map(({ p }) => p)), added(...terms.map(({ q }) => q)));
}

/** V = C ε ((σ/r)ⁿ − (σ/r)ᵐ) + ε, where C = n/(n − m) (n/m)^(m/(n − m)) puts the minimum at 0. */
function shiftedMie([sigma, epsilon, n, m]: Numbers): BondedPotential {
  const strength = ((epsilon * n) / (n - m)) * (n / m) ** (m / (n - m));
  return { shape: "inverse", origin: sigma, p: added([epsilon], monomial(n, strength), monomial(m, -strength)) };
}

/** V = ½ k (cos θ − cos θ₀)² */
function harmonicInCosine(degrees: number, k: number): BondedPotential {
  const c0 = Math.cos(degrees * RADIANS_PER_DEGREE);
  return ofCosine(times([c0 * c0, -2 * c0, 1], k / 2));
}

const harmonicBend = ([theta0, k]: Numbers): BondedPotential => ofAngle(theta0, [0, 0, k / 2]);
const descendingBond = ([b0, ...k]: Numbers): BondedPotential => ofLength(b0, k.reverse());
const descendingBend = ([theta0, ...k]: Numbers): BondedPotential => ofAngle(theta0, k.reverse());
const descendingTorsion = (k: Numbers): BondedPotential => ofCosine(k.toReversed());
/** k is given per square degree. */
const harmonicDihedral = (phi0: number, k: number): BondedPotential =>
  ofAngle(phi0, [0, 0, k / 2 / RADIANS_PER_DEGREE ** 2]);

/** A Fixed bond is a constraint, and has no potential. io's bonded-forms.ts names the parameters. */
const POTENTIALS: Readonly<Record<BondedKind, Readonly<Record<string, (parameters: Numbers) => BondedPotential>>>> = {
  bond: {
    Harmonic: ([b0, k]) => ofLength(b0, [0, 0, k / 2]),
    Cubic: descendingBond,
    Quartic: descendingBond,
    Polynomial: ([b0, ...pairs]) => ofLength(b0, fromPairs(pairs)),
    Morse: ([origin, depth, beta]) => ({ shape: "morse", origin, depth, beta }),
    ShiftedMie: shiftedMie,
  },
  bend: {
    Harmonic: harmonicBend,
    GhostBend: harmonicBend,
    UreyBradley: harmonicBend,
    SDK: harmonicBend,
    Cubic: descendingBend,
    Quartic: descendingBend,
    Polynomial: ([theta0, ...pairs]) => ofAngle(theta0, fromPairs(pairs)),
    Cosine: ([theta0, k]) => harmonicInCosine(theta0, k),
    // UFF's k (C₀ + C₁ cos θ + C₂ cos 2θ), which is this square.
    CosineSeries: ([theta0, k]) => harmonicInCosine(theta0, k / Math.sin(theta0 * RADIANS_PER_DEGREE) ** 2),
    // V = k/8 sin² 2θ
    HarmonicSine: ([k]) => ofCosine([0, 0, k / 2, 0, -k / 2]),
  },
  torsion: {
    GhostTorsion: descendingTorsion,
    Cubic: descendingTorsion,
    Quartic: descendingTorsion,
    Polynomial: (pairs) => ofCosine(fromPairs(pairs)),
    Charmm: cosineSeries,
    Opls: ([v1, v2, v3]) => cosineSeries([v1 / 2, 1, 0, v2 / 2, 2, 180, v3 / 2, 3, 0]),
    Trappe: ([c0, c1, c2, c3]) => cosineSeries([c0 / 2, 0, 0, c1, 1, 0, c2, 2, 180, c3, 3, 0]),
    Harmonic: ([phi0, k]) => harmonicDihedral(phi0, k),
  },
  inversion: {
    AmberImproper: ([v2]) => ofCosine([v2, 0, -v2]),
    ImproperCosine: cosineSeries,
    Harmonic: ([k, phi0]) => harmonicDihedral(phi0, k),
  },
};

export function potentialOf(kind: BondedKind, { form, parameters }: BondedForm): BondedPotential | undefined {
  return POTENTIALS[kind][form]?.(parameters);
}

/** What some bends add between their two ends. */
export function endToEndPotentialOf({ form, parameters: [, , ...rest] }: BondedForm): BondedPotential | undefined {
  if (form === "UreyBradley") return POTENTIALS.bond.Harmonic(rest);
  return form === "SDK" ? shiftedMie(rest) : undefined;
}

/** The same potential of π − θ. */
export function mirrored(potential: BondedPotential): BondedPotential {
  const odd = (p: Polynomial): Polynomial => p.map((coefficient, power) => (power % 2 ? -coefficient : coefficient));
  if (potential.shape === "cosine") return ofCosine(odd(potential.p), odd(potential.q));
  return potential.shape === "angle"
    ? { ...potential, origin: Math.PI - potential.origin, p: odd(potential.p) }
    : potential;
}

export function isFinitePotential({ shape: _, ...numbers }: BondedPotential): boolean {
  return Object.values(numbers).flat().every(Number.isFinite);
}

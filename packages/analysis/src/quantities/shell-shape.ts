// Measures of the shell of neighbours around one object. Each takes the vectors to them, the nearest first.
import { add, dot, mean, norm, normalize, subtract, sum, type Vec3 } from "@simpipe/core";

function pairsOf<T>(items: readonly T[]): [T, T][] {
  return items.flatMap((a, k) => items.slice(k + 1).map((b): [T, T] => [a, b]));
}

/** Of the four nearest, or of as many as there are. */
export function partialTetrahedrality(bonds: readonly Vec3[]): number {
  return tetrahedralityOfAll(bonds.slice(0, 4));
}

/** q = 1 − (9/4) ⟨(cos ψ + ⅓)²⟩, over the angles between all the bonds. */
export function tetrahedralityOfAll(bonds: readonly Vec3[]): number {
  if (bonds.length < 2) return Number.NaN;
  const angles = pairsOf(bonds.map(normalize));
  return 1 - (9 / 4) * mean(angles.map(([a, b]) => (dot(a, b) + 1 / 3) ** 2));
}

/** Errington and Debenedetti's q, which needs four neighbours. */
export function tetrahedrality(bonds: readonly Vec3[]): number {
  return bonds.length < 4 ? Number.NaN : partialTetrahedrality(bonds);
}

/** Kelchner, Plimpton and Hamilton: the sum of the N/2 smallest |a + b|² among the pairs of N neighbours. */
export function centrosymmetry(bonds: readonly Vec3[]): number {
  if (bonds.length < 2) return Number.NaN;
  const imbalances = Float64Array.from(pairsOf(bonds), ([a, b]) => norm(add(a, b)) ** 2).sort();
  return sum(imbalances.subarray(0, Math.floor(bonds.length / 2)));
}

/** The numbers that LAMMPS gives these classes. */
export const Structure = { fcc: 1, hcp: 2, bcc: 3, icosahedral: 4, other: 5 } as const;

/** How many bonds of each signature a class has. */
const SIGNATURES: readonly [number, Readonly<Record<string, number>>][] = [
  [Structure.fcc, { "4,2,1": 12 }],
  [Structure.hcp, { "4,2,1": 6, "4,2,2": 6 }],
  [Structure.bcc, { "4,4,2": 6, "6,6,2": 8 }],
  [Structure.icosahedral, { "5,5,2": 12 }],
];

/** Of one bond: the neighbours that its ends share, the bonds among those, and the most that one of them has. */
function signatureOf(bond: Vec3, bonds: readonly Vec3[], rcut: number): string {
  const areBonded = (a: Vec3, b: Vec3): boolean => a !== b && norm(subtract(a, b)) < rcut;
  const shared = bonds.filter((other) => areBonded(bond, other));
  const degrees = shared.map((a) => shared.filter((b) => areBonded(a, b)).length);
  return [shared.length, sum(degrees) / 2, Math.max(0, ...degrees)].join();
}

/** Common-neighbour analysis with a fixed cutoff. */
export function commonNeighbourClass(bonds: readonly Vec3[], rcut: number): number {
  if (bonds.length !== 12 && bonds.length !== 14) return Structure.other;
  const found = bonds.map((bond) => signatureOf(bond, bonds, rcut));
  const fits = (wanted: Readonly<Record<string, number>>): boolean =>
    found.every((signature) => found.filter((each) => each === signature).length === wanted[signature]) &&
    sum(Object.values(wanted)) === found.length;
  return SIGNATURES.find(([, wanted]) => fits(wanted))?.[0] ?? Structure.other;
}

// From GROMACS's functions to the engine's bonded terms.
import { COULOMB_KCAL_A, RADIANS_PER_DEGREE } from "@simpipe/core";
import type { BondedPotential, BondedTerm, Polynomial } from "../bonded/terms.ts";
import { FORM_NAMES, type FormName, formOf } from "./forms.ts";
import type { Interactions } from "./system.ts";
import { KJ, NM } from "./units.ts";

export interface TermContext {
  readonly permittivity: number;
  /** In kcal/mol. */
  readonly maps: readonly (readonly (readonly number[])[])[];
}

type Maker = (atoms: readonly number[], values: readonly number[], context: TermContext) => BondedTerm[];

/** From each atom to the next. */
function along(kind: BondedTerm["kind"], atoms: readonly number[], potential: BondedPotential): BondedTerm[] {
  return [{ kind, vectors: atoms.slice(1).map((head, k) => [head, atoms[k]]), potential }];
}

function bend([i, j, k]: readonly number[], potential: BondedPotential): BondedTerm[] {
  return [
    {
      kind: "bend",
      vectors: [
        [i, j],
        [k, j],
      ],
      potential,
    },
  ];
}

/** Of r − b, with coefficients in kJ/mol and nm. */
function ofLength(b: number, coefficients: Polynomial): BondedPotential {
  return { shape: "length", origin: b * NM, p: coefficients.map((value, n) => (value * KJ) / NM ** n) };
}

function ofAngle(degrees: number, coefficients: Polynomial): BondedPotential {
  return { shape: "angle", origin: degrees * RADIANS_PER_DEGREE, p: coefficients.map((value) => value * KJ) };
}

/** ½ k (c − cos θ₀)² */
function inCosine([degrees, k]: readonly number[]): Polynomial {
  const rest = Math.cos(degrees * RADIANS_PER_DEGREE);
  return [rest * rest, -2 * rest, 1].map((value) => (value * k * KJ) / 2);
}

function summed(a: Polynomial, b: Polynomial, factor = 1): number[] {
  return Array.from({ length: Math.max(a.length, b.length) }, (_, n) => (a[n] ?? 0) + factor * (b[n] ?? 0));
}

/** Σ k (1 + cos(n φ − φₛ)), by cos nφ = Tₙ(cos φ) and sin nφ = Uₙ₋₁(cos φ) sin φ. `values` has φₛ, k and n of each term. */
function periodic(values: readonly number[]): BondedPotential {
  let p: Polynomial = [0];
  let q: Polynomial = [];
  for (let at = 0; at < values.length; at += 3) {
    const [degrees, k, n] = values.slice(at, at + 3);
    let cosine: Polynomial = [1];
    let sine: Polynomial = [];
    // The formulae of the sum of two angles, with sin² = 1 − c².
    for (let turn = 0; turn < Math.abs(n); turn++) {
      [cosine, sine] = [
        summed(summed([0, ...cosine], sine, -1), [0, 0, ...sine]).slice(0, turn + 2),
        summed([0, ...sine], cosine),
      ];
    }
    const phase = degrees * RADIANS_PER_DEGREE;
    p = summed(summed(p, [k * KJ]), cosine, k * KJ * Math.cos(phase));
    if (degrees % 180 !== 0) q = summed(q, sine, k * KJ * Math.sin(phase) * Math.sign(n));
  }
  return { shape: "fourier", p, q };
}

function harmonicDihedral(degrees: number, k: number, play = 0): BondedPotential {
  return {
    shape: "dihedral",
    origin: degrees * RADIANS_PER_DEGREE,
    stiffness: k * KJ,
    play: play * RADIANS_PER_DEGREE,
  };
}

const harmonicBond: Maker = (atoms, [b, k]) => along("bond", atoms, ofLength(b, [0, 0, k / 2]));

const MAKERS: { readonly [Name in FormName]?: Maker } = {
  bond: harmonicBond,
  spring: harmonicBond,
  // ¼ k (r² − b²)²
  g96Bond: (atoms, [b, k]) => along("bond", atoms, ofLength(b, [0, 0, k * b * b, k * b, k / 4])),
  morseBond: (atoms, [b, depth, beta]) =>
    along("bond", atoms, { shape: "morse", origin: b * NM, depth: depth * KJ, beta: beta / NM }),
  cubicBond: (atoms, [b, k, cubic]) => along("bond", atoms, ofLength(b, [0, 0, k, k * cubic])),
  pair: (atoms, [c6, c12, charges], { permittivity }) =>
    along("pair", atoms, {
      shape: "pair",
      c6: c6 * KJ * NM ** 6,
      c12: c12 * KJ * NM ** 12,
      coulomb: (COULOMB_KCAL_A * charges) / permittivity,
    }),
  angle: (atoms, [degrees, k]) => bend(atoms, ofAngle(degrees, [0, 0, k / 2])),
  g96Angle: (atoms, values) => bend(atoms, { shape: "cosine", p: inCosine(values), q: [] }),
  ureyBradley: (atoms, [degrees, k, b, spring]) => [
    ...bend(atoms, ofAngle(degrees, [0, 0, k / 2])),
    ...(spring === 0 ? [] : along("bend", [atoms[0], atoms[2]], ofLength(b, [0, 0, spring / 2]))),
  ],
  quarticAngle: (atoms, [degrees, ...coefficients]) => bend(atoms, ofAngle(degrees, coefficients)),
  restrictedAngle: (atoms, values) => bend(atoms, { shape: "restricted", p: inCosine(values) }),
  proper: (atoms, values) => along("torsion", atoms, periodic(values)),
  improper: (atoms, [degrees, k]) => along("inversion", atoms, harmonicDihedral(degrees, k)),
  // Its angle is φ − 180°.
  ryckaertBellemans: (atoms, values) =>
    along("torsion", atoms, { shape: "fourier", p: values.map((value, n) => value * KJ * (-1) ** n), q: [] }),
  periodicImproper: (atoms, values) => along("inversion", atoms, periodic(values)),
  fourier: (atoms, values) =>
    along("torsion", atoms, periodic(values.flatMap((value, n) => [180 * n, value / 2, n + 1]))),
  restrictedDihedral: (atoms, values) => along("torsion", atoms, { shape: "restricted", p: inCosine(values) }),
  cmap: (atoms, [index], { maps }) => along("cmap", atoms, { shape: "map", values: maps[index] }),
  dihedralRestraint: (atoms, [degrees, play, k]) =>
    along("dihedralRestraint", atoms, harmonicDihedral(degrees, k, play)),
};

/** Successive periodic terms of the same four atoms become one row, and so need their angle once. */
function joined(rows: readonly (readonly number[])[]): number[][] {
  const result: number[][] = [];
  for (const row of rows) {
    const last = result.at(-1);
    if (last && row.slice(0, 4).every((atom, k) => atom === last[k])) last.push(...row.slice(4));
    else result.push([...row]);
  }
  return result;
}

export function bondedTermsOf(interactions: Interactions, context: TermContext): BondedTerm[] {
  return FORM_NAMES.flatMap((name) => {
    const rows = interactions[name] ?? [];
    const { atoms } = formOf(name);
    const terms = (name === "proper" ? joined(rows) : rows).flatMap(
      (row) => MAKERS[name]?.(row.slice(0, atoms), row.slice(atoms), context) ?? [],
    );
    // The kernel takes two like terms at a time.
    return terms.sort((a, b) => a.vectors.length - b.vectors.length);
  });
}

export function mapsOf(grids: readonly (readonly number[])[]): TermContext["maps"] {
  return grids.map((values) => {
    const side = Math.sqrt(values.length);
    return Array.from({ length: side }, (_, row) =>
      values.slice(side * row, side * (row + 1)).map((value) => value * KJ),
    );
  });
}

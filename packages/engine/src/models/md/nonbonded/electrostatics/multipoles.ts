// Charges, point dipoles and point quadrupoles: U = (qₐ − μₐ·∇ + Qₐ:∇∇)(q_b + μ_b·∇ + Q_b:∇∇) f(r) / 4πε₀.

import { type Expression, isZero, lift, minus, over, plus, sealed, times } from "@simpipe/compute";
import { COULOMB_KCAL_A, DEBYE_PER_E_A, type SiteParameters, scale, type Vec3, vectorAt, ZERO } from "@simpipe/core";
import type { NonbondedParameters } from "../../description.ts";
import { dotProduct, inLabFrame, type Site, type SitePair, type Vector } from "../site-pair.ts";
import type { RadialFunction, Screening } from "./method.ts";
import { radialFunctions } from "./screened-coulomb.ts";

/** In the body frame: the dipole in e Å, and the rows of the quadrupole in e Å². */
export function bodyMoments({ dipole = ZERO, quadrupole }: Partial<SiteParameters>): {
  dipole: Vec3;
  quadrupole: Vec3[];
} {
  const rows = [0, 1, 2].map((row) => (quadrupole ? vectorAt(quadrupole, row) : ZERO));
  return { dipole: scale(dipole, 1 / DEBYE_PER_E_A), quadrupole: rows.map((row) => scale(row, 1 / DEBYE_PER_E_A)) };
}

/** A site's moments in the lab frame, and their contractions with the direction r̂. */
interface Moments {
  readonly q: Expression;
  readonly mu: Vector;
  readonly Q: readonly Vector[];
  readonly trace: number;
  readonly muR: Expression;
  readonly QR: Vector;
  readonly RQR: Expression;
}

function momentsOf(site: Site, { atomTypes }: NonbondedParameters, direction: Vector): Moments {
  const { dipole, quadrupole } = bodyMoments(site.isProbe ? {} : atomTypes[site.types[0]]);
  const mu = inLabFrame(site, dipole);
  // Q = Σₖ eₖ ⊗ (row k in the lab frame)
  const dyads = quadrupole.flatMap((row, k) => (row.some(Boolean) ? [[site.axis(k), inLabFrame(site, row)]] : []));
  const element = (m: number, n: number): Expression => sealed(plus(...dyads.map(([u, v]) => times(u[m], v[n]))));
  const upper = [0, 1, 2].map((m) => [0, 1, 2].map((n) => (m <= n ? element(m, n) : lift(0))));
  const Q = upper.map((row, m) => row.map((value, n) => (m <= n ? value : upper[n][m])));
  const QR = Q.map((row) => sealed(dotProduct(row, direction)));
  const trace = quadrupole[0][0] + quadrupole[1][1] + quadrupole[2][2];
  return { q: lift(site.charge()), mu, Q, trace, muR: dotProduct(mu, direction), QR, RQR: dotProduct(QR, direction) };
}

function multipoleEnergy(pair: SitePair, forceField: NonbondedParameters, radial: RadialFunction): Expression {
  const direction = pair.d.map((component) => over(component, pair.r));
  const [a, b] = [pair.a, pair.b].map((site) => momentsOf(site, forceField, direction));
  const bothWays = (part: (x: Moments, y: Moments) => Expression): Expression => plus(part(a, b), part(b, a));
  // Terms of odd rank change sign with the direction.
  const oddWays = (part: (x: Moments, y: Moments) => Expression): Expression => minus(part(a, b), part(b, a));
  const doubleDot = plus(...a.Q.map((row, k) => dotProduct(row, b.Q[k])));
  const contractions: [rank: number, along: number, Expression][] = [
    [0, 0, times(a.q, b.q)],
    [1, 1, oddWays((x, y) => times(x.q, y.muR))],
    [
      2,
      0,
      minus(
        bothWays((x, y) => times(x.q, y.trace)),
        dotProduct(a.mu, b.mu),
      ),
    ],
    [
      2,
      2,
      minus(
        bothWays((x, y) => times(x.q, y.RQR)),
        times(a.muR, b.muR),
      ),
    ],
    [3, 1, oddWays((x, y) => plus(times(x.trace, y.muR), times(2, dotProduct(y.mu, x.QR))))],
    [3, 3, oddWays((x, y) => times(x.RQR, y.muR))],
    [4, 0, plus(a.trace * b.trace, times(2, doubleDot))],
    [
      4,
      2,
      plus(
        bothWays((x, y) => times(x.trace, y.RQR)),
        times(4, dotProduct(a.QR, b.QR)),
      ),
    ],
    [4, 4, times(a.RQR, b.RQR)],
  ];
  const terms = contractions.map(([rank, along, value]) => (isZero(value) ? value : times(value, radial(rank, along))));
  return times(COULOMB_KCAL_A, plus(...terms));
}

function isNeutral(site: Site, { atomTypes }: NonbondedParameters): boolean {
  const { dipole, quadrupole } = atomTypes[site.types[0]];
  return !dipole && !quadrupole && isZero(lift(site.charge()));
}

export function electrostaticEnergy(pair: SitePair, forceField: NonbondedParameters, screening: Screening): Expression {
  if (isNeutral(pair.a, forceField) || isNeutral(pair.b, forceField)) return lift(0);
  return multipoleEnergy(pair, forceField, screening.electrostatics.direct(pair, screening));
}

/** What an excluded pair still feels: each other's reaction field, or the removal of their share of the Ewald sum. */
export function indirectEnergy(pair: SitePair, forceField: NonbondedParameters, screening: Screening): Expression {
  const f = screening.electrostatics.indirect?.(pair, screening);
  return f ? multipoleEnergy(pair, forceField, radialFunctions(f, pair)) : lift(0);
}

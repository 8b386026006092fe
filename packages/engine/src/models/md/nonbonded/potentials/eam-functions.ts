// The three functions of an embedded-atom element: from a funcfl table (Foiles, Baskes and Daw 1986), a setfl or
// Finnis-Sinclair table, or in the analytic forms of Zhou, Wadley and Johnson (2001, 2004, 2005).

import { type Spline, splineThrough, splineValue } from "@simpipe/compute";
import { COULOMB_KCAL_A, type FuncflEam, type SetflEam, type ZhouEam } from "@simpipe/core";

type Parameters = ZhouEam["parameters"];

export interface EamElement {
  /** In Å. The density and the pair potential are zero from here on. */
  readonly range: number;
  /** What it adds to the density at a neighbour. */
  readonly density: Spline;
  /** φ(r) with its own kind, in kcal/mol. */
  pair(r: number): number;
  /** The attractive part of that, in an analytic form. */
  attraction?(r: number): number;
  /** Z(r) of a table, in elementary charges. */
  readonly effectiveCharge?: Spline;
  /** F(ρ), in kcal/mol. */
  readonly embedding: Spline;
  /** Of a table of several elements: its index there, and its density and φ(r) for a neighbour of each index. */
  readonly alloy?: { readonly index: number; readonly densities: readonly Spline[]; readonly pairs: readonly Spline[] };
}

/** The analytic forms are tabulated on OpenMD's grids. That also smooths the small steps where the pieces of F meet. */
const DISTANCES = 2000;
const DENSITIES = 3000;

export function tabulate(f: (x: number) => number, end: number, count = DISTANCES): Spline {
  const spacing = end / (count - 1);
  return splineThrough(
    Array.from({ length: count }, (_, k) => f(k * spacing)),
    spacing,
  );
}

function fromTables({ F, Z, rho, dr, drho, cutoff }: FuncflEam): EamElement {
  const effectiveCharge = splineThrough(Z, dr);
  const pair = (r: number): number => (COULOMB_KCAL_A * splineValue(effectiveCharge, r) ** 2) / r;
  return { range: cutoff, density: splineThrough(rho, dr), pair, effectiveCharge, embedding: splineThrough(F, drho) };
}

function fromSetfl({ element, F, rho, rPhi, dr, drho, cutoff }: SetflEam): EamElement {
  const given = rho.map((values) => splineThrough(values, dr));
  const densities = rPhi.map((_, other) => given[other] ?? given[0]);
  // φ is infinite at r = 0, which takes the value of the next knot.
  const overDistance = (values: readonly number[]): number[] =>
    values.map((value, k) => (k === 0 ? values[1] / dr : value / (k * dr)));
  const pairs = rPhi.map((values) => splineThrough(overDistance(values), dr));
  return {
    range: cutoff,
    density: densities[element],
    pair: (r) => splineValue(pairs[element], r),
    embedding: splineThrough(F, drho),
    alloy: { index: element, densities, pairs },
  };
}

export function zhouRange({ re }: Parameters): number {
  return Math.min(12, Math.max(9, 4 * re));
}

/** exp(−rate (x − 1)) / (1 + (x − onset)²⁰), where x = r/rₑ. Without an onset it is the exponential alone. */
function decay(x: number, rate: number, onset: number | undefined): number {
  return Math.exp(-rate * (x - 1)) / (onset === undefined ? 1 : 1 + (x - onset) ** 20);
}

/** In Å. A wall is level below this, since a spline through its height at r = 0 would ring out to the first neighbours. */
const TOP_OF_WALL = 0.5;

/** DREAM2 adds a `wall`, in kcal/mol, that goes as (1 Å/r)³⁰. */
export function zhouPair({ re, A, B, alpha, beta, kappa, lambda, wall }: Parameters): (r: number) => number {
  const pair = (r: number): number => A * decay(r / re, alpha, kappa) - B * decay(r / re, beta, lambda);
  return wall ? (r) => pair(r) + wall / Math.max(r, TOP_OF_WALL) ** 30 : pair;
}

function cubic(t: number, a: number, b: number, c: number, d = 0): number {
  return a + t * (b + t * (c + t * d));
}

function metalEmbedding(p: Parameters, rho: number): number {
  const { rhoe, rhos = rhoe, rhol = 0.85, rhoh = 1.15 } = p;
  if (rho < rhol * rhoe) return cubic(rho / (rhol * rhoe) - 1, p.Fn0, p.Fn1, p.Fn2, p.Fn3);
  if (rho < rhoh * rhoe) return cubic(rho / rhoe - 1, p.F0, p.F1, p.F2, p.F3 ?? (rho < rhoe ? p.F3minus : p.F3plus));
  const scaled = (rho / rhos) ** p.eta;
  return p.Fe * (1 - Math.log(scaled)) * scaled;
}

function oxygenEmbedding(p: Parameters, rho: number): number {
  const piece = [1, 2, 3, 4].filter((k) => rho >= p[`rhoLimit${k}`]).length;
  return cubic(rho / p[`rhoE${piece}`] - 1, p[`F${piece}0`], p[`F${piece}1`], p[`F${piece}2`], p[`F${piece}3`]);
}

function zhouEmbedding({ form, parameters: p, embedding }: ZhouEam, densityAtContact: number): Spline {
  if (embedding) return splineThrough(embedding.F, embedding.drho);
  if (form === "Zhou2005Oxygen")
    return tabulate((rho) => oxygenEmbedding(p, rho), Math.max(800, densityAtContact), DENSITIES);
  const rose = (rho: number): number => (rho > 0 ? -p.F0 * Math.log(rho / p.rhoe) * (rho / p.rhoe) : 0);
  const law = form === "ZhouRose" ? rose : (rho: number): number => metalEmbedding(p, rho);
  return tabulate(law, Math.max(900, 2 * p.rhoe, densityAtContact), DENSITIES);
}

function fromZhou(eam: ZhouEam): EamElement {
  const { re, fe, beta, lambda, gamma = beta, nu = lambda } = eam.parameters;
  const density = (r: number): number => fe * decay(r / re, gamma, nu);
  const range = zhouRange(eam.parameters);
  return {
    range,
    density: tabulate(density, range),
    pair: zhouPair(eam.parameters),
    attraction: zhouPair({ ...eam.parameters, A: 0, wall: 0 }),
    embedding: zhouEmbedding(eam, density(0)),
  };
}

type Eam = FuncflEam | SetflEam | ZhouEam;

function elementOf(eam: Eam): EamElement {
  if (eam.form === "setfl") return fromSetfl(eam);
  return eam.form === "funcfl" ? fromTables(eam) : fromZhou(eam);
}

const elements = new WeakMap<Eam, EamElement>();

export function eamElement(eam: Eam): EamElement {
  const element = elements.get(eam) ?? elementOf(eam);
  elements.set(eam, element);
  return element;
}

// The reciprocal part of the Ewald sum, for charges, dipoles and quadrupoles in any box (Smith 1982; Aguado and Madden 2003):
// E = (2π/V) Σ exp(−k²/4α²)/k² |S(k)|², with S(k) = Σ (q + i k·μ − k·Q·k) exp(i k·r), over all k but 0.
import {
  add,
  type Box,
  boxVolume,
  COULOMB_KCAL_A,
  cross,
  dot,
  latticeVectors,
  norm,
  reciprocalVectors,
  scale,
  type Vec3,
  vectorAt,
} from "@simpipe/core";
import type { ForceContext, ForceReport, ForceTerm } from "../../force-term.ts";
import { addOuterAt, type Tally } from "../../tally.ts";
import { addOuter, addPotential, addVector, addVolumeTerm, netChargeOf, tallyBackground } from "./lab-moments.ts";
import type { LabMoments, Multipole } from "./method.ts";

/** Wave vectors count until exp(−k²/4α²) falls below this. */
const SMALLEST_WEIGHT = 1e-9;

interface Wave {
  readonly orders: Vec3;
  readonly k: Vec3;
}

/** One of each ±k. */
function wavesOf(box: Box, alpha: number): Wave[] {
  const limit = 2 * alpha * Math.sqrt(-Math.log(SMALLEST_WEIGHT));
  const [na, nb, nc] = latticeVectors(box).map((vector) => Math.floor((limit * norm(vector)) / (2 * Math.PI)));
  const basis = reciprocalVectors(box).map((vector) => scale(vector, 2 * Math.PI));
  const waves: Wave[] = [];
  for (let a = 0; a <= na; a++) {
    for (let b = a ? -nb : 0; b <= nb; b++) {
      for (let c = a || b ? -nc : 1; c <= nc; c++) {
        const k = add(add(scale(basis[0], a), scale(basis[1], b)), scale(basis[2], c));
        if (norm(k) < limit) waves.push({ orders: [a, b, c], k });
      }
    }
  }
  return waves;
}

/** exp(i k·r) of every atom for one wave after another, as products of one factor for each lattice vector. */
class Phases {
  readonly cos: Float64Array;
  readonly sin: Float64Array;
  private readonly factors = new Map<number, Float64Array>();
  private readonly position: Float64Array;
  private readonly reciprocal: readonly Vec3[];

  constructor(position: Float64Array, box: Box) {
    this.position = position;
    this.reciprocal = reciprocalVectors(box);
    this.cos = new Float64Array(position.length / 3);
    this.sin = new Float64Array(position.length / 3);
  }

  turnTo({ orders }: Wave): void {
    const { cos, sin } = this;
    const [a, b, c] = orders.map((order, axis) => this.factor(axis, order));
    for (let atom = 0, at = 0; atom < cos.length; atom++, at += 2) {
      const real = a[at] * b[at] - a[at + 1] * b[at + 1];
      const imaginary = a[at] * b[at + 1] + a[at + 1] * b[at];
      cos[atom] = real * c[at] - imaginary * c[at + 1];
      sin[atom] = real * c[at + 1] + imaginary * c[at];
    }
  }

  private factor(axis: number, order: number): Float64Array {
    const known = this.factors.get(3 * order + axis);
    if (known) return known;
    const factor = new Float64Array(2 * this.cos.length);
    for (let atom = 0; atom < this.cos.length; atom++) {
      const angle = 2 * Math.PI * order * dot(this.reciprocal[axis], vectorAt(this.position, atom));
      factor[2 * atom] = Math.cos(angle);
      factor[2 * atom + 1] = Math.sin(angle);
    }
    this.factors.set(3 * order + axis, factor);
    return factor;
  }
}

function timesWave({ quadrupole }: Multipole, k: Vec3): Vec3 {
  return [dot(quadrupole[0], k), dot(quadrupole[1], k), dot(quadrupole[2], k)];
}

function structureFactor(
  { k }: Wave,
  { cos, sin }: Phases,
  charges: Float64Array,
  multipoles: readonly Multipole[],
): number[] {
  let real = 0;
  let imaginary = 0;
  for (let atom = 0; atom < charges.length; atom++) {
    real += charges[atom] * cos[atom];
    imaginary += charges[atom] * sin[atom];
  }
  for (const multipole of multipoles) {
    const even = -dot(k, timesWave(multipole, k));
    const odd = dot(k, multipole.dipole);
    real += even * cos[multipole.atom] - odd * sin[multipole.atom];
    imaginary += even * sin[multipole.atom] + odd * cos[multipole.atom];
  }
  return [real, imaginary];
}

/** `real` and `imaginary` are ∂E/∂S for this wave. */
function addWaveForces(
  { atoms }: ForceContext,
  { k }: Wave,
  { cos, sin }: Phases,
  [real, imaginary]: readonly number[],
  charges: Float64Array,
  multipoles: readonly Multipole[],
  report?: ForceReport,
): void {
  for (let atom = 0; atom < charges.length; atom++) {
    const push = charges[atom] * (real * sin[atom] - imaginary * cos[atom]);
    for (let axis = 0; axis < 3; axis++) atoms.force[3 * atom + axis] += push * k[axis];
  }
  for (const multipole of multipoles) {
    const { atom, dipole } = multipole;
    const byEven = real * cos[atom] + imaginary * sin[atom];
    const byOdd = imaginary * cos[atom] - real * sin[atom];
    const Qk = timesWave(multipole, k);
    addVector(atoms.force, atom, scale(k, dot(k, Qk) * byOdd + dot(k, dipole) * byEven));
    // ∂E/∂k through the moments. Turning the moments one way is turning k the other.
    const slope = add(scale(dipole, byOdd), scale(Qk, -2 * byEven));
    addVector(atoms.torque, atom, cross(k, slope));
    if (report) addOuter(report.virial, 1, slope, k);
    if (report?.tally) addOuterAt(report.tally.virial, atom, 1, slope, k);
  }
}

/** An atom's energy is half of what its part of S adds to E. `stress` times that and k ⊗ k is its virial. */
function tallyWave(
  { k }: Wave,
  { cos, sin }: Phases,
  [real, imaginary]: readonly number[],
  stress: number,
  { charges, multipoles }: { charges: Float64Array; multipoles: readonly Multipole[] },
  tally: Tally,
): void {
  const byEven = (atom: number): number => real * cos[atom] + imaginary * sin[atom];
  const byOdd = (atom: number): number => imaginary * cos[atom] - real * sin[atom];
  const addShare = (atom: number, energy: number): void => {
    tally.addVolumeTerm(atom, energy);
    addOuterAt(tally.virial, atom, stress * energy, k, k);
    addOuterAt(tally.flux, atom, stress * energy, k, k);
  };
  for (let atom = 0; atom < charges.length; atom++) {
    addShare(atom, (charges[atom] * byEven(atom)) / 2);
    if (tally.request.probes) tally.addProbe(atom, byEven(atom), scale(k, -byOdd(atom)));
  }
  for (const multipole of multipoles) {
    const { atom, dipole } = multipole;
    addShare(atom, (dot(k, dipole) * byOdd(atom) - dot(k, timesWave(multipole, k)) * byEven(atom)) / 2);
  }
}

export function reciprocalSum(context: ForceContext, moments: LabMoments, alpha: number): ForceTerm {
  const { atoms, world } = context;
  const { charges } = moments;
  let netCharge = netChargeOf(context, charges);

  function compute(box: Box, report?: ForceReport): void {
    if (moments.fluctuating) netCharge = netChargeOf(context, charges);
    const waves = wavesOf(box, alpha);
    const phases = new Phases(atoms.position, box);
    const multipoles = moments.multipoles();
    const factors = new Float64Array(2 * waves.length);
    waves.forEach((wave, n) => {
      phases.turnTo(wave);
      factors.set(structureFactor(wave, phases, charges, multipoles), 2 * n);
    });
    world.sum(factors);

    // The energy belongs to all ranks at once, so the first reports it.
    const total = world.rank === 0 ? report : undefined;
    const addEnergy = (energy: number): void => {
      if (!total) return;
      total.energies.electrostaticPotential += energy;
      addVolumeTerm(total.virial, energy);
    };
    const perVolume = (Math.PI * COULOMB_KCAL_A) / boxVolume(box);
    waves.forEach((wave, n) => {
      const k2 = dot(wave.k, wave.k);
      const weight = (4 * perVolume * Math.exp(-k2 / (4 * alpha ** 2))) / k2;
      const real = factors[2 * n];
      const imaginary = factors[2 * n + 1];
      phases.turnTo(wave);
      const slopes = [2 * weight * real, 2 * weight * imaginary];
      const stress = -(2 / k2 + 0.5 / alpha ** 2);
      addWaveForces(context, wave, phases, slopes, charges, multipoles, report);
      addPotential(moments, (atom) => slopes[0] * phases.cos[atom] + slopes[1] * phases.sin[atom]);
      if (report?.tally) tallyWave(wave, phases, slopes, stress, { charges, multipoles }, report.tally);
      const energy = weight * (real ** 2 + imaginary ** 2);
      addEnergy(energy);
      if (total) addOuter(total.virial, energy * stress, wave.k, wave.k);
    });
    // A uniform background neutralises a charged box.
    addEnergy((-perVolume * netCharge ** 2) / (2 * alpha ** 2));
    const background = (-perVolume * netCharge) / alpha ** 2;
    addPotential(moments, () => background);
    if (report?.tally) tallyBackground(charges, background, report.tally);
  }
  return { compute };
}

// Random changes of the momenta that keep Maxwell's distribution: u ← C u + S ξ, with u = (v, J) in the body frame.
import { AMU_A2_PER_FS2_PER_KCAL, BOLTZMANN_KCAL } from "@simpipe/core";
import {
  diagonalMatrix,
  eigensystemOf,
  type Matrix,
  matrixFunction,
  matrixOf,
  product,
  symmetrized,
} from "../matrices.ts";
import { inverseOrZero, type ObjectKind } from "./kinds.ts";
import type { System } from "./system.ts";

/** The same `draw` gives the same random numbers. `members`, in the heap, lists the objects if they are not all. */
export type VelocityRandomizer = (draw: number, members?: Int32Array) => void;

interface Mixing {
  readonly kept: Matrix;
  readonly noise: Matrix;
}

/** The 6 × 6 matrix with `translation` on the first half of its diagonal, and `f` of the inertia tensor after it. */
function blocks({ inertia }: ObjectKind, translation: number, f: (moment: number) => number): Matrix {
  const rotation = inertia ? matrixFunction(inertia, f) : diagonalMatrix([0, 0, 0]);
  return matrixOf(6, (row, column) =>
    row >= 3 && column >= 3 ? rotation[3 * (row - 3) + column - 3] : Number(row === column) * translation,
  );
}

/** Makes u from w, the momenta over the roots of their masses, each of whose components has the variance kT. */
function unweighting(kind: ObjectKind): Matrix {
  return blocks(kind, inverseOrZero(Math.sqrt(kind.mass)), Math.sqrt);
}

/**
 * The friction on w is Γ = M^−½ Ξ M^−½. Along each of its axes a step keeps c = (1 − γ dt/2)/(1 + γ dt/2) of w and adds
 * the variance 1 − c². This c, unlike exp(−γ dt), gives Einstein's diffusion constant and Stokes's drift at any dt.
 */
async function frictionMixing(kind: ObjectKind, resistance: Matrix, dt: number): Promise<Mixing> {
  const inverseRoot = (value: number): number => inverseOrZero(Math.sqrt(value));
  const inverseRootMass = blocks(kind, inverseRoot(kind.mass), inverseRoot);
  const rates = await eigensystemOf(symmetrized(product(inverseRootMass, resistance, inverseRootMass)));
  const keeps = (rate: number): number => 2 / (1 + (Math.max(0, rate) * AMU_A2_PER_FS2_PER_KCAL * dt) / 2) - 1;
  const weighting = blocks(kind, Math.sqrt(kind.mass), inverseRoot);
  const spreads = matrixFunction(rates, (rate) => Math.sqrt(1 - keeps(rate) ** 2));
  return {
    kept: product(unweighting(kind), matrixFunction(rates, keeps), weighting),
    noise: product(unweighting(kind), spreads),
  };
}

/** 128 layers of one area that cover exp(−x²/2). The lowest is as wide as if its tail were a part of the rectangle. */
function zigguratWidths(): number[] {
  const tailEdge = 3.442619855899;
  const area = 9.91256303526217e-3;
  const bell = (x: number): number => Math.exp((-x * x) / 2);
  const widths = [area / bell(tailEdge), tailEdge];
  for (let k = 1; k < 127; k++) widths.push(Math.sqrt(-2 * Math.log(area / widths[k] + bell(widths[k]))));
  return [...widths, 0];
}

function randomizerOf(
  system: System,
  mixings: readonly Mixing[],
  temperature: () => number,
  seed: number,
): VelocityRandomizer {
  const rowOf = ({ kept, noise }: Mixing, kind: number): number[] => [
    system.kinds[kind].inertia ? 1 : 0,
    ...[0, 6, 12, 18, 24, 30].flatMap((at) => [...kept.slice(at, at + 6), ...noise.slice(at, at + 6)]),
  ];
  const rows = system.pool.heap.copyF64(mixings.flatMap(rowOf));
  let temperatureOfRows = Number.NaN;

  /** The noise in the rows grows as √T. */
  function followTemperature(): void {
    if (temperature() === temperatureOfRows) return;
    temperatureOfRows = temperature();
    const spread = Math.sqrt(BOLTZMANN_KCAL * temperatureOfRows * AMU_A2_PER_FS2_PER_KCAL);
    const rowLength = rows.length / mixings.length;
    for (const [kind, { noise }] of mixings.entries()) {
      for (let row = 0; row < 6; row++) {
        const start = rowLength * kind + 1 + 12 * row + 6;
        for (let column = 0; column < 6; column++) rows[start + column] = spread * noise[6 * row + column];
      }
    }
  }

  const widths = system.pool.heap.copyF64(zigguratWidths());
  const { kernels, scratch } = system;
  const { count, kind, globalIndex, velocity, quaternion, angularMomentum } = system.objects;
  return (draw, members) => {
    followTemperature();
    kernels.addRandomMomenta(
      members?.length ?? count,
      members ?? 0,
      kind,
      globalIndex,
      rows,
      velocity,
      quaternion,
      angularMomentum,
      seed,
      draw,
      widths,
      scratch,
    );
  };
}

/** Draws all momenta afresh. */
export function maxwellDraw(system: System, temperature: () => number, seed: number): VelocityRandomizer {
  const mixings = system.kinds.map((kind) => ({ kept: matrixOf(6, () => 0), noise: unweighting(kind) }));
  const randomize = randomizerOf(system, mixings, temperature, seed);
  return (draw) => randomize(2 * draw);
}

/** A step of friction and noise. `resistances` has each kind's 6 × 6 tensor about its centre of mass. */
export async function langevinKick(
  system: System,
  resistances: readonly Matrix[],
  { temperature, seed, dt }: { temperature: () => number; seed: number; dt: number },
): Promise<VelocityRandomizer> {
  const mixings = await Promise.all(system.kinds.map((kind, k) => frictionMixing(kind, resistances[k], dt)));
  const randomize = randomizerOf(system, mixings, temperature, seed);
  return (draw, members) => randomize(2 * draw + 1, members);
}

/** As `langevinKick`, with one friction `rate`, in 1/fs, on every momentum of the `members`, or of all objects. */
export function uniformFrictionKick(
  system: System,
  rate: number,
  { temperature, seed, dt }: { temperature: () => number; seed: number; dt: number },
  members?: Int32Array,
): VelocityRandomizer {
  const keep = 2 / (1 + (rate * dt) / 2) - 1;
  const mixings = system.kinds.map((kind) => ({
    kept: blocks(kind, keep, () => keep),
    noise: unweighting(kind).map((value) => Math.sqrt(1 - keep ** 2) * value),
  }));
  const randomize = randomizerOf(system, mixings, temperature, seed);
  return (draw) => randomize(2 * draw + 1, members);
}

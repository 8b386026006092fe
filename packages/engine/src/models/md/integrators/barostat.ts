import { boxVolume, InputError, sum } from "@simpipe/core";
import { BlowUp } from "../blow-up.ts";
import { required } from "../keywords/index.ts";
import { exponential, IDENTITY, type Matrix, matrixOf, symmetrized, trace } from "../matrices.ts";
import { massMoments } from "../system/motion.ts";
import type { Bath, Mechanics } from "./integrator.ts";
import { ATM_PER_KCAL_PER_A3, pressureWork } from "./pressure.ts";
import { timeConstant } from "./time-constant.ts";
import type { Strain } from "./verlet.ts";

/** 1 N/m in kcal/(mol Å²). */
const KCAL_PER_A2_PER_N_PER_M = 1.439326479;
/** A box that changes by more than this share in one step is out of control. */
const LARGEST_STRAIN = 0.05;
const AT_REST = matrixOf(3, () => 0);

/** The part of a symmetric tensor that the box can follow. `axis` is the privileged one. */
export type Freedom = (tensor: Matrix, axis: number) => Matrix;

function alongAxes(entry: (tensor: Matrix, index: number, axis: number) => number): Freedom {
  return (tensor, axis) => matrixOf(3, (row, column) => (row === column ? entry(tensor, row, axis) : 0));
}

export const FREEDOMS = {
  size: alongAxes((tensor) => trace(tensor) / 3),
  shape: (tensor) => tensor,
  edges: alongAxes((tensor, i) => tensor[4 * i]),
  height: alongAxes((tensor, i, axis) => (i === axis ? tensor[4 * i] : 0)),
  sides: alongAxes((tensor, i, axis) => (i === axis ? 0 : tensor[4 * i])),
  areaAndHeight: alongAxes((tensor, i, axis) => (i === axis ? tensor[4 * i] : (trace(tensor) - tensor[4 * axis]) / 2)),
} satisfies Record<string, Freedom>;

export interface BarostatKind {
  readonly freedom: Freedom;
  readonly withTension?: boolean;
}

/**
 * Melchionna's barostat: N kT τ² dη/dt = V (P − P₀) + γ A in the plane of the surface, within the box's freedom.
 * N counts the objects.
 */
export class Barostat {
  rate: Matrix;
  private readonly mechanics: Mechanics;
  private readonly freedom: Freedom;
  private readonly axis: number;
  private readonly inertia: number;
  private readonly pressure: number;
  private readonly tension: number;
  private push = AT_REST;

  constructor(mechanics: Mechanics, { name, saved }: Bath, { freedom, withTension }: BarostatKind, kT: number) {
    const { settings, system } = mechanics;
    if (!system.periodic) {
      const place = settings.places.usePeriodicBoundaryConditions ?? settings.place;
      throw new InputError(place, `${name} needs a periodic box`, "Use NVT, or switch the periodic boundaries on.");
    }
    this.mechanics = mechanics;
    this.freedom = freedom;
    this.axis = "xyz".indexOf(settings.values.privilegedAxis);
    this.inertia = system.census.objects * kT * timeConstant(mechanics, "tauBarostat", name) ** 2;
    this.pressure = required(settings, "targetPressure", name) / ATM_PER_KCAL_PER_A3;
    this.tension = withTension ? required(settings, "surfaceTension", name) * KCAL_PER_A2_PER_N_PER_M : 0;
    // A rate that is within the freedom stays as it is: projecting it again could change its last bit.
    const given = saved.barostat ?? AT_REST;
    const allowed = freedom(symmetrized(given), this.axis);
    this.rate = given.every((value, i) => Math.abs(value - allowed[i]) <= 1e-12 * Math.abs(value)) ? given : allowed;
  }

  measure(): void {
    const outside = this.pressure * boxVolume(this.mechanics.system.box);
    const surface = (i: number): number => (i === 4 * this.axis ? 0 : this.surfaceEnergy());
    const excess = pressureWork(this.mechanics).full.map((value, i) => value + IDENTITY[i] * (surface(i) - outside));
    this.push = this.freedom(excess, this.axis);
  }

  accelerate(time: number): void {
    this.rate = this.rate.map((value, i) => value + (time * this.push[i]) / this.inertia);
  }

  strain(): Strain {
    const { system, clock } = this.mechanics;
    const largest = clock.dt * Math.max(...this.rate.map(Math.abs));
    if (!(largest <= LARGEST_STRAIN)) {
      const remedy = "Raise tauBarostat, or relieve overlapping atoms first with: simpipe minimize";
      throw new BlowUp(`the box changes by ${(100 * largest).toPrecision(2)}% in one step`, remedy);
    }
    const { position } = system.objects;
    const [stretch, shrink] = [exponential(this.rate, clock.dt / 2), exponential(this.rate, -clock.dt / 2)];
    return { stretch, shrink, centre: massMoments(system, position, position).mean };
  }

  /** ½ N kT τ² tr η² + P₀ V − γ A. */
  energy(): number {
    const kinetic = (this.inertia * sum(this.rate.map((value) => value * value))) / 2;
    return kinetic + this.pressure * boxVolume(this.mechanics.system.box) - this.surfaceEnergy();
  }

  reset(): void {
    this.rate = AT_REST;
  }

  private surfaceEnergy(): number {
    const { box } = this.mechanics.system;
    return this.tension * box[4 * ((this.axis + 1) % 3)] * box[4 * ((this.axis + 2) % 3)];
  }
}

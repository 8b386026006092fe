import { boxVolume, InputError, option, sum } from "@simpipe/core";
import { BlowUp } from "../blow-up.ts";
import { intervalOf } from "../clock.ts";
import type { BoxFreedom } from "../ensembles.ts";
import { exponential, IDENTITY, type Matrix, matrixOf, symmetrized, trace } from "../matrices.ts";
import { type ControlHooks, defineModule, type Flow, type Motion, type Setup } from "../module.ts";
import { ATM_PER_KCAL_PER_A3, pressureWork } from "../pressure.ts";
import { placeOf, required, TIME_SCALE } from "../settings.ts";
import { massMoments } from "../system/motion.ts";
import type { System } from "../system/system.ts";
import { EXTENDED_SYSTEM_KEYWORDS, savedBath, thermalEnergy, timeConstant } from "./extended-system.ts";

const KEYWORDS = {
  targetPressure: option.number("The bath's pressure", { unit: "atm" }),
  tauBarostat: option.number("The barostat's time constant", TIME_SCALE),
  surfaceTension: option.number("In the plane across privilegedAxis", { unit: "N/m" }),
  ...EXTENDED_SYSTEM_KEYWORDS,
} as const;

/** 1 N/m in kcal/(mol Å²). */
const KCAL_PER_A2_PER_N_PER_M = 1.439326479;
/** A box that changes by more than this share in one step is out of control. */
const LARGEST_STRAIN = 0.05;
const AT_REST = matrixOf(3, () => 0);

/** The part of a symmetric tensor that the box can follow. `axis` is the privileged one. */
type Freedom = (tensor: Matrix, axis: number) => Matrix;

function alongAxes(entry: (tensor: Matrix, index: number, axis: number) => number): Freedom {
  return (tensor, axis) => matrixOf(3, (row, column) => (row === column ? entry(tensor, row, axis) : 0));
}

const FREEDOMS: Readonly<Record<BoxFreedom, Freedom>> = {
  size: alongAxes((tensor) => trace(tensor) / 3),
  shape: (tensor) => tensor,
  edges: alongAxes((tensor, i) => tensor[4 * i]),
  height: alongAxes((tensor, i, axis) => (i === axis ? tensor[4 * i] : 0)),
  sides: alongAxes((tensor, i, axis) => (i === axis ? 0 : tensor[4 * i])),
  areaAndHeight: alongAxes((tensor, i, axis) => (i === axis ? tensor[4 * i] : (trace(tensor) - tensor[4 * axis]) / 2)),
};

/**
 * Melchionna's barostat: N kT τ² dη/dt = V (P − P₀) + γ A in the plane of the surface, within the box's freedom.
 * N counts the objects. Without a thermostat, targetTemp sets only this inertia.
 */
class Barostat implements ControlHooks {
  readonly needsTotals = true;
  private readonly system: System;
  private readonly motion: Motion;
  private readonly freedom: Freedom;
  private readonly axis: number;
  private readonly inertia: number;
  private readonly pressure: number;
  private readonly tension: number;
  private readonly resetInterval: number;
  private rate: Matrix;
  private push = AT_REST;

  constructor({ system, settings }: Setup<typeof KEYWORDS>, motion: Motion, freedom: Freedom) {
    const [name] = motion.ensemble.names;
    const kT = thermalEnergy(settings, motion);
    if (!system.periodic) {
      const place = placeOf(settings, "usePeriodicBoundaryConditions");
      throw new InputError(place, `${name} needs a periodic box`, "Use NVT, or switch the periodic boundaries on.");
    }
    this.system = system;
    this.motion = motion;
    this.freedom = freedom;
    this.axis = "xyz".indexOf(settings.values.privilegedAxis);
    this.inertia = system.census.objects * kT * timeConstant(settings, "tauBarostat", motion) ** 2;
    this.pressure = required(settings, "targetPressure", name) / ATM_PER_KCAL_PER_A3;
    this.tension = motion.ensemble.withTension
      ? required(settings, "surfaceTension", name) * KCAL_PER_A2_PER_N_PER_M
      : 0;
    this.resetInterval = intervalOf(settings, "resetTime", motion.clock.dt);
    // A rate that is within the freedom stays as it is: projecting it again could change its last bit.
    const given = (savedBath(settings, motion).barostat as Matrix | undefined) ?? AT_REST;
    const allowed = freedom(symmetrized(given), this.axis);
    this.rate = given.every((value, i) => Math.abs(value - allowed[i]) <= 1e-12 * Math.abs(value)) ? given : allowed;
  }

  refresh(): void {
    const outside = this.pressure * boxVolume(this.system.box);
    const surface = (i: number): number => (i === 4 * this.axis ? 0 : this.surfaceEnergy());
    const { full } = pressureWork(this.system, this.motion);
    const excess = full.map((value, i) => value + IDENTITY[i] * (surface(i) - outside));
    this.push = this.freedom(excess, this.axis);
  }

  beforeStep(): Flow {
    const { dt } = this.motion.clock;
    this.accelerate();
    const largest = dt * Math.max(...this.rate.map(Math.abs));
    if (!(largest <= LARGEST_STRAIN)) {
      const remedy = "Raise tauBarostat, or relieve overlapping atoms first with: simpipe minimize";
      throw new BlowUp(`the box changes by ${(100 * largest).toPrecision(2)}% in one step`, remedy);
    }
    const { position } = this.system.objects;
    const centre = massMoments(this.system, position, position).mean;
    return { strain: { stretch: exponential(this.rate, dt / 2), shrink: exponential(this.rate, -dt / 2), centre } };
  }

  afterStep(): void {
    this.refresh();
    this.accelerate();
    if (this.motion.clock.isDue(this.resetInterval)) this.rate = AT_REST;
  }

  /** ½ N kT τ² tr η² + P₀ V − γ A. */
  bathEnergy(): number {
    const kinetic = (this.inertia * sum(this.rate.map((value) => value * value))) / 2;
    return kinetic + this.pressure * boxVolume(this.system.box) - this.surfaceEnergy();
  }

  state(): { barostat: Matrix } {
    return { barostat: this.rate };
  }

  private accelerate(): void {
    const time = this.motion.clock.dt / 2;
    this.rate = this.rate.map((value, i) => value + (time * this.push[i]) / this.inertia);
  }

  private surfaceEnergy(): number {
    const { box } = this.system;
    return this.tension * box[4 * ((this.axis + 1) % 3)] * box[4 * ((this.axis + 2) % 3)];
  }
}

export const barostat = defineModule({
  name: "The barostat",
  keywords: KEYWORDS,
  control(setup, motion) {
    const freedom = motion.ensemble.barostat;
    return freedom && new Barostat(setup, motion, FREEDOMS[freedom]);
  },
});

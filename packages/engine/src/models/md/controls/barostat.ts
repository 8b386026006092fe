import { sum } from "@simpipe/core";
import { intervalOf } from "../clock.ts";
import type { BoxFreedom } from "../ensembles.ts";
import { type Matrix, matrixOf, symmetrized, trace } from "../matrices.ts";
import { type ControlHooks, defineModule, type Flow, type Motion, type Setup } from "../module.ts";
import { EXTENDED_SYSTEM_KEYWORDS, savedBath, thermalEnergy, timeConstant } from "./extended-system.ts";
import { PRESSURE_KEYWORDS, PressureBath } from "./pressure-bath.ts";

export const BAROSTAT_KEYWORDS = { ...PRESSURE_KEYWORDS, ...EXTENDED_SYSTEM_KEYWORDS } as const;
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
export class Barostat implements ControlHooks {
  readonly needsTotals = true;
  private readonly bath: PressureBath;
  protected readonly motion: Motion;
  private readonly freedom: Freedom;
  protected readonly inertia: () => number;
  private readonly resetInterval: number;
  protected rate: Matrix;
  private push = AT_REST;

  constructor(setup: Setup<typeof BAROSTAT_KEYWORDS>, motion: Motion, boxFreedom: BoxFreedom) {
    const { system, settings } = setup;
    const freedom = FREEDOMS[boxFreedom];
    const kT = thermalEnergy(motion);
    const tau = timeConstant(settings, "tauBarostat", motion);
    this.bath = new PressureBath(setup, motion);
    this.motion = motion;
    this.freedom = freedom;
    this.inertia = () => system.census.objects * kT() * tau ** 2;
    this.resetInterval = intervalOf(settings, "resetTime", motion.clock.dt);
    // A rate that is within the freedom stays as it is: projecting it again could change its last bit.
    const given = (savedBath(settings, motion).barostat as Matrix | undefined) ?? AT_REST;
    const allowed = freedom(symmetrized(given), this.bath.axis);
    this.rate = given.every((value, i) => Math.abs(value - allowed[i]) <= 1e-12 * Math.abs(value)) ? given : allowed;
  }

  refresh(): void {
    this.push = this.freedom(this.bath.excess(), this.bath.axis);
  }

  beforeStep(): Flow {
    this.accelerate();
    return { strain: this.bath.strainAt(this.rate) };
  }

  afterStep(): void {
    this.refresh();
    this.accelerate();
    if (this.motion.clock.isDue(this.resetInterval)) this.rate = AT_REST;
  }

  /** ½ N kT τ² tr η² + P₀ V − γ A. */
  bathEnergy(): number {
    const kinetic = (this.inertia() * sum(this.rate.map((value) => value * value))) / 2;
    return kinetic + this.bath.volumeEnergy() - this.bath.surfaceEnergy();
  }

  state(): { barostat: Matrix } {
    return { barostat: this.rate };
  }

  private accelerate(): void {
    const time = this.motion.clock.dt / 2;
    this.rate = this.rate.map((value, i) => value + (time * this.push[i]) / this.inertia());
  }
}

export const barostat = defineModule({
  name: "The barostat",
  keywords: BAROSTAT_KEYWORDS,
  barostats: [{ name: "melchionna" }],
  control(setup, motion) {
    const { barostat: freedom, barostatMethod } = motion.ensemble;
    if (!freedom || barostatMethod !== "melchionna") return undefined;
    return new Barostat(setup, motion, freedom);
  },
});

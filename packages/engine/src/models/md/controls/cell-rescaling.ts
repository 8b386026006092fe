// Stochastic cell rescaling (Bernetti and Bussi 2020): dε = (β/τ)(P − P₀) dt + √(2 kT β/V τ) dW, for ε = ln V and the
// compressibility β. A box with several freedoms has one such equation for each, with its share of β.
import { boxVolume, InputError, option, Random, sum } from "@simpipe/core";
import type { BoxFreedom } from "../ensembles.ts";
import { diagonalMatrix } from "../matrices.ts";
import { type ControlHooks, defineModule, type Flow, type Motion, type Setup } from "../module.ts";
import { ATM_PER_KCAL_PER_A3 } from "../pressure.ts";
import { placeOf } from "../settings.ts";
import type { System } from "../system/system.ts";
import { thermalEnergy, timeConstant } from "./extended-system.ts";
import { PRESSURE_KEYWORDS, PressureBath } from "./pressure-bath.ts";
import type { Target } from "./targets.ts";

const KEYWORDS = {
  ...PRESSURE_KEYWORDS,
  compressibility: option.number("An estimate, by default water's; it sets only how fast the box relaxes", {
    unit: "1/atm",
    bounds: { positive: true },
    default: 4.6e-5,
  }),
} as const;

/** The axes that stretch together, counted from the privileged one. */
const GROUPS: Readonly<Partial<Record<BoxFreedom, readonly (readonly number[])[]>>> = {
  size: [[0, 1, 2]],
  edges: [[0], [1], [2]],
  height: [[0]],
  sides: [[1], [2]],
  areaAndHeight: [[0], [1, 2]],
};

/** The normal distribution of one step's change of a group's ε. */
interface Proposal {
  readonly mean: number;
  readonly spread: number;
}

function logDensity({ mean, spread }: Proposal, change: number): number {
  return -0.5 * ((change - mean) / spread) ** 2 - Math.log(spread);
}

class CellRescaling implements ControlHooks {
  readonly needsTotals = true;
  private readonly system: System;
  private readonly motion: Motion;
  private readonly bath: PressureBath;
  private readonly groups: readonly (readonly number[])[];
  private readonly kT: Target;
  private readonly seed: number;
  /** β dt/3τ, in Å³ mol/kcal: of one axis. */
  private readonly mobility: number;
  private proposals: readonly Proposal[] = [];
  private changes: readonly number[] = [];
  /** The work of the noise and the drift so far, in kcal/mol. */
  private work: number;

  constructor(setup: Setup<typeof KEYWORDS>, motion: Motion, groups: readonly (readonly number[])[]) {
    const { system, settings } = setup;
    const tau = timeConstant(settings, "tauBarostat", motion);
    this.system = system;
    this.motion = motion;
    this.bath = new PressureBath(setup, motion);
    this.groups = groups.map((axes) => axes.map((axis) => (axis + this.bath.axis) % 3));
    this.kT = thermalEnergy(motion);
    this.seed = settings.values.seed;
    this.mobility = (settings.values.compressibility * ATM_PER_KCAL_PER_A3 * motion.clock.dt) / (3 * tau);
    this.work = motion.isContinued ? Number(motion.saved.cellWork ?? 0) : 0;
  }

  refresh(): void {
    const excess = this.bath.excess();
    const perVolume = this.mobility / boxVolume(this.system.box);
    this.proposals = this.groups.map((axes) => ({
      mean: perVolume * sum(axes.map((axis) => excess[4 * axis])),
      spread: Math.sqrt(2 * this.kT() * perVolume * axes.length),
    }));
  }

  beforeStep(): Flow {
    const { step, dt } = this.motion.clock;
    // The even streams are those of velocity rescaling.
    const random = new Random(this.seed, 2 * step + 1);
    this.changes = this.proposals.map(({ mean, spread }) => mean + spread * random.gaussian());
    const rates = [0, 0, 0];
    for (const [group, axes] of this.groups.entries()) {
      for (const axis of axes) rates[axis] = this.changes[group] / (axes.length * dt);
    }
    return { strain: this.bath.strainAt(diagonalMatrix(rates)) };
  }

  /** In detailed balance the enthalpy changes by kT ln(p(back) V′/p(forth) V). The volumes come from dV = V dε. */
  afterStep(): void {
    const forth = this.proposals;
    this.refresh();
    for (const [group, change] of this.changes.entries()) {
      this.work += this.kT() * (logDensity(this.proposals[group], -change) - logDensity(forth[group], change) + change);
    }
  }

  bathEnergy(): number {
    return this.bath.volumeEnergy() - this.bath.surfaceEnergy() - this.work;
  }

  state(): { cellWork: number } {
    return { cellWork: this.work };
  }
}

export const cellRescaling = defineModule({
  name: "Cell rescaling",
  keywords: KEYWORDS,
  barostats: [{ name: "cell_rescaling", noise: "onTheWhole" }],
  control(setup, motion) {
    const { barostat: freedom, barostatMethod, names } = motion.ensemble;
    if (!freedom || barostatMethod !== "cell_rescaling") return undefined;
    const groups = GROUPS[freedom];
    if (groups) return new CellRescaling(setup, motion, groups);
    throw new InputError(
      placeOf(setup.settings, "ensemble"),
      `simpipe does not have cell rescaling for a box that shears, as in ${names[0]}`,
      "Use NPTxyz, or barostat = melchionna.",
    );
  },
});

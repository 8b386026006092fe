// The Langevin piston (Feller, Zhang, Pastor and Brooks 1995): the barostat of NPTi, with friction and noise on its rate
// of strain. That one degree of freedom is also all that holds the temperature.
import { option, Random } from "@simpipe/core";
import type { Ensemble } from "../ensembles.ts";
import { diagonalMatrix } from "../matrices.ts";
import { defineModule, type Motion, type Setup } from "../module.ts";
import { required } from "../settings.ts";
import { BAROSTAT_KEYWORDS, Barostat } from "./barostat.ts";
import { thermalEnergy } from "./extended-system.ts";
import type { Target } from "./targets.ts";

const KEYWORDS = {
  ...BAROSTAT_KEYWORDS,
  langevinPistonDrag: option.number("The friction on the piston", { unit: "1/fs", bounds: { min: 0 } }),
} as const;

const LANGEVIN_PISTON: Ensemble = {
  names: ["LangevinPiston"],
  summary: "A box that changes its size, with friction and noise on that change alone",
  barostat: "size",
  hasOwnBarostat: true,
  noise: "onTheWhole",
};

class LangevinPiston extends Barostat {
  private readonly kT: Target;
  private readonly seed: number;
  /** exp(−γ dt). */
  private readonly kept: number;
  /** What the bath has given the piston, in kcal/mol. */
  private heat: number;

  constructor(setup: Setup<typeof KEYWORDS>, motion: Motion) {
    super(setup, motion, "size");
    const drag = required(setup.settings, "langevinPistonDrag", LANGEVIN_PISTON.names[0]);
    this.kT = thermalEnergy(motion);
    this.seed = setup.settings.values.seed;
    this.kept = Math.exp(-drag * motion.clock.dt);
    this.heat = motion.isContinued ? Number(motion.saved.pistonHeat ?? 0) : 0;
  }

  /** One η strains three axes, so the piston's mass is three times the barostat's inertia. */
  override afterStep(): void {
    super.afterStep();
    const mass = 3 * this.inertia();
    const noise = new Random(this.seed, this.motion.clock.step).gaussian();
    const [before] = this.rate;
    const after = this.kept * before + Math.sqrt(((1 - this.kept ** 2) * this.kT()) / mass) * noise;
    this.rate = diagonalMatrix([after, after, after]);
    this.heat += (mass * (after ** 2 - before ** 2)) / 2;
  }

  override bathEnergy(): number {
    return super.bathEnergy() - this.heat;
  }

  override state(): ReturnType<Barostat["state"]> & { pistonHeat: number } {
    return { ...super.state(), pistonHeat: this.heat };
  }
}

export const langevinPiston = defineModule({
  name: "The Langevin piston",
  keywords: KEYWORDS,
  ensembles: [LANGEVIN_PISTON],
  control: (setup, motion) =>
    motion.ensemble.names === LANGEVIN_PISTON.names ? new LangevinPiston(setup, motion) : undefined,
});

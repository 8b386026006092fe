// What the barostats share: the surroundings that they stand for, and the strain by which they act.
import { boxVolume, InputError, option, ZERO } from "@simpipe/core";
import { BlowUp } from "../blow-up.ts";
import { exponential, IDENTITY, type Matrix } from "../matrices.ts";
import type { Motion, Setup, Strain } from "../module.ts";
import { ATM_PER_KCAL_PER_A3, pressureWork } from "../pressure.ts";
import { placeOf, required, TIME_SCALE } from "../settings.ts";
import { massMoments } from "../system/motion.ts";
import type { System } from "../system/system.ts";
import { TARGET_PRESSURE, type Target } from "./targets.ts";

export const PRESSURE_KEYWORDS = {
  ...TARGET_PRESSURE,
  tauBarostat: option.number("The barostat's time constant", TIME_SCALE),
  surfaceTension: option.number("In the plane across privilegedAxis", { unit: "N/m" }),
} as const;

/** 1 N/m in kcal/(mol Å²). */
const KCAL_PER_A2_PER_N_PER_M = 1.439326479;
/** A box that changes by more than this share in one step is out of control. */
const LARGEST_STRAIN = 0.05;

/** A pressure P₀, and a tension γ in the plane across the privileged axis. */
export class PressureBath {
  readonly axis: number;
  private readonly system: System;
  private readonly motion: Motion;
  private readonly pressure: Target;
  private readonly tension: number;
  private readonly isTethered: boolean;

  constructor({ system, settings, description }: Setup<typeof PRESSURE_KEYWORDS>, motion: Motion) {
    const [name] = motion.ensemble.names;
    if (!system.periodic) {
      const place = placeOf(settings, "usePeriodicBoundaryConditions");
      throw new InputError(place, `${name} needs a periodic box`, "Use NVT, or switch the periodic boundaries on.");
    }
    this.system = system;
    this.motion = motion;
    this.isTethered = description.anchors !== undefined;
    this.axis = "xyz".indexOf(settings.values.privilegedAxis);
    this.pressure = motion.targets.pressure(name);
    this.tension = motion.ensemble.withTension
      ? required(settings, "surfaceTension", name) * KCAL_PER_A2_PER_N_PER_M
      : 0;
  }

  /** V (P − P₀), and γ A in the plane of the surface, in kcal/mol. */
  excess(): Matrix {
    const outside = this.volumeEnergy();
    const surface = (i: number): number => (i === 4 * this.axis ? 0 : this.surfaceEnergy());
    const { full } = pressureWork(this.system, this.motion);
    return full.map((value, i) => value + IDENTITY[i] * (surface(i) - outside));
  }

  /** P₀ V. */
  volumeEnergy(): number {
    return (this.pressure() / ATM_PER_KCAL_PER_A3) * boxVolume(this.system.box);
  }

  /** γ A. */
  surfaceEnergy(): number {
    const { box } = this.system;
    return this.tension * box[4 * ((this.axis + 1) % 3)] * box[4 * ((this.axis + 2) % 3)];
  }

  /** For a step at this rate, in 1/fs, about the centre of mass. Where atoms are tethered it is about the origin, as their anchors move. */
  strainAt(rate: Matrix): Strain {
    const { dt } = this.motion.clock;
    const largest = dt * Math.max(...rate.map(Math.abs));
    if (!(largest <= LARGEST_STRAIN)) {
      const remedy = "Raise tauBarostat, or relieve overlapping atoms first with: simpipe minimize";
      throw new BlowUp(`the box changes by ${(100 * largest).toPrecision(2)}% in one step`, remedy);
    }
    const { position } = this.system.objects;
    const centre = this.isTethered ? ZERO : massMoments(this.system, position, position).mean;
    return { stretch: exponential(rate, dt / 2), shrink: exponential(rate, -dt / 2), centre };
  }
}

import { BOLTZMANN_KCAL, InputError, sum } from "@simpipe/core";
import { required } from "../keywords/index.ts";
import { kineticEnergies } from "../system/motion.ts";
import { Barostat, type BarostatKind } from "./barostat.ts";
import type { Bath, Integrator, IntegratorEntry, Mechanics } from "./integrator.ts";
import { timeConstant } from "./time-constant.ts";
import { verletStep } from "./verlet.ts";

/** Hoover's thermostat: τ² dχ/dt = T/T₀ − 1, where χ is a friction on all momenta. */
class Thermostat {
  friction: number;
  integral: number;
  private readonly mechanics: Mechanics;
  /** f kT₀, for f degrees of freedom. */
  private readonly twiceTarget: number;
  private readonly tauSquared: number;
  private excess = 0;

  constructor(mechanics: Mechanics, { name, degreesOfFreedom, saved }: Bath, kT: number) {
    this.mechanics = mechanics;
    this.twiceTarget = degreesOfFreedom * kT;
    this.tauSquared = timeConstant(mechanics, "tauThermostat", name) ** 2;
    [this.friction, this.integral] = saved.thermostat ?? [0, 0];
  }

  measure(): void {
    this.excess = (2 * sum(kineticEnergies(this.mechanics.system))) / this.twiceTarget - 1;
  }

  accelerate(time: number): void {
    this.friction += (time * this.excess) / this.tauSquared;
  }

  energy(): number {
    return this.twiceTarget * ((this.tauSquared * this.friction ** 2) / 2 + this.integral);
  }

  reset(): void {
    [this.friction, this.integral] = [0, 0];
  }
}

function thermalEnergy({ settings }: Mechanics, { name }: Bath): number {
  const temperature = required(settings, "targetTemp", name);
  if (temperature > 0) return BOLTZMANN_KCAL * temperature;
  throw new InputError(settings.places.targetTemp ?? settings.place, "targetTemp is 0", `${name} needs it above 0 K.`);
}

/** χ and η take half a step on either side of a Verlet step, from the temperature and the pressure of that moment. */
function extendedSystem(mechanics: Mechanics, thermostat?: Thermostat, barostat?: Barostat): Integrator {
  const { dt } = mechanics.clock;
  const parts = [thermostat, barostat].filter((part) => part !== undefined);
  const refresh = (): void => {
    for (const part of parts) part.measure();
  };
  return {
    refresh,
    step(withTotals) {
      for (const part of parts) part.accelerate(dt / 2);
      verletStep(mechanics, withTotals || barostat !== undefined, thermostat?.friction, barostat?.strain());
      if (thermostat) thermostat.integral += thermostat.friction * dt;
      refresh();
      for (const part of parts) part.accelerate(dt / 2);
    },
    bathEnergy: () => sum(parts.map((part) => part.energy())),
    state: () => ({ thermostat: thermostat && [thermostat.friction, thermostat.integral], barostat: barostat?.rate }),
    reset() {
      for (const part of parts) part.reset();
    },
  };
}

export function noseHoover(kind?: BarostatKind): IntegratorEntry["create"] {
  return (mechanics, bath) => {
    const kT = thermalEnergy(mechanics, bath);
    return extendedSystem(
      mechanics,
      new Thermostat(mechanics, bath, kT),
      kind && new Barostat(mechanics, bath, kind, kT),
    );
  };
}

/** targetTemp then sets only the barostat's inertia. */
export function barostatAlone(kind: BarostatKind): IntegratorEntry["create"] {
  return (mechanics, bath) =>
    extendedSystem(mechanics, undefined, new Barostat(mechanics, bath, kind, thermalEnergy(mechanics, bath)));
}

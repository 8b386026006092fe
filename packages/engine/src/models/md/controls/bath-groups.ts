// What a thermostat acts on: the whole system, or each of the groups that the system's description names.
import { BOLTZMANN_KCAL, type Row, sum } from "@simpipe/core";
import type { BathGroup } from "../description.ts";
import { diagonalMatrix } from "../matrices.ts";
import type { Motion, Setup } from "../module.ts";
import { valueAt } from "../piecewise-linear.ts";
import { freedomsOfAtoms, GroupMotion } from "../system/atom-groups.ts";
import { kineticEnergies, transform } from "../system/motion.ts";
import { type THERMOSTAT_KEYWORDS, timeConstant } from "./extended-system.ts";
import type { Target } from "./targets.ts";

export interface Coupled {
  /** Both are absent for the whole system. */
  readonly name?: string;
  /** This rank's objects. */
  readonly members?: Int32Array;
  /** In fs. */
  readonly tau: number;
  readonly temperature: Target;
  degreesOfFreedom(): number;
  /** In kcal/mol. */
  kineticEnergy(): number;
  scaleMomenta(factor: number): void;
}

type BathSetup = Setup<typeof THERMOSTAT_KEYWORDS>;

function wholeSystem({ system, settings }: BathSetup, motion: Motion, lowest: "zero" | "aboveZero"): Coupled {
  return {
    temperature: motion.targets.temperature(motion.ensemble.names[0], lowest),
    tau: timeConstant(settings, "tauThermostat", motion),
    degreesOfFreedom: motion.degreesOfFreedom,
    kineticEnergy: () => sum(kineticEnergies(system)),
    scaleMomenta(factor) {
      for (const momenta of [system.objects.velocity, system.objects.angularMomentum]) {
        transform(system, momenta, diagonalMatrix([factor, factor, factor]));
      }
    },
  };
}

/** What else takes degrees of freedom, such as the removal of drift, takes them from all groups in proportion. */
function groupsOf({ system, description }: BathSetup, motion: Motion, groups: readonly BathGroup[]): Coupled[] {
  const freedoms = freedomsOfAtoms(description);
  const allFreedoms = sum(freedoms);
  const { targets } = motion;
  return groups.map((group) => {
    const { name, atoms, tau, temperatures, period } = group;
    const own = new GroupMotion(system, group);
    const share = atoms.reduce((total, atom) => total + freedoms[atom], 0) / allFreedoms;
    if (temperatures.times.length > 1) targets.isFollowed = true;
    return {
      name,
      members: own.members,
      tau,
      temperature: () => valueAt(temperatures, period === undefined ? targets.time : targets.time % period),
      degreesOfFreedom: () => share * motion.degreesOfFreedom(),
      kineticEnergy: () => own.kineticEnergy(),
      scaleMomenta: (factor) => own.change(factor),
    };
  });
}

export function coupledParts(setup: BathSetup, motion: Motion, lowest: "zero" | "aboveZero" = "zero"): Coupled[] {
  const { bathGroups } = setup.description;
  if (!bathGroups) return [wholeSystem(setup, motion, lowest)];
  return groupsOf(setup, motion, bathGroups).filter((group) => group.degreesOfFreedom() > 0);
}

/** Each group's temperature, as temperature_NAME. */
export function groupTemperatures(parts: readonly Coupled[]): Row {
  const groups = parts.filter(({ name }) => name !== undefined);
  const temperatureOf = (group: Coupled): number =>
    (2 * group.kineticEnergy()) / (group.degreesOfFreedom() * BOLTZMANN_KCAL);
  return Object.fromEntries(groups.map((group) => [`temperature_${group.name}`, temperatureOf(group)]));
}

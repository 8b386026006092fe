// Means, and the response functions that follow from fluctuations of energy and volume.
import { sum } from "@simpipe/core";
import { totalOver } from "../../models/md/system/system.ts";
import type { Averages } from "./moments.ts";
import {
  AVOGADRO,
  BOLTZMANN,
  KG_PER_AMU,
  PASCAL_PER_ATM,
  type Property,
  type Run,
  refusal,
  type Variable,
  wrongEnsemble,
} from "./property.ts";

/** In kg/m³. */
function densityOf(run: Run): Variable {
  const { topology } = run;
  const massOf = (molecule: number): number =>
    sum(topology.molecules[molecule].atoms.map(({ type }) => topology.atomTypes[type].mass ?? Number.NaN));
  const mass = KG_PER_AMU * totalOver(topology, massOf);
  if (run.has("density") || !(mass > 0)) return run.stat("density");
  const volume = run.stat("volume");
  return (row) => mass / volume(row);
}

export const density: Property = {
  name: "density",
  symbol: "ρ",
  unit: "g/cm³",
  formula(run) {
    if (run.conditions && !run.conditions.ensemble.barostat && !run.conditions.ensemble.hasHull) {
      run.doubt("the box is fixed, so this density was set and not measured. NPTi measures it.");
    }
    return {
      title: "Density",
      method: "The mean of mass over volume",
      variables: { density: densityOf(run) },
      value: ({ mean }) => mean("density") / 1000,
    };
  },
};

/** A barostat that holds a side or a tension does work that PV does not count, and lets only part of the box yield. */
function requireIsobaric(run: Run): void {
  const { thermostat, barostat, withTension, hasHull } = run.ensemble();
  if (hasHull) return;
  if (thermostat && barostat && barostat !== "height" && !withTension) return;
  const why = barostat
    ? "whose fluctuations are not those of constant temperature and pressure"
    : "in which the volume does not fluctuate";
  throw wrongEnsemble(run, why, "Run NPTi, or for a solid NPTf or NPTxyz.");
}

/** For H = E + PV, where P is the bath's constant pressure and not the instantaneous one. */
function enthalpyOf(run: Run): {
  readonly variables: Record<string, Variable>;
  covarianceWith(name: string, averages: Averages): number;
  variance(averages: Averages): number;
} {
  const target = run.conditions?.pressure;
  const pressureOf = ({ mean }: Averages): number =>
    target === undefined ? mean("pressure") : PASCAL_PER_ATM * target;
  const covarianceWith = (name: string, averages: Averages): number =>
    averages.covariance(name, "energy") + pressureOf(averages) * averages.covariance(name, "volume");
  return {
    variables: { energy: run.stat("totalEnergy"), ...(target === undefined && { pressure: run.stat("pressure") }) },
    covarianceWith,
    variance: (averages) =>
      covarianceWith("energy", averages) + pressureOf(averages) * covarianceWith("volume", averages),
  };
}

export const heatCapacity: Property = {
  name: "heat-capacity",
  symbol: "C",
  unit: "J/(mol K)",
  flags: ["molecules"],
  formula(run) {
    const { thermostat, barostat, kicksObjects, hasHull } = run.ensemble();
    const molecules = run.options.molecules ?? totalOver(run.topology, () => 1);
    if (molecules === 0) throw refusal(run, "it does not say how many molecules there are", "Give --molecules.");
    const perMole = AVOGADRO / molecules;
    const basis = `for a mole of molecules (${molecules} in the box), without quantum corrections`;
    if (barostat || hasHull) {
      requireIsobaric(run);
      const { variables, variance } = enthalpyOf(run);
      return {
        title: "Heat capacity at constant pressure",
        method: `⟨δH²⟩/kT², ${basis}`,
        variables,
        value: (averages, temperature) => (perMole * variance(averages)) / (BOLTZMANN * temperature ** 2),
      };
    }
    const title = "Heat capacity at constant volume";
    if (thermostat || kicksObjects) {
      return {
        title,
        method: `⟨δE²⟩/kT², ${basis}`,
        variables: { energy: run.stat("totalEnergy") },
        value: ({ covariance }, temperature) =>
          (perMole * covariance("energy", "energy")) / (BOLTZMANN * temperature ** 2),
      };
    }
    // Lebowitz, Percus and Verlet: with f degrees of freedom, ⟨δK²⟩/⟨K⟩² = (2/f)(1 − f k/2C).
    return {
      title,
      method: `From the kinetic energy's variance, ${basis}`,
      variables: { kinetic: run.stat("kineticEnergy") },
      value({ mean, covariance }, temperature) {
        const ideal = mean("kinetic") / temperature;
        const relativeVariance = covariance("kinetic", "kinetic") / mean("kinetic") ** 2;
        return (perMole * ideal) / (1 - (ideal / BOLTZMANN) * relativeVariance);
      },
    };
  },
};

export const compressibility: Property = {
  name: "compressibility",
  symbol: "κ",
  unit: "GPa⁻¹",
  formula(run) {
    requireIsobaric(run);
    return {
      title: "Isothermal compressibility",
      method: "⟨δV²⟩/(kT⟨V⟩)",
      value: ({ mean, covariance }, temperature) =>
        (1e9 * covariance("volume", "volume")) / (BOLTZMANN * temperature * mean("volume")),
    };
  },
};

export const thermalExpansion: Property = {
  name: "thermal-expansion",
  symbol: "α",
  unit: "K⁻¹",
  formula(run) {
    requireIsobaric(run);
    const { variables, covarianceWith } = enthalpyOf(run);
    return {
      title: "Thermal expansion of the volume",
      method: "⟨δV δH⟩/(kT²⟨V⟩)",
      variables,
      value: (averages, temperature) =>
        covarianceWith("volume", averages) / (BOLTZMANN * temperature ** 2 * averages.mean("volume")),
    };
  },
};

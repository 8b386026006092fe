import { describePlace, InputError, knownName, parseNumber, warn } from "@simpipe/core";
import type { Row, Scalings } from "./sections.ts";
import type { ForceFieldOptions, PairScales } from "./types.ts";

const scaleNames = (kind: string): string[] => [12, 13, 14].map((pair) => `${kind}-${pair}-scale`);

const OPTIONS = [
  ...["DistanceMixingRule", "EnergyMixingRule", "EAMMixingMethod", "GayBerneMu", "GayBerneNu"],
  ...["EnergyUnitScaling", "MetallicEnergyUnitScaling", "DistanceUnitScaling", "ChargeUnitScaling"],
  ...["BondForceConstantScaling", "BendForceConstantScaling", "TorsionAngleConvention"],
  ...["vdWtype", "DistanceType", ...scaleNames("vdW"), ...scaleNames("electrostatic")],
  ...["FluctuatingChargeEnergyUnitScaling", "OxidationStateScaling"],
  // These change nothing.
  ...["Name", "cutoffPolicy", "AngleUnitScaling", "delayedParameterCalculation"],
];

export interface OptionsSection {
  readonly options: ForceFieldOptions;
  readonly scalings: Scalings;
  readonly forceConstantScalings: { readonly bond: number; readonly bend: number };
}

export function readOptions(rows: readonly Row[]): OptionsSection {
  const given = new Map(rows.map((row) => [knownName(row.words[0], OPTIONS, "option", row.place), row]));
  const number = (name: string): number | null => {
    const row = given.get(name);
    return row ? parseNumber(row.words[1], row.place, name) : null;
  };
  const scaling = (name: string): number => {
    const value = number(name) ?? 1;
    const row = given.get(name);
    if (row && value <= 0) throw new InputError(row.place, `${name} is ${value}`, "It must be above 0.");
    return value;
  };
  /** The first choice is the default. */
  const choice = <const Choice extends string>(name: string, ...choices: Choice[]): Choice => {
    const row = given.get(name);
    return row ? (knownName((row.words[1] ?? "").replaceAll('"', ""), choices, name, row.place) as Choice) : choices[0];
  };
  const scales = (kind: string): PairScales => scaleNames(kind).map(number) as unknown as PairScales;

  choice("vdWtype", "Lennard-Jones");
  const distanceType = given.get("DistanceType");
  if (distanceType && choice("DistanceType", "sigma", "Rmin") === "Rmin") {
    warn(`${describePlace(distanceType.place)}: as in OpenMD, Lennard-Jones distances are taken as σ, not as Rmin.`);
  }
  const [length, charge] = [scaling("DistanceUnitScaling"), scaling("ChargeUnitScaling")];
  const [energy, metallic] = [scaling("EnergyUnitScaling"), scaling("MetallicEnergyUnitScaling")];
  const [chargeEnergy, oxidation] = [scaling("FluctuatingChargeEnergyUnitScaling"), scaling("OxidationStateScaling")];
  return {
    options: {
      distanceMixingRule: choice("DistanceMixingRule", "arithmetic", "geometric", "cubic"),
      energyMixingRule: choice("EnergyMixingRule", "geometric", "arithmetic", "hhg"),
      vdwScales: scales("vdW"),
      electrostaticScales: scales("electrostatic"),
      eamMixingMethod: choice("EAMMixingMethod", "johnson", "daw", "dream1", "dream2"),
      gayBerneMu: number("GayBerneMu") ?? 2,
      gayBerneNu: number("GayBerneNu") ?? 1,
      torsionAngleConvention: choice("TorsionAngleConvention", "180_is_trans", "0_is_trans"),
      chargeUnitScaling: charge,
    },
    scalings: { length, perLength: 1 / length, energy, metallic, charge, chargeEnergy, oxidation },
    forceConstantScalings: { bond: scaling("BondForceConstantScaling"), bend: scaling("BendForceConstantScaling") },
  };
}

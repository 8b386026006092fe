import { option } from "@simpipe/core";
import { blocksOf, type Section, type Settings, sectionOf, TIME_SCALE } from "../settings.ts";

export const CHARGE_KEYWORDS = {
  outputFluctuatingCharges: option.boolean("Each frame has the columns fluctuatingCharge and chargeVelocity", {
    default: true,
  }),
} as const;

export const FLUCQ_BLOCK = {
  propagator: option.choice("How the charges move", ["Damped", "NVE", "NVT", "Langevin", "Minimizer", "Exact"], {
    default: "Damped",
  }),
  targetTemp: option.number("Of the charges, for NVT and Langevin", { unit: "K", bounds: { min: 0 }, default: 1e-6 }),
  tauThermostat: option.number("The time constant of NVT", { ...TIME_SCALE, default: 10 }),
  dragCoefficient: option.number("The friction of Damped and Langevin", {
    unit: "kcal fs/(mol e²)",
    bounds: { min: 0 },
    default: 0.01,
  }),
  constrainRegions: option.switch("The components of each region keep their charge"),
  doInitialOptimization: option.boolean("Start from the charges of the lowest energy", { default: true }),
  method: option.choice("Of a search for them; by default CG, and BFGS for Minimizer", ["SD", "CG", "BFGS"]),
  tolerance: option.number(
    "That first search ends when two iterations in a row gain less than this share of the energy",
    {
      bounds: { positive: true },
      default: 1e-5,
    },
  ),
  forceTolerance: option.number("Those of Minimizer end at this root mean square force on the charges", {
    unit: "kcal/(mol e)",
    bounds: { positive: true },
    default: 0.001,
  }),
  maxIterations: option.number("Either ends after this many iterations", {
    bounds: { whole: true, min: 1 },
    default: 100,
  }),
  initialStepSize: option.number("The largest change of a charge in a search's first trial", {
    unit: "e",
    bounds: { positive: true },
    default: 0.1,
  }),
  friction: option.number("Has no effect, as in OpenMD: see dragCoefficient"),
} as const;

export type FlucqBlock = Section<typeof FLUCQ_BLOCK>;

/** As in OpenMD, the last block counts, and without one all is as by default. */
export function flucqBlockOf(settings: Pick<Settings, "blocks" | "place">): FlucqBlock {
  return blocksOf(settings, "flucQ", FLUCQ_BLOCK).at(-1) ?? sectionOf(FLUCQ_BLOCK, [], settings.place);
}

/** The charges are at the lowest energy at every step, and have no inertia. */
export function isMinimizing({ values }: FlucqBlock): boolean {
  return values.propagator === "Minimizer" || values.propagator === "Exact";
}

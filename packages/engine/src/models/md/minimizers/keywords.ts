import { option } from "@simpipe/core";
import { INDEX } from "../settings.ts";

/** Of the block `minimizer`. */
export const MINIMIZER_BLOCK = {
  useMinimizer: option.switch("Minimize the energy, in place of dynamics"),
  method: option.text("SD, CG or BFGS", { default: "BFGS" }),
  maxIterations: option.number("Stop after this many line searches", { ...INDEX, default: 1000 }),
  gradientNormEpsilon: option.number("Stop when the whole gradient is this short", {
    unit: "kcal/(mol Å)",
    bounds: { min: 0 },
    default: 1e-5,
  }),
  largestForce: option.number("…or when no object feels a larger force", { unit: "kcal/(mol Å)", bounds: { min: 0 } }),
  functionEpsilon: option.number("An iteration that gains less energy is stationary", {
    unit: "kcal/mol",
    bounds: { min: 0 },
    default: 1e-5,
  }),
  rootEpsilon: option.number("…and so is one that moves less", { unit: "Å", bounds: { min: 0 }, default: 1e-5 }),
  maxStationaryStateIterations: option.number("Stop after this many of those in a row", {
    bounds: { whole: true, min: 1 },
    default: 100,
  }),
  initialStepSize: option.number("The largest move of the first trial", {
    unit: "Å",
    bounds: { positive: true },
    default: 0.1,
  }),
} as const;

export const MINIMIZER_KEYWORDS = {
  minimizerWriteFreq: option.number("Iterations between frames; by default only the first and last", INDEX),
} as const;

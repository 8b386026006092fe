import { weightedError } from "@simpipe/analysis";
import { fitLine, option, type Summary, type ValuesOf, warn } from "@simpipe/core";
import type { Curves } from "./correlation.ts";
import { type DiffusionUnit, einsteinUnit, greenKuboUnit } from "./units.ts";

/** The velocity correlation has died away once it stays below this share of its start. */
const DECAYED = 0.01;
/** Motion counts as diffusive while the displacement grows as tᵅ with α this close to 1. */
const EXPONENT_SLACK = 0.2;

/** Times are in the trajectory's unit. Without them the lags are chosen from the data. */
export const FIT_OPTIONS = {
  "fit-from": option.number("Take the diffusion constant from this lag on", { bounds: { min: 0 } }),
  "fit-to": option.number("Take the diffusion constant up to this lag", { bounds: { positive: true } }),
  dimensions: option.number("In how many the objects diffuse [default: those of --axes, or the model's]", {
    bounds: { whole: true, min: 1, max: 3 },
  }),
};
type FitOptions = ValuesOf<typeof FIT_OPTIONS> & { readonly axes?: string; readonly areSteps?: boolean };

function dimensionsOf(curves: Curves, { dimensions, axes }: FitOptions): number {
  return dimensions ?? axes?.length ?? curves.dimensions;
}

/** The first and the last lag. */
type Lags = readonly [number, number];

/** Short lags are ballistic, and lags beyond half the trajectory have few time origins. */
function usualLags({ time, frames }: Curves): Lags {
  const last = Math.min(time.length - 1, Math.max(2, Math.floor(frames / 2)));
  return [Math.ceil(last / 5), last];
}

function chosenLags({ interval, time }: Curves, options: FitOptions, usual: Lags): Lags | undefined {
  const { "fit-from": fitFrom, "fit-to": fitTo } = options;
  const last = Math.min(time.length - 1, fitTo === undefined ? usual[1] : Math.floor(fitTo / interval + 1e-9));
  const early = fitTo === undefined ? usual[0] : Math.ceil(last / 5);
  const first = fitFrom === undefined ? early : Math.ceil(fitFrom / interval - 1e-9);
  if (first < last) return [first, last];
  if (fitFrom !== undefined || fitTo !== undefined) {
    warn(`there is no diffusion constant: fewer than two lags lie from --fit-from to ${time[last]}.`);
  }
  return undefined;
}

/** Of the least-squares line, per lag. Missing values are passed over. */
function slopeOf(curve: Float64Array, [first, last]: Lags): number {
  const lags = Array.from({ length: last - first + 1 }, (_, k) => first + k).filter((lag) => !Number.isNaN(curve[lag]));
  const values = lags.map((lag) => curve[lag]);
  return lags.length < 2 ? Number.NaN : fitLine(lags, values).slope;
}

/**
 * The standard error of `estimate`, from how it scatters between the groups of molecules, each weighted by its pairs.
 * The residuals of a fit would understate it many times, since neighbouring lags share their data.
 */
function errorOf({ groups }: Curves, lag: number, estimate: (curve: Float64Array) => number): number {
  return weightedError(groups.map(({ means, pairs }) => ({ value: estimate(means[0]), weight: pairs[lag] })));
}

function notesOf(curves: Curves, lags: Lags, unit: DiffusionUnit, estimate: (curve: Float64Array) => number): Summary {
  const value = estimate(curves.means[0]);
  const error = errorOf(curves, lags[0], estimate);
  if (Number.isNaN(value)) return {};
  const numbers = {
    diffusion: value,
    diffusionError: error,
    diffusionCm2PerS: value * unit.cm2PerS,
    diffusionErrorCm2PerS: error * unit.cm2PerS,
    fitFrom: curves.time[lags[0]],
    fitTo: curves.time[lags[1]],
  };
  const known = Object.entries(numbers).filter(([, number]) => !Number.isNaN(number));
  return {
    ...Object.fromEntries(known.map(([name, number]) => [name, Number(number.toPrecision(8))])),
    diffusionUnit: unit.name,
  };
}

/** Einstein: D = (d/dt)⟨|r(t) − r(0)|²⟩ / 2n in n dimensions, where the curve is straight. */
export function einsteinDiffusion(curves: Curves, options: FitOptions): Summary {
  const lags = chosenLags(curves, options, usualLags(curves));
  if (!lags) return {};
  const [msd] = curves.means;
  const exponent = Math.log(msd[lags[1]] / msd[lags[0]]) / Math.log(lags[1] / lags[0]);
  if (Math.abs(exponent - 1) > EXPONENT_SLACK) {
    warn(
      `the displacement grows as t^${exponent.toFixed(2)} over the fitted range, so the motion is not diffusive there.`,
    );
  }
  const perSlope = 1 / (2 * dimensionsOf(curves, options) * curves.interval);
  return notesOf(curves, lags, einsteinUnit(curves.units), (curve) => perSlope * slopeOf(curve, lags));
}

/** The first lag from which the curve stays small for as long again. */
function decayLag(curve: Float64Array): number | undefined {
  let quietFrom = 1;
  for (let lag = 1; lag < curve.length; lag++) {
    if (!(Math.abs(curve[lag]) < DECAYED * curve[0])) quietFrom = lag + 1;
    else if (lag >= 2 * quietFrom) return quietFrom;
  }
  return undefined;
}

/** The running integral by the trapezoid rule, in lags, averaged over its upper limit. */
function plateauOf(curve: Float64Array, [first, last]: Lags): number {
  let integral = 0;
  let total = 0;
  for (let lag = 1; lag <= last; lag++) {
    integral += (curve[lag - 1] + curve[lag]) / 2;
    if (lag >= first) total += integral;
  }
  return total / (last - first + 1);
}

/** Green-Kubo: D = ∫⟨v(0)·v(t)⟩ dt / n. The integral stops soon after the decay, as beyond it only noise adds up. */
export function greenKuboDiffusion(curves: Curves, options: FitOptions): Summary {
  const [curve] = curves.means;
  const usual = usualLags(curves);
  const decay = decayLag(curve.subarray(0, usual[1] + 1));
  const last = Math.min(usual[1], 4 * (decay ?? 0));
  const lags = chosenLags(curves, options, decay ? [Math.floor(last / 2), last] : usual);
  if (!lags) return {};
  // The sum over the products of steps is exact, however far apart the frames are.
  if (curve[1] < curve[0] / 2 && !options.areSteps)
    warn("the frames are too far apart to follow the velocities, so Green-Kubo is unreliable.");
  else if (!decay) warn("the velocity correlation has not died away, so Green-Kubo has not converged.");
  const perPlateau = curves.interval / dimensionsOf(curves, options);
  return notesOf(curves, lags, greenKuboUnit(curves.units), (each) => perPlateau * plateauOf(each, lags));
}

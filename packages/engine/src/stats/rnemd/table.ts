// From the profiles of a run to a transport coefficient, its error, and the table of the fit.
import { blockError, InputError, mean, sum, warn } from "@simpipe/core";
import { displayNumber, type Guide, inPowers, type Table } from "@simpipe/tables";
import { equilibrationOf } from "../equilibration.ts";
import { pathsOf } from "./paths.ts";
import { meanProfile, type Profiles } from "./profiles.ts";
import { type Coefficient, coefficientsOf, type Measurement, measurementOf } from "./transport.ts";

export interface FitOptions {
  readonly property?: Coefficient;
  readonly interfaces?: readonly number[];
  /** Absent: the steady state is looked for. */
  readonly from?: number;
  readonly blocks: number;
}

/** With fewer profiles, noise would decide where the steady state starts. */
const LEAST_FOR_STEADY_STATE = 8;
/** In standard errors. */
const LEAST_SIGNAL = 3;
/** In relaxation times. A shorter fit still shows how the run began, and its blocks are not independent. */
const LEAST_DURATION = 10;

function chosenMeasurement(profiles: Profiles, { property, interfaces }: FitOptions): Measurement {
  const paths = pathsOf(profiles);
  const possible = coefficientsOf(profiles, paths, interfaces !== undefined);
  const coefficient = property ?? possible[0];
  if (possible.includes(coefficient)) return measurementOf(coefficient, profiles, paths, interfaces);
  const lacking = property === undefined ? "heat or momentum" : property === "viscosity" ? "momentum" : "heat";
  const remedy = "Choose another fluxType, or see whether the exchanges failed: simpipe stats --series rnemdFlux";
  throw new InputError({ file: profiles.file }, `its RNEMD has delivered no ${lacking}`, remedy);
}

function responsesIn({ stretches }: Profiles, { observable, respond }: Measurement): number[] {
  return stretches.map(({ bins }) => respond(bins.map(observable.measure)).size);
}

function steadyPart(profiles: Profiles, measurement: Measurement): Profiles {
  const { stretches } = profiles;
  if (stretches.length < LEAST_FOR_STEADY_STATE) {
    warn(`${stretches.length} profiles are too few to tell whether the gradient has settled. Run for longer.`);
    return profiles;
  }
  const { first, isSettled } = equilibrationOf([responsesIn(profiles, measurement)]);
  if (!isSettled) warn("the gradient still changes after half of the run, so this is no steady state. Run for longer.");
  return { ...profiles, stretches: stretches.slice(first) };
}

/**
 * In fs: how long the flow takes to carry the heat or momentum that the profile has stored. A departure from the steady
 * state decays in about that time, however little it shows in a short run.
 */
function relaxationTime(profiles: Profiles, { observable }: Measurement, flow: number): number {
  const capacities = meanProfile(profiles, observable.capacity);
  const bins = meanProfile(profiles, observable.measure)
    .map((level, k) => ({ level, capacity: capacities[k] }))
    .filter(({ level }) => Number.isFinite(level));
  const even = sum(bins.map(({ level, capacity }) => capacity * level)) / sum(bins.map(({ capacity }) => capacity));
  return sum(bins.map(({ level, capacity }) => capacity * Math.max(0, level - even))) / Math.abs(flow);
}

/**
 * The least relative error that thermal fluctuations leave: √(2k/S), for the entropy S that the amount `carried` has
 * produced on its way down the fit. A few blocks often scatter much less than that by chance.
 */
function thermalNoise(fit: readonly number[], carried: number, entropy: number): number {
  const levels = fit.filter(Number.isFinite);
  return Math.sqrt(2 / Math.abs(entropy * carried * (Math.max(...levels) - Math.min(...levels))));
}

function warnIfBrief(duration: number, relaxation: number): void {
  if (!(duration < LEAST_DURATION * relaxation)) return;
  const [spanned, needed] = [duration, relaxation].map((time) => displayNumber(time, 2));
  warn(
    `the flux takes ${needed} fs to build this profile and the fit spans ${spanned} fs, so it may be no steady state, ` +
      `and its error too small. Run for longer, until the second time is ${LEAST_DURATION} times the first.`,
  );
}

/** A piece between each two neighbouring bins that are fitted. */
function guidesAlong(of: string, middles: readonly number[], fit: readonly number[]): Guide[] {
  const points = middles.map((middle, k) => [middle, fit[k]] as const);
  const pieces = points.slice(1).map((to, k) => ({ of, label: "", from: points[k], to }));
  return pieces.filter(({ from, to }) => !Number.isNaN(from[1] + to[1]));
}

/** Its notes have the result as `value`, `error` and `unit`, and its caption says the same in words. */
export function transportTable(all: Profiles, options: FitOptions): Table {
  const measurement = chosenMeasurement(all, options);
  const { title, unit, factor, method, observable } = measurement;
  const profiles = options.from === undefined ? steadyPart(all, measurement) : all;
  const { stretches, coordinate } = profiles;
  const blocks = Math.min(options.blocks, stretches.length);
  const flows = stretches.map(({ flux }) => measurement.flow(flux));
  const responses = responsesIn(profiles, measurement);
  const [flow, response] = [mean(flows), mean(responses)];
  const value = (factor * flow) / response;

  const profile = meanProfile(profiles, observable.measure);
  const errors = profile.map((_, k) =>
    blockError(
      stretches.map(({ bins }) => observable.measure(bins[k])),
      blocks,
    ),
  );
  const { name, label } = observable;
  const middles = meanProfile(profiles, (bin) => bin[coordinate]);
  const { fit } = measurement.respond(profile);
  const from = stretches[0].time - stretches[0].flux.duration;
  const to = stretches[stretches.length - 1].time;
  const temperature = mean(meanProfile(profiles, (bin) => bin.temperature).filter(Number.isFinite));
  const ofBlocks = blockError(
    flows.map((each, k) => each / flow - responses[k] / response),
    blocks,
  );
  const ofNoise = thermalNoise(fit, flow * (to - from), observable.entropy(temperature));
  const error = Math.abs(value) * Math.max(ofBlocks, ofNoise);
  if (!(value > LEAST_SIGNAL * error)) warn("the response is lost in the noise. Use a larger flux, or run for longer.");
  warnIfBrief(to - from, relaxationTime(profiles, measurement, flow));
  const notes = { value, error, unit, from, to, blocks, temperature };
  return {
    title: `${title} by RNEMD`,
    axes: 1,
    columns: [
      { name: coordinate, unit: "Å", values: middles },
      { name, label, unit: observable.unit, values: profile },
      { name: `${name}_error`, unit: observable.unit, errorOf: name, values: errors },
      { name: "fit", unit: observable.unit, values: fit },
      { name: "density", unit: "g/cm³", values: meanProfile(profiles, (bin) => bin.density) },
    ],
    plotted: [name, "density"],
    notes,
    figure: {
      told: Object.keys(notes),
      guides: guidesAlong(name, middles, fit),
      results: [
        `${title}: ${inPowers(value, error)} ${unit}`,
        `${method}.`,
        `At ${displayNumber(temperature, 4)} K; from ${displayNumber(from)} to ${displayNumber(to)} fs; standard error from ${ofNoise > ofBlocks ? "the thermal noise" : `${blocks} blocks`}.`,
      ],
    },
  };
}

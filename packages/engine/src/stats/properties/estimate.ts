// From the sums to a property's value, its error, and a table that shows how it converges.
import { mean, type Summary, UsageError } from "@simpipe/core";
import { displayNumber, inPowers, type Table, type TableColumn } from "@simpipe/tables";
import { addUp, jackknifeError, resampled } from "./blocks.ts";
import { type LagCurves, lagCurves } from "./correlator.ts";
import { meanOver, plateauOf, type Window } from "./plateau.ts";
import { refusal } from "./property.ts";
import type { Timing } from "./read.ts";
import type { PropertySeries } from "./series.ts";

const DEFAULT_GROUPS = 10;
/** Lags reach this share of the rows that are used. */
const LONGEST_LAG = 0.1;
/** Where the correlation falls below this from one row to the next, the trapezoid rule errs by more than 4%. */
const LEAST_FIRST_CORRELATION = 0.5;
/** Above this correlation between the means of neighbouring blocks, the error is too small. */
const MOST_BLOCK_CORRELATION = 0.6;

/** Beyond this share, the bath does not hold the temperature that the formulas take. */
const TEMPERATURE_SLACK = 0.03;

interface Estimate {
  readonly value: number;
  readonly error: number;
  readonly columns: readonly TableColumn[];
  /** The stretch of the first column over which the value is drawn. */
  readonly span: readonly [number, number];
  readonly notes?: Summary;
  readonly remark?: string;
}

/** The blocks from `first` on, whose errors come from `groups` groups of them. */
interface Kept {
  readonly series: PropertySeries;
  readonly timing: Timing;
  readonly first: number;
  readonly groups: number;
}

function formulaValue({ moments, formula, run }: PropertySeries, sums: Float64Array): number {
  const averages = moments.averages(sums);
  return formula.value(averages, run.conditions?.temperature ?? averages.mean("temperature"));
}

function resultColumns({ property }: PropertySeries, values: number[], errors: number[]): TableColumn[] {
  const { symbol: label, unit } = property;
  const name = property.name.replaceAll("-", "_");
  return [
    { name, label, unit, values },
    { name: `${name}_error`, unit, errorOf: name, values: errors },
  ];
}

/** Of each value with the next. */
function neighbourCorrelation(values: readonly number[]): number {
  const centre = mean(values);
  const deviations = values.map((value) => value - centre);
  return mean(deviations.slice(1).map((each, k) => each * deviations[k])) / mean(deviations.map((each) => each ** 2));
}

/** Blocks a quarter as long as those of the error must be roughly independent. */
function warnIfCorrelated({ series, groups }: Kept, blocks: readonly Float64Array[]): void {
  const { replicas } = resampled(blocks, 4 * Math.min(groups, DEFAULT_GROUPS));
  const signs = Object.keys(series.formula.variables ?? { volume: 0 }).map((name) =>
    neighbourCorrelation(replicas.map((sums) => series.moments.averages(sums).mean(name))),
  );
  if (signs.some((correlation) => correlation > MOST_BLOCK_CORRELATION)) {
    series.run.doubt(`the run spans few correlation times, so the true error is larger. Run for longer.`);
  }
}

/** A row for each length of the run: the value if it had ended there, with the final error scaled as 1/√length. */
function averageEstimate(kept: Kept): Estimate {
  const { series, timing, first, groups } = kept;
  const { sums, length } = series.moments.blocks;
  const blocks = sums.slice(first);
  const { whole, replicas } = resampled(blocks, groups);
  const error = jackknifeError(replicas.map((each) => formulaValue(series, each)));
  const value = formulaValue(series, whole);
  if (error > 1e-12 * Math.abs(value)) warnIfCorrelated(kept, blocks);
  let total: Float64Array = new Float64Array(0);
  const running = blocks.map((block) => (total = addUp([total, block]))).slice(Math.ceil(blocks.length / 20));
  const times = running.map(([rows]) => timing.start + (first * length + rows - 1) * timing.interval);
  const values = running.map((each) => formulaValue(series, each));
  const errors = running.map(([rows]) => error * Math.sqrt(whole[0] / rows));
  const time = { name: "time", label: "end of the average", unit: timing.unit, values: times };
  const columns = [time, ...resultColumns(series, values, errors)];
  return { value, error, columns, span: [times[0], times[times.length - 1]] };
}

function windowOf({ series, timing }: Kept, whole: LagCurves, replicas: readonly LagCurves[]): Window {
  const { "fit-from": from, "fit-to": to } = series.run.options;
  const longest = whole.lags[whole.lags.length - 1];
  if (from === undefined && to === undefined) {
    const found = plateauOf(whole, replicas);
    if (found) return found;
    series.run.doubt(`the integral reaches no plateau, so it has not converged. Run for longer.`);
    return [Math.ceil(longest / 2), longest];
  }
  const first = (from ?? (to as number) / 2) / timing.interval;
  const last = to === undefined ? 2 * first : to / timing.interval;
  const inside = whole.lags.filter((lag) => lag >= first - 1e-9 && lag <= last + 1e-9);
  if (inside.length > 0 && last <= longest + 1e-9) return [inside[0], inside[inside.length - 1]];
  const remedy = `Choose them in rising order, between ${timing.interval} and ${longest * timing.interval} ${timing.unit}, about a tenth of the run.`;
  throw new UsageError("--fit-from and --fit-to do not bound lags that the run has", remedy);
}

function requireDenseRows({ series, timing }: Kept, { correlation }: LagCurves): void {
  if (correlation[0] === 0) throw refusal(series.run, "the flux is zero in every row", "Check that the objects move.");
  const kept = correlation[1] / correlation[0];
  if (kept >= LEAST_FIRST_CORRELATION) return;
  const { interval, unit } = timing;
  throw refusal(
    series.run,
    `rows ${interval} ${unit} apart are too sparse for ${series.property.name}: from one to the next, the correlation falls to ${kept.toFixed(2)}`,
    "Run with a statusTime of a few steps, such as 4 fs for water or 20 fs for argon. Rows take little room.",
  );
}

/** A row for each lag: the integral up to there, and the correlation over its start. */
function greenKuboEstimate(kept: Kept): Estimate {
  const { series, timing, first, groups } = kept;
  const moments = addUp(series.moments.blocks.sums.slice(first));
  const factor = formulaValue(series, moments) * timing.interval * timing.secondsPerUnit;
  const sums = resampled(series.correlator.blocks.sums.slice(first), groups);
  const [whole, ...replicas] = [sums.whole, ...sums.replicas].map((each) => lagCurves(each, LONGEST_LAG * moments[0]));
  requireDenseRows(kept, whole);
  const window = windowOf(kept, whole, replicas);
  const shown = [...whole.lags.keys()].filter((k) => whole.lags[k] <= 2.5 * window[1]);
  const values = shown.map((k) => factor * whole.integral[k]);
  const errors = shown.map((k) => factor * jackknifeError(replicas.map(({ integral }) => integral[k])));
  const correlation = shown.map((k) => whole.correlation[k] / whole.correlation[0]);
  const [fitFrom, fitTo] = window.map((lag) => lag * timing.interval);
  return {
    value: factor * meanOver(whole, window),
    error: factor * jackknifeError(replicas.map((each) => meanOver(each, window))),
    columns: [
      { name: "time", label: "lag", unit: timing.unit, values: shown.map((k) => whole.lags[k] * timing.interval) },
      ...resultColumns(series, values, errors),
      { name: "correlation", label: "C(t)/C(0)", values: correlation },
    ],
    span: [fitFrom, fitTo],
    notes: { fitFrom, fitTo },
    remark: `, averaged over lags from ${displayNumber(fitFrom)} to ${displayNumber(fitTo)} ${timing.unit}`,
  };
}

/** Its notes have the result as `value`, `error` and `unit`, and its caption says the same in words. */
export function propertyTable(series: PropertySeries, timing: Timing): Table {
  const { property, formula, moments, run } = series;
  const { first } = series.equilibration();
  const groups = Math.min(run.options.blocks ?? DEFAULT_GROUPS, moments.blocks.sums.length - first);
  const estimate = formula.flux ? greenKuboEstimate : averageEstimate;
  const { value, error, columns, span, notes, remark = "" } = estimate({ series, timing, first, groups });
  if (Number.isNaN(value)) {
    const remedy = "Run for longer, and check that the run's method is the one that the formula takes.";
    throw refusal(run, `its fluctuations give no finite value of ${property.name}`, remedy);
  }
  const { rows, mean: meanOf } = moments.averages(addUp(moments.blocks.sums.slice(first)));
  const from = timing.start + first * moments.blocks.length * timing.interval;
  const to = from + (rows - 1) * timing.interval;
  const temperature = run.conditions?.temperature ?? meanOf("temperature");
  if (Math.abs(meanOf("temperature") / temperature - 1) > TEMPERATURE_SLACK) {
    series.run.doubt(
      `the mean temperature is ${meanOf("temperature").toFixed(1)} K, but the bath's is ${temperature} K.`,
    );
  }
  const result = `${inPowers(value, error)} ${property.unit ?? ""}`.trim();
  const start = `${displayNumber(from)} ${timing.unit}`;
  const ensemble = run.conditions?.ensemble.names[0] ?? run.options.ensemble;
  const state = `${ensemble ? `${ensemble} at` : "At"} ${displayNumber(temperature, 4)} K`;
  const warning: Summary = series.doubts.length ? { warning: series.doubts.join(" ") } : {};
  const allNotes = {
    value,
    error,
    unit: property.unit ?? "",
    from,
    to,
    rows,
    blocks: groups,
    temperature,
    ...notes,
    ...warning,
  };
  return {
    title: formula.title,
    axes: 1,
    columns,
    plotted: columns.slice(1).flatMap(({ name, errorOf }) => (errorOf ? [] : name)),
    notes: allNotes,
    figure: {
      told: Object.keys(allNotes),
      results: [
        `${formula.title}: ${result}`,
        `${formula.method}${remark}.`,
        `${state}; ${rows} rows, up to ${displayNumber(to)} ${timing.unit}; standard error from ${groups} blocks.`,
        run.options.from === undefined
          ? `Equilibration ends at ${start}${first ? ", and earlier rows are left out" : ", the first row"}.`
          : `The first row is at ${start}, by --from.`,
        ...series.doubts.map((doubt) => `Warning: ${doubt}`),
      ],
      guides: [{ of: columns[1].name, label: result, from: [span[0], value], to: [span[1], value] }],
    },
  };
}

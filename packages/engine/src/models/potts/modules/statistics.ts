// EnergyFunctionCalculator Type="Statistics": ΔE of each term over the attempts of a step, as tables of the dump's series.
import type { Attempt } from "../api.ts";
import type { Section } from "../input/section.ts";
import type { PottsState, Rules } from "../rules.ts";

/** The kernel always weighs these, and gives 0 where the model does not have them. */
const ALWAYS_WEIGHED = ["Contact", "Volume", "Surface"];
const GROUPS = ["accepted", "rejected", "total"];

/** By "accepted.Volume" and the like: the count, the mean, and Σ(ΔE − mean)². */
type Sums = Record<string, number[]>;

function changesOf({ changes }: Attempt, { modules }: Rules): [string, number][] {
  return Object.entries(changes).filter(
    ([term, change]) => change !== 0 || modules.has(term) || !ALWAYS_WEIGHED.includes(term),
  );
}

/** Welford's update. */
function add(sums: Sums, key: string, change: number): void {
  const [count, mean, squares] = sums[key] ?? [0, 0, 0];
  const next = mean + (change - mean) / (count + 1);
  sums[key] = [count + 1, next, squares + (change - mean) * (change - next)];
}

/** The error is CompuCell3D's: √Σ(ΔE − mean)² / count. */
function summaryOf(sums: Sums): Record<string, number> {
  const row = Object.fromEntries(GROUPS.map((group) => [group, sums[group]?.[0] ?? 0]));
  const terms = Object.keys(sums).flatMap((key) => (key.startsWith("total.") ? key.slice("total.".length) : []));
  for (const key of GROUPS.flatMap((group) => terms.map((term) => `${group}.${term}`))) {
    const [count, mean, squares] = sums[key] ?? [1, 0, 0];
    row[key] = mean;
    row[`${key}.error`] = Math.sqrt(squares) / count;
  }
  return row;
}

/** The sums last from a step's first attempt to its end, so no frame ever holds them. */
function addSummary(frequency: number, rules: Rules): void {
  rules.steppers.push(({ step, kept }, attempt) => {
    if (step % frequency !== 0) return;
    kept.statistics ??= {};
    const sums = kept.statistics as Sums;
    for (const group of [attempt.accepted ? "accepted" : "rejected", "total"]) {
      add(sums, group, 0);
      for (const [term, change] of changesOf(attempt, rules)) add(sums, `${group}.${term}`, change);
    }
  });
  const run = ({ kept, series, step }: PottsState): void => {
    series.add("energyStatistics", step, [summaryOf((kept.statistics ?? {}) as Sums)]);
    delete kept.statistics;
  };
  rules.steppables.push({ frequency, run });
}

/** A row for each attempt. Without any of the three attributes, all are listed. */
function addLog(log: Section, rules: Rules): void {
  const frequency = log.frequency();
  const [accepted, rejected, total] = ["OutputAccepted", "OutputRejected", "OutputTotal"].map((key) => log.flag(key));
  const listsAll = total || accepted === rejected;
  // There is one table for the whole run in any case.
  log.written("GatherResults");
  rules.steppers.push(({ step, series, lattice }, attempt) => {
    if (step % frequency !== 0 || !(listsAll || attempt.accepted === accepted)) return;
    const [x, y, z] = lattice.grid.coordinates(attempt.target);
    const row = { x, y, z, accepted: Number(attempt.accepted), probability: attempt.probability };
    series.add("attempts", step, [{ ...row, ...Object.fromEntries(changesOf(attempt, rules)) }]);
  });
}

export function readStatistics(potts: Section, rules: Rules): void {
  const calculator = potts.child("EnergyFunctionCalculator").named("Statistics").fixed("resume");
  if (!calculator.element) return;
  const kind = calculator.choice("Type", ["Default", "Statistics", "TestOutputDataGeneration", "TestRun"]);
  const summary = calculator.child("OutputFileName");
  const log = calculator.child("OutputCoreFileNameSpinFlips");
  if (kind !== "Statistics") return;
  addSummary(summary.frequency(), rules);
  if (log.element) addLog(log.under("Attempts"), rules);
  for (const [{ element, place }, table] of [
    [summary, "energyStatistics"],
    [log, "attempts"],
  ] as const) {
    if (element)
      potts.warn(place, `the table goes into the dump. For a file, use simpipe stats DUMP --series ${table} -o FILE`);
  }
}

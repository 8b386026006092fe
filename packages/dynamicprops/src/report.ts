import { CM2_PER_S_PER_A2_PER_FS, timeKind } from "@simpipe/core";
import type { Table } from "@simpipe/tables";

function measured(value: unknown, error: unknown, factor = 1): string {
  const shown = (number: unknown, decimals: number): string => (factor * Number(number)).toExponential(decimals);
  return error === undefined ? shown(value, 3) : `${shown(value, 3)} ± ${shown(error, 1)}`;
}

/** The lines that tell the user a table's diffusion constant, if it has one. */
function diffusionReport({ notes, columns: [time] }: Table): string[] {
  const { diffusion, diffusionError, diffusionUnit, diffusionCm2PerS, diffusionErrorCm2PerS, fitFrom, fitTo } = notes;
  if (diffusion === undefined) return [];
  const own = `${measured(diffusion, diffusionError)} ${diffusionUnit}`;
  const value =
    diffusionCm2PerS === undefined ? own : `${measured(diffusionCm2PerS, diffusionErrorCm2PerS)} cm²/s (${own})`;
  const lines = [`Diffusion constant: ${value}, from lags ${fitFrom} to ${fitTo} ${time.unit ?? ""}`.trimEnd()];
  if (diffusionUnit === "length²/fs") {
    lines.push(`If lengths are in Å, that is ${measured(diffusion, diffusionError, CM2_PER_S_PER_A2_PER_FS)} cm²/s.`);
  }
  if (time.unit && timeKind({ time: time.unit }) === "count")
    lines.push(`Give --timestep, the time per ${time.unit}, for real times.`);
  return lines;
}

export function resultsReport(table: Table): string[] {
  const { lifetime } = table.notes;
  if (typeof lifetime !== "number") return diffusionReport(table);
  return [`Lifetime, as the integral of the curve: ${Number(lifetime.toPrecision(4))} ${table.columns[0].unit ?? ""}`];
}

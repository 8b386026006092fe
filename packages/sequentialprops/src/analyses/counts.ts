import {
  axisOption,
  common,
  defineSeries,
  defineSettledSeries,
  domainOf,
  seriesTable,
  settleAxis,
} from "@simpipe/analysis";
import { RunError } from "@simpipe/core";

export const count = defineSeries({
  name: "count",
  summary: "How many objects are selected",
  group: "Counts",
  definition: "The number of objects in --sele1. A frame with none has a row too.",
  example: "argon.ndjson --count --sele1 'z > 0'",
  needs: "objects",
  options: { sele1: common.sele1 },
  measure: (snapshot, { sele1 }) => [snapshot.select(sele1).length],
  table: (time, rows) => seriesTable("Selected objects", time, rows, [{ name: "count" }]),
});

export const deltaCount = defineSeries({
  name: "deltaCount",
  extension: ".DeltaC",
  summary: "How many more objects --sele2 has than --sele1",
  group: "Counts",
  definition: "The objects in --sele2 less those in --sele1.",
  example: "argon.ndjson --deltaCount --sele1 'z < 0' --sele2 'z > 0'",
  needs: "objects",
  options: { sele1: common.sele1, sele2: common.sele2 },
  measure: (snapshot, { sele1, sele2 }) => [snapshot.select(sele2).length - snapshot.select(sele1).length],
  table: (time, rows) => seriesTable("Difference of counts", time, rows, [{ name: "difference" }]),
});

interface Census {
  readonly time: number;
  readonly count: number;
  readonly area: number;
}

/** J = ΔN / (2 A Δt), through the two faces of a slab. */
function fluxBetween(earlier: Census, later: Census): number {
  if (later.time > earlier.time) return (later.count - earlier.count) / (2 * later.area * (later.time - earlier.time));
  throw new RunError(`--fluxOut meets time ${later.time} after ${earlier.time}`, "Use frames whose times rise.");
}

export const fluxOut = defineSettledSeries({
  name: "fluxOut",
  summary: "Change in the number of selected objects, per time and area of a slab's two faces",
  group: "Counts",
  definition:
    "ΔN/(2AΔt) since the frame before, where A is the box's area across --axis. It is negative when objects leave.",
  example: "argon.ndjson --fluxOut --sele1 'z > 0 and z < 5'",
  needs: "objects",
  looksBack: true,
  options: { sele1: common.sele1, axis: axisOption },
  settle: (options, first) => ({ ...options, axis: settleAxis(options.axis, first) }),
  measure(snapshot, { sele1, axis }) {
    if (!snapshot.frame.box)
      throw new RunError("--fluxOut needs a box, for its area", "Use a trajectory that has one.");
    const { volume, widths } = domainOf(snapshot);
    return [snapshot.select(sele1).length, volume / widths["xyz".indexOf(axis)]];
  },
  table(times, rows, { units: { length, time }, dimensions }) {
    const censuses = rows.map(([count, area], k) => ({ time: Number(times.values[k]), count, area }));
    const later = censuses.slice(1);
    const unit = length && time && `${length}⁻${dimensions === 2 ? "¹" : "²"} ${time}⁻¹`;
    const fluxes = later.map((census, k) => [fluxBetween(censuses[k], census)]);
    return seriesTable("Number flux", { ...times, values: later.map((census) => census.time) }, fluxes, [
      { name: "flux", unit },
    ]);
  },
});

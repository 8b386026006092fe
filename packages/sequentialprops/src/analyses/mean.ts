import { chosenQuantity, defineSettledSeries, quantityOptions, seriesTable, settleQuantity } from "@simpipe/analysis";
import { mean, sum } from "@simpipe/core";

export const meanQuantity = defineSettledSeries({
  name: "mean",
  summary: "Mean, spread and range of any quantity over the selected objects",
  group: "Contacts and order",
  definition: "The mean of --quantity over the selected objects that have it, with its standard deviation and range.",
  example: "argon.ndjson --mean --quantity q6 --rcut 4.8",
  needs: "object that has this quantity",
  options: quantityOptions,
  settle: (options, first) => settleQuantity(options, first),
  measure(snapshot, settings) {
    const measured = chosenQuantity(snapshot.frame, settings).measure(snapshot, snapshot.select(settings.sele1));
    const values = measured.filter((value) => !Number.isNaN(value));
    if (values.length === 0) return undefined;
    const centre = mean(values);
    const deviation = Math.sqrt(sum(values.map((value) => (value - centre) ** 2)) / values.length);
    const least = values.reduce((a, b) => Math.min(a, b));
    const greatest = values.reduce((a, b) => Math.max(a, b));
    return [centre, deviation, least, greatest, values.length];
  },
  table(time, rows, _trajectory, { heading }) {
    const spread = ["deviation", "min", "max"].map((name) => ({ name, unit: heading.unit }));
    return seriesTable(`Mean ${heading.label ?? heading.name}`, time, rows, [heading, ...spread, { name: "count" }], 1);
  },
});

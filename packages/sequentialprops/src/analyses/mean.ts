import {
  chosenQuantity,
  defineSettledSeries,
  quantityOptions,
  Structure,
  seriesTable,
  settleQuantity,
} from "@simpipe/analysis";
import { mean, sum } from "@simpipe/core";

export const meanQuantity = defineSettledSeries({
  name: "mean",
  summary: "Mean, spread and range of any quantity over the selected objects",
  group: "Contacts and order",
  definition:
    "The mean of --quantity over the selected objects that have it, with its standard deviation and range. The classes of cna have no mean, so it gives the share of each: fcc, hcp, bcc, icosahedral and other.",
  example: "argon.ndjson --mean --quantity q6 --rcut 4.8",
  needs: "object that has this quantity",
  options: quantityOptions,
  settle: (options, first) => settleQuantity(options, first),
  measure(snapshot, settings) {
    const measured = chosenQuantity(snapshot.frame, settings).measure(snapshot, snapshot.select(settings.sele1));
    const values = measured.filter((value) => !Number.isNaN(value));
    if (values.length === 0) return undefined;
    if (settings.heading.name === "cna") {
      const shareOf = (number: number): number => mean(values.map((value) => Number(value === number)));
      return [...Object.values(Structure).map(shareOf), values.length];
    }
    const centre = mean(values);
    const deviation = Math.sqrt(sum(values.map((value) => (value - centre) ** 2)) / values.length);
    const least = values.reduce((a, b) => Math.min(a, b));
    const greatest = values.reduce((a, b) => Math.max(a, b));
    return [centre, deviation, least, greatest, values.length];
  },
  table(time, rows, _trajectory, { heading }) {
    if (heading.name === "cna") {
      const classes = Object.keys(Structure).map((name) => ({ name }));
      const table = seriesTable(
        "Common-neighbour classes",
        time,
        rows,
        [...classes, { name: "count" }],
        classes.length,
      );
      return { ...table, figure: { ordinate: "share of the objects" } };
    }
    const spread = ["deviation", "min", "max"].map((name) => ({ name, unit: heading.unit }));
    return seriesTable(`Mean ${heading.label ?? heading.name}`, time, rows, [heading, ...spread, { name: "count" }], 1);
  },
});

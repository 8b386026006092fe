import {
  addToDistribution,
  chosenQuantity,
  common,
  cutoffOption,
  defineSeries,
  emptyDistribution,
  MOST_COORDINATION,
  neighboursOption,
  requireCutoff,
  seriesTable,
} from "@simpipe/analysis";
import { option } from "@simpipe/core";

export const gcn = defineSeries({
  name: "gcn",
  extension: ".gcnSeq",
  summary: "Mean of the generalized coordination number, and the share of the objects in each bin of it",
  group: "Contacts and order",
  definition:
    "The mean generalized coordination number among --sele2 (or else --sele1) within --rcut, and the share of the objects in each of --nbins bins from 0 to 18.",
  example: "argon.ndjson --gcn --rcut 4.8 --nbins 3",
  needs: "objects",
  options: {
    sele1: common.sele1,
    sele2: neighboursOption,
    rcut: cutoffOption,
    nbins: option.count(`Bins of --gcn, from 0 to ${MOST_COORDINATION}`, { aliases: ["b"], default: 100 }),
  },
  measure(snapshot, { sele1, sele2 = sele1, rcut, nbins }) {
    const quantity = chosenQuantity(snapshot.frame, { quantity: "gcn", sele2, rcut: requireCutoff(rcut, "--gcn") });
    const distribution = emptyDistribution(nbins);
    addToDistribution(distribution, quantity.measure(snapshot, snapshot.select(sele1)), 0, MOST_COORDINATION);
    const { bins, count, total } = distribution;
    return count === 0 ? undefined : [total / count, ...bins.map((inBin) => inBin / count)];
  },
  table(time, rows, _trajectory, { nbins }) {
    const edges = Array.from({ length: nbins }, (_, bin) => Number(((bin * MOST_COORDINATION) / nbins).toPrecision(6)));
    const shares = edges.map((edge) => ({ name: `from_${edge}` }));
    return seriesTable("Generalized coordination number", time, rows, [{ name: "gcn" }, ...shares], 1);
  },
});

import {
  clusterSizes,
  common,
  cutoffOption,
  defineSeries,
  domainOf,
  forEachNeighbour,
  requireCutoff,
  requireReach,
  seriesTable,
} from "@simpipe/analysis";
import { maskOf, sum } from "@simpipe/core";

export const contacts = defineSeries({
  name: "contacts",
  summary: "Pairs of --sele1 and --sele2 that are within --rcut",
  group: "Contacts and order",
  definition:
    "The pairs of --sele1 and --sele2 within --rcut, each once, and the objects of --sele1 that are in any. --exclude molecule drops the pairs inside a molecule.",
  example: "butane.ndjson --contacts --rcut 4.5 --exclude molecule",
  needs: "objects",
  options: { sele1: common.sele1, sele2: common.sele2, rcut: cutoffOption, exclude: common.exclude },
  measure(snapshot, { sele1, sele2, rcut, exclude }) {
    const reach = requireCutoff(rcut, "--contacts");
    requireReach(snapshot, domainOf(snapshot), "--rcut", reach);
    const { count, molecule } = snapshot.all;
    const [first, second] = [snapshot.select(sele1), snapshot.select(sele2)];
    const [inFirst, inSecond] = [maskOf(count, first), maskOf(count, second)];
    const touches = new Uint8Array(count);
    let pairs = 0;
    // With a copy, a pair of objects that are in both selections is met from each end.
    forEachNeighbour(snapshot, first, second.slice(), reach, (i, j) => {
      if (exclude && molecule[i] === molecule[j]) return;
      touches[i] = 1;
      pairs += inSecond[i] && inFirst[j] ? 0.5 : 1;
    });
    return [pairs, sum(touches)];
  },
  table: (time, rows) => seriesTable("Contacts", time, rows, [{ name: "contacts" }, { name: "touching" }], 1),
});

export const clusters = defineSeries({
  name: "clusters",
  summary: "Number and size of the groups that steps shorter than --rcut join",
  group: "Contacts and order",
  definition: "Groups of selected objects that steps shorter than --rcut join.",
  example: "argon.ndjson --clusters --rcut 3.6",
  needs: "objects",
  options: { sele1: common.sele1, rcut: cutoffOption },
  measure(snapshot, { sele1, rcut }) {
    const sizes = clusterSizes(snapshot, snapshot.select(sele1), requireCutoff(rcut, "--clusters"));
    if (sizes.length === 0) return undefined;
    const number = Math.round(sum(sizes.map((size) => 1 / size)));
    return [number, sizes.reduce((a, b) => Math.max(a, b)), sizes.length / number];
  },
  table: (time, rows) =>
    seriesTable("Clusters", time, rows, [{ name: "clusters" }, { name: "largest" }, { name: "mean_size" }], 2),
});

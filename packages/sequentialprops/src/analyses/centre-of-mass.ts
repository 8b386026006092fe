import { centreOf, common, components, defineSeries, groupOf, seriesTable } from "@simpipe/analysis";
import { unitOf, velocitiesOf } from "@simpipe/core";

export const com = defineSeries({
  name: "com",
  aliases: ["c"],
  summary: "Centre of mass",
  group: "Motion",
  definition: "The centre of mass of the selection, from the positions as they are stored.",
  example: "argon.ndjson --com --sele1 '0 to 10'",
  needs: "mass",
  options: { sele1: common.sele1 },
  measure(snapshot, { sele1 }) {
    const group = groupOf(snapshot, sele1);
    return group && centreOf(snapshot.positions(group.indices), group.weights);
  },
  table: (time, rows, { units }) => seriesTable("Centre of mass", time, rows, components("", units.length)),
});

export const comVelocity = defineSeries({
  name: "comvel",
  aliases: ["v"],
  extension: ".comVel",
  summary: "Velocity of the centre of mass",
  group: "Motion",
  definition: "Σ m v / Σ m over the selection.",
  example: "argon.ndjson --comvel --sele1 '0 to 10'",
  needs: "mass",
  options: { sele1: common.sele1 },
  measure(snapshot, { sele1 }) {
    const group = groupOf(snapshot, sele1);
    return group && centreOf(velocitiesOf(snapshot.all, snapshot.frame, group.indices), group.weights);
  },
  table: (time, rows, { units }) =>
    seriesTable("Velocity of the centre of mass", time, rows, components("v", unitOf(units, "velocity"))),
});

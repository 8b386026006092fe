import { positionsOf, requireColumn } from "@simpipe/core";
import { defineCorrelation, lagTable } from "../correlation.ts";
import { einsteinDiffusion, FIT_OPTIONS } from "../diffusion.ts";
import { MOTION_OPTIONS, UNWRAP_OPTIONS } from "../motion/options.ts";

export const rcorr = defineCorrelation({
  name: "rcorr",
  aliases: ["r"],
  summary: "Mean square displacement, and the diffusion constant from its slope",
  group: "Diffusion",
  definition: "⟨|r(t) − r(0)|²⟩, and Einstein's diffusion constant from its slope.",
  example: "argon.ndjson --rcorr",
  options: { ...MOTION_OPTIONS, ...UNWRAP_OPTIONS, ...FIT_OPTIONS },
  tableOptions: Object.keys(FIT_OPTIONS),
  width: 3,
  values(all, frame, indices) {
    const isWholeColumn = indices.length === all.count && all.kinds.every(({ body }) => body < 0);
    return isWholeColumn ? requireColumn(frame, "position") : positionsOf(all, frame, indices);
  },
  displacement: true,
  isMotion: true,
  table(curves) {
    const { length } = curves.units;
    const column = { name: "msd", label: "⟨|r(t) − r(0)|²⟩", unit: length && `${length}²` };
    return lagTable("Mean square displacement", curves, [column]);
  },
  results: einsteinDiffusion,
});

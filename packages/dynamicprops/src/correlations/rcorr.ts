import { positionsOf, requireColumn } from "@simpipe/core";
import { type Correlation, lagTable } from "../correlation.ts";
import { einsteinDiffusion } from "../diffusion.ts";

export const rcorr: Correlation = {
  name: "rcorr",
  alias: "r",
  summary: "Mean square displacement, and the diffusion constant from its slope",
  width: 3,
  values(all, frame, indices) {
    const isWholeColumn = indices.length === all.count && all.kinds.every(({ body }) => body < 0);
    return isWholeColumn ? requireColumn(frame, "position") : positionsOf(all, frame, indices);
  },
  displacement: true,
  table(curves, options) {
    const { length } = curves.units;
    const column = { name: "msd", label: "⟨|r(t) − r(0)|²⟩", unit: length && `${length}²` };
    return lagTable("Mean square displacement", curves, [column], einsteinDiffusion(curves, options));
  },
};

import { velocitiesOf } from "@simpipe/core";
import { type Correlation, lagTable } from "../correlation.ts";
import { greenKuboDiffusion } from "../diffusion.ts";
import { velocityUnit } from "../units.ts";

export const vcorr: Correlation = {
  name: "vcorr",
  alias: "v",
  summary: "Velocity autocorrelation, and the diffusion constant from its integral",
  width: 3,
  values: velocitiesOf,
  table(curves, options) {
    const velocity = velocityUnit(curves.units);
    const column = { name: "vcorr", label: "⟨v(0)·v(t)⟩", unit: velocity && `(${velocity})²` };
    return lagTable("Velocity autocorrelation", curves, [column], greenKuboDiffusion(curves, options));
  },
};

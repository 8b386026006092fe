import { velocitiesOf } from "@simpipe/core";
import { defineCorrelation, lagTable } from "../correlation.ts";
import { FIT_OPTIONS, greenKuboDiffusion } from "../diffusion.ts";
import { MOTION_OPTIONS } from "../motion/options.ts";
import { velocityUnit } from "../units.ts";

export const vcorr = defineCorrelation({
  name: "vcorr",
  aliases: ["v"],
  summary: "Velocity autocorrelation, and the diffusion constant from its integral",
  group: "Diffusion",
  definition: "⟨v(0)·v(t)⟩, not normalised, and Green and Kubo's diffusion constant from its integral.",
  example: "argon.ndjson --vcorr",
  options: { ...MOTION_OPTIONS, ...FIT_OPTIONS },
  tableOptions: Object.keys(FIT_OPTIONS),
  width: 3,
  values: velocitiesOf,
  isMotion: true,
  table(curves) {
    const velocity = velocityUnit(curves.units);
    const column = { name: "vcorr", label: "⟨v(0)·v(t)⟩", unit: velocity && `(${velocity})²` };
    return lagTable("Velocity autocorrelation", curves, [column]);
  },
  results: greenKuboDiffusion,
});

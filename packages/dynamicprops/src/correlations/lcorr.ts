import { realHarmonics } from "@simpipe/analysis";
import { option, orientationOf, quaternionAt, rotate, UNIT_VECTORS } from "@simpipe/core";
import { defineCorrelation, type Expansion, lagTable } from "../correlation.ts";

export const DEFAULT_ORDER = 2;

/** Quaternions are what is stored; a channel is a body axis. */
function expansion({ order }: { readonly order: number }): Expansion {
  const features = 2 * order + 1;
  const harmonics = realHarmonics(order);
  function expand(quaternions: Float64Array, axis: number): Float64Array {
    const frames = quaternions.length / 4;
    const out = new Float64Array(features * frames);
    for (let t = 0; t < frames; t++)
      harmonics(rotate(quaternionAt(quaternions, t), UNIT_VECTORS[axis]), out, features * t);
    return out;
  }
  return { channels: 3, features, expand };
}

export const lcorr = defineCorrelation({
  name: "lcorr",
  aliases: ["l"],
  summary: "Legendre correlation of each body axis, of --order",
  group: "Rotation",
  definition: "⟨Pₙ(ê(0)·ê(t))⟩ for each body axis ê, with n from --order.",
  example: "water.ndjson --lcorr --sele1 SPCE_RB_0",
  options: {
    order: option.number("Of the Legendre polynomial", {
      default: DEFAULT_ORDER,
      bounds: { whole: true, min: 1, max: 20 },
    }),
  },
  needs: {
    what: "orientation",
    has(all, index) {
      const { directional, member } = all.kinds[all.kind[index]];
      return directional || member !== undefined;
    },
  },
  width: 4,
  values(all, frame, indices) {
    const out = new Float64Array(4 * indices.length);
    for (let n = 0; n < indices.length; n++) out.set(orientationOf(all, frame, indices[n]), 4 * n);
    return out;
  },
  expansion,
  table(curves, { order }) {
    const columns = ["x", "y", "z"].map((name) => ({ name, label: `⟨P${order}(${name}(0)·${name}(t))⟩` }));
    return lagTable(`Legendre correlation of order ${order}`, curves, columns, { order });
  },
});

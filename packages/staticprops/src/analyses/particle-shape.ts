// The size of a particle in each frame.

import {
  centred,
  common,
  defineSettledSeries,
  groupOf,
  mapVectors,
  meanOuterProduct,
  type Snapshot,
  seriesTable,
  symmetricEigensystem,
  warnIfScattered,
  wholePositions,
} from "@simpipe/analysis";
import { convexHull, dot, vectorAt } from "@simpipe/core";

const group = "Size and shape";

function settleParticle(asker: string) {
  return (options: { readonly sele1: string }, first: Snapshot) => {
    warnIfScattered(asker, first, first.select(options.sele1));
    return options;
  };
}

export const hullVolume = defineSettledSeries({
  name: "hullvol",
  extension: ".avol",
  summary: "Volume and area of the convex hull in each frame",
  group,
  definition: "Of the convex hull of the selected objects' centres.",
  example: "nanoparticle.ndjson --hullvol",
  needs: "points that span a volume",
  options: { sele1: common.sele1 },
  settle: settleParticle("--hullvol"),
  measure(snapshot, { sele1 }) {
    const hull = convexHull(wholePositions(snapshot, snapshot.select(sele1)));
    return hull && [hull.volume, hull.area];
  },
  table: (time, rows, { units: { length } }) =>
    seriesTable(
      "Convex hull",
      time,
      rows,
      [
        { name: "volume", unit: length && `${length}³` },
        { name: "area", unit: length && `${length}²` },
      ],
      1,
    ),
});

export const rodLength = defineSettledSeries({
  name: "rodlength",
  extension: ".length",
  summary: "Length along the long axis in each frame",
  group,
  definition: "The extent of the selected objects' centres along the axis of their least moment of inertia.",
  example: "nanoparticle.ndjson --rodlength",
  needs: "mass",
  options: { sele1: common.sele1 },
  settle: settleParticle("--rodlength"),
  measure(snapshot, { sele1 }) {
    const selected = groupOf(snapshot, sele1);
    if (!selected) return undefined;
    const offsets = centred(wholePositions(snapshot, selected.indices), selected.weights);
    const axis = vectorAt(symmetricEigensystem(meanOuterProduct(offsets, offsets, selected.weights)).vectors[2], 0);
    const along = mapVectors(offsets, (offset) => dot(offset, axis)).sort();
    return [along[along.length - 1] - along[0]];
  },
  table: (time, rows, { units }) =>
    seriesTable("Length of a rod", time, rows, [{ name: "length", unit: units.length }]),
});

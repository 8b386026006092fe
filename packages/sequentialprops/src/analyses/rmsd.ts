import {
  centred,
  comparedPositions,
  defineSettledSeries,
  meanOuterProduct,
  meanSquare,
  seriesTable,
  settleSuperposition,
  superpositionOptions,
} from "@simpipe/analysis";
import { bestFit } from "@simpipe/core";

/** A squared deviation below this share of the squared size is rounding. */
const ROUNDING = 1e-14;

export const rmsd = defineSettledSeries({
  name: "rmsd",
  summary: "Root mean square deviation from the first frame, after the best shift and rotation",
  group: "Size and shape",
  definition:
    "The deviation from the first frame that is used, or from the structure in --reference, of the objects selected in it, after the best shift and rotation. --nofit compares them as they are. All weigh the same, unless --mass-weighted.",
  example: "butane.ndjson --rmsd --sele1 0",
  needs: "objects",
  options: superpositionOptions,
  settle: (options, first) => settleSuperposition(options, first, "--rmsd"),
  measure(snapshot, settings) {
    const { nofit, weights, target: reference } = settings;
    const positions = comparedPositions(snapshot, settings, "--rmsd");
    if (nofit) {
      const deviations = positions.map((value, k) => value - reference[k]);
      return [Math.sqrt(meanSquare(deviations, weights))];
    }
    const offsets = centred(positions, weights);
    const squares = meanSquare(offsets, weights) + meanSquare(reference, weights);
    const { overlap } = bestFit(meanOuterProduct(offsets, reference, weights), snapshot.header.dimensions);
    const squared = squares - 2 * overlap;
    return [squared < ROUNDING * squares ? 0 : Math.sqrt(squared)];
  },
  table(time, rows, { units }, { reference }) {
    const heading = { name: "rmsd", label: "RMSD", unit: units.length };
    return seriesTable(`Deviation from the ${reference === undefined ? "first frame" : "reference"}`, time, rows, [
      heading,
    ]);
  },
});

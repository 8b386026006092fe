import {
  centred,
  common,
  defineSettledSeries,
  type Snapshot,
  warnIfScattered,
  weightsOf,
  wholePositions,
  withoutDoubles,
} from "@simpipe/analysis";
import { bestFit, isSameColumn, option, pickRows, RunError, sum } from "@simpipe/core";
import { meanOuterProduct, meanSquare } from "../moments.ts";
import { seriesTable } from "../series-table.ts";

/** A squared deviation below this share of the squared size is rounding. */
const ROUNDING = 1e-14;

/** Which objects these are, for comparing frames. */
function identitiesOf({ all, frame }: Snapshot, indices: Int32Array): Float64Array {
  const id = all.topology.components.length === 0 ? frame.columns.id : undefined;
  return new Float64Array(id ? pickRows(id, indices) : indices);
}

export const rmsd = defineSettledSeries({
  name: "rmsd",
  summary: "Root mean square deviation from the first frame, after the best shift and rotation",
  group: "Size and shape",
  definition:
    "The deviation from the first frame that is used, of the objects selected in it, after the best shift and rotation. --nofit compares them as they are. All weigh the same, unless --mass-weighted.",
  example: "butane.ndjson --rmsd --sele1 0",
  needs: "objects",
  options: {
    sele1: common.sele1,
    nofit: option.switch("Compare the positions as they are"),
    "mass-weighted": option.switch("Weigh each object by its mass, in the fit too"),
  },
  settle(options, first) {
    const indices = withoutDoubles(first.all, first.select(options.sele1));
    const weights = options["mass-weighted"] ? weightsOf(first, indices) : new Float64Array(indices.length).fill(1);
    if (!(sum(weights) > 0)) throw new RunError("--rmsd has nothing to compare in the first frame", "Check --sele1.");
    warnIfScattered("--rmsd", first, indices);
    const positions = wholePositions(first, indices);
    const reference = options.nofit ? positions : centred(positions, weights);
    return { ...options, indices, identities: identitiesOf(first, indices), weights, reference };
  },
  measure(snapshot, { nofit, indices, identities, weights, reference }) {
    if (
      indices[indices.length - 1] >= snapshot.all.count ||
      !isSameColumn(identitiesOf(snapshot, indices), identities)
    ) {
      const problem = `the objects that --rmsd compares have changed at time ${snapshot.frame.time}`;
      throw new RunError(problem, "Select objects that every frame has, in the same order.");
    }
    const positions = wholePositions(snapshot, indices);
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
  table(time, rows, { units }) {
    const heading = { name: "rmsd", label: "RMSD", unit: units.length };
    return seriesTable("Deviation from the first frame", time, rows, [heading]);
  },
});

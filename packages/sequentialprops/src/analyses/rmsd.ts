import {
  common,
  defineSettledSeries,
  type Snapshot,
  warnIfScattered,
  weightsOf,
  wholePositions,
  withoutDoubles,
} from "@simpipe/analysis";
import { isSameColumn, option, pickRows, RunError, sum } from "@simpipe/core";
import { centred, meanOuterProduct, meanSquare } from "../moments.ts";
import { seriesTable } from "../series-table.ts";

/** A squared deviation below this share of the squared size is rounding. */
const ROUNDING = 1e-14;

/** Which objects these are, for comparing frames. */
function identitiesOf({ all, frame }: Snapshot, indices: Int32Array): Float64Array {
  const id = all.topology.components.length === 0 ? frame.columns.id : undefined;
  return Float64Array.from(id ? pickRows(id, indices) : indices);
}

/**
 * Kabsch: after the best rotation, ⟨|a − R b|²⟩ = ⟨a²⟩ + ⟨b²⟩ − 2 (σ₁ + σ₂ ± σ₃), where σ are the singular values of
 * ⟨a ⊗ b⟩ and the sign is that of its determinant. A row holds ⟨a²⟩ + ⟨b²⟩ and then that matrix.
 */
async function fittedDeviations(rows: readonly number[][], dimensions: number): Promise<number[][]> {
  const { determinant, Matrix, SingularValueDecomposition } = await import("ml-matrix");
  const last = dimensions - 1;
  return rows.map(([squares, ...entries]) => {
    const overlap = Matrix.from1DArray(3, 3, entries).subMatrix(0, last, 0, last);
    const singular = new SingularValueDecomposition(overlap).diagonal;
    if (determinant(overlap) < 0) singular[last] *= -1;
    const squared = squares - 2 * sum(singular);
    return [squared < ROUNDING * squares ? 0 : Math.sqrt(squared)];
  });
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
    return [squares, ...meanOuterProduct(offsets, reference, weights)];
  },
  async table(time, rows, { units, dimensions = 3 }, { nofit }) {
    const deviations = nofit ? rows : await fittedDeviations(rows, dimensions);
    const heading = { name: "rmsd", label: "RMSD", unit: units.length };
    return seriesTable("Deviation from the first frame", time, deviations, [heading]);
  },
});

import type { Snapshot } from "@simpipe/analysis";
import { common, defineSeries, joiningVectors, labDirections, meanNotes } from "@simpipe/analysis";
import { BODY_Z, kindOf, option, RunError } from "@simpipe/core";

function vectorsOf(snapshot: Snapshot, sele1: string, sele2: string | undefined): Float64Array {
  const first = snapshot.select(sele1);
  if (sele2 !== undefined) return joiningVectors(snapshot, first, snapshot.select(sele2), "--sele1 and --sele2");
  // A molecule's name selects its point atoms too, which have no direction of their own.
  const directional = first.filter((index) => kindOf(snapshot.all, index).directional);
  return labDirections(snapshot, directional.length ? directional : first, () => BODY_Z);
}

/** ⟨uu⟩ over the unit vectors, by rows. */
function secondMoment(v: Float64Array, time: number): number[] {
  const moment = new Array<number>(9).fill(0);
  for (let at = 0; at < v.length; at += 3) {
    const squared = v[at] ** 2 + v[at + 1] ** 2 + v[at + 2] ** 2;
    if (squared === 0) {
      throw new RunError(`at time ${time}, --sele1 and --sele2 join an object to itself`, "Select its two ends.");
    }
    for (let k = 0; k < 9; k++) moment[k] += (v[at + Math.floor(k / 3)] * v[at + (k % 3)]) / squared;
  }
  return moment.map((total) => (3 * total) / v.length);
}

/**
 * For each ⟨uu⟩, the order parameter and then the director. In d dimensions that is d/(d − 1) times the eigenvalue of
 * ⟨uu⟩ − I/d that is largest in magnitude, and its eigenvector, turned so that its largest component is positive.
 */
async function ordersOf(moments: readonly number[][], d: number): Promise<number[][]> {
  const { EigenvalueDecomposition, Matrix } = await import("ml-matrix");
  return moments.map((moment) => {
    const order = Matrix.from1DArray(3, 3, moment)
      .subMatrix(0, d - 1, 0, d - 1)
      .sub(Matrix.eye(d, d, 1 / d));
    const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(order, { assumeSymmetric: true });
    // They ascend, and in two dimensions they are equal and opposite.
    const which = d === 3 && -realEigenvalues[0] > realEigenvalues[2] ? 0 : d - 1;
    const [x, y, z = 0] = eigenvectorMatrix.getColumn(which);
    const sign = Math.sign([x, y, z].reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a)));
    return [(Math.abs(realEigenvalues[which]) * d) / (d - 1), sign * x, sign * y, sign * z];
  });
}

export const p2 = defineSeries({
  name: "p2",
  summary: "Nematic order parameter and director in each frame, of body z or of vectors from --sele1 to --sele2",
  group: "Order",
  definition:
    "Unit vectors u join --sele1 to --sele2 in order, or are the body z of --sele1. P₂ is 1.5 times the largest magnitude among the eigenvalues of ⟨uu⟩ − I/3, and the director is its eigenvector. In two dimensions it is twice that of ⟨uu⟩ − I/2. There is a row for each frame, and the mean goes to stderr.",
  example: "water.ndjson --p2 --sele1 SPCE_RB_0",
  needs: "vectors",
  options: { sele1: common.sele1, sele2: option.selection("The other end of each vector") },
  measure(snapshot, { sele1, sele2 }) {
    const vectors = vectorsOf(snapshot, sele1, sele2);
    return vectors.length ? secondMoment(vectors, snapshot.frame.time) : undefined;
  },
  async table(time, rows, trajectory) {
    const orders = await ordersOf(rows, trajectory.dimensions ?? 3);
    const [order, ...director] = [0, 1, 2, 3].map((k) => orders.map((row) => row[k]));
    return {
      title: "Nematic order",
      axes: 1,
      columns: [
        time,
        { name: "p2", label: "P₂", values: order },
        ...director.map((values, k) => ({ name: `director_${"xyz"[k]}`, values })),
      ],
      notes: meanNotes("p2", order),
    };
  },
});

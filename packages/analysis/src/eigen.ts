import { createRequire } from "node:module";

/** Of a symmetric matrix that is given by rows. The values ascend, and `vectors[k]` goes with `values[k]`. */
export function symmetricEigensystem(entries: readonly number[]): { values: number[]; vectors: number[][] } {
  // Not `import`, since a frame is measured without a wait.
  const { EigenvalueDecomposition, Matrix }: typeof import("ml-matrix") = createRequire(import.meta.url)("ml-matrix");
  const side = Math.sqrt(entries.length);
  const solved = new EigenvalueDecomposition(Matrix.from1DArray(side, side, [...entries]), { assumeSymmetric: true });
  return { values: solved.realEigenvalues, vectors: solved.eigenvectorMatrix.transpose().to2DArray() };
}

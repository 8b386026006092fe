// Small square matrices, as flat arrays by rows.
import { dot, type Vec3, vectorAt } from "@simpipe/core";

export type Matrix = readonly number[];

function sideOf(matrix: Matrix): number {
  return Math.sqrt(matrix.length);
}

export function matrixOf(side: number, entry: (row: number, column: number) => number): Matrix {
  const entries: number[] = [];
  for (let i = 0; i < side * side; i++) entries.push(entry(Math.floor(i / side), i % side));
  return entries;
}

export function diagonalMatrix(values: readonly number[]): Matrix {
  return matrixOf(values.length, (row, column) => (row === column ? values[row] : 0));
}

export const IDENTITY = diagonalMatrix([1, 1, 1]);

export function transposed(matrix: Matrix): Matrix {
  const side = sideOf(matrix);
  return matrixOf(side, (row, column) => matrix[side * column + row]);
}

export function symmetrized(matrix: Matrix): Matrix {
  return transposed(matrix).map((value, i) => (value + matrix[i]) / 2);
}

export function product(first: Matrix, ...others: readonly Matrix[]): Matrix {
  const side = sideOf(first);
  const times = (a: Matrix, b: Matrix): Matrix =>
    matrixOf(side, (row, column) => {
      let total = 0;
      for (let k = 0; k < side; k++) total += a[side * row + k] * b[side * k + column];
      return total;
    });
  return others.reduce(times, first);
}

export function trace(matrix: Matrix): number {
  return matrix[0] + matrix[4] + matrix[8];
}

export function applied(matrix: Matrix, vector: Vec3): Vec3 {
  return [dot(vectorAt(matrix, 0), vector), dot(vectorAt(matrix, 1), vector), dot(vectorAt(matrix, 2), vector)];
}

/** The matrix of v ↦ u × v. */
export function crossMatrix([x, y, z]: Vec3): Matrix {
  return [0, -z, y, z, 0, -x, -y, x, 0];
}

/** exp(time · rate) by its series, which is exact to rounding while the entries of time · rate are below 0.025. */
export function exponential(rate: Matrix, time: number): Matrix {
  let result = IDENTITY;
  for (let order = 7; order > 0; order--) {
    const next = [1, 0, 0, 0, 1, 0, 0, 0, 1];
    for (let row = 0; row < 9; row += 3) {
      for (let k = 0; k < 3; k++) {
        next[row + k] +=
          ((rate[row] * result[k] + rate[row + 1] * result[3 + k] + rate[row + 2] * result[6 + k]) * time) / order;
      }
    }
    result = next;
  }
  return result;
}

/** A symmetric matrix is `vectors` diag(`values`) `vectors`ᵀ. */
export interface Eigensystem {
  readonly values: readonly number[];
  readonly vectors: Matrix;
}

type Eigensolver = (symmetric: Matrix) => Eigensystem;

async function loadEigensolver(): Promise<Eigensolver> {
  const library = await import("ml-matrix");
  return (symmetric) => {
    const matrix = library.Matrix.from1DArray(sideOf(symmetric), sideOf(symmetric), [...symmetric]);
    const solved = new library.EigenvalueDecomposition(matrix, { assumeSymmetric: true });
    return { values: solved.realEigenvalues, vectors: solved.eigenvectorMatrix.to1DArray() };
  };
}

/** Most matrices here are diagonal already. They keep their order of axes, and spare the run the library's loading. */
export async function eigensystemOf(symmetric: Matrix): Promise<Eigensystem> {
  const side = sideOf(symmetric);
  const values = symmetric.filter((_, i) => i % (side + 1) === 0);
  const negligible = 1e-10 * Math.max(...values.map(Math.abs));
  const isDiagonal = symmetric.every((value, i) => i % (side + 1) === 0 || Math.abs(value) <= negligible);
  return isDiagonal ? { values, vectors: diagonalMatrix(values.map(() => 1)) } : (await loadEigensolver())(symmetric);
}

/** The matrix with the same eigenvectors, and `f` of each eigenvalue. */
export function matrixFunction({ values, vectors }: Eigensystem, f: (value: number) => number): Matrix {
  return product(vectors, diagonalMatrix(values.map(f)), transposed(vectors));
}

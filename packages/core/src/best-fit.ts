// The least-squares fit of one set of points onto another.
import type { Quaternion } from "./quaternion.ts";

export interface BestFit {
  /** R, which makes Σ wₙ |R aₙ − bₙ|² least. */
  readonly turn: Quaternion;
  /** Σ wₙ bₙ · R aₙ. The least sum is Σ wₙ (aₙ² + bₙ²) less twice this. */
  readonly overlap: number;
}

/** Jacobi's method takes about five. */
const MOST_SWEEPS = 30;

/** Σ wₙ aₙ ⊗ bₙ, by rows, of vectors that lie three numbers apart. */
export function outerProductSum(a: ArrayLike<number>, b: ArrayLike<number>, weights?: ArrayLike<number>): number[] {
  const totals = [0, 0, 0, 0, 0, 0, 0, 0, 0];
  for (let n = 0; 3 * n < a.length; n++) {
    const weight = weights ? weights[n] : 1;
    const x = b[3 * n];
    const y = b[3 * n + 1];
    const z = b[3 * n + 2];
    for (let row = 0; row < 3; row++) {
      const weighted = weight * a[3 * n + row];
      totals[3 * row] += weighted * x;
      totals[3 * row + 1] += weighted * y;
      totals[3 * row + 2] += weighted * z;
    }
  }
  return totals;
}

/** Turns four pairs of entries, `stride` apart, from `p` and `q` on. */
function turnPairs(entries: number[], p: number, q: number, stride: number, cosine: number, sine: number): void {
  for (let k = 0; k < 4 * stride; k += stride) {
    const first = entries[p + k];
    entries[p + k] = cosine * first - sine * entries[q + k];
    entries[q + k] = sine * first + cosine * entries[q + k];
  }
}

/** Diagonalises a symmetric 4 × 4 matrix in place, and returns its eigenvectors as rows. It runs for each frame or step. */
function diagonalise(matrix: number[]): number[] {
  const vectors = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
  const negligible = Number.EPSILON * matrix.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
  for (let sweep = 0, isDone = false; sweep < MOST_SWEEPS && !isDone; sweep++) {
    isDone = true;
    for (let p = 0; p < 3; p++) {
      for (let q = p + 1; q < 4; q++) {
        if (!(Math.abs(matrix[4 * p + q]) > negligible)) continue;
        isDone = false;
        const cotangent = (matrix[5 * q] - matrix[5 * p]) / (2 * matrix[4 * p + q]);
        const tangent = (cotangent < 0 ? -1 : 1) / (Math.abs(cotangent) + Math.sqrt(1 + cotangent * cotangent));
        const cosine = 1 / Math.sqrt(1 + tangent * tangent);
        turnPairs(matrix, p, q, 4, cosine, tangent * cosine);
        turnPairs(matrix, 4 * p, 4 * q, 1, cosine, tangent * cosine);
        turnPairs(vectors, 4 * p, 4 * q, 1, cosine, tangent * cosine);
      }
    }
  }
  return vectors;
}

/**
 * From `products`, Σ wₙ aₙ ⊗ bₙ of two sets of offsets from their centres. Horn's method: the overlap is a quadratic form in
 * R's quaternion, which its top eigenvector makes largest. In two dimensions R is about z, and so flips nothing over.
 */
export function bestFit(products: readonly number[], dimensions = 3): BestFit {
  const [xx, xy, xz, yx, yy, yz, zx, zy, zz] = products;
  if (dimensions === 2) {
    const half = Math.atan2(xy - yx, xx + yy) / 2;
    return { turn: [Math.cos(half), 0, 0, Math.sin(half)], overlap: Math.hypot(xy - yx, xx + yy) + zz };
  }
  // biome-ignore format: a matrix
  const form = [
    xx + yy + zz, yz - zy, zx - xz, xy - yx,
    yz - zy, xx - yy - zz, xy + yx, zx + xz,
    zx - xz, xy + yx, yy - xx - zz, yz + zy,
    xy - yx, zx + xz, yz + zy, zz - xx - yy,
  ];
  const vectors = diagonalise(form);
  let top = 0;
  for (let k = 1; k < 4; k++) if (form[5 * k] > form[5 * top]) top = k;
  const at = 4 * top;
  return { turn: [vectors[at], vectors[at + 1], vectors[at + 2], vectors[at + 3]], overlap: form[5 * top] };
}

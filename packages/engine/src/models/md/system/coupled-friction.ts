// Friction and noise on velocities that a solvent couples, through a mobility matrix that changes from step to step.
import { AMU_A2_PER_FS2_PER_KCAL, type Random } from "@simpipe/core";

/** The lower triangle of a symmetric matrix becomes L, with L Lᵀ that matrix. A direction that it lacks gets a column of zeros. */
function factorise(matrix: Float64Array, size: number): void {
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      let rest = matrix[size * row + column];
      for (let k = 0; k < column; k++) rest -= matrix[size * row + k] * matrix[size * column + k];
      const pivot = matrix[size * column + column];
      if (column === row) matrix[size * row + row] = rest > 1e-14 * pivot ? Math.sqrt(rest) : 0;
      else matrix[size * row + column] = pivot === 0 ? 0 : rest / pivot;
    }
  }
}

/** Solves L Lᵀ x = b, in the place of b. */
function solve(lower: Float64Array, size: number, values: Float64Array): void {
  for (let row = 0; row < size; row++) {
    for (let k = 0; k < row; k++) values[row] -= lower[size * row + k] * values[k];
    values[row] /= lower[size * row + row];
  }
  for (let row = size - 1; row >= 0; row--) {
    values[row] /= lower[size * row + row];
    for (let k = 0; k < row; k++) values[k] -= lower[size * row + k] * values[row];
  }
}

/**
 * The impulse J of one step solves (M + dt/2m) J = −u dt + √(2 kT dt) M^½ ξ, for the mobility M, the velocities u
 * against the solvent, and normal ξ. That is the friction at the mean of the old velocity and the new. It keeps
 * Maxwell's distribution exactly, and gives Einstein's diffusion and Stokes's drift at any dt.
 */
export class CoupledFriction {
  /** By rows, in Å/fs for each kcal/(mol Å). Only the lower triangle counts, and a step uses it up. */
  readonly mobility: Float64Array;
  /** u, in Å/fs. */
  readonly slip: Float64Array;
  /** In 1/amu. */
  readonly inverseMass: Float64Array;
  private readonly size: number;
  private readonly root: Float64Array;
  private readonly impulse: Float64Array;

  constructor(size: number) {
    this.size = size;
    this.mobility = new Float64Array(size * size);
    this.root = new Float64Array(size * size);
    this.slip = new Float64Array(size);
    this.inverseMass = new Float64Array(size);
    this.impulse = new Float64Array(size);
  }

  /** Gives J in amu Å/fs, for kT in kcal/mol. The next call overwrites it. */
  step(dt: number, kT: number, random: Random): Float64Array {
    const { size, mobility, root, slip, inverseMass, impulse } = this;
    const spread = Math.sqrt(2 * kT * dt);
    for (let row = 0; row < size; row++) impulse[row] = -slip[row] * dt;
    for (let k = 0; k < root.length; k++) root[k] = mobility[k];
    factorise(root, size);
    for (let column = 0; column < size; column++) {
      const noise = spread * random.gaussian();
      for (let row = column; row < size; row++) impulse[row] += root[size * row + column] * noise;
      mobility[size * column + column] += (AMU_A2_PER_FS2_PER_KCAL * inverseMass[column] * dt) / 2;
    }
    factorise(mobility, size);
    solve(mobility, size, impulse);
    for (let row = 0; row < size; row++) impulse[row] *= AMU_A2_PER_FS2_PER_KCAL;
    return impulse;
  }
}

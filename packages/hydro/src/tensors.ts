// From a resistance tensor about any point to the centres, the diffusion tensor and the pitch.
import { add, BOLTZMANN_KCAL, norm, type Tensor6, UNIT_VECTORS, type Vec3, vectorAt, ZERO } from "@simpipe/core";
import type { HydroProperties } from "@simpipe/io";
import { EigenvalueDecomposition, inverse, Matrix, solve } from "ml-matrix";

/** The resistance about a point `p` away. There v' = v + ω × p, so (v, ω) = S (v', ω) and Ξ' = Sᵀ Ξ S. */
function shifted(resistance: Matrix, [x, y, z]: Vec3): Matrix {
  const s = Matrix.eye(6).setSubMatrix(
    [
      [0, -z, y],
      [z, 0, -x],
      [-y, x, 0],
    ],
    0,
    3,
  );
  return s.transpose().mmul(resistance).mmul(s);
}

function coupling(tensor: Matrix): Matrix {
  return tensor.subMatrix(0, 2, 3, 5);
}

/** −Ξ_tt⁻¹ Ξ_tr: how far a body that is free to drift moves for each radian that it is turned. */
function pitchMatrix(resistance: Matrix): Matrix {
  return solve(resistance.subMatrix(0, 2, 0, 2), coupling(resistance)).neg();
}

/** The point at which a 3 × 3 matrix is symmetric. Its antisymmetric part must be linear in the point. */
function centreOf(matrixAt: (point: Vec3) => Matrix): Vec3 {
  const asymmetry = (point: Vec3): number[] => {
    const m = matrixAt(point);
    return [m.get(1, 2) - m.get(2, 1), m.get(2, 0) - m.get(0, 2), m.get(0, 1) - m.get(1, 0)];
  };
  const atOrigin = asymmetry(ZERO);
  const slopes = new Matrix(UNIT_VECTORS.map(asymmetry)).subRowVector(atOrigin);
  return vectorAt(solve(slopes.transpose(), Matrix.columnVector(atOrigin).neg()).to1DArray(), 0);
}

/** What is below this share of its natural scale is rounding, and is written as 0. */
const NEGLIGIBLE = 1e-11;

function tidyTensor(tensor: Matrix): Tensor6 {
  const tidy = (i: number, j: number): number => {
    const value = (tensor.get(i, j) + tensor.get(j, i)) / 2;
    return Math.abs(value) > NEGLIGIBLE * Math.sqrt(tensor.get(i, i) * tensor.get(j, j)) ? value : 0;
  };
  return tensor.to2DArray().map((row, i) => row.map((_, j) => tidy(i, j)));
}

function tidyVector(lengths: ArrayLike<number>): Vec3 {
  return vectorAt(
    Array.from(lengths, (length) => (Math.abs(length) > NEGLIGIBLE ? length : 0)),
    0,
  );
}

/** `tensor` is the resistance about `origin`. Each column of `pitchAxes` is an axis, as in OpenMD. */
export function propertiesOf(
  tensor: Tensor6,
  origin: Vec3,
  temperature: number,
): Omit<HydroProperties, "name" | "viscosity"> {
  const resistance = new Matrix(tensor.map((row) => [...row]));
  const resistanceAt = (point: Vec3): Matrix => shifted(resistance, point);
  const diffusionAt = (point: Vec3): Matrix => inverse(resistanceAt(point)).mul(BOLTZMANN_KCAL * temperature);
  const ofResistance = centreOf((point) => coupling(resistanceAt(point)));
  const ofDiffusion = centreOf((point) => coupling(diffusionAt(point)));
  const ofPitch = centreOf((point) => pitchMatrix(resistanceAt(point)));
  const pitch = new EigenvalueDecomposition(pitchMatrix(resistanceAt(ofPitch)), { assumeSymmetric: true });
  const momentsOfPitch = tidyVector(pitch.realEigenvalues);
  const axes = norm(momentsOfPitch) > 0 ? pitch.eigenvectorMatrix : Matrix.eye(3);
  return {
    centerOfResistance: tidyVector(add(origin, ofResistance)),
    resistanceTensor: tidyTensor(resistanceAt(ofResistance)),
    temperature,
    centerOfDiffusion: tidyVector(add(origin, ofDiffusion)),
    diffusionTensor: tidyTensor(diffusionAt(ofDiffusion)),
    pitch: norm(momentsOfPitch) / Math.sqrt(3),
    centerOfPitch: tidyVector(add(origin, ofPitch)),
    momentsOfPitch,
    pitchAxes: axes.to2DArray().map((row) => vectorAt(row, 0)),
  };
}

/** A tensor of a frame whose axes point along `axes`, in the frame in which those are given. */
export function turned(tensor: Tensor6, axes: readonly Vec3[]): Tensor6 {
  const rows = axes.map((axis) => [...axis]);
  const turn = Matrix.zeros(6, 6).setSubMatrix(rows, 0, 0).setSubMatrix(rows, 3, 3);
  return turn
    .transpose()
    .mmul(new Matrix(tensor.map((row) => [...row])))
    .mmul(turn)
    .to2DArray();
}

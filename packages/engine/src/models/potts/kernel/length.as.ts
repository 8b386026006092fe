// AssemblyScript: LengthConstraint. With μ₁ and μ₃ the largest and smallest eigenvalue of the covariance of a cell's sites,
// E = λ(4√μ₁ − L₀)² in 2D, and λ[(2√(5μ₁) − L₀)² + (2√(5μ₃) − L_minor)²] in 3D. These are the axes of an ellipse or ellipsoid.
import { f64At, i32At } from "../../../../../compute/src/memory.as";
import { LAMBDA_LENGTH, MINOR_TARGET_LENGTH, MOMENTS, SIZE, TARGET_LENGTH, VOLUME } from "./layout.as";
import { locate, unit, unwrapped } from "./place.as";
import { recordOf, shape } from "./state.as";

/** Of the axes a and b, whose products are summed at `product`, with the located site counted `extra` times more. */
function covariance(record: usize, a: i32, b: i32, product: i32, extra: f64): f64 {
  const volume = f64At(record, VOLUME) + extra;
  const p = inline.always(unwrapped(a, record));
  const q = inline.always(unwrapped(b, record));
  const sumA = f64At(record, MOMENTS + a) + extra * p;
  const sumB = f64At(record, MOMENTS + b) + extra * q;
  const sumAB = f64At(record, MOMENTS + product) + extra * p * q;
  return volume > 0 ? ((volume * sumAB - sumA * sumB) / (volume * volume)) * (unit(a) * unit(b)) : 0;
}

/** The eigenvalues come from the trigonometric solution of the cubic. */
function solidStrain(record: usize, xx: f64, yy: f64, zz: f64, xy: f64, xz: f64, yz: f64): f64 {
  const mean = (xx + yy + zz) / 3;
  const a = xx - mean;
  const b = yy - mean;
  const c = zz - mean;
  const spread = sqrt((a * a + b * b + c * c + 2 * (xy * xy + xz * xz + yz * yz)) / 6);
  const determinant = a * b * c + 2 * xy * xz * yz - a * yz * yz - b * xz * xz - c * xy * xy;
  const cosine = spread > 0 ? determinant / (2 * spread * spread * spread) : 0;
  const angle = Math.acos(max<f64>(-1, min<f64>(1, cosine))) / 3;
  const largest = mean + 2 * spread * Math.cos(angle);
  const smallest = max<f64>(0, mean + 2 * spread * Math.cos(angle + (2 * Math.PI) / 3));
  const major = 2 * sqrt(5 * largest) - f64At(record, TARGET_LENGTH);
  const minor = 2 * sqrt(5 * smallest) - f64At(record, MINOR_TARGET_LENGTH);
  return major * major + minor * minor;
}

/** With the located site counted `extra` times more. */
export function lengthEnergy(slot: i32, extra: f64): f64 {
  const record = recordOf(slot);
  const lambda = f64At(record, LAMBDA_LENGTH);
  if (lambda === 0) return 0;
  const hasX = i32At(shape, SIZE) > 1;
  const hasY = i32At(shape, SIZE + 1) > 1;
  const hasZ = i32At(shape, SIZE + 2) > 1;
  const xx = hasX ? inline.always(covariance(record, 0, 0, 3, extra)) : 0;
  const yy = hasY ? inline.always(covariance(record, 1, 1, 4, extra)) : 0;
  const zz = hasZ ? inline.always(covariance(record, 2, 2, 5, extra)) : 0;
  const xy = hasX && hasY ? inline.always(covariance(record, 0, 1, 6, extra)) : 0;
  const xz = hasX && hasZ ? inline.always(covariance(record, 0, 2, 7, extra)) : 0;
  const yz = hasY && hasZ ? inline.always(covariance(record, 1, 2, 8, extra)) : 0;
  if (hasX && hasY && hasZ) return lambda * solidStrain(record, xx, yy, zz, xy, xz, yz);
  const half = (xx + yy + zz) / 2;
  const determinant = xx * yy + xx * zz + yy * zz - xy * xy - xz * xz - yz * yz;
  const stretch = 4 * sqrt(half + sqrt(max<f64>(0, half * half - determinant))) - f64At(record, TARGET_LENGTH);
  return lambda * (stretch * stretch);
}

export function lengthChange(target: i32, gainer: i32, loser: i32): f64 {
  locate(target);
  return lengthEnergy(gainer, 1) - lengthEnergy(gainer, 0) + (lengthEnergy(loser, -1) - lengthEnergy(loser, 0));
}

// AssemblyScript: LengthConstraint. With μ₁ and μ₃ the largest and smallest eigenvalue of the covariance of a cell's sites,
// E = λ(4√μ₁ − L₀)² in 2D, and λ[(2√(5μ₁) − L₀)² + (2√(5μ₃) − L_minor)²] in 3D. These are the axes of an ellipse or ellipsoid.
import { f64At, i32At } from "../../../../../compute/src/memory.as";
import { LAMBDA_LENGTH, MINOR_TARGET_LENGTH, MOMENTS, SIZE, TARGET_LENGTH, VOLUME } from "./layout.as";
import { locate, unit, unwrapped } from "./place.as";
import { recordOf, shape } from "./state.as";

// A v128 here holds two values: for the cell as it is, and with the located site counted `extra` times more.

function before(values: v128): f64 {
  return f64x2.extract_lane(values, 0);
}

function after(values: v128): f64 {
  return f64x2.extract_lane(values, 1);
}

function sums(record: usize, moment: i32, more: f64): v128 {
  const sum = f64At(record, MOMENTS + moment);
  return f64x2(sum, sum + more);
}

/** V² times the covariance of the axes a and b, whose products are summed at `product`. */
function spread(record: usize, a: i32, b: i32, product: i32, volumes: v128, extra: f64): v128 {
  const p = inline.always(unwrapped(a, record));
  const q = inline.always(unwrapped(b, record));
  const ofProducts = f64x2.mul(volumes, inline.always(sums(record, product, extra * p * q)));
  const ofSums = f64x2.mul(inline.always(sums(record, a, extra * p)), inline.always(sums(record, b, extra * q)));
  return f64x2.mul(f64x2.sub(ofProducts, ofSums), f64x2.splat(unit(a) * unit(b)));
}

/** The eigenvalues come from the trigonometric solution of the cubic. */
function solidStrain(record: usize, xx: f64, yy: f64, zz: f64, xy: f64, xz: f64, yz: f64): f64 {
  const mean = (xx + yy + zz) / 3;
  const a = xx - mean;
  const b = yy - mean;
  const c = zz - mean;
  const width = sqrt((a * a + b * b + c * c + 2 * (xy * xy + xz * xz + yz * yz)) / 6);
  const determinant = a * b * c + 2 * xy * xz * yz - a * yz * yz - b * xz * xz - c * xy * xy;
  const cosine = width > 0 ? determinant / (2 * width * width * width) : 0;
  const angle = Math.acos(max<f64>(-1, min<f64>(1, cosine))) / 3;
  const largest = mean + 2 * width * Math.cos(angle);
  const smallest = max<f64>(0, mean + 2 * width * Math.cos(angle + (2 * Math.PI) / 3));
  const major = 2 * sqrt(5 * largest) - f64At(record, TARGET_LENGTH);
  const minor = 2 * sqrt(5 * smallest) - f64At(record, MINOR_TARGET_LENGTH);
  return major * major + minor * minor;
}

function solidStrains(record: usize, volumes: v128, scales: v128, extra: f64): v128 {
  const xx = f64x2.mul(scales, inline.always(spread(record, 0, 0, 3, volumes, extra)));
  const yy = f64x2.mul(scales, inline.always(spread(record, 1, 1, 4, volumes, extra)));
  const zz = f64x2.mul(scales, inline.always(spread(record, 2, 2, 5, volumes, extra)));
  const xy = f64x2.mul(scales, inline.always(spread(record, 0, 1, 6, volumes, extra)));
  const xz = f64x2.mul(scales, inline.always(spread(record, 0, 2, 7, volumes, extra)));
  const yz = f64x2.mul(scales, inline.always(spread(record, 1, 2, 8, volumes, extra)));
  return f64x2(
    solidStrain(record, before(xx), before(yy), before(zz), before(xy), before(xz), before(yz)),
    solidStrain(record, after(xx), after(yy), after(zz), after(xy), after(xz), after(yz)),
  );
}

/** In the plane of the axes a < b. */
function flatStrains(record: usize, a: i32, b: i32, volumes: v128, scales: v128, extra: f64): v128 {
  const aa = inline.always(spread(record, a, a, 3 + a, volumes, extra));
  const bb = inline.always(spread(record, b, b, 3 + b, volumes, extra));
  const ab = inline.always(spread(record, a, b, 5 + a + b, volumes, extra));
  const half = f64x2.splat(0.5);
  const gap = f64x2.mul(half, f64x2.sub(aa, bb));
  const radius = f64x2.sqrt(f64x2.add(f64x2.mul(gap, gap), f64x2.mul(ab, ab)));
  const largest = f64x2.mul(scales, f64x2.add(f64x2.mul(half, f64x2.add(aa, bb)), radius));
  const lengths = f64x2.mul(f64x2.splat(4), f64x2.sqrt(largest));
  const stretches = f64x2.sub(lengths, f64x2.splat(f64At(record, TARGET_LENGTH)));
  return f64x2.mul(stretches, stretches);
}

function energies(slot: i32, extra: f64): v128 {
  const record = recordOf(slot);
  const lambda = f64At(record, LAMBDA_LENGTH);
  if (lambda === 0) return f64x2.splat(0);
  const volumes = f64x2(f64At(record, VOLUME), f64At(record, VOLUME) + extra);
  // 1/V². A cell without sites has no spread, whatever that is scaled by.
  const one = f64x2.splat(1);
  const scales = f64x2.div(one, f64x2.pmax(one, f64x2.mul(volumes, volumes)));
  let strains: v128;
  if (i32At(shape, SIZE + 2) === 1) strains = inline.always(flatStrains(record, 0, 1, volumes, scales, extra));
  else if (i32At(shape, SIZE + 1) === 1) strains = inline.always(flatStrains(record, 0, 2, volumes, scales, extra));
  else if (i32At(shape, SIZE) === 1) strains = inline.always(flatStrains(record, 1, 2, volumes, scales, extra));
  else strains = solidStrains(record, volumes, scales, extra);
  return f64x2.mul(f64x2.splat(lambda), strains);
}

export function lengthEnergy(slot: i32): f64 {
  return before(energies(slot, 0));
}

export function lengthChange(target: i32, gainer: i32, loser: i32): f64 {
  inline.always(locate(target));
  const totals = f64x2.add(energies(gainer, 1), energies(loser, -1));
  return after(totals) - before(totals);
}

// AssemblyScript: x^p in four lanes, to about 10⁻⁶, which SIMD has no instruction for.

/** In memory, as there are too few registers for them. */
const CONSTANTS = memory.data<f32>([
  // √½, 1, and 1.5 × 2²³, which rounds what is added to it.
  Mathf.SQRT1_2,
  1,
  12582912,
  // log₂ m = (2/ln 2)(s + s³/3 + s⁵/5 + s⁷/7), with s = (m − 1)/(m + 1).
  2.88539008,
  0.96179669,
  0.57707802,
  0.41219858,
  // 2^f = Σ (f ln 2)ⁿ/n!, from n = 1.
  Mathf.LN2,
  0.24022651,
  0.05550411,
  0.00961813,
  0.00133336,
  0.00015404,
]);

function constant(index: usize): v128 {
  return v128.load32_splat(CONSTANTS + 4 * index);
}

function horner(sum: v128, x: v128, index: usize): v128 {
  return f32x4.add(f32x4.mul(sum, x), constant(index));
}

/** For x ≥ 1, and a result below 2¹²⁷. */
export function power(x: v128, exponent: v128): v128 {
  const twos = i32x4.shr_s(i32x4.sub(x, constant(0)), 23);
  const mantissa = i32x4.sub(x, i32x4.shl(twos, 23));
  const s = f32x4.div(f32x4.sub(mantissa, constant(1)), f32x4.add(mantissa, constant(1)));
  const s2 = f32x4.mul(s, s);
  const series = horner(horner(horner(constant(6), s2, 5), s2, 4), s2, 3);
  const logarithm = f32x4.mul(exponent, f32x4.add(f32x4.convert_i32x4_s(twos), f32x4.mul(s, series)));

  const rounded = f32x4.add(logarithm, constant(2));
  const f = f32x4.sub(logarithm, f32x4.sub(rounded, constant(2)));
  const high = horner(horner(horner(constant(12), f, 11), f, 10), f, 9);
  return i32x4.add(horner(horner(horner(high, f, 8), f, 7), f, 1), i32x4.shl(rounded, 23));
}

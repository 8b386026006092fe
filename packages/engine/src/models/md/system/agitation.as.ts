// AssemblyScript: the random part of Langevin dynamics, and velocities from Maxwell's distribution.
import { f64At, i32At, setF64, shareStart } from "../../../../../compute/src/memory.as";
import { BACKWARD, blendRotated, FORWARD, quaternionOf, setVector, vectorOf, xOf, yOf, zOf } from "./vectors.as";

/** A kind's row: the number of components (3 or 6), and the matrix (C S) of 6 rows and 12 columns. */
const ROW = 73;
// SplitMix64's constants, in halves.
const GOLDEN = (u64(0x9e3779b9) << 32) | 0x7f4a7c15;
const FIRST_FACTOR = (u64(0xbf58476d) << 32) | 0x1ce4e5b9;
const SECOND_FACTOR = (u64(0x94d049bb) << 32) | 0x133111eb;

/** The finaliser of SplitMix64. */
function scatter(value: u64): u64 {
  let h = (value ^ (value >> 30)) * FIRST_FACTOR;
  h = (h ^ (h >> 27)) * SECOND_FACTOR;
  return h ^ (h >> 31);
}

/** Writes `count` normal deviates, rounded up to even, by Marsaglia's polar method. They depend on `key` alone. */
function drawGaussians(out: usize, count: i32, key: u64): void {
  let counter = key;
  for (let filled = 0; filled < count; ) {
    counter += GOLDEN;
    const bits = scatter(counter);
    const a = (f64(i32(bits)) + 0.5) / 2147483648.0;
    const b = (f64(i32(bits >> 32)) + 0.5) / 2147483648.0;
    const square = a * a + b * b;
    if (square >= 1) continue;
    const factor = sqrt((-2 * Math.log(square)) / square);
    setF64(out, filled++, a * factor);
    setF64(out, filled++, b * factor);
  }
}

/** One component of C u + S ξ, where `inputs` holds u and then ξ. */
function mixed(row: usize, component: i32, components: i32, inputs: usize): f64 {
  let total: f64 = 0;
  for (let k = 0; k < components; k++) {
    const at = 1 + 12 * component + k;
    total += f64At(row, at) * f64At(inputs, k) + f64At(row, at + 6) * f64At(inputs, 6 + k);
  }
  return total;
}

/**
 * u ← C u + S ξ, with ξ normal. For a point atom u is its velocity; for a rotor, its velocity and angular momentum in the
 * body frame. ξ follows from the seed, the draw and the object's index in the whole system, and so not from the number
 * of threads or ranks. `scratch` has 16 values a part.
 */
export function agitate(
  part: i32,
  parts: i32,
  count: i32,
  kind: usize,
  globalIndex: usize,
  rows: usize,
  velocity: usize,
  quaternion: usize,
  momentum: usize,
  seed: f64,
  draw: f64,
  scratch: usize,
): void {
  const inputs = scratch + (usize(part) << 7);
  const key = scatter(scatter(u64(seed) + GOLDEN) + u64(draw));
  const end = shareStart(part + 1, parts, count);
  for (let object = shareStart(part, parts, count); object < end; object++) {
    const row = rows + (usize(ROW * i32At(kind, object)) << 3);
    const components = i32(f64At(row, 0));
    const v = vectorOf(velocity, object);
    const q = quaternionOf(quaternion, object);
    const j = vectorOf(momentum, object);
    drawGaussians(inputs + 48, components, scatter(key + u64(i32At(globalIndex, object))));
    if (components === 6) {
      blendRotated(v, 0, 1, q, BACKWARD, v);
      setVector(inputs + 24, xOf(j), yOf(j), zOf(j));
    }
    setVector(inputs, xOf(v), yOf(v), zOf(v));
    for (let k = 0; k < components; k++) setF64(k < 3 ? v : j, k % 3, mixed(row, k, components, inputs));
    if (components === 6) blendRotated(v, 0, 1, q, FORWARD, v);
  }
}

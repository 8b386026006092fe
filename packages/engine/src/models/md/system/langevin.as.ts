// AssemblyScript: the random part of Langevin dynamics, and velocities from Maxwell's distribution.
import { f64At, i32At, setF64, shareStart } from "../../../../../compute/src/memory.as";
import { drawGaussians, GOLDEN, scatter } from "./gaussians.as";
import { BACKWARD, blendRotated, FORWARD, quaternionOf, setVector, vectorOf, xOf, yOf, zOf } from "./vectors.as";

/** A kind's row: 1 if it rotates, and the matrix (C S) of 6 rows and 12 columns. */
const ROW = 73;

function dot(a: usize, b: usize): f64 {
  return xOf(a) * xOf(b) + yOf(a) * yOf(b) + zOf(a) * zOf(b);
}

/** One component of C u + S ξ, where `inputs` holds u and then ξ. */
function mixed(row: usize, component: i32, rotates: bool, inputs: usize): f64 {
  const line = row + 8 + 96 * component;
  const linear = inline.always(dot(line, inputs)) + inline.always(dot(line + 48, inputs + 48));
  return rotates ? linear + dot(line + 24, inputs + 24) + dot(line + 72, inputs + 72) : linear;
}

/**
 * u ← C u + S ξ, with ξ normal. For a point atom u is its velocity; for a rotor, its velocity and angular momentum in the
 * body frame. ξ follows from the seed, the draw and the object's index in the whole system, and so not from the number
 * of threads or ranks. `scratch` has 16 values a part. `members` lists the `count` objects, or is 0 for all.
 */
export function addRandomMomenta(
  part: i32,
  parts: i32,
  count: i32,
  members: usize,
  kind: usize,
  globalIndex: usize,
  rows: usize,
  velocity: usize,
  quaternion: usize,
  momentum: usize,
  seed: f64,
  draw: f64,
  widths: usize,
  scratch: usize,
): void {
  const inputs = scratch + (usize(part) << 7);
  const key = scatter(scatter(u64(seed) + GOLDEN) + u64(draw));
  const end = shareStart(part + 1, parts, count);
  for (let n = shareStart(part, parts, count); n < end; n++) {
    const object = members ? i32At(members, n) : n;
    const row = rows + (usize(ROW * i32At(kind, object)) << 3);
    const rotates = f64At(row, 0) !== 0;
    const v = vectorOf(velocity, object);
    const q = quaternionOf(quaternion, object);
    const j = vectorOf(momentum, object);
    drawGaussians(inputs + 48, rotates ? 6 : 3, inline.always(scatter(key + u64(i32At(globalIndex, object)))), widths);
    if (rotates) {
      blendRotated(v, 0, 1, q, BACKWARD, v);
      setVector(inputs + 24, xOf(j), yOf(j), zOf(j));
    }
    inline.always(setVector(inputs, xOf(v), yOf(v), zOf(v)));
    for (let k = 0; k < 3; k++) setF64(v, k, inline.always(mixed(row, k, rotates, inputs)));
    if (!rotates) continue;
    for (let k = 0; k < 3; k++) setF64(j, k, mixed(row, 3 + k, true, inputs));
    blendRotated(v, 0, 1, q, FORWARD, v);
  }
}

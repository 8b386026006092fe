// AssemblyScript: the loops of an integrator over the objects' centres. rotation.as.ts has those over their spins.
import { f64At, i32At, setF64, shareStart } from "../../../../../compute/src/memory.as";
import { addToVector, setVector, vectorOf, xOf, yOf, zOf } from "./vectors.as";

export { addRandomMomenta } from "./langevin.as";
export { gatherForces, memberVirial, placeAtoms } from "./members.as";
export { spin, twiceRotationalEnergy } from "./rotation.as";

/** Two lanes of v ← keep · v + gain · f. */
function kicked(velocity: usize, force: usize, keep: v128, gain: v128): v128 {
  const value = f64x2.add(f64x2.mul(keep, v128.load(velocity)), f64x2.mul(gain, v128.load(force)));
  v128.store(velocity, value);
  return value;
}

function drift(position: usize, velocity: v128, time: v128): void {
  v128.store(position, f64x2.add(v128.load(position), f64x2.mul(time, velocity)));
}

/**
 * v ← keep · v + impulse · f/m, and then r ← r + time · v. Two objects fill three vectors, so the arrays are padded to
 * an even count. Returns 1 if a speed is near `speedLimit` or beyond it, or is not a number.
 */
export function move(
  part: i32,
  parts: i32,
  count: i32,
  mass: usize,
  position: usize,
  velocity: usize,
  force: usize,
  keep: f64,
  impulse: f64,
  time: f64,
  speedLimit: f64,
): i32 {
  const pairs = (count + 1) >> 1;
  const end = shareStart(part + 1, parts, pairs);
  const keeps = f64x2.splat(keep);
  const impulses = f64x2.splat(impulse);
  const times = f64x2.splat(time);
  const limits = f64x2.splat(speedLimit * speedLimit);
  const drifts = time !== 0;
  let sane = i64x2.splat(-1);
  for (let pair = shareStart(part, parts, pairs); pair < end; pair++) {
    const at = usize(pair) * 48;
    const masses = v128.load(mass + (usize(pair) << 4));
    // A virtual site has no mass, and no force is left on it.
    const gain = v128.and(f64x2.div(impulses, masses), f64x2.gt(masses, f64x2.splat(0)));
    const a = inline.always(kicked(velocity + at, force + at, keeps, f64x2.shuffle(gain, gain, 0, 0)));
    const b = inline.always(kicked(velocity + at + 16, force + at + 16, keeps, gain));
    const c = inline.always(kicked(velocity + at + 32, force + at + 32, keeps, f64x2.shuffle(gain, gain, 1, 1)));
    const squares = f64x2.add(f64x2.add(f64x2.mul(a, a), f64x2.mul(b, b)), f64x2.mul(c, c));
    sane = v128.and(sane, f64x2.lt(squares, limits));
    if (!drifts) continue;
    inline.always(drift(position + at, a, times));
    inline.always(drift(position + at + 16, b, times));
    inline.always(drift(position + at + 32, c, times));
  }
  return i32(!i64x2.all_true(sane));
}

export function clear(part: i32, parts: i32, count: i32, values: usize): void {
  const first = shareStart(part, parts, count);
  memory.fill(values + (usize(first) << 3), 0, usize(shareStart(part + 1, parts, count) - first) << 3);
}

/** u ← M u + b for each vector u. `map` holds the rows of M, and then b. */
export function transform(part: i32, parts: i32, count: i32, vectors: usize, map: usize): void {
  const end = shareStart(part + 1, parts, count);
  for (let i = shareStart(part, parts, count); i < end; i++) {
    const u = vectorOf(vectors, i);
    const x = xOf(u);
    const y = yOf(u);
    const z = zOf(u);
    setVector(
      u,
      f64At(map, 0) * x + f64At(map, 1) * y + f64At(map, 2) * z + f64At(map, 9),
      f64At(map, 3) * x + f64At(map, 4) * y + f64At(map, 5) * z + f64At(map, 10),
      f64At(map, 6) * x + f64At(map, 7) * y + f64At(map, 8) * z + f64At(map, 11),
    );
  }
}

/** u ← factor · u + (x, y, z), for the vectors of `members`. */
export function scaleAndShift(
  part: i32,
  parts: i32,
  count: i32,
  members: usize,
  vectors: usize,
  factor: f64,
  x: f64,
  y: f64,
  z: f64,
): void {
  const end = shareStart(part + 1, parts, count);
  for (let i = shareStart(part, parts, count); i < end; i++) {
    const u = vectorOf(vectors, i32At(members, i));
    setVector(u, factor * xOf(u) + x, factor * yOf(u) + y, factor * zOf(u) + z);
  }
}

/** Adds `each` + `perMass` · m to the z component of every vector. */
export function addAlongZ(
  part: i32,
  parts: i32,
  count: i32,
  mass: usize,
  vectors: usize,
  each: f64,
  perMass: f64,
): void {
  const end = shareStart(part + 1, parts, count);
  for (let i = shareStart(part, parts, count); i < end; i++) {
    const u = vectorOf(vectors, i);
    setF64(u, 2, zOf(u) + each + perMass * f64At(mass, i));
  }
}

/** Σ m v². */
export function twiceTranslationalEnergy(part: i32, parts: i32, count: i32, mass: usize, velocity: usize): f64 {
  const end = shareStart(part + 1, parts, count);
  let total: f64 = 0;
  for (let i = shareStart(part, parts, count); i < end; i++) {
    const v = vectorOf(velocity, i);
    total += f64At(mass, i) * (xOf(v) * xOf(v) + yOf(v) * yOf(v) + zOf(v) * zOf(v));
  }
  return total;
}

/** Adds Σ m a ⊗ b, by rows, and then Σ m a, to this part's 16 `sums`. */
export function moments(part: i32, parts: i32, count: i32, mass: usize, a: usize, b: usize, sums: usize): void {
  const first = shareStart(part, parts, count);
  const end = shareStart(part + 1, parts, count);
  const own = sums + (usize(part) << 7);
  for (let row = 0; row < 3; row++) {
    let xy = f64x2.splat(0);
    let z: f64 = 0;
    let total: f64 = 0;
    for (let i = first; i < end; i++) {
      const weight = f64At(mass, i) * f64At(a, 3 * i + row);
      xy = f64x2.add(xy, f64x2.mul(f64x2.splat(weight), v128.load(vectorOf(b, i))));
      z += weight * zOf(vectorOf(b, i));
      total += weight;
    }
    addToVector(vectorOf(own, row), f64x2.extract_lane(xy, 0), f64x2.extract_lane(xy, 1), z);
    setF64(own, 9 + row, total);
  }
}

// AssemblyScript: moves data between the atoms' f64 arrays and the sorted records that pair kernels work on.
// A record is four reals: f64 if `double`, and otherwise f32. Each part sums gradients in a copy of its own.
import {
  addF64,
  f64At,
  i32At,
  realAt,
  setF64,
  setI32,
  setReal,
  shareStart,
} from "../../../../../../compute/src/memory.as";

function recordAt(records: usize, index: i32, double: bool): usize {
  return records + (usize(index) << (double ? 5 : 4));
}

/** One component of a record, summed over the parts' copies. */
function gradientOf(gradients: usize, i: i32, index: i32, count: i32, parts: i32, double: bool): f64 {
  let total = 0.0;
  for (let copy = 0; copy < parts; copy++) {
    total += realAt(recordAt(gradients, copy * count + i, double), index, double);
  }
  return total;
}

/** A part touches only its own region's records. Leaving the others unwritten keeps them in every core's cache. */
function clearCopy(gradients: usize, part: i32, count: i32, double: bool): void {
  const end = recordAt(gradients, (part + 1) * count, double);
  for (let at = recordAt(gradients, part * count, double); at < end; at += 16) {
    if (v128.any_true(v128.load(at))) v128.store(at, i32x4.splat(0));
  }
}

/**
 * Reads a word of each cache line that the other parts have for this part's region. In order they come from another
 * core's cache many at a time, and at random one by one. The result serves only to keep the reads from being dropped.
 */
function prefetchCopies(gradients: usize, part: i32, parts: i32, count: i32, double: bool): i32 {
  let words = 0;
  for (let copy = 0; copy < parts; copy++) {
    if (copy === part) continue;
    const end = recordAt(gradients, copy * count + shareStart(part + 1, parts, count), double);
    for (let at = recordAt(gradients, copy * count + shareStart(part, parts, count), double); at < end; at += 64) {
      words |= load<i32>(at);
    }
  }
  return words;
}

function meanOfSites(positions: usize, atom: i32, sites: i32, axis: i32): f64 {
  let total = f64At(positions, 3 * atom + axis);
  if (sites === 1) return total;
  for (let site = 1; site < sites; site++) total += f64At(positions, 3 * (atom + site) + axis);
  return total * (1 / f64(sites));
}

/** The point by which a particle is searched: the mean of its sites. */
export function findPoints(
  part: i32,
  parts: i32,
  count: i32,
  atoms: usize,
  sites: i32,
  positions: usize,
  points: usize,
): void {
  const end = shareStart(part + 1, parts, count);
  for (let n = shareStart(part, parts, count); n < end; n++) {
    for (let axis = 0; axis < 3; axis++)
      setF64(points, 3 * n + axis, meanOfSites(positions, i32At(atoms, n), sites, axis));
  }
}

function rowTimes(matrix: usize, row: i32, vector: usize): f64 {
  const inPlane = f64At(matrix, 3 * row) * f64At(vector, 0) + f64At(matrix, 3 * row + 1) * f64At(vector, 1);
  return inPlane + f64At(matrix, 3 * row + 2) * f64At(vector, 2);
}

/** Takes up a new order. The fourth word of the first site's record says where its type's row starts in a table. */
export function adoptOrder(
  part: i32,
  parts: i32,
  count: i32,
  order: usize,
  atoms: usize,
  types: usize,
  sortedAtoms: usize,
  places: usize,
  records: usize,
  double: bool,
): void {
  const end = shareStart(part + 1, parts, count);
  for (let i = shareStart(part, parts, count); i < end; i++) {
    const n = i32At(order, i);
    setI32(places, n, i);
    setI32(sortedAtoms, i, i32At(atoms, n));
    setI32(recordAt(records, i, double), double ? 6 : 3, i32(recordAt(0, i32At(types, n), double)));
  }
}

/** What `loadPositions` does about a particle's move. */
const UNWATCHED = 0;
const NOTE_ORIGIN = 1;

/**
 * Fractional coordinates: in [−½, ½] if `double`, and otherwise in 32-bit fixed point (see compute's grid.as.ts).
 * The same pass may watch the mean of `sites` atoms: it notes that in `origins`, or finds its move d from
 * strain · origin. `strain` is 3 × 3 by rows, or 0 for none. The part's line of `moves` then takes the largest d², which
 * is infinite if any is not a number, Σ d² and Σ d⁴.
 */
export function loadPositions(
  part: i32,
  parts: i32,
  count: i32,
  sortedAtoms: usize,
  records: usize,
  gradients: usize,
  double: bool,
  positions: usize,
  reciprocal: usize,
  watch: i32,
  sites: i32,
  origins: usize,
  strain: usize,
  moves: usize,
): void {
  clearCopy(gradients, part, count, double);
  const byX = f64x2(f64At(reciprocal, 0), f64At(reciprocal, 3));
  const byY = f64x2(f64At(reciprocal, 1), f64At(reciprocal, 4));
  const byZ = f64x2(f64At(reciprocal, 2), f64At(reciprocal, 5));
  const toLowBits = f64x2.splat(1572864.0);
  let furthest = 0.0;
  let squares = 0.0;
  let fourthPowers = 0.0;
  const end = shareStart(part + 1, parts, count);
  for (let i = shareStart(part, parts, count); i < end; i++) {
    const position = positions + usize(24 * i32At(sortedAtoms, i));
    const x = v128.load64_splat(position);
    const y = v128.load64_splat(position, 8);
    const z = v128.load64_splat(position, 16);
    let ab = f64x2.add(f64x2.add(f64x2.mul(byX, x), f64x2.mul(byY, y)), f64x2.mul(byZ, z));
    let c = f64x2.splat(inline.always(rowTimes(reciprocal, 2, position)));
    ab = f64x2.sub(ab, f64x2.nearest(ab));
    c = f64x2.sub(c, f64x2.nearest(c));
    const record = recordAt(records, i, double);
    if (double) {
      v128.store(record, ab);
      v128.store64_lane(record, c, 0, 16);
    } else {
      const fixed = f64x2.add(ab, toLowBits);
      v128.store64_lane(record, i32x4.shuffle(fixed, fixed, 0, 2, 0, 2), 0);
      v128.store32_lane(record, f64x2.add(c, toLowBits), 0, 8);
    }
    if (watch === UNWATCHED) continue;

    let meanXY = v128.load(position);
    let meanZ = f64At(position, 2);
    if (sites > 1) {
      for (let site = position + 24; site < position + usize(24 * sites); site += 24) {
        meanXY = f64x2.add(meanXY, v128.load(site));
        meanZ += f64At(site, 2);
      }
      meanXY = f64x2.div(meanXY, f64x2.splat(f64(sites)));
      meanZ /= f64(sites);
    }
    const origin = origins + usize(24 * i);
    if (watch === NOTE_ORIGIN) {
      v128.store(origin, meanXY);
      setF64(origin, 2, meanZ);
      continue;
    }
    let originXY = v128.load(origin);
    let originZ = f64At(origin, 2);
    if (strain) {
      originXY = f64x2(inline.always(rowTimes(strain, 0, origin)), inline.always(rowTimes(strain, 1, origin)));
      originZ = inline.always(rowTimes(strain, 2, origin));
    }
    const moveXY = f64x2.sub(meanXY, originXY);
    const inPlane = f64x2.mul(moveXY, moveXY);
    const squared =
      f64x2.extract_lane(inPlane, 0) + f64x2.extract_lane(inPlane, 1) + (meanZ - originZ) * (meanZ - originZ);
    if (squared > furthest) furthest = squared;
    squares += squared;
    fourthPowers += squared * squared;
  }
  if (watch === UNWATCHED) return;
  const own = moves + (usize(part) << 6);
  setF64(own, 0, squares < Infinity ? furthest : Infinity);
  setF64(own, 1, squares);
  setF64(own, 2, fourthPowers);
}

/** Component `index` of body axis `axis` in the lab frame: an element of the quaternion's rotation matrix. */
function axisComponent(quaternions: usize, atom: i32, axis: i32, index: i32): f64 {
  const w = f64At(quaternions, 4 * atom);
  const along = f64At(quaternions, 4 * atom + 1 + axis);
  if (index === axis) return 2 * (w * w + along * along) - 1;
  const third = f64At(quaternions, 4 * atom + 4 - axis - index);
  const turn = index === (axis + 1) % 3 ? w * third : -w * third;
  return 2 * (along * f64At(quaternions, 4 * atom + 1 + index) + turn);
}

export function loadAxes(
  part: i32,
  parts: i32,
  count: i32,
  sortedAtoms: usize,
  records: usize,
  gradients: usize,
  double: bool,
  quaternions: usize,
  axis: i32,
): void {
  clearCopy(gradients, part, count, double);
  const end = shareStart(part + 1, parts, count);
  for (let i = shareStart(part, parts, count); i < end; i++) {
    for (let k = 0; k < 3; k++) {
      setReal(recordAt(records, i, double), k, axisComponent(quaternions, i32At(sortedAtoms, i), axis, k), double);
    }
  }
}

export function loadScalars(
  part: i32,
  parts: i32,
  count: i32,
  sortedAtoms: usize,
  records: usize,
  gradients: usize,
  double: bool,
  scalars: usize,
): void {
  clearCopy(gradients, part, count, double);
  const end = shareStart(part + 1, parts, count);
  for (let i = shareStart(part, parts, count); i < end; i++) {
    setReal(recordAt(records, i, double), 0, f64At(scalars, i32At(sortedAtoms, i)), double);
  }
}

/** f = −∂E/∂r */
export function unloadForces(
  part: i32,
  parts: i32,
  count: i32,
  atoms: usize,
  places: usize,
  gradients: usize,
  double: bool,
  forces: usize,
): i32 {
  const words = prefetchCopies(gradients, part, parts, count, double);
  const end = shareStart(part + 1, parts, count);
  for (let n = shareStart(part, parts, count); n < end; n++) {
    const force = forces + usize(24 * i32At(atoms, n));
    let xy = v128.load(force);
    let z = f64At(force, 2);
    for (let copy = 0; copy < parts; copy++) {
      const record = recordAt(gradients, copy * count + i32At(places, n), double);
      xy = f64x2.sub(xy, double ? v128.load(record) : f64x2.promote_low_f32x4(v128.load(record)));
      z -= double ? f64At(record, 2) : f64(load<f32>(record, 8));
    }
    v128.store(force, xy);
    setF64(force, 2, z);
  }
  return words;
}

/** τ = −e × ∂E/∂e, for a body axis e. */
export function unloadTorques(
  part: i32,
  parts: i32,
  count: i32,
  atoms: usize,
  places: usize,
  gradients: usize,
  double: bool,
  torques: usize,
  quaternions: usize,
  axis: i32,
): void {
  const end = shareStart(part + 1, parts, count);
  for (let n = shareStart(part, parts, count); n < end; n++) {
    const atom = i32At(atoms, n);
    for (let k = 0; k < 3; k++) {
      const slope = gradientOf(gradients, i32At(places, n), k, count, parts, double);
      addF64(torques, 3 * atom + ((k + 1) % 3), -slope * axisComponent(quaternions, atom, axis, (k + 2) % 3));
      addF64(torques, 3 * atom + ((k + 2) % 3), slope * axisComponent(quaternions, atom, axis, (k + 1) % 3));
    }
  }
}

export function unloadScalars(
  part: i32,
  parts: i32,
  count: i32,
  atoms: usize,
  places: usize,
  gradients: usize,
  double: bool,
  scalars: usize,
): i32 {
  const words = prefetchCopies(gradients, part, parts, count, double);
  const end = shareStart(part + 1, parts, count);
  for (let n = shareStart(part, parts, count); n < end; n++) {
    addF64(scalars, i32At(atoms, n), gradientOf(gradients, i32At(places, n), 0, count, parts, double));
  }
  return words;
}

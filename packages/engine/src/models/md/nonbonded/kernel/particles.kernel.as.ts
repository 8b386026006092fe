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

/**
 * Takes up a new order, for `padded` places, of which those beyond `count` repeat the last. A kind becomes the offset at
 * which its row starts in a table.
 */
export function adoptOrder(
  part: i32,
  parts: i32,
  count: i32,
  padded: i32,
  order: usize,
  atoms: usize,
  kinds: usize,
  sortedAtoms: usize,
  sortedKinds: usize,
  places: usize,
  double: bool,
): void {
  const end = shareStart(part + 1, parts, padded);
  for (let i = shareStart(part, parts, padded); i < end; i++) {
    const n = i32At(order, min(i, count - 1));
    if (i < count) setI32(places, n, i);
    setI32(sortedAtoms, i, i32At(atoms, n));
    setI32(sortedKinds, 2 * i, i32(recordAt(0, i32At(kinds, n), double)));
  }
}

export function clearGradients(part: i32, parts: i32, count: i32, gradients: usize, double: bool): void {
  if (parts === 1) memory.fill(gradients, 0, recordAt(0, count, double));
  else clearCopy(gradients, part, count, double);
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

// AssemblyScript: fixed distances between atoms. `starts` has the first constraint of each cluster of atoms that they
// join, `pairs` each constraint's two objects, and `rows` its values. A cluster is relaxed a block of three constraints
// at a time, each block by the inverse of its matrix, so that a water or a methyl group is solved at once.
import { addF64, f64At, i32At, setF64, shareStart } from "../../../../../compute/src/memory.as";
import { addToVector, setVector, vectorOf, xOf, yOf, zOf } from "../system/vectors.as";

// A row starts with the bond vector. rattle.ts describes the rest.
const ROW_BYTES: usize = 128;
const IMAGE: usize = 24;
const INVERSE: usize = 48;
const COUPLING = 9;
const LENGTH_SQUARED = 12;
const BRANCHES = 13;
const TARGET = 14;
const MULTIPLIER = 15;
const MAX_SWEEPS = 2000;

function rowOf(rows: usize, constraint: i32): usize {
  return rows + usize(constraint) * ROW_BYTES;
}

function dot(u: usize, x: f64, y: f64, z: f64): f64 {
  return xOf(u) * x + yOf(u) * y + zOf(u) * z;
}

function addAlong(vector: usize, bond: usize, amount: f64): void {
  inline.always(addToVector(vector, amount * xOf(bond), amount * yOf(bond), amount * zOf(bond)));
}

function noteBond(row: usize, a: usize, b: usize, cell: usize, imageOnly: bool): void {
  const x = xOf(a) - xOf(b);
  const y = yOf(a) - yOf(b);
  const z = zOf(a) - zOf(b);
  const image = row + IMAGE;
  setVector(image, 0, 0, 0);
  for (let axis = 0; axis < 3; axis++) {
    const cells = nearest(inline.always(dot(vectorOf(cell, 3 + axis), x, y, z)));
    if (cells !== 0) addAlong(image, vectorOf(cell, axis), -cells);
  }
  if (!imageOnly) setVector(row, x + xOf(image), y + yOf(image), z + zOf(image));
}

/** How a unit multiplier of the block's constraint j changes r · Δu of its constraint i. Beyond `size`, the identity. */
function entry(block: usize, size: i32, i: i32, j: i32): f64 {
  if (j >= size) return f64(i === j);
  const other = rowOf(block, j);
  return f64At(rowOf(block, i), COUPLING + j) * inline.always(dot(rowOf(block, i), xOf(other), yOf(other), zOf(other)));
}

function invertBlock(block: usize, size: i32): void {
  const a = inline.always(entry(block, size, 0, 0));
  const b = inline.always(entry(block, size, 0, 1));
  const c = inline.always(entry(block, size, 0, 2));
  const d = inline.always(entry(block, size, 1, 1));
  const e = inline.always(entry(block, size, 1, 2));
  const f = inline.always(entry(block, size, 2, 2));
  const factor = 1 / (a * (d * f - e * e) + b * (c * e - b * f) + c * (b * e - c * d));
  const xy = factor * (c * e - b * f);
  const xz = factor * (b * e - c * d);
  const yz = factor * (b * c - a * e);
  setVector(block + INVERSE, factor * (d * f - e * e), xy, xz);
  if (size > 1) setVector(rowOf(block, 1) + INVERSE, xy, factor * (a * f - c * c), yz);
  if (size > 2) setVector(rowOf(block, 2) + INVERSE, xz, yz, factor * (a * d - b * b));
}

/**
 * Notes each bond's nearest image and, unless `imagesOnly`, its vector. `cell` holds the lattice vectors and then the
 * reciprocal ones, or zeros.
 */
export function noteBonds(
  part: i32,
  parts: i32,
  clusters: i32,
  starts: usize,
  pairs: usize,
  rows: usize,
  position: usize,
  cell: usize,
  imagesOnly: bool,
): void {
  const last = shareStart(part + 1, parts, clusters);
  for (let cluster = shareStart(part, parts, clusters); cluster < last; cluster++) {
    const first = i32At(starts, cluster);
    const end = i32At(starts, cluster + 1);
    for (let k = first; k < end; k++) {
      const a = vectorOf(position, i32At(pairs, 2 * k));
      noteBond(rowOf(rows, k), a, vectorOf(position, i32At(pairs, 2 * k + 1)), cell, imagesOnly);
    }
    if (!imagesOnly) for (let k = first; k < end; k += 3) invertBlock(rowOf(rows, k), end - k);
  }
}

/** Half of what the squared length lacks, or else what r · Δu lacks of the row's target. */
function lackOf(k: i32, pairs: usize, rows: usize, vectors: usize, ofLength: bool): f64 {
  const row = rowOf(rows, k);
  const a = vectorOf(vectors, i32At(pairs, 2 * k));
  const b = vectorOf(vectors, i32At(pairs, 2 * k + 1));
  let x = xOf(a) - xOf(b);
  let y = yOf(a) - yOf(b);
  let z = zOf(a) - zOf(b);
  if (!ofLength) return f64At(row, TARGET) - inline.always(dot(row, x, y, z));
  x += xOf(row + IMAGE);
  y += yOf(row + IMAGE);
  z += zOf(row + IMAGE);
  return 0.5 * (f64At(row, LENGTH_SQUARED) - (x * x + y * y + z * z));
}

/** Adds g r/m to the first atom's vector, and takes it from the second's. */
function pushApart(k: i32, pairs: usize, rows: usize, inverseMass: usize, vectors: usize, g: f64): void {
  const a = i32At(pairs, 2 * k);
  const b = i32At(pairs, 2 * k + 1);
  inline.always(addAlong(vectorOf(vectors, a), rowOf(rows, k), g * f64At(inverseMass, a)));
  inline.always(addAlong(vectorOf(vectors, b), rowOf(rows, k), -g * f64At(inverseMass, b)));
}

/** Returns 0, or 1 + a constraint that could not be met. */
function relaxCluster(
  first: i32,
  end: i32,
  pairs: usize,
  rows: usize,
  inverseMass: usize,
  vectors: usize,
  ofLength: bool,
  tolerance: f64,
): i32 {
  let allowed = ofLength ? tolerance * f64At(rowOf(rows, first), LENGTH_SQUARED) : 1e-15;
  let unmet = 1;
  for (let k = first; k < end; k++) setF64(rowOf(rows, k), MULTIPLIER, 0);
  for (let sweep = 0; unmet && sweep < MAX_SWEEPS; sweep++) {
    unmet = 0;
    for (let block = first; block < end; block += 3) {
      const x = inline.always(lackOf(block, pairs, rows, vectors, ofLength));
      const y = block + 1 < end ? inline.always(lackOf(block + 1, pairs, rows, vectors, ofLength)) : 0;
      const z = block + 2 < end ? inline.always(lackOf(block + 2, pairs, rows, vectors, ofLength)) : 0;
      const error = abs(x) + abs(y) + abs(z);
      if (!(error < Infinity)) return block + 1;
      if (sweep === 0 && !ofLength) allowed = max(allowed, tolerance * error);
      if (error <= allowed) continue;
      unmet = block + 1;
      for (let k = block; k < min(end, block + 3); k++) {
        const g = inline.always(dot(rowOf(rows, k) + INVERSE, x, y, z));
        inline.always(pushApart(k, pairs, rows, inverseMass, vectors, g));
        addF64(rowOf(rows, k), MULTIPLIER, g);
      }
    }
  }
  return unmet;
}

/**
 * Corrects `vectors` along the noted bonds. If `ofLength` they are positions, and the lengths are restored to within
 * `tolerance`, as in SHAKE. Otherwise r · Δu is brought to each row's target, to within that share of its first error.
 * `rate` times each correction is added to `velocity`. Returns as `relaxCluster` does.
 */
export function relax(
  part: i32,
  parts: i32,
  clusters: i32,
  starts: usize,
  pairs: usize,
  rows: usize,
  inverseMass: usize,
  vectors: usize,
  ofLength: bool,
  tolerance: f64,
  velocity: usize,
  rate: f64,
): i32 {
  const last = shareStart(part + 1, parts, clusters);
  for (let cluster = shareStart(part, parts, clusters); cluster < last; cluster++) {
    const first = i32At(starts, cluster);
    const end = i32At(starts, cluster + 1);
    const unmet = relaxCluster(first, end, pairs, rows, inverseMass, vectors, ofLength, tolerance);
    if (unmet) return unmet;
    for (let k = first; k < end && rate !== 0; k++) {
      inline.always(pushApart(k, pairs, rows, inverseMass, velocity, rate * f64At(rowOf(rows, k), MULTIPLIER)));
    }
  }
  return 0;
}

/** Sets each clustered atom's entry of `out` to its vector less the cluster's mean by mass. `images` is 1 for positions. */
export function internalParts(
  part: i32,
  parts: i32,
  clusters: i32,
  starts: usize,
  pairs: usize,
  rows: usize,
  mass: usize,
  vectors: usize,
  images: f64,
  out: usize,
): void {
  const last = shareStart(part + 1, parts, clusters);
  for (let cluster = shareStart(part, parts, clusters); cluster < last; cluster++) {
    const first = i32At(starts, cluster);
    const end = i32At(starts, cluster + 1);
    const root = i32At(pairs, 2 * first);
    for (let axis = 0; axis < 3; axis++) {
      let total = f64At(mass, root);
      let moment: f64 = 0;
      setF64(out, 3 * root + axis, 0);
      for (let k = first; k < end; k++) {
        if (f64At(rowOf(rows, k), BRANCHES) === 0) continue;
        const a = 3 * i32At(pairs, 2 * k) + axis;
        const b = i32At(pairs, 2 * k + 1);
        const bond = f64At(vectors, a) - f64At(vectors, 3 * b + axis) + images * f64At(rowOf(rows, k) + IMAGE, axis);
        setF64(out, 3 * b + axis, f64At(out, a) - bond);
        total += f64At(mass, b);
        moment += f64At(mass, b) * f64At(out, 3 * b + axis);
      }
      const mean = moment / total;
      setF64(out, 3 * root + axis, -mean);
      for (let k = first; k < end; k++) {
        addF64(out, 3 * i32At(pairs, 2 * k + 1) + axis, -mean * f64At(rowOf(rows, k), BRANCHES));
      }
    }
  }
}

export function addScaled(part: i32, parts: i32, count: i32, values: usize, factor: f64, others: usize): void {
  const end = shareStart(part + 1, parts, count);
  for (let i = shareStart(part, parts, count); i < end; i++) addF64(values, i, factor * f64At(others, i));
}

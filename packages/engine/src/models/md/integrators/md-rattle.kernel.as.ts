// AssemblyScript: fixed distances between atoms, relaxed one after another until all of a molecule's hold.
// `starts` has each molecule's first constraint, `pairs` each constraint's two objects, and `rows` its values.
import { addF64, f64At, i32At, setF64, shareStart } from "../../../../../compute/src/memory.as";
import { addToVector, setVector, vectorOf, xOf, yOf, zOf } from "../system/vectors.as";

// A row: the bond vector, the lattice vector that it includes, its fixed length squared, and two working values.
const ROW_BYTES: usize = 72;
const IMAGE: usize = 24;
const LENGTH_SQUARED = 6;
const TARGET = 7;
const MULTIPLIER = 8;
const MAX_SWEEPS = 2000;

function rowOf(rows: usize, constraint: i32): usize {
  return rows + usize(constraint) * ROW_BYTES;
}

function dot(u: usize, x: f64, y: f64, z: f64): f64 {
  return xOf(u) * x + yOf(u) * y + zOf(u) * z;
}

function addAlong(vector: usize, bond: usize, amount: f64): void {
  addToVector(vector, amount * xOf(bond), amount * yOf(bond), amount * zOf(bond));
}

/**
 * Notes each bond's nearest image and, unless `imagesOnly`, its vector. `cell` holds the lattice vectors and then the
 * reciprocal ones, or zeros.
 */
export function noteBonds(
  part: i32,
  parts: i32,
  count: i32,
  pairs: usize,
  rows: usize,
  position: usize,
  cell: usize,
  imagesOnly: bool,
): void {
  const end = shareStart(part + 1, parts, count);
  for (let k = shareStart(part, parts, count); k < end; k++) {
    const a = vectorOf(position, i32At(pairs, 2 * k));
    const b = vectorOf(position, i32At(pairs, 2 * k + 1));
    const x = xOf(a) - xOf(b);
    const y = yOf(a) - yOf(b);
    const z = zOf(a) - zOf(b);
    const image = rowOf(rows, k) + IMAGE;
    setVector(image, 0, 0, 0);
    for (let axis = 0; axis < 3; axis++) {
      const cells = nearest(dot(vectorOf(cell, 3 + axis), x, y, z));
      if (cells !== 0) addAlong(image, vectorOf(cell, axis), -cells);
    }
    if (!imagesOnly) setVector(rowOf(rows, k), x + xOf(image), y + yOf(image), z + zOf(image));
  }
}

/**
 * SHAKE: moves the atoms along the noted bonds until the lengths hold, and adds `rate` times each move to the velocity.
 * Returns 0, or 1 + a constraint that could not be met.
 */
export function fixLengths(
  part: i32,
  parts: i32,
  molecules: i32,
  starts: usize,
  pairs: usize,
  rows: usize,
  inverseMass: usize,
  position: usize,
  velocity: usize,
  rate: f64,
  tolerance: f64,
): i32 {
  const end = shareStart(part + 1, parts, molecules);
  for (let molecule = shareStart(part, parts, molecules); molecule < end; molecule++) {
    for (let sweep = 0, unmet = 1; unmet; sweep++) {
      if (sweep === MAX_SWEEPS) return unmet;
      unmet = 0;
      for (let k = i32At(starts, molecule); k < i32At(starts, molecule + 1); k++) {
        const bond = rowOf(rows, k);
        const a = i32At(pairs, 2 * k);
        const b = i32At(pairs, 2 * k + 1);
        const x = xOf(vectorOf(position, a)) - xOf(vectorOf(position, b)) + xOf(bond + IMAGE);
        const y = yOf(vectorOf(position, a)) - yOf(vectorOf(position, b)) + yOf(bond + IMAGE);
        const z = zOf(vectorOf(position, a)) - zOf(vectorOf(position, b)) + zOf(bond + IMAGE);
        const lack = f64At(bond, LENGTH_SQUARED) - (x * x + y * y + z * z);
        if (abs(lack) <= 2 * tolerance * f64At(bond, LENGTH_SQUARED)) continue;
        unmet = k + 1;
        const overlap = inline.always(dot(bond, x, y, z));
        if (!(overlap > 0)) return unmet;
        const amount = lack / (2 * (f64At(inverseMass, a) + f64At(inverseMass, b)) * overlap);
        inline.always(addAlong(vectorOf(position, a), bond, amount * f64At(inverseMass, a)));
        inline.always(addAlong(vectorOf(position, b), bond, -amount * f64At(inverseMass, b)));
        inline.always(addAlong(vectorOf(velocity, a), bond, rate * amount * f64At(inverseMass, a)));
        inline.always(addAlong(vectorOf(velocity, b), bond, -rate * amount * f64At(inverseMass, b)));
      }
    }
  }
  return 0;
}

/**
 * Adds g r/m to one atom's vector u and takes it from the other's, until r · Δu is the row's target for each noted
 * bond r, to within `tolerance` of the molecule's first error. The row keeps g. Returns as `fixLengths` does.
 */
export function project(
  part: i32,
  parts: i32,
  molecules: i32,
  starts: usize,
  pairs: usize,
  rows: usize,
  inverseMass: usize,
  vectors: usize,
  tolerance: f64,
): i32 {
  const end = shareStart(part + 1, parts, molecules);
  for (let molecule = shareStart(part, parts, molecules); molecule < end; molecule++) {
    let allowed: f64 = 1e-15;
    for (let sweep = 0, unmet = 1; unmet; sweep++) {
      if (sweep === MAX_SWEEPS) return unmet;
      unmet = 0;
      for (let k = i32At(starts, molecule); k < i32At(starts, molecule + 1); k++) {
        const bond = rowOf(rows, k);
        const a = i32At(pairs, 2 * k);
        const b = i32At(pairs, 2 * k + 1);
        const u = vectorOf(vectors, a);
        const v = vectorOf(vectors, b);
        const lack = f64At(bond, TARGET) - inline.always(dot(bond, xOf(u) - xOf(v), yOf(u) - yOf(v), zOf(u) - zOf(v)));
        if (sweep === 0) {
          allowed = max(allowed, tolerance * abs(lack));
          setF64(bond, MULTIPLIER, 0);
        }
        if (abs(lack) <= allowed) continue;
        unmet = k + 1;
        const amount = lack / ((f64At(inverseMass, a) + f64At(inverseMass, b)) * f64At(bond, LENGTH_SQUARED));
        inline.always(addAlong(u, bond, amount * f64At(inverseMass, a)));
        inline.always(addAlong(v, bond, -amount * f64At(inverseMass, b)));
        addF64(bond, MULTIPLIER, amount);
      }
    }
  }
  return 0;
}

// AssemblyScript: fixed distances between atoms. They are relaxed a block of up to three at a time, each block by the
// inverse of its matrix, so that a water or a methyl group is solved at once. Two blocks that share no atom go side by
// side, one in each lane. layout.ts lays out the tables.
import { addF64, f64At, i32At, shareStart } from "../../../../../compute/src/memory.as";
import {
  both,
  crossed,
  dot,
  firstLane,
  lanesAt,
  lanesOf,
  minus,
  negated,
  over,
  plus,
  secondLane,
  setLanes,
  times,
} from "../system/lanes.as";
import { addToVector, setVector, vectorOf, xOf, yOf, zOf } from "../system/vectors.as";

// A row starts with the bond vector. layout.ts describes the rest.
const ROW_BYTES: usize = 288;
const IMAGE: usize = 48;
const INVERSE: usize = 96;
const COUPLING = 9;
const LENGTH_SQUARED = 12;
const IS_FILLER = 13;
const TARGET = 14;
const MULTIPLIER = 15;
const INVERSE_MASS = 16;
const MAX_SWEEPS = 2000;

// Each thread has its own instance of the module, and so its own copy of these.
let blocks: usize = 0;
let pairs: usize = 0;
let rows: usize = 0;
// What `separate` returns.
let x = f64x2(0, 0);
let y = f64x2(0, 0);
let z = f64x2(0, 0);

function useTables(allBlocks: usize, allPairs: usize, allRows: usize): void {
  blocks = allBlocks;
  pairs = allPairs;
  rows = allRows;
}

function rowOf(k: i32): usize {
  return rows + usize(k) * ROW_BYTES;
}

function dotWith(u: usize, a: v128, b: v128, c: v128): v128 {
  return dot(lanesAt(u, 0), lanesAt(u, 1), lanesAt(u, 2), a, b, c);
}

function setThree(u: usize, a: v128, b: v128, c: v128): void {
  setLanes(u, 0, a);
  setLanes(u, 1, b);
  setLanes(u, 2, c);
}

/** Sets x, y and z to the first atom's vector less the second's. */
function separate(k: i32, vectors: usize): void {
  const a = vectorOf(vectors, i32At(pairs, 4 * k));
  const b = vectorOf(vectors, i32At(pairs, 4 * k + 1));
  const c = vectorOf(vectors, i32At(pairs, 4 * k + 2));
  const d = vectorOf(vectors, i32At(pairs, 4 * k + 3));
  const first = minus(v128.load(a), v128.load(b));
  const second = minus(v128.load(c), v128.load(d));
  x = f64x2.shuffle(first, second, 0, 2);
  y = f64x2.shuffle(first, second, 1, 3);
  z = lanesOf(zOf(a) - zOf(b), zOf(c) - zOf(d));
}

function noteBond(k: i32, position: usize, cell: usize, imageOnly: bool): void {
  inline.always(separate(k, position));
  let imageX = both(0);
  let imageY = both(0);
  let imageZ = both(0);
  for (let axis = 0; axis < 3; axis++) {
    const reciprocal = vectorOf(cell, 3 + axis);
    const lattice = vectorOf(cell, axis);
    const cells = f64x2.nearest(dot(both(xOf(reciprocal)), both(yOf(reciprocal)), both(zOf(reciprocal)), x, y, z));
    imageX = minus(imageX, times(cells, both(xOf(lattice))));
    imageY = minus(imageY, times(cells, both(yOf(lattice))));
    imageZ = minus(imageZ, times(cells, both(zOf(lattice))));
  }
  setThree(rowOf(k) + IMAGE, imageX, imageY, imageZ);
  if (!imageOnly) setThree(rowOf(k), plus(x, imageX), plus(y, imageY), plus(z, imageZ));
}

/** How a unit multiplier of the block's constraint j changes r · Δu of its constraint i. Where there is none, the identity. */
function entry(first: i32, size: i32, i: i32, j: i32): v128 {
  if (j >= size) return both(f64(i === j));
  const row = rowOf(first + i);
  const other = rowOf(first + j);
  const overlap = inline.always(dotWith(row, lanesAt(other, 0), lanesAt(other, 1), lanesAt(other, 2)));
  const value = times(lanesAt(row, COUPLING + j), overlap);
  return i === j ? plus(value, lanesAt(row, IS_FILLER)) : value;
}

function invertBlock(first: i32, size: i32): void {
  const a = inline.always(entry(first, size, 0, 0));
  const b = inline.always(entry(first, size, 0, 1));
  const c = inline.always(entry(first, size, 0, 2));
  const d = inline.always(entry(first, size, 1, 1));
  const e = inline.always(entry(first, size, 1, 2));
  const f = inline.always(entry(first, size, 2, 2));
  const factor = over(both(1), dot(a, b, c, crossed(d, f, e, e), crossed(c, e, b, f), crossed(b, e, c, d)));
  const xy = times(factor, crossed(c, e, b, f));
  const xz = times(factor, crossed(b, e, c, d));
  const yz = times(factor, crossed(b, c, a, e));
  setThree(rowOf(first) + INVERSE, times(factor, crossed(d, f, e, e)), xy, xz);
  if (size > 1) setThree(rowOf(first + 1) + INVERSE, xy, times(factor, crossed(a, f, c, c)), yz);
  if (size > 2) setThree(rowOf(first + 2) + INVERSE, xz, yz, times(factor, crossed(a, d, b, b)));
}

/**
 * Notes each bond's nearest image and, unless `imagesOnly`, its vector. `cell` holds the lattice vectors and then the
 * reciprocal ones, or zeros.
 */
export function noteBonds(
  part: i32,
  parts: i32,
  allBlocks: usize,
  allPairs: usize,
  allRows: usize,
  count: i32,
  position: usize,
  cell: usize,
  imagesOnly: bool,
): void {
  useTables(allBlocks, allPairs, allRows);
  const last = shareStart(part + 1, parts, count);
  for (let block = shareStart(part, parts, count); block < last; block++) {
    const first = i32At(blocks, block);
    const end = i32At(blocks, block + 1);
    for (let k = first; k < end; k++) inline.always(noteBond(k, position, cell, imagesOnly));
    if (!imagesOnly) invertBlock(first, end - first);
  }
}

/** Sets x, y and z to a bond as it is now, at its noted image. */
function presentBond(k: i32, position: usize): void {
  inline.always(separate(k, position));
  x = plus(x, lanesAt(rowOf(k) + IMAGE, 0));
  y = plus(y, lanesAt(rowOf(k) + IMAGE, 1));
  z = plus(z, lanesAt(rowOf(k) + IMAGE, 2));
}

/** Half of what the squared length lacks, or else what r · Δu lacks of the row's target. */
function lackOf(k: i32, vectors: usize, ofLength: bool): v128 {
  const row = rowOf(k);
  if (ofLength) {
    inline.always(presentBond(k, vectors));
    return times(both(0.5), minus(lanesAt(row, LENGTH_SQUARED), dot(x, y, z, x, y, z)));
  }
  inline.always(separate(k, vectors));
  return minus(lanesAt(row, TARGET), inline.always(dotWith(row, x, y, z)));
}

function addTo(vector: usize, xy: v128, alongZ: f64): void {
  v128.store(vector, plus(v128.load(vector), xy));
  addF64(vector, 2, alongZ);
}

/** Adds a multiple of the bond to the vector of its first (0) or second (1) atom, in both lanes. */
function pushEnd(k: i32, end: i32, vectors: usize, amount: v128): void {
  const row = rowOf(k);
  const a = times(amount, lanesAt(row, 0));
  const b = times(amount, lanesAt(row, 1));
  const c = times(amount, lanesAt(row, 2));
  inline.always(addTo(vectorOf(vectors, i32At(pairs, 4 * k + end)), f64x2.shuffle(a, b, 0, 2), firstLane(c)));
  inline.always(addTo(vectorOf(vectors, i32At(pairs, 4 * k + 2 + end)), f64x2.shuffle(a, b, 1, 3), secondLane(c)));
}

/** Adds g r/m to the first atom's vector, and takes it from the second's. */
function pushApart(k: i32, vectors: usize, g: v128): void {
  inline.always(pushEnd(k, 0, vectors, times(g, lanesAt(rowOf(k), INVERSE_MASS))));
  inline.always(pushEnd(k, 1, vectors, times(negated(g), lanesAt(rowOf(k), INVERSE_MASS + 1))));
}

/** The error that is let pass. `relaxBlock` raises it to a share of each error that it sees. */
let allowed = f64x2(0, 0);

/** Corrects each lane whose error is not allowed, and returns the errors from before. */
function relaxBlock(block: i32, vectors: usize, ofLength: bool, share: f64): v128 {
  const first = i32At(blocks, block);
  const end = i32At(blocks, block + 1);
  const a = inline.always(lackOf(first, vectors, ofLength));
  const b = first + 1 < end ? inline.always(lackOf(first + 1, vectors, ofLength)) : both(0);
  const c = first + 2 < end ? inline.always(lackOf(first + 2, vectors, ofLength)) : both(0);
  const error = plus(plus(f64x2.abs(a), f64x2.abs(b)), f64x2.abs(c));
  allowed = f64x2.pmax(allowed, times(both(share), error));
  const isOff = f64x2.gt(error, allowed);
  if (!v128.any_true(isOff)) return error;
  for (let k = first; k < end; k++) {
    const g = v128.and(inline.always(dotWith(rowOf(k) + INVERSE, a, b, c)), isOff);
    inline.always(pushApart(k, vectors, g));
    setLanes(rowOf(k), MULTIPLIER, plus(lanesAt(rowOf(k), MULTIPLIER), g));
  }
  return error;
}

function clearMultipliers(first: i32, end: i32): void {
  for (let k = i32At(blocks, first); k < i32At(blocks, end); k++) setLanes(rowOf(k), MULTIPLIER, both(0));
}

function addCorrections(first: i32, end: i32, vectors: usize, rate: f64): void {
  for (let k = i32At(blocks, first); k < i32At(blocks, end); k++) {
    inline.always(pushApart(k, vectors, times(both(rate), lanesAt(rowOf(k), MULTIPLIER))));
  }
}

/** 1 + the index in `pairs` of a block's first atom, in the first lane that `mask` has. */
function failureAt(block: i32, mask: v128): i32 {
  return 1 + 4 * i32At(blocks, block) + (i64x2.extract_lane(mask, 0) ? 0 : 2);
}

/** Of the two clusters that these blocks hold. Returns 0, or a `failureAt` one that could not be met. */
function relaxClusters(first: i32, end: i32, vectors: usize, ofLength: bool, tolerance: f64): i32 {
  allowed = ofLength ? times(both(tolerance), lanesAt(rowOf(i32At(blocks, first)), LENGTH_SQUARED)) : both(1e-15);
  clearMultipliers(first, end);
  let unmet = 1;
  for (let sweep = 0; unmet && sweep < MAX_SWEEPS; sweep++) {
    unmet = 0;
    for (let block = first; block < end; block++) {
      const error = inline.always(relaxBlock(block, vectors, ofLength, sweep === 0 && !ofLength ? tolerance : 0));
      const isBroken = v128.not(f64x2.lt(error, both(Infinity)));
      if (v128.any_true(isBroken)) return failureAt(block, isBroken);
      if (v128.any_true(f64x2.gt(error, allowed))) unmet = failureAt(block, f64x2.gt(error, allowed));
    }
  }
  return unmet;
}

/** Half of what the square of the bond s in `row` would lack after the multipliers g of the three rows from `top` on. */
function lackAfter(row: usize, top: usize, sx: v128, sy: v128, sz: v128, g0: v128, g1: v128, g2: v128): v128 {
  const p = times(g0, lanesAt(row, COUPLING));
  const q = times(g1, lanesAt(row, COUPLING + 1));
  const r = times(g2, lanesAt(row, COUPLING + 2));
  const middle = top + ROW_BYTES;
  const bottom = middle + ROW_BYTES;
  const a = plus(sx, dot(p, q, r, lanesAt(top, 0), lanesAt(middle, 0), lanesAt(bottom, 0)));
  const b = plus(sy, dot(p, q, r, lanesAt(top, 1), lanesAt(middle, 1), lanesAt(bottom, 1)));
  const c = plus(sz, dot(p, q, r, lanesAt(top, 2), lanesAt(middle, 2), lanesAt(bottom, 2)));
  return times(both(0.5), minus(lanesAt(row, LENGTH_SQUARED), dot(a, b, c, a, b, c)));
}

/**
 * As `relaxClusters` of lengths, for clusters that are one block of three, as water is. The same iteration runs on the
 * multipliers alone, and the atoms move once.
 */
function restoreTriples(block: i32, position: usize, tolerance: f64): i32 {
  const first = i32At(blocks, block);
  const top = rowOf(first);
  const middle = rowOf(first + 1);
  const bottom = rowOf(first + 2);
  inline.always(presentBond(first, position));
  const ux = x;
  const uy = y;
  const uz = z;
  inline.always(presentBond(first + 1, position));
  const vx = x;
  const vy = y;
  const vz = z;
  inline.always(presentBond(first + 2, position));
  const limit = times(both(tolerance), lanesAt(top, LENGTH_SQUARED));
  let g0 = both(0);
  let g1 = both(0);
  let g2 = both(0);
  for (let sweep = 1; ; sweep++) {
    const a = inline.always(lackAfter(top, top, ux, uy, uz, g0, g1, g2));
    const b = inline.always(lackAfter(middle, top, vx, vy, vz, g0, g1, g2));
    const c = inline.always(lackAfter(bottom, top, x, y, z, g0, g1, g2));
    // An error that is not a number is off too.
    const isOff = v128.not(f64x2.le(plus(plus(f64x2.abs(a), f64x2.abs(b)), f64x2.abs(c)), limit));
    if (!v128.any_true(isOff)) break;
    if (sweep === MAX_SWEEPS) return failureAt(block, isOff);
    g0 = plus(g0, v128.and(inline.always(dotWith(top + INVERSE, a, b, c)), isOff));
    g1 = plus(g1, v128.and(inline.always(dotWith(middle + INVERSE, a, b, c)), isOff));
    g2 = plus(g2, v128.and(inline.always(dotWith(bottom + INVERSE, a, b, c)), isOff));
  }
  setLanes(top, MULTIPLIER, g0);
  setLanes(middle, MULTIPLIER, g1);
  setLanes(bottom, MULTIPLIER, g2);
  addCorrections(block, block + 1, position, 1);
  return 0;
}

/**
 * Corrects `vectors` along the noted bonds of the small clusters, two of which start at each of `starts`. If `ofLength`
 * they are positions, and the lengths are restored to within `tolerance`, as in SHAKE. Otherwise r · Δu is brought to
 * each row's target, to within that share of its first error. `rate` times each correction is added to `velocity`.
 */
export function relax(
  part: i32,
  parts: i32,
  allBlocks: usize,
  allPairs: usize,
  allRows: usize,
  count: i32,
  starts: usize,
  vectors: usize,
  ofLength: bool,
  tolerance: f64,
  velocity: usize,
  rate: f64,
): i32 {
  useTables(allBlocks, allPairs, allRows);
  const last = shareStart(part + 1, parts, count);
  for (let n = shareStart(part, parts, count); n < last; n++) {
    const first = i32At(starts, n);
    const end = i32At(starts, n + 1);
    const areTriples = ofLength && i32At(blocks, end) - i32At(blocks, first) === 3;
    const unmet = areTriples
      ? restoreTriples(first, vectors, tolerance)
      : relaxClusters(first, end, vectors, ofLength, tolerance);
    if (unmet) return unmet;
    if (rate !== 0) addCorrections(first, end, velocity, rate);
  }
  return 0;
}

/** Relaxes once each of some blocks that share no atom, and returns the largest error from before. */
export function sweepColour(
  part: i32,
  parts: i32,
  allBlocks: usize,
  allPairs: usize,
  allRows: usize,
  first: i32,
  count: i32,
  vectors: usize,
  ofLength: bool,
  isFirstSweep: bool,
): f64 {
  useTables(allBlocks, allPairs, allRows);
  const start = first + shareStart(part, parts, count);
  const end = first + shareStart(part + 1, parts, count);
  if (isFirstSweep) clearMultipliers(start, end);
  allowed = both(0);
  let worst = both(0);
  for (let block = start; block < end; block++)
    worst = f64x2.max(worst, inline.always(relaxBlock(block, vectors, ofLength, 0)));
  return max(firstLane(worst), secondLane(worst));
}

/** Adds `rate` times what the sweeps have corrected to `velocity`. */
export function finishColour(
  part: i32,
  parts: i32,
  allBlocks: usize,
  allPairs: usize,
  allRows: usize,
  first: i32,
  count: i32,
  velocity: usize,
  rate: f64,
): void {
  useTables(allBlocks, allPairs, allRows);
  addCorrections(first + shareStart(part, parts, count), first + shareStart(part + 1, parts, count), velocity, rate);
}

/**
 * Sets each clustered atom's entry of `out` to its vector less the cluster's mean by mass. `images` is 1 for positions.
 * `branches` holds the trees that span the clusters: an atom, the next one, and where their constraint's values start.
 */
export function internalParts(
  part: i32,
  parts: i32,
  clusters: i32,
  starts: usize,
  branches: usize,
  allRows: usize,
  mass: usize,
  vectors: usize,
  images: f64,
  out: usize,
): void {
  const last = shareStart(part + 1, parts, clusters);
  for (let cluster = shareStart(part, parts, clusters); cluster < last; cluster++) {
    const first = i32At(starts, cluster);
    const end = i32At(starts, cluster + 1);
    const root = i32At(branches, 3 * first);
    let total = f64At(mass, root);
    let momentX: f64 = 0;
    let momentY: f64 = 0;
    let momentZ: f64 = 0;
    setVector(vectorOf(out, root), 0, 0, 0);
    for (let k = first; k < end; k++) {
      const from = i32At(branches, 3 * k);
      const to = i32At(branches, 3 * k + 1);
      const image = allRows + 8 * usize(i32At(branches, 3 * k + 2)) + IMAGE;
      const a = vectorOf(vectors, from);
      const b = vectorOf(vectors, to);
      const placeX = xOf(vectorOf(out, from)) - (xOf(a) - xOf(b) + images * f64At(image, 0));
      const placeY = yOf(vectorOf(out, from)) - (yOf(a) - yOf(b) + images * f64At(image, 2));
      const placeZ = zOf(vectorOf(out, from)) - (zOf(a) - zOf(b) + images * f64At(image, 4));
      inline.always(setVector(vectorOf(out, to), placeX, placeY, placeZ));
      total += f64At(mass, to);
      momentX += f64At(mass, to) * placeX;
      momentY += f64At(mass, to) * placeY;
      momentZ += f64At(mass, to) * placeZ;
    }
    const shiftX = -momentX / total;
    const shiftY = -momentY / total;
    const shiftZ = -momentZ / total;
    setVector(vectorOf(out, root), shiftX, shiftY, shiftZ);
    for (let k = first; k < end; k++)
      inline.always(addToVector(vectorOf(out, i32At(branches, 3 * k + 1)), shiftX, shiftY, shiftZ));
  }
}

export function addScaled(part: i32, parts: i32, count: i32, values: usize, factor: f64, others: usize): void {
  const end = shareStart(part + 1, parts, count);
  for (let i = shareStart(part, parts, count); i < end; i++) addF64(values, i, factor * f64At(others, i));
}

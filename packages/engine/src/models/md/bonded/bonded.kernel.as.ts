// AssemblyScript: bonded terms, two of one shape at a time. scalar-reference.ts states the physics, and packing.ts lays
// out the tables.
import { addF64, f64At, i32At, setF64, shareStart } from "../../../../../compute/src/memory.as";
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
  sumOfProducts,
  times,
} from "../system/lanes.as";
import { addToVector, vectorOf, xOf, yOf, zOf } from "../system/vectors.as";
import {
  angleOf,
  cosineCurve,
  coulombEnergy,
  FOURIER,
  lengthCurve,
  mapAt,
  mapSlopeA,
  mapSlopeB,
  PAIR,
  shapeOf,
  signedCurve,
  slope,
} from "./curves.as";

const ROW_BYTES: usize = 80;
const ENDS: usize = 16;
const SECOND_ENDS: usize = 32;
const TOTALS_WIDTH = 32;
const VIRIAL_START = 8;
const SCRATCH_BYTES: usize = 512;
const SMALLEST_AREAS = 1e-6;

// Each thread has its own instance of the module, and so its own copy of these.
let position: usize = 0;
let force: usize = 0;
let quaternion: usize = 0;
let torque: usize = 0;
let cell: usize = 0;
let totals: usize = 0;
/** For each vector of the present two terms: its three components, and then those of the force −∂V/∂v. */
let scratch: usize = 0;
// What `separation` returns.
let x: f64 = 0;
let y: f64 = 0;
let z: f64 = 0;

/** `cell` is the lattice vectors, their reciprocals, and the squared length below which no image is nearer. */
function toNearestImage(): void {
  const a = nearest(f64At(cell, 9) * x + f64At(cell, 10) * y + f64At(cell, 11) * z);
  const b = nearest(f64At(cell, 12) * x + f64At(cell, 13) * y + f64At(cell, 14) * z);
  const c = nearest(f64At(cell, 15) * x + f64At(cell, 16) * y + f64At(cell, 17) * z);
  const imageX = x - (a * f64At(cell, 0) + b * f64At(cell, 3) + c * f64At(cell, 6));
  const imageY = y - (a * f64At(cell, 1) + b * f64At(cell, 4) + c * f64At(cell, 7));
  const imageZ = z - (a * f64At(cell, 2) + b * f64At(cell, 5) + c * f64At(cell, 8));
  // In a skewed box, rounding may make a long bond of a whole molecule longer.
  if (imageX * imageX + imageY * imageY + imageZ * imageZ > x * x + y * y + z * z) return;
  x = imageX;
  y = imageY;
  z = imageZ;
}

function bodyAxis(atom: i32): void {
  const qw = f64At(quaternion, 4 * atom);
  const qx = f64At(quaternion, 4 * atom + 1);
  const qy = f64At(quaternion, 4 * atom + 2);
  const qz = f64At(quaternion, 4 * atom + 3);
  x = 2 * (qx * qz + qw * qy);
  y = 2 * (qy * qz - qw * qx);
  z = qw * qw - qx * qx - qy * qy + qz * qz;
}

/** Sets x, y and z to the vector whose head and tail `ends` holds, counted from the molecule's `first` atom. */
function separation(ends: usize, first: i32): void {
  if (i32At(ends, 1) < 0) {
    bodyAxis(first + i32At(ends, 0));
    return;
  }
  const head = vectorOf(position, first + i32At(ends, 0));
  const tail = vectorOf(position, first + i32At(ends, 1));
  x = xOf(head) - xOf(tail);
  y = yOf(head) - yOf(tail);
  z = zOf(head) - zOf(tail);
  if (x * x + y * y + z * z > f64At(cell, 18)) toNearestImage();
}

function slotOf(vector: i32): usize {
  return scratch + 96 * usize(vector);
}

function loadVector(ends: usize, first: i32, slot: usize): void {
  inline.always(separation(ends, first));
  const firstX = x;
  const firstY = y;
  const firstZ = z;
  inline.always(separation(ends + SECOND_ENDS, first));
  setLanes(slot, 0, lanesOf(firstX, x));
  setLanes(slot, 1, lanesOf(firstY, y));
  setLanes(slot, 2, lanesOf(firstZ, z));
}

function setForce(slot: usize, fx: v128, fy: v128, fz: v128): void {
  setLanes(slot, 3, fx);
  setLanes(slot, 4, fy);
  setLanes(slot, 5, fz);
}

/** Applies one lane's force to the ends of its vector v, or the torque v × f to the atom whose axis that is. */
function pull(ends: usize, first: i32, lane: usize): void {
  const head = first + i32At(ends, 0);
  const fx = f64At(lane, 6);
  const fy = f64At(lane, 8);
  const fz = f64At(lane, 10);
  if (i32At(ends, 1) < 0) {
    const vx = f64At(lane, 0);
    const vy = f64At(lane, 2);
    const vz = f64At(lane, 4);
    addToVector(vectorOf(torque, head), vy * fz - vz * fy, vz * fx - vx * fz, vx * fy - vy * fx);
    return;
  }
  inline.always(addToVector(vectorOf(force, head), fx, fy, fz));
  inline.always(addToVector(vectorOf(force, first + i32At(ends, 1)), -fx, -fy, -fz));
  if (!totals) return;
  for (let axis = 0; axis < 3; axis++) {
    const v = f64At(lane, 2 * axis);
    inline.always(addToVector(vectorOf(totals + 8 * VIRIAL_START, axis), v * fx, v * fy, v * fz));
  }
}

function stretch(curve: usize): v128 {
  const vx = lanesAt(scratch, 0);
  const vy = lanesAt(scratch, 1);
  const vz = lanesAt(scratch, 2);
  const r = f64x2.sqrt(inline.always(dot(vx, vy, vz, vx, vy, vz)));
  const energy = inline.always(lengthCurve(curve, r));
  const f = over(negated(slope), r);
  inline.always(setForce(scratch, times(f, vx), times(f, vy), times(f, vz)));
  return energy;
}

/** Of the vectors in the slots a and b, whose forces it sets. ∂c/∂a = b / (|a| |b|) − c a / |a|², and likewise for b. */
function bend(curve: usize, a: usize, b: usize): v128 {
  const aa = inline.always(dotOfSlots(a, a));
  const bb = inline.always(dotOfSlots(b, b));
  const inverseSquared = over(both(1), times(aa, bb));
  const inverse = f64x2.sqrt(inverseSquared);
  const c = times(inline.always(dotOfSlots(a, b)), inverse);
  const energy = inline.always(cosineCurve(curve, c));
  const across = times(negated(slope), inverse);
  const alongA = times(times(times(slope, c), bb), inverseSquared);
  const alongB = times(times(times(slope, c), aa), inverseSquared);
  for (let k = 0; k < 3; k++) {
    setLanes(a, 3 + k, sumOfProducts(across, lanesAt(b, k), alongA, lanesAt(a, k)));
    setLanes(b, 3 + k, sumOfProducts(across, lanesAt(a, k), alongB, lanesAt(b, k)));
  }
  return energy;
}

function dotOfSlots(a: usize, b: usize): v128 {
  return dot(lanesAt(a, 0), lanesAt(a, 1), lanesAt(a, 2), lanesAt(b, 0), lanesAt(b, 1), lanesAt(b, 2));
}

function setCross(out: usize, a: usize, b: usize): void {
  setLanes(out, 0, crossed(lanesAt(a, 1), lanesAt(b, 2), lanesAt(a, 2), lanesAt(b, 1)));
  setLanes(out, 1, crossed(lanesAt(a, 2), lanesAt(b, 0), lanesAt(a, 0), lanesAt(b, 2)));
  setLanes(out, 2, crossed(lanesAt(a, 0), lanesAt(b, 1), lanesAt(a, 1), lanesAt(b, 0)));
}

/** Where three atoms lie in a line a dihedral angle means nothing, and its term is dropped. */
function inLine(aa: v128, bb: v128): v128 {
  return f64x2.lt(times(aa, bb), both(SMALLEST_AREAS * SMALLEST_AREAS));
}

/** A potential of the unsigned angle between the normals a = u × v and b = v × w. */
function twist(curve: usize): v128 {
  const u = slotOf(0);
  const v = slotOf(1);
  const w = slotOf(2);
  const a = slotOf(3);
  const b = slotOf(4);
  inline.always(setCross(a, u, v));
  inline.always(setCross(b, v, w));
  const dropped = inLine(inline.always(dotOfSlots(a, a)), inline.always(dotOfSlots(b, b)));
  const energy = bend(curve, a, b);
  inline.always(setCross(u + 48, v, a + 48));
  inline.always(setCross(v + 48, a + 48, u));
  inline.always(setCross(w + 48, b + 48, v));
  for (let k = 0; k < 3; k++) {
    const next = k === 2 ? 0 : k + 1;
    const last = k === 0 ? 2 : k - 1;
    const partial = plus(lanesAt(v, 3 + k), times(lanesAt(w, next), lanesAt(b, 3 + last)));
    setLanes(v, 3 + k, v128.andnot(minus(partial, times(lanesAt(w, last), lanesAt(b, 3 + next))), dropped));
    setLanes(u, 3 + k, v128.andnot(lanesAt(u, 3 + k), dropped));
    setLanes(w, 3 + k, v128.andnot(lanesAt(w, 3 + k), dropped));
  }
  return v128.andnot(energy, dropped);
}

// What `measureDihedral` finds: the normals a = u × v and b = v × w, scaled to ∂φ/∂u = |v| a/|a|² and ∂φ/∂w = |v| b/|b|².
let sine = f64x2(0, 0);
let cosine = f64x2(0, 0);
let ax = f64x2(0, 0);
let ay = f64x2(0, 0);
let az = f64x2(0, 0);
let bx = f64x2(0, 0);
let by = f64x2(0, 0);
let bz = f64x2(0, 0);

/** Of the vectors in the slot u and the two after it. */
function measureDihedral(u: usize): void {
  const v = u + 96;
  const w = v + 96;
  const nx = crossed(lanesAt(u, 1), lanesAt(v, 2), lanesAt(u, 2), lanesAt(v, 1));
  const ny = crossed(lanesAt(u, 2), lanesAt(v, 0), lanesAt(u, 0), lanesAt(v, 2));
  const nz = crossed(lanesAt(u, 0), lanesAt(v, 1), lanesAt(u, 1), lanesAt(v, 0));
  const mx = crossed(lanesAt(v, 1), lanesAt(w, 2), lanesAt(v, 2), lanesAt(w, 1));
  const my = crossed(lanesAt(v, 2), lanesAt(w, 0), lanesAt(v, 0), lanesAt(w, 2));
  const mz = crossed(lanesAt(v, 0), lanesAt(w, 1), lanesAt(v, 1), lanesAt(w, 0));
  const aa = dot(nx, ny, nz, nx, ny, nz);
  const bb = dot(mx, my, mz, mx, my, mz);
  const inverseSquared = v128.andnot(over(both(1), times(aa, bb)), inLine(aa, bb));
  const inverse = f64x2.sqrt(inverseSquared);
  const length = f64x2.sqrt(inline.always(dotOfSlots(v, v)));
  cosine = times(dot(nx, ny, nz, mx, my, mz), inverse);
  sine = times(times(length, dot(lanesAt(u, 0), lanesAt(u, 1), lanesAt(u, 2), mx, my, mz)), inverse);
  const ofA = times(times(length, bb), inverseSquared);
  const ofB = times(times(length, aa), inverseSquared);
  ax = times(ofA, nx);
  ay = times(ofA, ny);
  az = times(ofA, nz);
  bx = times(ofB, mx);
  by = times(ofB, my);
  bz = times(ofB, mz);
}

/** Sets the forces of the dihedral that was measured last, from dV/dφ. ∂φ/∂v = −(u·v ∂φ/∂u + w·v ∂φ/∂w)/|v|². */
function turnDihedral(u: usize, byAngle: v128): void {
  const v = u + 96;
  const w = v + 96;
  const f = negated(byAngle);
  const perSquare = over(byAngle, inline.always(dotOfSlots(v, v)));
  const p = times(perSquare, inline.always(dotOfSlots(u, v)));
  const q = times(perSquare, inline.always(dotOfSlots(w, v)));
  inline.always(setForce(u, times(f, ax), times(f, ay), times(f, az)));
  inline.always(setForce(v, sumOfProducts(p, ax, q, bx), sumOfProducts(p, ay, q, by), sumOfProducts(p, az, q, bz)));
  inline.always(setForce(w, times(f, bx), times(f, by), times(f, bz)));
}

function signedTwist(curve: usize): v128 {
  inline.always(measureDihedral(scratch));
  const energy = inline.always(signedCurve(curve, sine, cosine));
  inline.always(turnDihedral(scratch, slope));
  return energy;
}

/** A map of the dihedrals of the first three and the last three of four vectors. Its origin is where its table starts. */
function mapped(curves: usize, curve: usize): v128 {
  measureDihedral(slotOf(0));
  const first = angleOf(sine, cosine);
  measureDihedral(slotOf(1));
  const second = angleOf(sine, cosine);
  const energy = mapAt(curves + 8 * usize(f64At(curve, 2)), firstLane(first), firstLane(second));
  const slopeA = mapSlopeA;
  const slopeB = mapSlopeB;
  const otherEnergy = mapAt(curves + 8 * usize(f64At(curve, 3)), secondLane(first), secondLane(second));
  turnDihedral(slotOf(1), lanesOf(slopeB, mapSlopeB));
  const kept = slotOf(4);
  for (let k = 0; k < 6; k++) setLanes(kept, k, lanesAt(slotOf(1 + k / 3), 3 + (k % 3)));
  measureDihedral(slotOf(0));
  turnDihedral(slotOf(0), lanesOf(slopeA, mapSlopeA));
  for (let k = 0; k < 6; k++) {
    const slot = slotOf(1 + k / 3);
    setLanes(slot, 3 + (k % 3), plus(lanesAt(slot, 3 + (k % 3)), lanesAt(kept, k)));
  }
  return lanesOf(energy, otherEnergy);
}

/** A row is the terms' kind, their number of vectors, how many lanes count, where the curve starts, and each lane's ends. */
function addRow(row: usize, first: i32, curves: usize): void {
  const vectors = i32At(row, 1);
  const curve = curves + 8 * i32At(row, 3);
  for (let k = 0; k < vectors; k++) inline.always(loadVector(row + ENDS + 8 * k, first, slotOf(k)));
  let energy: v128;
  if (vectors === 1) energy = stretch(curve);
  else if (vectors === 2) energy = bend(curve, slotOf(0), slotOf(1));
  else if (vectors === 4) energy = mapped(curves, curve);
  else energy = shapeOf(curve) >= FOURIER ? signedTwist(curve) : twist(curve);
  for (let lane = 0; lane < i32At(row, 2); lane++) {
    const ends = row + ENDS + SECOND_ENDS * lane;
    for (let k = 0; k < vectors; k++) inline.always(pull(ends + 8 * k, first, slotOf(k) + 8 * lane));
    if (!totals) continue;
    const kind = i32At(row, 0);
    addF64(totals, kind, lane ? secondLane(energy) : firstLane(energy));
    if (shapeOf(curve) === PAIR) addF64(totals, kind + 1, lane ? secondLane(coulombEnergy) : firstLane(coulombEnergy));
  }
}

/**
 * Each of `jobs` is a molecule's first atom, the first and the end of some of its rows, and 0 or else the address of a
 * buffer that takes their forces. `shares` cuts the jobs into parts.
 */
export function addBonded(
  part: i32,
  _parts: i32,
  shares: usize,
  jobs: usize,
  rows: usize,
  curves: usize,
  allScratch: usize,
  box: usize,
  positions: usize,
  forces: usize,
  quaternions: usize,
  torques: usize,
  allTotals: usize,
): void {
  position = positions;
  quaternion = quaternions;
  torque = torques;
  cell = box;
  scratch = allScratch + SCRATCH_BYTES * part;
  totals = allTotals ? allTotals + 8 * TOTALS_WIDTH * part : 0;
  for (let job = i32At(shares, part); job < i32At(shares, part + 1); job++) {
    const first = i32At(jobs, 4 * job);
    const buffer = usize(i32At(jobs, 4 * job + 3));
    force = buffer ? buffer - 24 * usize(first) : forces;
    const end = i32At(jobs, 4 * job + 2);
    for (let row = i32At(jobs, 4 * job + 1); row < end; row++) {
      inline.always(addRow(rows + ROW_BYTES * row, first, curves));
    }
  }
}

/** Each of `buffers` is a molecule's first atom, its number of atoms, and the address of forces to add and to clear. */
export function emptyBuffers(part: i32, parts: i32, count: i32, buffers: usize, forces: usize): void {
  for (let n = 0; n < count; n++) {
    const own = vectorOf(forces, i32At(buffers, 3 * n));
    const values = 3 * i32At(buffers, 3 * n + 1);
    const buffer = usize(i32At(buffers, 3 * n + 2));
    const end = shareStart(part + 1, parts, values);
    for (let i = shareStart(part, parts, values); i < end; i++) {
      addF64(own, i, f64At(buffer, i));
      setF64(buffer, i, 0);
    }
  }
}

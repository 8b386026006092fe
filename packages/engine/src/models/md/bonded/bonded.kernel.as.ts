// AssemblyScript: the bonded terms of whole molecules. testing/reference.ts states the physics, and index.ts lays out the tables.
import { addF64, f64At, i32At } from "../../../../../compute/src/memory.as";

const TERM_WIDTH = 9;
const TOTALS_WIDTH = 16;
const VIRIAL_START = 4;
const LENGTH = 0;
const MORSE = 1;
const ANGLE = 3;
const SMALLEST_SINE = 1e-6;
const SMALLEST_AREAS = 1e-6;

// Each thread has its own instance of the module, and so its own copy of these.
let position: usize = 0;
let force: usize = 0;
let quaternion: usize = 0;
let torque: usize = 0;
let cell: usize = 0;
let totals: usize = 0;
// What `separation` and the curves return besides their value.
let x: f64 = 0;
let y: f64 = 0;
let z: f64 = 0;
let slope: f64 = 0;

/** `at` holds the number of coefficients, and then the coefficients. */
function polynomial(at: usize, argument: f64): f64 {
  let value: f64 = 0;
  let derivative: f64 = 0;
  for (let k = i32(f64At(at, 0)); k > 0; k--) {
    derivative = derivative * argument + value;
    value = value * argument + f64At(at, k);
  }
  slope = derivative;
  return value;
}

/** A curve is its shape, its origin, and then its polynomials or other parameters. */
function lengthCurve(curve: usize, r: f64): f64 {
  const shape = i32(f64At(curve, 0));
  const origin = f64At(curve, 1);
  if (shape === LENGTH) return polynomial(curve + 16, r - origin);
  if (shape === MORSE) {
    const decay = Math.exp(-f64At(curve, 3) * (r - origin));
    slope = 2 * f64At(curve, 2) * f64At(curve, 3) * decay * (1 - decay);
    return f64At(curve, 2) * (1 - decay) * (1 - decay);
  }
  const value = polynomial(curve + 16, origin / r);
  slope *= -origin / (r * r);
  return value;
}

function cosineCurve(curve: usize, cosine: f64): f64 {
  const c = cosine > 1 ? 1 : cosine < -1 ? -1 : cosine;
  const p = curve + 16;
  const isAngle = i32(f64At(curve, 0)) === ANGLE;
  const value = polynomial(p, isAngle ? Math.acos(c) - f64At(curve, 1) : c);
  const q = p + (usize(f64At(p, 0) + 1) << 3);
  if (!isAngle && f64At(q, 0) === 0) return value;
  const sine = Math.max(Math.sqrt(1 - c * c), SMALLEST_SINE);
  if (isAngle) {
    slope /= -sine;
    return value;
  }
  const evenSlope = slope;
  const factor = polynomial(q, c);
  slope = evenSlope + slope * sine - (factor * c) / sine;
  return value + factor * sine;
}

/** `cell` is the lattice vectors, their reciprocals, and the squared length below which no image is nearer. */
function toNearestImage(): void {
  const a = nearest(f64At(cell, 9) * x + f64At(cell, 10) * y + f64At(cell, 11) * z);
  const b = nearest(f64At(cell, 12) * x + f64At(cell, 13) * y + f64At(cell, 14) * z);
  const c = nearest(f64At(cell, 15) * x + f64At(cell, 16) * y + f64At(cell, 17) * z);
  x -= a * f64At(cell, 0) + b * f64At(cell, 3) + c * f64At(cell, 6);
  y -= a * f64At(cell, 1) + b * f64At(cell, 4) + c * f64At(cell, 7);
  z -= a * f64At(cell, 2) + b * f64At(cell, 5) + c * f64At(cell, 8);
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
  const head = first + i32At(ends, 0);
  const tail = first + i32At(ends, 1);
  if (tail < first) {
    bodyAxis(head);
    return;
  }
  x = f64At(position, 3 * head) - f64At(position, 3 * tail);
  y = f64At(position, 3 * head + 1) - f64At(position, 3 * tail + 1);
  z = f64At(position, 3 * head + 2) - f64At(position, 3 * tail + 2);
  if (x * x + y * y + z * z > f64At(cell, 18)) toNearestImage();
}

function addVector(array: usize, index: i32, vx: f64, vy: f64, vz: f64): void {
  addF64(array, 3 * index, vx);
  addF64(array, 3 * index + 1, vy);
  addF64(array, 3 * index + 2, vz);
}

/** Applies f = −∂V/∂v to the ends of the vector v, or the torque v × f to the atom whose axis it is. */
function pull(ends: usize, first: i32, vx: f64, vy: f64, vz: f64, fx: f64, fy: f64, fz: f64): void {
  const head = first + i32At(ends, 0);
  const tail = first + i32At(ends, 1);
  if (tail < first) {
    addVector(torque, head, vy * fz - vz * fy, vz * fx - vx * fz, vx * fy - vy * fx);
    return;
  }
  addVector(force, head, fx, fy, fz);
  addVector(force, tail, -fx, -fy, -fz);
  if (!totals) return;
  const virial = totals + 8 * VIRIAL_START;
  addVector(virial, 0, vx * fx, vx * fy, vx * fz);
  addVector(virial, 1, vy * fx, vy * fy, vy * fz);
  addVector(virial, 2, vz * fx, vz * fy, vz * fz);
}

function stretch(ends: usize, first: i32, curve: usize): f64 {
  inline.always(separation(ends, first));
  const r = Math.sqrt(x * x + y * y + z * z);
  const energy = lengthCurve(curve, r);
  const f = -slope / r;
  inline.always(pull(ends, first, x, y, z, f * x, f * y, f * z));
  return energy;
}

// The forces −∂V/∂a and −∂V/∂b of the last `angleBetween`.
let fax: f64 = 0;
let fay: f64 = 0;
let faz: f64 = 0;
let fbx: f64 = 0;
let fby: f64 = 0;
let fbz: f64 = 0;

/** ∂c/∂a = b / (|a| |b|) − c a / |a|², and likewise for b. */
function angleBetween(curve: usize, ax: f64, ay: f64, az: f64, bx: f64, by: f64, bz: f64): f64 {
  const aa = ax * ax + ay * ay + az * az;
  const bb = bx * bx + by * by + bz * bz;
  const inverseSquared = 1 / (aa * bb);
  const inverse = Math.sqrt(inverseSquared);
  const c = (ax * bx + ay * by + az * bz) * inverse;
  const energy = cosineCurve(curve, c);
  const across = -slope * inverse;
  const alongA = slope * c * bb * inverseSquared;
  const alongB = slope * c * aa * inverseSquared;
  fax = across * bx + alongA * ax;
  fay = across * by + alongA * ay;
  faz = across * bz + alongA * az;
  fbx = across * ax + alongB * bx;
  fby = across * ay + alongB * by;
  fbz = across * az + alongB * bz;
  return energy;
}

function bend(ends: usize, first: i32, curve: usize): f64 {
  inline.always(separation(ends, first));
  const ax = x;
  const ay = y;
  const az = z;
  inline.always(separation(ends + 8, first));
  const energy = inline.always(angleBetween(curve, ax, ay, az, x, y, z));
  inline.always(pull(ends, first, ax, ay, az, fax, fay, faz));
  inline.always(pull(ends + 8, first, x, y, z, fbx, fby, fbz));
  return energy;
}

/** The angle between the normals a = u × v and b = v × w, where w is left in x, y and z. */
function twist(ends: usize, first: i32, curve: usize): f64 {
  inline.always(separation(ends, first));
  const ux = x;
  const uy = y;
  const uz = z;
  inline.always(separation(ends + 8, first));
  const vx = x;
  const vy = y;
  const vz = z;
  inline.always(separation(ends + 16, first));
  const ax = uy * vz - uz * vy;
  const ay = uz * vx - ux * vz;
  const az = ux * vy - uy * vx;
  const bx = vy * z - vz * y;
  const by = vz * x - vx * z;
  const bz = vx * y - vy * x;
  if ((ax * ax + ay * ay + az * az) * (bx * bx + by * by + bz * bz) < SMALLEST_AREAS * SMALLEST_AREAS) return 0;
  const energy = inline.always(angleBetween(curve, ax, ay, az, bx, by, bz));
  const fx = fay * uz - faz * uy + y * fbz - z * fby;
  const fy = faz * ux - fax * uz + z * fbx - x * fbz;
  const fz = fax * uy - fay * ux + x * fby - y * fbx;
  inline.always(pull(ends, first, ux, uy, uz, vy * faz - vz * fay, vz * fax - vx * faz, vx * fay - vy * fax));
  inline.always(pull(ends + 8, first, vx, vy, vz, fx, fy, fz));
  inline.always(pull(ends + 16, first, x, y, z, fby * vz - fbz * vy, fbz * vx - fbx * vz, fbx * vy - fby * vx));
  return energy;
}

/** Each of `molecules` is its first atom, its first term and the end of its terms. `shares` cuts them into parts. */
export function addBonded(
  part: i32,
  _parts: i32,
  shares: usize,
  molecules: usize,
  terms: usize,
  curves: usize,
  box: usize,
  positions: usize,
  forces: usize,
  quaternions: usize,
  torques: usize,
  allTotals: usize,
): void {
  position = positions;
  force = forces;
  quaternion = quaternions;
  torque = torques;
  cell = box;
  totals = allTotals ? allTotals + 8 * TOTALS_WIDTH * part : 0;
  for (let m = i32At(shares, part); m < i32At(shares, part + 1); m++) {
    const first = i32At(molecules, 3 * m);
    const end = i32At(molecules, 3 * m + 2);
    for (let t = i32At(molecules, 3 * m + 1); t < end; t++) {
      // A term is its kind, its number of vectors, where its curve starts, and the ends of its vectors.
      const term = terms + 4 * TERM_WIDTH * t;
      const vectors = i32At(term, 1);
      const curve = curves + 8 * i32At(term, 2);
      const ends = term + 12;
      const energy =
        vectors === 1
          ? stretch(ends, first, curve)
          : vectors === 2
            ? bend(ends, first, curve)
            : twist(ends, first, curve);
      if (totals) addF64(totals, i32At(term, 0), energy);
    }
  }
}

// AssemblyScript: packs and unpacks the positions of an XTC frame.
//
// XTC rounds positions to a grid and stores groups of atoms. A group is one atom in full, a flag, perhaps a five-bit
// code, and some atoms as small steps from a neighbour. The code is 3 × (number of steps) + 1 + (change in the bits
// of a step); without it the number of steps stays. The first step leads to the atom *before* the full one.
// Three integers are stored as one, (x · ny + y) · nz + z. `bounds` is the lowest point, the highest, and the bits of
// the first step.
import { MOST_BITS, readNumber, readPlain, readShort, writeNumber, writePlain } from "./bits.as";

const FEWEST_STEP_BITS: u32 = 9;
const MOST_STEP_BITS: u32 = 72;
const CODE_BITS: u32 = 5;
/** How many values a step may take along each axis, from 9 bits on. The format fixes these: they only nearly are 2^(bits/3). */
const STEP_RANGES = memory.data<u32>([
  8, 10, 12, 16, 20, 25, 32, 40, 50, 64, 80, 101, 128, 161, 203, 256, 322, 406, 512, 645, 812, 1024, 1290, 1625, 2048,
  2580, 3250, 4096, 5060, 6501, 8192, 10321, 13003, 16384, 20642, 26007, 32768, 41285, 52015, 65536, 82570, 104031,
  131072, 165140, 208063, 262144, 330280, 416127, 524287, 660561, 832255, 1048576, 1321122, 1664510, 2097152, 2642245,
  3329021, 4194304, 5284491, 6658042, 8388607, 10568983, 13316085, 16777216,
]);
const LOW_HALF: u64 = 0xffffffff;
/** The distance between any two points must fit 31 bits. */
const FARTHEST_POINT = 1e9;

const MOST_WRITTEN_STEPS: u32 = 8;
const MOST_WRITTEN_STEP_BITS: u32 = 48;
const SAMPLES: u32 = 300;
const GOLDEN_RATIO = 0.6180339887;

function stepRange(bits: u32): u32 {
  return load<u32>(STEP_RANGES + 4 * (bits - FEWEST_STEP_BITS));
}

function bitsOf(value: u64): u32 {
  return 64 - u32(clz(value));
}

/** How many points the grid has along an axis. */
function rangeOf(bounds: usize, axis: usize): u32 {
  return load<u32>(bounds + 4 * axis, 12) - load<u32>(bounds + 4 * axis) + 1;
}

/** A grid that is too wide for three integers to be stored as one. */
function isWide(nx: u32, ny: u32, nz: u32): bool {
  return (nx | ny | nz) >= 1 << 24;
}

/** Of an atom in full. The product of the ranges may take 72 bits. */
function fullBitsOf(nx: u32, ny: u32, nz: u32): u32 {
  if (isWide(nx, ny, nz)) return bitsOf(nx) + bitsOf(ny) + bitsOf(nz);
  const rows = u64(nx) * ny;
  const low = (rows & LOW_HALF) * nz;
  const high = (rows >> 32) * nz + (low >> 32);
  return high > 0 ? 32 + bitsOf(high) : bitsOf(low);
}

/** For a triple of more than `MOST_BITS`: x · ny + y, by long division. The remainder is z. */
function longRow(at: u64, bits: u32, nz: u64): u64 {
  const high = readNumber(at + 32, bits - 32);
  return ((high / nz) << 32) | ((((high % nz) << 32) | readNumber(at, 32)) / nz);
}

// The triple that was read last.
let tripleX: u32 = 0;
let tripleY: u32 = 0;
let tripleZ: u32 = 0;

function readLongTriple(at: u64, bits: u32, ny: u32, nz: u32): void {
  const row = longRow(at, bits, nz);
  tripleX = u32(row / ny);
  tripleY = u32(row % ny);
  tripleZ = u32(readNumber(at, 32) - row * nz);
}

function readTriple(at: u64, bits: u32, ny: u32, nz: u32): void {
  if (bits > MOST_BITS) {
    readLongTriple(at, bits, ny, nz);
    return;
  }
  const value = inline.always(readNumber(at, bits));
  // A division in 32 bits is the quicker, and serves for most steps.
  const row = bits <= 32 ? u64(u32(value) / nz) : value / nz;
  const x = row >> 32 ? u32(row / ny) : u32(row) / ny;
  tripleX = x;
  tripleY = u32(row) - x * ny;
  tripleZ = u32(value) - u32(row) * nz;
}

function readWideTriple(at: u64, nx: u32, ny: u32, nz: u32): void {
  tripleX = readPlain(at, bitsOf(nx));
  tripleY = readPlain(at + bitsOf(nx), bitsOf(ny));
  tripleZ = readPlain(at + bitsOf(nx) + bitsOf(ny), bitsOf(nz));
}

function storePoint(place: usize, x: i32, y: i32, z: i32, spacing: f64): void {
  store<f64>(place, f64(x) * spacing);
  store<f64>(place, f64(y) * spacing, 8);
  store<f64>(place, f64(z) * spacing, 16);
}

/**
 * Writes the first `wanted` atoms to `out`, and the rest of their last group. False if the bits cannot be those of
 * `atoms` atoms within the bounds. A group is read before that is known, so 128 bytes must follow the stream.
 */
export function unpack(
  bounds: usize,
  stream: usize,
  length: u32,
  atoms: u32,
  wanted: u32,
  spacing: f64,
  out: usize,
): bool {
  const xLow = load<i32>(bounds);
  const yLow = load<i32>(bounds, 4);
  const zLow = load<i32>(bounds, 8);
  const nx = rangeOf(bounds, 0);
  const ny = rangeOf(bounds, 1);
  const nz = rangeOf(bounds, 2);
  if (nx === 0 || ny === 0 || nz === 0) return false;
  const wide = isWide(nx, ny, nz);
  const fullBits = fullBitsOf(nx, ny, nz);
  const end = 8 * (u64(stream) + length);
  let at = 8 * u64(stream);
  let stepBits = load<u32>(bounds, 24);
  let steps: u32 = 0;
  for (let atom: u32 = 0; atom < wanted; atom += steps + 1) {
    if (wide) readWideTriple(at, nx, ny, nz);
    else inline.always(readTriple(at, fullBits, ny, nz));
    at += fullBits;
    let x = tripleX;
    let y = tripleY;
    let z = tripleZ;
    if (x >= nx) return false;
    const flagged = inline.always(readShort(at, 1 + CODE_BITS));
    let change: u32 = 0;
    at += 1;
    if (flagged >> CODE_BITS) {
      const code = flagged & 31;
      steps = code / 3;
      change = (code % 3) - 1;
      at += CODE_BITS;
    }
    if (atom + steps >= atoms) return false;
    const first = out + 24 * usize(atom);
    inline.always(storePoint(steps > 0 ? first + 24 : first, x + xLow, y + yLow, z + zLow, spacing));
    if (steps > 0 && (stepBits < FEWEST_STEP_BITS || stepBits > MOST_STEP_BITS)) return false;
    for (let step: u32 = 0; step < steps; step++) {
      const range = stepRange(stepBits);
      inline.always(readTriple(at, stepBits, range, range));
      at += stepBits;
      x += tripleX - (range >> 1);
      y += tripleY - (range >> 1);
      z += tripleZ - (range >> 1);
      if (x >= nx || y >= ny || z >= nz) return false;
      inline.always(
        storePoint(step === 0 ? first : first + 24 * usize(step + 1), x + xLow, y + yLow, z + zLow, spacing),
      );
    }
    if (at > end) return false;
    stepBits += change;
  }
  return wanted < atoms || end - at < 8;
}

/** Rounds each position to a vector of integers, and finds their bounds. False if one is too far out, or no number. */
function roundToGrid(position: usize, atoms: u32, pointsPerUnit: f64, grid: usize, bounds: usize): bool {
  // Adding this leaves the nearest integer in the low half of a double.
  const rounder = f64x2.splat(6755399441055744);
  const factor = f64x2.splat(pointsPerUnit);
  const limit = f64x2.splat(FARTHEST_POINT);
  let fits = i32x4.splat(-1);
  let lowest = i32x4.splat(i32.MAX_VALUE);
  let highest = i32x4.splat(i32.MIN_VALUE);
  for (let atom: usize = 0; atom < usize(atoms); atom++) {
    const xy = f64x2.mul(v128.load(position + 24 * atom), factor);
    const zz = f64x2.mul(v128.load64_splat(position + 24 * atom, 16), factor);
    fits = v128.and(fits, v128.and(f64x2.lt(f64x2.abs(xy), limit), f64x2.lt(f64x2.abs(zz), limit)));
    const point = i32x4.shuffle(f64x2.add(xy, rounder), f64x2.add(zz, rounder), 0, 2, 4, 6);
    v128.store(grid + 16 * atom, point);
    lowest = i32x4.min_s(lowest, point);
    highest = i32x4.max_s(highest, point);
  }
  v128.store(bounds, lowest);
  v128.store(bounds, highest, 12);
  return i32x4.all_true(fits);
}

function pointOf(grid: usize, atom: u32): v128 {
  return v128.load(grid + 16 * usize(atom));
}

function isWithin(a: v128, b: v128, reach: u32): bool {
  return i32x4.all_true(i32x4.lt_u(i32x4.abs(i32x4.sub(a, b)), i32x4.splat(reach)));
}

/** One size of step serves the whole frame: that which saves the most bits on a sample of neighbours. */
function bestStepBits(grid: usize, atoms: u32, fullBits: u32): u32 {
  const samples = min(atoms - 1, SAMPLES);
  const mostBits = min(fullBits, MOST_WRITTEN_STEP_BITS);
  const needing = memory.data(4 * 64, 4);
  memory.fill(needing, 0, 4 * 64);
  for (let k: u32 = 0; k < samples; k++) {
    // The golden ratio keeps the sample out of step with the molecules.
    const turns = f64(k) * GOLDEN_RATIO;
    const atom = u32((turns - floor(turns)) * f64(atoms - 1));
    const step = i32x4.abs(i32x4.sub(pointOf(grid, atom), pointOf(grid, atom + 1)));
    const longest = u32(
      max(i32x4.extract_lane(step, 0), max(i32x4.extract_lane(step, 1), i32x4.extract_lane(step, 2))),
    );
    // No range is above 2^(bits/3), so fewer bits than these cannot do.
    let bits = min(max(FEWEST_STEP_BITS, 3 * bitsOf(longest)), max(FEWEST_STEP_BITS, mostBits + 1));
    while (bits <= mostBits && longest >= stepRange(bits) >> 1) bits++;
    store<u32>(needing + 4 * bits, load<u32>(needing + 4 * bits) + 1);
  }
  let best = FEWEST_STEP_BITS;
  let mostSaved: u32 = 0;
  let fitting: u32 = 0;
  for (let bits = FEWEST_STEP_BITS; bits <= mostBits; bits++) {
    fitting += load<u32>(needing + 4 * bits);
    if (fitting * (fullBits - bits) <= mostSaved) continue;
    mostSaved = fitting * (fullBits - bits);
    best = bits;
  }
  return best;
}

/** The atom that a group's `step` leads to. */
function atomOfStep(first: u32, step: u32): u32 {
  return step === 0 ? first : first + step + 1;
}

function stepsFrom(grid: usize, atoms: u32, first: u32, reach: u32): u32 {
  const most = min(MOST_WRITTEN_STEPS, atoms - first - 1);
  let from = first + 1;
  let steps: u32 = 0;
  while (steps < most && isWithin(pointOf(grid, from), pointOf(grid, atomOfStep(first, steps)), reach)) {
    from = atomOfStep(first, steps);
    steps++;
  }
  return steps;
}

function writeLongTriple(at: u64, bits: u32, row: u64, z: u64, nz: u32): void {
  const low = (row & LOW_HALF) * nz + z;
  writeNumber(at, 32, low & LOW_HALF);
  writeNumber(at + 32, bits - 32, (row >> 32) * nz + (low >> 32));
}

function writeTriple(at: u64, bits: u32, ny: u32, nz: u32, triple: v128): void {
  const row = u64(u32(i32x4.extract_lane(triple, 0))) * ny + u32(i32x4.extract_lane(triple, 1));
  const z = u64(u32(i32x4.extract_lane(triple, 2)));
  if (bits > MOST_BITS) writeLongTriple(at, bits, row, z, nz);
  else inline.always(writeNumber(at, bits, row * nz + z));
}

function writeWideTriple(at: u64, nx: u32, ny: u32, nz: u32, triple: v128): void {
  writePlain(at, bitsOf(nx), i32x4.extract_lane(triple, 0));
  writePlain(at + bitsOf(nx), bitsOf(ny), i32x4.extract_lane(triple, 1));
  writePlain(at + bitsOf(nx) + bitsOf(ny), bitsOf(nz), i32x4.extract_lane(triple, 2));
}

/** Fills `bounds` and `stream`, and returns the stream's length, or 0 if a position does not fit. `grid` takes 16 bytes an atom. */
export function pack(position: usize, atoms: u32, pointsPerUnit: f64, grid: usize, bounds: usize, stream: usize): u32 {
  if (!roundToGrid(position, atoms, pointsPerUnit, grid, bounds)) return 0;
  const lowest = v128.load(bounds);
  const nx = rangeOf(bounds, 0);
  const ny = rangeOf(bounds, 1);
  const nz = rangeOf(bounds, 2);
  const wide = isWide(nx, ny, nz);
  const fullBits = fullBitsOf(nx, ny, nz);
  const stepBits = bestStepBits(grid, atoms, fullBits);
  store<u32>(bounds, stepBits, 24);
  const range = stepRange(stepBits);
  const middle = i32x4.splat(range >> 1);
  let at = 8 * u64(stream);
  store<u8>(stream, 0);
  let stepsBefore = u32.MAX_VALUE;
  for (let atom: u32 = 0; atom < atoms; atom += stepsBefore + 1) {
    const steps = inline.always(stepsFrom(grid, atoms, atom, range >> 1));
    let from = pointOf(grid, steps > 0 ? atom + 1 : atom);
    if (wide) writeWideTriple(at, nx, ny, nz, i32x4.sub(from, lowest));
    else inline.always(writeTriple(at, fullBits, ny, nz, i32x4.sub(from, lowest)));
    at += fullBits;
    const flaggedBits = steps === stepsBefore ? 1 : 1 + CODE_BITS;
    inline.always(writeNumber(at, flaggedBits, steps === stepsBefore ? 0 : (1 << CODE_BITS) + 3 * steps + 1));
    at += flaggedBits;
    for (let step: u32 = 0; step < steps; step++) {
      const to = pointOf(grid, atomOfStep(atom, step));
      inline.always(writeTriple(at, stepBits, range, range, i32x4.add(i32x4.sub(to, from), middle)));
      at += stepBits;
      from = to;
    }
    stepsBefore = steps;
  }
  return u32((at + 7) >> 3) - u32(stream);
}

// AssemblyScript: the steps of smooth particle-mesh Ewald, with B-splines of order 6. See particle-mesh.ts.
// `reciprocal` holds a*, b* and c*. A row of the mesh has ORDER points of padding, which repeat its first ones.
import { addF64, f64At, i32At, setF64, setI32, shareStart } from "../../../../../../compute/src/memory.as";

const ORDER = 6;
/** A charge has, for each axis, ORDER weights and then their slopes. */
const SLOPES: usize = 48;
const AXIS_BYTES: usize = 96;
const CHARGE_BYTES: usize = 288;
/** exp(−x) counts as 0 beyond this. */
const LARGEST_EXPONENT = 40.0;

/** Stores a polynomial of degree 5 in each lane, over 120, and its slope. The lanes of `t` are t and 1 − t. */
function storePieces(spline: usize, index: i32, t: v128, c0: f64, c1: f64, c2: f64, c3: f64, c4: f64, c5: f64): void {
  let slope = f64x2.splat(c5 / 120);
  let value = f64x2.add(f64x2.mul(slope, t), f64x2.splat(c4 / 120));
  slope = f64x2.add(f64x2.mul(slope, t), value);
  value = f64x2.add(f64x2.mul(value, t), f64x2.splat(c3 / 120));
  slope = f64x2.add(f64x2.mul(slope, t), value);
  value = f64x2.add(f64x2.mul(value, t), f64x2.splat(c2 / 120));
  slope = f64x2.add(f64x2.mul(slope, t), value);
  value = f64x2.add(f64x2.mul(value, t), f64x2.splat(c1 / 120));
  slope = f64x2.add(f64x2.mul(slope, t), value);
  value = f64x2.add(f64x2.mul(value, t), f64x2.splat(c0 / 120));
  setF64(spline, ORDER - 1 - index, f64x2.extract_lane(value, 0));
  setF64(spline, index, f64x2.extract_lane(value, 1));
  setF64(spline + SLOPES, ORDER - 1 - index, f64x2.extract_lane(slope, 0));
  setF64(spline + SLOPES, index, -f64x2.extract_lane(slope, 1));
}

/** For each charge and axis: the first point that it reaches, and M₆(t + 5 − j) for that and the next points j. */
export function placeCharges(
  part: i32,
  parts: i32,
  count: i32,
  atoms: usize,
  position: usize,
  reciprocal: usize,
  sides: usize,
  firsts: usize,
  splines: usize,
): void {
  const last = shareStart(part + 1, parts, count);
  for (let i = shareStart(part, parts, count); i < last; i++) {
    const r = position + usize(i32At(atoms, i)) * 24;
    for (let axis = 0; axis < 3; axis++) {
      const row = reciprocal + usize(axis) * 24;
      const fraction = f64At(row, 0) * f64At(r, 0) + f64At(row, 1) * f64At(r, 1) + f64At(row, 2) * f64At(r, 2);
      const side = i32At(sides, axis);
      const u = (fraction - Math.floor(fraction)) * f64(side);
      const first = min(i32(u), side - 1);
      setI32(firsts, 3 * i + axis, first);
      // The spline is symmetric, so three of its six pieces, at t and at 1 − t, give all the weights.
      const t = f64x2(u - f64(first), 1 - (u - f64(first)));
      const spline = splines + usize(i) * CHARGE_BYTES + usize(axis) * AXIS_BYTES;
      inline.always(storePieces(spline, 0, t, 0, 0, 0, 0, 0, 1));
      inline.always(storePieces(spline, 1, t, 1, 5, 10, 10, 5, -5));
      inline.always(storePieces(spline, 2, t, 26, 50, 20, -20, -20, 10));
    }
  }
}

function wrapped(index: i32, side: i32): i32 {
  return index >= side ? index - side : index;
}

/** Each part fills planes of its own, charge after charge, so that no sum depends on the number of parts. */
export function spreadCharges(
  part: i32,
  parts: i32,
  count: i32,
  charges: usize,
  sides: usize,
  firsts: usize,
  splines: usize,
  mesh: usize,
): void {
  const nx = i32At(sides, 0);
  const ny = i32At(sides, 1);
  const nz = i32At(sides, 2);
  const rowBytes = usize(nz + ORDER) << 3;
  const low = shareStart(part, parts, nx);
  const high = shareStart(part + 1, parts, nx);
  const start = mesh + usize(low * ny) * rowBytes;
  const end = mesh + usize(high * ny) * rowBytes;
  memory.fill(start, 0, end - start);
  for (let i = 0; i < count; i++) {
    const spline = splines + usize(i) * CHARGE_BYTES;
    const firstX = i32At(firsts, 3 * i);
    const firstY = i32At(firsts, 3 * i + 1);
    const column = mesh + (usize(i32At(firsts, 3 * i + 2)) << 3);
    for (let a = 0; a < ORDER; a++) {
      const x = wrapped(firstX + a, nx);
      if (x < low || x >= high) continue;
      const share = f64x2.splat(f64At(charges, i) * f64At(spline, a));
      const z0 = f64x2.mul(share, v128.load(spline + 2 * AXIS_BYTES));
      const z1 = f64x2.mul(share, v128.load(spline + 2 * AXIS_BYTES, 16));
      const z2 = f64x2.mul(share, v128.load(spline + 2 * AXIS_BYTES, 32));
      for (let b = 0; b < ORDER; b++) {
        const at = column + usize(x * ny + wrapped(firstY + b, ny)) * rowBytes;
        const weight = v128.load64_splat(spline + AXIS_BYTES + (usize(b) << 3));
        v128.store(at, f64x2.add(v128.load(at), f64x2.mul(weight, z0)));
        v128.store(at, f64x2.add(v128.load(at, 16), f64x2.mul(weight, z1)), 16);
        v128.store(at, f64x2.add(v128.load(at, 32), f64x2.mul(weight, z2)), 32);
      }
    }
  }
  for (let row = start; row < end; row += rowBytes) {
    for (let z = 0; z < ORDER; z++) addF64(row, z, f64At(row, nz + z));
  }
}

/** One component of m = kx a* + ky b* + kz c*, in which the upper half of each axis stands for the negative k. */
function waveComponent(reciprocal: usize, sides: usize, component: i32, kx: i32, ky: i32, kz: i32): f64 {
  const b = 2 * ky > i32At(sides, 1) ? ky - i32At(sides, 1) : ky;
  const c = 2 * kz > i32At(sides, 2) ? kz - i32At(sides, 2) : kz;
  return (
    f64(kx) * f64At(reciprocal, component) +
    f64(b) * f64At(reciprocal, 3 + component) +
    f64(c) * f64At(reciprocal, 6 + component)
  );
}

/** G(m) = factor B(m) exp(−width m²)/m², and G(0) = 0. `moduli` has the factors of B for x, y and z in turn. */
export function fillInfluence(
  part: i32,
  parts: i32,
  sides: usize,
  reciprocal: usize,
  moduli: usize,
  factor: f64,
  width: f64,
  influence: usize,
): void {
  const nx = i32At(sides, 0);
  const ny = i32At(sides, 1);
  const nz = i32At(sides, 2);
  const rows = ((nx >> 1) + 1) * ny;
  for (let row = shareStart(part, parts, rows); row < shareStart(part + 1, parts, rows); row++) {
    const kx = row / ny;
    const ky = row % ny;
    const ofRow = factor * f64At(moduli, kx) * f64At(moduli, nx + ky);
    for (let kz = 0; kz < nz; kz++) {
      const x = inline.always(waveComponent(reciprocal, sides, 0, kx, ky, kz));
      const y = inline.always(waveComponent(reciprocal, sides, 1, kx, ky, kz));
      const z = inline.always(waveComponent(reciprocal, sides, 2, kx, ky, kz));
      const m2 = x * x + y * y + z * z;
      const counts = m2 > 0 && width * m2 < LARGEST_EXPONENT;
      const value = counts ? (ofRow * f64At(moduli, nx + ny + kz) * Math.exp(-width * m2)) / m2 : 0;
      setF64(influence, row * nz + kz, value);
    }
  }
}

/** For each plane of the spectrum, seven sums: E = ½ Σ G |S|², and Σ 2 E (1/m² + width) m ⊗ m as xx yy zz xy xz yz. */
export function sumEnergies(
  part: i32,
  parts: i32,
  sides: usize,
  reciprocal: usize,
  width: f64,
  influence: usize,
  spectrum: usize,
  sums: usize,
): void {
  const ny = i32At(sides, 1);
  const nz = i32At(sides, 2);
  const planes = (i32At(sides, 0) >> 1) + 1;
  for (let kx = shareStart(part, parts, planes); kx < shareStart(part + 1, parts, planes); kx++) {
    const own = sums + usize(kx) * 56;
    memory.fill(own, 0, 56);
    for (let ky = 0; ky < ny; ky++) {
      for (let kz = 0; kz < nz; kz++) {
        const n = (kx * ny + ky) * nz + kz;
        if (f64At(influence, n) === 0) continue;
        const re = f64At(spectrum, 2 * n - (n & 1));
        const im = f64At(spectrum, 2 * n - (n & 1) + 2);
        // Every plane but the first also stands for its mirror image. The last has no influence.
        const energy = (kx === 0 ? 0.5 : 1) * f64At(influence, n) * (re * re + im * im);
        const x = inline.always(waveComponent(reciprocal, sides, 0, kx, ky, kz));
        const y = inline.always(waveComponent(reciprocal, sides, 1, kx, ky, kz));
        const z = inline.always(waveComponent(reciprocal, sides, 2, kx, ky, kz));
        const stress = 2 * energy * (1 / (x * x + y * y + z * z) + width);
        addF64(own, 0, energy);
        addF64(own, 1, stress * x * x);
        addF64(own, 2, stress * y * y);
        addF64(own, 3, stress * z * z);
        addF64(own, 4, stress * x * y);
        addF64(own, 5, stress * x * z);
        addF64(own, 6, stress * y * z);
      }
    }
  }
}

/** Makes the spectrum of the charges that of their potential. */
export function applyInfluence(part: i32, parts: i32, pairs: i32, influence: usize, spectrum: usize): void {
  const last = shareStart(part + 1, parts, pairs);
  for (let pair = shareStart(part, parts, pairs); pair < last; pair++) {
    const weight = v128.load(influence + (usize(pair) << 4));
    const at = spectrum + (usize(pair) << 5);
    v128.store(at, f64x2.mul(weight, v128.load(at)));
    v128.store(at, f64x2.mul(weight, v128.load(at, 16)), 16);
  }
}

export function padRows(part: i32, parts: i32, rows: i32, nz: i32, mesh: usize): void {
  const last = shareStart(part + 1, parts, rows);
  for (let index = shareStart(part, parts, rows); index < last; index++) {
    const row = mesh + (usize(index * (nz + ORDER)) << 3);
    for (let z = 0; z < ORDER; z++) setF64(row, nz + z, f64At(row, z));
  }
}

function laneSum(lanes: v128): f64 {
  return f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1);
}

/** The products of six values with six weights, left as two sums. */
function weighted(v0: v128, v1: v128, v2: v128, weights: usize): v128 {
  const firstFour = f64x2.add(f64x2.mul(v0, v128.load(weights)), f64x2.mul(v1, v128.load(weights, 16)));
  return f64x2.add(firstFour, f64x2.mul(v2, v128.load(weights, 32)));
}

/** F = −q ∇φ, where φ is interpolated from the mesh by the charge's own splines. */
export function addMeshForces(
  part: i32,
  parts: i32,
  count: i32,
  atoms: usize,
  charges: usize,
  reciprocal: usize,
  sides: usize,
  firsts: usize,
  splines: usize,
  mesh: usize,
  force: usize,
): void {
  const nx = i32At(sides, 0);
  const ny = i32At(sides, 1);
  const nz = i32At(sides, 2);
  const rowBytes = usize(nz + ORDER) << 3;
  const last = shareStart(part + 1, parts, count);
  for (let i = shareStart(part, parts, count); i < last; i++) {
    const spline = splines + usize(i) * CHARGE_BYTES;
    const firstY = i32At(firsts, 3 * i + 1);
    const column = mesh + (usize(i32At(firsts, 3 * i + 2)) << 3);
    let byX = f64x2.splat(0);
    let byY = f64x2.splat(0);
    let byZ = f64x2.splat(0);
    for (let a = 0; a < ORDER; a++) {
      const x = wrapped(i32At(firsts, 3 * i) + a, nx);
      let sum0 = f64x2.splat(0);
      let sum1 = f64x2.splat(0);
      let sum2 = f64x2.splat(0);
      let slope = f64x2.splat(0);
      for (let b = 0; b < ORDER; b++) {
        const at = column + usize(x * ny + wrapped(firstY + b, ny)) * rowBytes;
        const v0 = v128.load(at);
        const v1 = v128.load(at, 16);
        const v2 = v128.load(at, 32);
        const alongY = spline + AXIS_BYTES + (usize(b) << 3);
        const weight = v128.load64_splat(alongY);
        sum0 = f64x2.add(sum0, f64x2.mul(weight, v0));
        sum1 = f64x2.add(sum1, f64x2.mul(weight, v1));
        sum2 = f64x2.add(sum2, f64x2.mul(weight, v2));
        const ofRow = inline.always(weighted(v0, v1, v2, spline + 2 * AXIS_BYTES));
        slope = f64x2.add(slope, f64x2.mul(v128.load64_splat(alongY + SLOPES), ofRow));
      }
      const weight = f64x2.splat(f64At(spline, a));
      const value = inline.always(weighted(sum0, sum1, sum2, spline + 2 * AXIS_BYTES));
      const slopeZ = inline.always(weighted(sum0, sum1, sum2, spline + 2 * AXIS_BYTES + SLOPES));
      byX = f64x2.add(byX, f64x2.mul(f64x2.splat(f64At(spline + SLOPES, a)), value));
      byY = f64x2.add(byY, f64x2.mul(weight, slope));
      byZ = f64x2.add(byZ, f64x2.mul(weight, slopeZ));
    }
    const alongA = f64(nx) * laneSum(byX);
    const alongB = f64(ny) * laneSum(byY);
    const alongC = f64(nz) * laneSum(byZ);
    for (let k = 0; k < 3; k++) {
      const gradient =
        alongA * f64At(reciprocal, k) + alongB * f64At(reciprocal, 3 + k) + alongC * f64At(reciprocal, 6 + k);
      addF64(force, 3 * i32At(atoms, i) + k, -f64At(charges, i) * gradient);
    }
  }
}

/** φ at each charge, interpolated from the mesh by its own splines. */
export function interpolate(
  part: i32,
  parts: i32,
  count: i32,
  sides: usize,
  firsts: usize,
  splines: usize,
  mesh: usize,
  values: usize,
): void {
  const nx = i32At(sides, 0);
  const ny = i32At(sides, 1);
  const rowBytes = usize(i32At(sides, 2) + ORDER) << 3;
  const last = shareStart(part + 1, parts, count);
  for (let i = shareStart(part, parts, count); i < last; i++) {
    const spline = splines + usize(i) * CHARGE_BYTES;
    const column = mesh + (usize(i32At(firsts, 3 * i + 2)) << 3);
    let total = f64x2.splat(0);
    for (let a = 0; a < ORDER; a++) {
      const x = wrapped(i32At(firsts, 3 * i) + a, nx);
      for (let b = 0; b < ORDER; b++) {
        const at = column + usize(x * ny + wrapped(i32At(firsts, 3 * i + 1) + b, ny)) * rowBytes;
        const alongZ = spline + 2 * AXIS_BYTES;
        const ofRow = inline.always(weighted(v128.load(at), v128.load(at, 16), v128.load(at, 32), alongZ));
        total = f64x2.add(total, f64x2.mul(f64x2.splat(f64At(spline, a) * f64At(spline + AXIS_BYTES, b)), ofRow));
      }
    }
    setF64(values, i, laneSum(total));
  }
}

/** spectrum = 2 (1/m² + width) m[row] m[column] × that of the potential: one entry of the tensor in `sumEnergies`. */
export function weighByStress(
  part: i32,
  parts: i32,
  sides: usize,
  reciprocal: usize,
  width: f64,
  row: i32,
  column: i32,
  potential: usize,
  spectrum: usize,
): void {
  const ny = i32At(sides, 1);
  const nz = i32At(sides, 2);
  const lines = ((i32At(sides, 0) >> 1) + 1) * ny;
  for (let line = shareStart(part, parts, lines); line < shareStart(part + 1, parts, lines); line++) {
    const kx = line / ny;
    const ky = line % ny;
    for (let kz = 0; kz < nz; kz++) {
      const x = inline.always(waveComponent(reciprocal, sides, 0, kx, ky, kz));
      const y = inline.always(waveComponent(reciprocal, sides, 1, kx, ky, kz));
      const z = inline.always(waveComponent(reciprocal, sides, 2, kx, ky, kz));
      const m2 = x * x + y * y + z * z;
      const product = (row === 0 ? x : row === 1 ? y : z) * (column === 0 ? x : column === 1 ? y : z);
      const weight = m2 > 0 ? 2 * (1 / m2 + width) * product : 0;
      const n = line * nz + kz;
      const real = 2 * n - (n & 1);
      setF64(spectrum, real, weight * f64At(potential, real));
      setF64(spectrum, real + 2, weight * f64At(potential, real + 2));
    }
  }
}

// AssemblyScript: the steps of smooth particle-mesh Ewald around the generated ones of mesh-splines.ts.
// `reciprocal` holds a*, b* and c*. `layout` holds the mesh's three sides, and then the fields below.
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

const VALUE_ROW = 3;
const SPECTRUM_ROW = 4;
/** Where the imaginary parts of the spectrum start. */
const IMAGINARY = 5;
const IS_DOUBLE = 6;
const PADDING = 8;
/** exp(−x) counts as 0 beyond this. */
const LARGEST_EXPONENT = 40.0;

function isDouble(layout: usize): bool {
  return i32At(layout, IS_DOUBLE) !== 0;
}

function bytesOf(layout: usize, reals: i32): usize {
  return usize(reals) << (isDouble(layout) ? 3 : 2);
}

/** For each point and axis: the first point of the mesh that it reaches, which is one whatever its position, and t. */
export function placePoints(
  part: i32,
  parts: i32,
  count: i32,
  atoms: usize,
  charges: usize,
  position: usize,
  reciprocal: usize,
  layout: usize,
  firsts: usize,
  records: usize,
): void {
  const double = isDouble(layout);
  const start = shareStart(part, parts, count);
  const end = shareStart(part + 1, parts, count);
  for (let axis = 0; axis < 3; axis++) {
    const byX = f64At(reciprocal, 3 * axis);
    const byY = f64At(reciprocal, 3 * axis + 1);
    const byZ = f64At(reciprocal, 3 * axis + 2);
    const side = u64(i32At(layout, axis));
    const shift = double && axis === 2 ? 3 : 2;
    for (let i = start; i < end; i++) {
      const r = position + usize(i32At(atoms, i)) * 24;
      const fraction = byX * f64At(r, 0) + byY * f64At(r, 1) + byZ * f64At(r, 2);
      const u = (fraction - Math.floor(fraction)) * f64(side);
      const whole = Math.floor(u);
      // Adding 2⁵² leaves a whole number in the low bits. Rounding may make it `side`, which is point 0.
      const first = u64(u32(reinterpret<u64>(whole + 4503599627370496.0)));
      setI32(firsts, 4 * i + axis, i32(select<u64>(first, 0, first < side)) << shift);
      setReal(records, 4 * i + axis, u - whole, double);
    }
  }
  for (let i = start; i < end; i++) setReal(records, 4 * i + 3, f64At(charges, i), double);
}

/** The address of the first of a part's planes. */
function planesOf(part: i32, parts: i32, layout: usize, mesh: usize): usize {
  return (
    mesh + bytesOf(layout, shareStart(part, parts, i32At(layout, 0)) * i32At(layout, 1) * i32At(layout, VALUE_ROW))
  );
}

export function clearPlanes(part: i32, parts: i32, layout: usize, mesh: usize): void {
  const start = planesOf(part, parts, layout, mesh);
  memory.fill(start, 0, planesOf(part + 1, parts, layout, mesh) - start);
}

/** Adds each row's padding to its first points. */
export function foldRows(part: i32, parts: i32, layout: usize, mesh: usize): void {
  const double = isDouble(layout);
  const length = bytesOf(layout, i32At(layout, 2));
  const end = planesOf(part + 1, parts, layout, mesh);
  for (let row = planesOf(part, parts, layout, mesh); row < end; row += bytesOf(layout, i32At(layout, VALUE_ROW))) {
    for (let at = row; at < row + bytesOf(layout, PADDING); at += 16) {
      const own = v128.load(at);
      v128.store(at, double ? f64x2.add(own, v128.load(at + length)) : f32x4.add(own, v128.load(at + length)));
    }
  }
}

/** Copies each row's first points to its padding. */
export function padRows(part: i32, parts: i32, layout: usize, mesh: usize): void {
  const length = bytesOf(layout, i32At(layout, 2));
  const end = planesOf(part + 1, parts, layout, mesh);
  for (let row = planesOf(part, parts, layout, mesh); row < end; row += bytesOf(layout, i32At(layout, VALUE_ROW))) {
    for (let at = row; at < row + bytesOf(layout, PADDING); at += 16) v128.store(at + length, v128.load(at));
  }
}

/** One component of m = kx a* + ky b* + kz c*, in which the upper half of each axis stands for the negative k. */
function waveComponent(reciprocal: usize, layout: usize, component: i32, kx: i32, ky: i32, kz: i32): f64 {
  const b = 2 * ky > i32At(layout, 1) ? ky - i32At(layout, 1) : ky;
  const c = 2 * kz > i32At(layout, 2) ? kz - i32At(layout, 2) : kz;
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
  layout: usize,
  reciprocal: usize,
  moduli: usize,
  factor: f64,
  width: f64,
  influence: usize,
): void {
  const nx = i32At(layout, 0);
  const ny = i32At(layout, 1);
  const nz = i32At(layout, 2);
  const rows = ((nx >> 1) + 1) * ny;
  for (let row = shareStart(part, parts, rows); row < shareStart(part + 1, parts, rows); row++) {
    const kx = row / ny;
    const ky = row % ny;
    const ofRow = factor * f64At(moduli, kx) * f64At(moduli, nx + ky);
    for (let kz = 0; kz < nz; kz++) {
      const x = inline.always(waveComponent(reciprocal, layout, 0, kx, ky, kz));
      const y = inline.always(waveComponent(reciprocal, layout, 1, kx, ky, kz));
      const z = inline.always(waveComponent(reciprocal, layout, 2, kx, ky, kz));
      const m2 = x * x + y * y + z * z;
      const counts = m2 > 0 && width * m2 < LARGEST_EXPONENT;
      const value = counts ? (ofRow * f64At(moduli, nx + ny + kz) * Math.exp(-width * m2)) / m2 : 0;
      setReal(influence, row * i32At(layout, SPECTRUM_ROW) + kz, value, isDouble(layout));
    }
  }
}

/** For each plane of the spectrum, seven sums: E = ½ Σ G |S|², and Σ 2 E (1/m² + width) m ⊗ m as xx yy zz xy xz yz. */
export function sumEnergies(
  part: i32,
  parts: i32,
  layout: usize,
  reciprocal: usize,
  width: f64,
  influence: usize,
  spectrum: usize,
  sums: usize,
): void {
  const ny = i32At(layout, 1);
  const nz = i32At(layout, 2);
  const planes = (i32At(layout, 0) >> 1) + 1;
  const double = isDouble(layout);
  for (let kx = shareStart(part, parts, planes); kx < shareStart(part + 1, parts, planes); kx++) {
    const own = sums + usize(kx) * 56;
    memory.fill(own, 0, 56);
    for (let ky = 0; ky < ny; ky++) {
      for (let kz = 0; kz < nz; kz++) {
        const n = (kx * ny + ky) * i32At(layout, SPECTRUM_ROW) + kz;
        const weight = realAt(influence, n, double);
        if (weight === 0) continue;
        const re = realAt(spectrum, n, double);
        const im = realAt(spectrum, n + i32At(layout, IMAGINARY), double);
        // Every plane but the first also stands for its mirror image. The last has no influence.
        const energy = (kx === 0 ? 0.5 : 1) * weight * (re * re + im * im);
        const x = inline.always(waveComponent(reciprocal, layout, 0, kx, ky, kz));
        const y = inline.always(waveComponent(reciprocal, layout, 1, kx, ky, kz));
        const z = inline.always(waveComponent(reciprocal, layout, 2, kx, ky, kz));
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
export function applyInfluence(part: i32, parts: i32, layout: usize, influence: usize, spectrum: usize): void {
  const double = isDouble(layout);
  const bytes = bytesOf(layout, i32At(layout, IMAGINARY));
  const vectors = i32(bytes >> 4);
  const end = usize(shareStart(part + 1, parts, vectors)) << 4;
  for (let at = usize(shareStart(part, parts, vectors)) << 4; at < end; at += 16) {
    const weight = v128.load(influence + at);
    const re = v128.load(spectrum + at);
    const im = v128.load(spectrum + bytes + at);
    v128.store(spectrum + at, double ? f64x2.mul(weight, re) : f32x4.mul(weight, re));
    v128.store(spectrum + bytes + at, double ? f64x2.mul(weight, im) : f32x4.mul(weight, im));
  }
}

/** F = −q ∇φ, from the slopes of φ by the steps of the mesh, which it clears. */
export function addMeshForces(
  part: i32,
  parts: i32,
  count: i32,
  atoms: usize,
  charges: usize,
  reciprocal: usize,
  layout: usize,
  slopes: usize,
  force: usize,
): void {
  const double = isDouble(layout);
  const nx = f64(i32At(layout, 0));
  const ny = f64(i32At(layout, 1));
  const nz = f64(i32At(layout, 2));
  const first = shareStart(part, parts, count);
  const last = shareStart(part + 1, parts, count);
  for (let i = first; i < last; i++) {
    const alongA = nx * realAt(slopes, 4 * i, double);
    const alongB = ny * realAt(slopes, 4 * i + 1, double);
    const alongC = nz * realAt(slopes, 4 * i + 2, double);
    const on = force + usize(i32At(atoms, i)) * 24;
    const xy = f64x2.add(
      f64x2.add(
        f64x2.mul(f64x2.splat(alongA), v128.load(reciprocal)),
        f64x2.mul(f64x2.splat(alongB), v128.load(reciprocal, 24)),
      ),
      f64x2.mul(f64x2.splat(alongC), v128.load(reciprocal, 48)),
    );
    const z = alongA * f64At(reciprocal, 2) + alongB * f64At(reciprocal, 5) + alongC * f64At(reciprocal, 8);
    v128.store(on, f64x2.sub(v128.load(on), f64x2.mul(f64x2.splat(f64At(charges, i)), xy)));
    addF64(on, 2, -f64At(charges, i) * z);
  }
  memory.fill(slopes + bytesOf(layout, 4 * first), 0, bytesOf(layout, 4 * (last - first)));
}

export function takePotentials(
  part: i32,
  parts: i32,
  count: i32,
  layout: usize,
  results: usize,
  potentials: usize,
): void {
  const first = shareStart(part, parts, count);
  const last = shareStart(part + 1, parts, count);
  for (let i = first; i < last; i++) setF64(potentials, i, realAt(results, 4 * i, isDouble(layout)));
  memory.fill(results + bytesOf(layout, 4 * first), 0, bytesOf(layout, 4 * (last - first)));
}

/** spectrum = 2 (1/m² + width) m[row] m[column] × that of the potential: one entry of the tensor in `sumEnergies`. */
export function weighByStress(
  part: i32,
  parts: i32,
  layout: usize,
  reciprocal: usize,
  width: f64,
  row: i32,
  column: i32,
  potential: usize,
  spectrum: usize,
): void {
  const ny = i32At(layout, 1);
  const nz = i32At(layout, 2);
  const double = isDouble(layout);
  const lines = ((i32At(layout, 0) >> 1) + 1) * ny;
  for (let line = shareStart(part, parts, lines); line < shareStart(part + 1, parts, lines); line++) {
    const kx = line / ny;
    const ky = line % ny;
    for (let kz = 0; kz < nz; kz++) {
      const x = inline.always(waveComponent(reciprocal, layout, 0, kx, ky, kz));
      const y = inline.always(waveComponent(reciprocal, layout, 1, kx, ky, kz));
      const z = inline.always(waveComponent(reciprocal, layout, 2, kx, ky, kz));
      const m2 = x * x + y * y + z * z;
      const product = (row === 0 ? x : row === 1 ? y : z) * (column === 0 ? x : column === 1 ? y : z);
      const weight = m2 > 0 ? 2 * (1 / m2 + width) * product : 0;
      const re = line * i32At(layout, SPECTRUM_ROW) + kz;
      const im = re + i32At(layout, IMAGINARY);
      setReal(spectrum, re, weight * realAt(potential, re, double), double);
      setReal(spectrum, im, weight * realAt(potential, im, double), double);
    }
  }
}

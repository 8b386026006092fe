// AssemblyScript: the transform of a real mesh in three dimensions. mesh.ts describes the layouts.
// Lines are copied into a quad of the thread's own, transformed there, and copied back in natural order.
// Exchanging the real and imaginary parts before and after a transform turns it into its inverse.
import { i32At, shareStart } from "../memory.as";
import { POINT, transformQuad } from "./passes.as";

/** `plan` holds, for each axis, its size and the addresses of its tables; then the row length, and the quads. */
function sizeOf(plan: usize, axis: i32): i32 {
  return i32At(plan, 3 * axis);
}

function transformAlong(plan: usize, axis: i32, quad: usize): void {
  transformQuad(quad, sizeOf(plan, axis), usize(i32At(plan, 3 * axis + 1)));
}

function reversedOf(plan: usize, axis: i32): usize {
  return usize(i32At(plan, 3 * axis + 2));
}

function rowBytes(plan: usize): usize {
  return usize(i32At(plan, 9)) << 3;
}

function quadOf(plan: usize, part: i32): usize {
  return usize(i32At(plan, 10 + part));
}

function pointAt(quad: usize, reversed: usize, frequency: i32): usize {
  return quad + usize(i32At(reversed, frequency)) * POINT;
}

function storePoint(at: usize, re: v128, im: v128): void {
  v128.store(at, re);
  v128.store(at, im, 16);
}

/** Along x, four real columns at a time: Z = A + iB gives A = (Z(k) + Z*(−k))/2 and B = (Z(k) − Z*(−k))/2i. */
export function meshColumnsForward(part: i32, parts: i32, plan: usize, values: usize, spectrum: usize): void {
  const nx = sizeOf(plan, 0);
  const ny = sizeOf(plan, 1);
  const perRow = sizeOf(plan, 2) >> 2;
  const quad = quadOf(plan, part);
  const reversed = reversedOf(plan, 0);
  const valuePlane = usize(ny) * rowBytes(plan);
  const spectrumPlane = usize(ny * perRow) * 2 * POINT;
  const half = f64x2.splat(0.5);
  const last = shareStart(part + 1, parts, ny * perRow);
  for (let column = shareStart(part, parts, ny * perRow); column < last; column++) {
    let from = values + usize(column / perRow) * rowBytes(plan) + usize(column % perRow) * POINT;
    for (let x = 0; x < nx; x++, from += valuePlane) {
      storePoint(quad + usize(x) * POINT, v128.load(from), v128.load(from, 16));
    }
    transformAlong(plan, 0, quad);
    let to = spectrum + usize(column) * 2 * POINT;
    for (let k = 0; 2 * k <= nx; k++, to += spectrumPlane) {
      const ahead = pointAt(quad, reversed, k);
      const mirror = pointAt(quad, reversed, k === 0 ? 0 : nx - k);
      const re = f64x2.mul(half, v128.load(ahead));
      const im = f64x2.mul(half, v128.load(ahead, 16));
      const mirrorRe = f64x2.mul(half, v128.load(mirror));
      const mirrorIm = f64x2.mul(half, v128.load(mirror, 16));
      storePoint(to, f64x2.add(re, mirrorRe), f64x2.sub(im, mirrorIm));
      storePoint(to + POINT, f64x2.add(im, mirrorIm), f64x2.sub(mirrorRe, re));
    }
  }
}

/** Z(k) = A + iB and Z(−k) = A* + iB*, transformed back along x. */
export function meshColumnsBack(part: i32, parts: i32, plan: usize, values: usize, spectrum: usize): void {
  const nx = sizeOf(plan, 0);
  const ny = sizeOf(plan, 1);
  const perRow = sizeOf(plan, 2) >> 2;
  const quad = quadOf(plan, part);
  const reversed = reversedOf(plan, 0);
  const valuePlane = usize(ny) * rowBytes(plan);
  const spectrumPlane = usize(ny * perRow) * 2 * POINT;
  const last = shareStart(part + 1, parts, ny * perRow);
  for (let column = shareStart(part, parts, ny * perRow); column < last; column++) {
    let from = spectrum + usize(column) * 2 * POINT;
    for (let k = 0; 2 * k <= nx; k++, from += spectrumPlane) {
      const aRe = v128.load(from);
      const aIm = v128.load(from, 16);
      const bRe = v128.load(from, 32);
      const bIm = v128.load(from, 48);
      storePoint(quad + usize(k) * POINT, f64x2.add(aIm, bRe), f64x2.sub(aRe, bIm));
      if (k > 0) storePoint(quad + usize(nx - k) * POINT, f64x2.sub(bRe, aIm), f64x2.add(aRe, bIm));
    }
    transformAlong(plan, 0, quad);
    let to = values + usize(column / perRow) * rowBytes(plan) + usize(column % perRow) * POINT;
    for (let x = 0; x < nx; x++, to += valuePlane) {
      const point = pointAt(quad, reversed, x);
      storePoint(to, v128.load(point, 16), v128.load(point));
    }
  }
}

/** `re` and `im` are the offsets, 0 and 16 or the reverse, of what counts as the real and the imaginary part. */
function alongY(plan: usize, plane: usize, quad: usize, re: usize, im: usize): void {
  const ny = sizeOf(plan, 1);
  const row = usize(sizeOf(plan, 2) >> 1) * POINT;
  const reversed = reversedOf(plan, 1);
  for (let column = plane; column < plane + row; column += POINT) {
    for (let y = 0, at = column; y < ny; y++, at += row) {
      storePoint(quad + usize(y) * POINT, v128.load(at + re), v128.load(at + im));
    }
    transformAlong(plan, 1, quad);
    for (let k = 0, at = column; k < ny; k++, at += row) {
      const point = pointAt(quad, reversed, k);
      v128.store(at + re, v128.load(point));
      v128.store(at + im, v128.load(point, 16));
    }
  }
}

/** Two vectors are the rows of a 2 × 2 matrix, which is stored transposed. */
function copyTransposed(first: usize, second: usize, toFirst: usize, toSecond: usize): void {
  const a = v128.load(first);
  const b = v128.load(second);
  v128.store(toFirst, f64x2.shuffle(a, b, 0, 2));
  v128.store(toSecond, f64x2.shuffle(a, b, 1, 3));
}

/** Two rows at a time, one in each lane. */
function alongZ(plan: usize, plane: usize, quad: usize, re: usize, im: usize): void {
  const nz = sizeOf(plan, 2);
  const row = usize(nz >> 1) * POINT;
  const reversed = reversedOf(plan, 2);
  const end = plane + usize(sizeOf(plan, 1)) * row;
  for (let rows = plane; rows < end; rows += 2 * row) {
    for (let at = rows, point = quad; at < rows + row; at += POINT, point += 2 * POINT) {
      inline.always(copyTransposed(at + re, at + row + re, point, point + POINT));
      inline.always(copyTransposed(at + im, at + row + im, point + 16, point + POINT + 16));
    }
    transformAlong(plan, 2, quad);
    for (let k = 0, at = rows; k < nz; k += 2, at += POINT) {
      const even = pointAt(quad, reversed, k);
      const odd = pointAt(quad, reversed, k + 1);
      inline.always(copyTransposed(even, odd, at + re, at + row + re));
      inline.always(copyTransposed(even + 16, odd + 16, at + im, at + row + im));
    }
  }
}

/** Along y and z, in each plane of the spectrum. */
export function meshPlanes(part: i32, parts: i32, plan: usize, spectrum: usize, isBack: bool): void {
  const planes = (sizeOf(plan, 0) >> 1) + 1;
  const bytes = usize(sizeOf(plan, 1) * (sizeOf(plan, 2) >> 1)) * POINT;
  const re: usize = isBack ? 16 : 0;
  for (let x = shareStart(part, parts, planes); x < shareStart(part + 1, parts, planes); x++) {
    alongY(plan, spectrum + usize(x) * bytes, quadOf(plan, part), re, 16 - re);
    alongZ(plan, spectrum + usize(x) * bytes, quadOf(plan, part), re, 16 - re);
  }
}

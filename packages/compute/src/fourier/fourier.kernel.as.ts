// AssemblyScript: the product of two sets of spectra.
// A quad is four series side by side: at each time two real parts and then two imaginary parts, a vector each.
// Transforms leave the frequencies out of order, which a product of two of them does not mind.
import { i32At, shareStart } from "../memory.as";

const POINT: usize = 32;

/** JavaScript fills shared memory one number at a time. */
export function clear(part: i32, parts: i32, data: usize, quads: i32, size: i32): void {
  const first = shareStart(part, parts, quads);
  const quadBytes = usize(size) * POINT;
  memory.fill(data + usize(first) * quadBytes, 0, usize(shareStart(part + 1, parts, quads) - first) * quadBytes);
}

/** Σ A B* over the quads, into `out` in natural order. Parts share the frequencies, so no sum depends on their number. */
export function multiply(
  part: i32,
  parts: i32,
  a: usize,
  b: usize,
  quads: i32,
  size: i32,
  frequencies: usize,
  sums: usize,
  out: usize,
): void {
  const first = shareStart(part, parts, size);
  const last = shareStart(part + 1, parts, size);
  const end = usize(last) * POINT;
  memory.fill(sums + usize(first) * POINT, 0, usize(last - first) * POINT);
  for (let index = 0; index < quads; index++) {
    const quad = usize(index) * usize(size) * POINT;
    for (let at = usize(first) * POINT; at < end; at += POINT) {
      const aRe = v128.load(a + quad + at);
      const aIm = v128.load(a + quad + at, 16);
      const bRe = v128.load(b + quad + at);
      const bIm = v128.load(b + quad + at, 16);
      const re = f64x2.add(f64x2.mul(aRe, bRe), f64x2.mul(aIm, bIm));
      const im = f64x2.sub(f64x2.mul(aIm, bRe), f64x2.mul(aRe, bIm));
      v128.store(sums + at, f64x2.add(v128.load(sums + at), re));
      v128.store(sums + at, f64x2.add(v128.load(sums + at, 16), im), 16);
    }
  }
  for (let k = first; k < last; k++) {
    const to = out + usize(i32At(frequencies, k)) * POINT;
    v128.store(to, v128.load(sums + usize(k) * POINT));
    v128.store(to, v128.load(sums + usize(k) * POINT, 16), 16);
  }
}

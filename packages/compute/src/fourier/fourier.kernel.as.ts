// AssemblyScript: Fourier transforms of many real series at once.
// A quad is four series side by side: at each time two real parts and then two imaginary parts, a vector each.
// Transforms are left in bit-reversed order, which a product of two of them does not mind.
import { i32At, shareStart } from "../memory.as";

const POINT: usize = 32;

/** Stores (re + i im) times the root of unity at `root`. */
function storeTurned(at: usize, re: v128, im: v128, root: usize): void {
  const cos = v128.load64_splat(root);
  const sin = v128.load64_splat(root, 8);
  v128.store(at, f64x2.sub(f64x2.mul(re, cos), f64x2.mul(im, sin)));
  v128.store(at, f64x2.add(f64x2.mul(re, sin), f64x2.mul(im, cos)), 16);
}

/** Two halvings of decimation in frequency, on each stretch of `span` points. */
function radixFourPass(quad: usize, size: i32, span: i32, roots: usize): void {
  const quarter = usize(span >> 2) * POINT;
  const rootStep = usize(size / span) << 4;
  for (let stretch = quad; stretch < quad + usize(size) * POINT; stretch += 4 * quarter) {
    let turn: usize = 0;
    for (let p0 = stretch; p0 < stretch + quarter; p0 += POINT) {
      const p1 = p0 + quarter;
      const p2 = p1 + quarter;
      const p3 = p2 + quarter;
      const evenRe = f64x2.add(v128.load(p0), v128.load(p2));
      const evenIm = f64x2.add(v128.load(p0, 16), v128.load(p2, 16));
      const evenLessRe = f64x2.sub(v128.load(p0), v128.load(p2));
      const evenLessIm = f64x2.sub(v128.load(p0, 16), v128.load(p2, 16));
      const oddRe = f64x2.add(v128.load(p1), v128.load(p3));
      const oddIm = f64x2.add(v128.load(p1, 16), v128.load(p3, 16));
      const oddLessRe = f64x2.sub(v128.load(p1), v128.load(p3));
      const oddLessIm = f64x2.sub(v128.load(p1, 16), v128.load(p3, 16));
      v128.store(p0, f64x2.add(evenRe, oddRe));
      v128.store(p0, f64x2.add(evenIm, oddIm), 16);
      inline.always(storeTurned(p1, f64x2.sub(evenRe, oddRe), f64x2.sub(evenIm, oddIm), roots + 2 * turn));
      inline.always(storeTurned(p2, f64x2.add(evenLessRe, oddLessIm), f64x2.sub(evenLessIm, oddLessRe), roots + turn));
      inline.always(
        storeTurned(p3, f64x2.sub(evenLessRe, oddLessIm), f64x2.add(evenLessIm, oddLessRe), roots + 3 * turn),
      );
      turn += rootStep;
    }
  }
}

/** The last halving, where the size is an odd power of two. */
function radixTwoPass(quad: usize, size: i32): void {
  for (let pair = quad; pair < quad + usize(size) * POINT; pair += 2 * POINT) {
    for (let at = pair; at < pair + POINT; at += 16) {
      const first = v128.load(at);
      const second = v128.load(at + POINT);
      v128.store(at, f64x2.add(first, second));
      v128.store(at + POINT, f64x2.sub(first, second));
    }
  }
}

/** In place. `roots` holds exp(−2πik/size) for each k. */
export function transform(part: i32, parts: i32, data: usize, quads: i32, size: i32, roots: usize): void {
  for (let index = shareStart(part, parts, quads); index < shareStart(part + 1, parts, quads); index++) {
    const quad = data + usize(index) * usize(size) * POINT;
    let span = size;
    for (; span >= 4; span >>= 2) radixFourPass(quad, size, span, roots);
    if (span === 2) radixTwoPass(quad, size);
  }
}

/** Σ A B* over the quads, into `out` in natural order. Parts share the frequencies, so no sum depends on their number. */
export function multiply(
  part: i32,
  parts: i32,
  a: usize,
  b: usize,
  quads: i32,
  size: i32,
  reversed: usize,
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
    const to = out + usize(i32At(reversed, k)) * POINT;
    v128.store(to, v128.load(sums + usize(k) * POINT));
    v128.store(to, v128.load(sums + usize(k) * POINT, 16), 16);
  }
}

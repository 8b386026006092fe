// AssemblyScript: the Fourier transform of one quad, whose length has no prime factor above 5.
// A quad is two complex series side by side: at each point two real parts and then two imaginary parts, a vector each.

export const POINT: usize = 32;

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

/** (re + i im) ∓ i (otherRe + i otherIm), each turned by its root: frequencies k and −k of a pass of odd radix. */
function storeMirrored(
  at: usize,
  mirror: usize,
  re: v128,
  im: v128,
  otherRe: v128,
  otherIm: v128,
  root: usize,
  mirrorRoot: usize,
): void {
  inline.always(storeTurned(at, f64x2.add(re, otherIm), f64x2.sub(im, otherRe), root));
  inline.always(storeTurned(mirror, f64x2.sub(re, otherIm), f64x2.add(im, otherRe), mirrorRoot));
}

function radixThreePass(quad: usize, size: i32, span: i32, roots: usize): void {
  const third = usize(span / 3) * POINT;
  const rootStep = usize(size / span) << 4;
  const half = f64x2.splat(0.5);
  const sine = f64x2.splat(Math.sqrt(0.75));
  for (let stretch = quad; stretch < quad + usize(size) * POINT; stretch += 3 * third) {
    let turn: usize = 0;
    for (let p0 = stretch; p0 < stretch + third; p0 += POINT) {
      const p1 = p0 + third;
      const p2 = p1 + third;
      const sumRe = f64x2.add(v128.load(p1), v128.load(p2));
      const sumIm = f64x2.add(v128.load(p1, 16), v128.load(p2, 16));
      const oddRe = f64x2.mul(sine, f64x2.sub(v128.load(p1), v128.load(p2)));
      const oddIm = f64x2.mul(sine, f64x2.sub(v128.load(p1, 16), v128.load(p2, 16)));
      const evenRe = f64x2.sub(v128.load(p0), f64x2.mul(half, sumRe));
      const evenIm = f64x2.sub(v128.load(p0, 16), f64x2.mul(half, sumIm));
      v128.store(p0, f64x2.add(v128.load(p0), sumRe));
      v128.store(p0, f64x2.add(v128.load(p0, 16), sumIm), 16);
      inline.always(storeMirrored(p1, p2, evenRe, evenIm, oddRe, oddIm, roots + turn, roots + 2 * turn));
      turn += rootStep;
    }
  }
}

/** Cosines and sines of 2π/5 and 4π/5. */
const COS_1 = 0.30901699437494745;
const COS_2 = -0.8090169943749475;
const SIN_1 = 0.9510565162951535;
const SIN_2 = 0.5877852522924731;

/** a x + b y */
function combined(a: f64, x: v128, b: f64, y: v128): v128 {
  return f64x2.add(f64x2.mul(f64x2.splat(a), x), f64x2.mul(f64x2.splat(b), y));
}

function radixFivePass(quad: usize, size: i32, span: i32, roots: usize): void {
  const fifth = usize(span / 5) * POINT;
  const rootStep = usize(size / span) << 4;
  for (let stretch = quad; stretch < quad + usize(size) * POINT; stretch += 5 * fifth) {
    let turn: usize = 0;
    for (let p0 = stretch; p0 < stretch + fifth; p0 += POINT) {
      const p1 = p0 + fifth;
      const p2 = p1 + fifth;
      const p3 = p2 + fifth;
      const p4 = p3 + fifth;
      const re = v128.load(p0);
      const im = v128.load(p0, 16);
      const outerRe = f64x2.add(v128.load(p1), v128.load(p4));
      const outerIm = f64x2.add(v128.load(p1, 16), v128.load(p4, 16));
      const innerRe = f64x2.add(v128.load(p2), v128.load(p3));
      const innerIm = f64x2.add(v128.load(p2, 16), v128.load(p3, 16));
      const outerLessRe = f64x2.sub(v128.load(p1), v128.load(p4));
      const outerLessIm = f64x2.sub(v128.load(p1, 16), v128.load(p4, 16));
      const innerLessRe = f64x2.sub(v128.load(p2), v128.load(p3));
      const innerLessIm = f64x2.sub(v128.load(p2, 16), v128.load(p3, 16));
      v128.store(p0, f64x2.add(re, f64x2.add(outerRe, innerRe)));
      v128.store(p0, f64x2.add(im, f64x2.add(outerIm, innerIm)), 16);
      let evenRe = f64x2.add(re, combined(COS_1, outerRe, COS_2, innerRe));
      let evenIm = f64x2.add(im, combined(COS_1, outerIm, COS_2, innerIm));
      let oddRe = combined(SIN_1, outerLessRe, SIN_2, innerLessRe);
      let oddIm = combined(SIN_1, outerLessIm, SIN_2, innerLessIm);
      inline.always(storeMirrored(p1, p4, evenRe, evenIm, oddRe, oddIm, roots + turn, roots + 4 * turn));
      evenRe = f64x2.add(re, combined(COS_2, outerRe, COS_1, innerRe));
      evenIm = f64x2.add(im, combined(COS_2, outerIm, COS_1, innerIm));
      oddRe = combined(SIN_2, outerLessRe, -SIN_1, innerLessRe);
      oddIm = combined(SIN_2, outerLessIm, -SIN_1, innerLessIm);
      inline.always(storeMirrored(p2, p3, evenRe, evenIm, oddRe, oddIm, roots + 2 * turn, roots + 3 * turn));
      turn += rootStep;
    }
  }
}

/** In place, and left in the order of reversed digits: see tables.ts. `roots` holds exp(−2πik/size) for each k. */
export function transformQuad(quad: usize, size: i32, roots: usize): void {
  let span = size;
  for (; span % 5 === 0; span /= 5) radixFivePass(quad, size, span, roots);
  for (; span % 3 === 0; span /= 3) radixThreePass(quad, size, span, roots);
  for (; span >= 4; span >>= 2) radixFourPass(quad, size, span, roots);
  if (span === 2) radixTwoPass(quad, size);
}

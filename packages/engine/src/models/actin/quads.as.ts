// AssemblyScript: a quad is one node and four partners. Each point or force is one vector (x, y, z, w), and each
// quantity of the four pairs is one vector too.

export function vectorAt(array: usize, index: i32): v128 {
  return v128.load(array + (usize(index) << 4));
}

export function setVector(array: usize, index: i32, value: v128): void {
  v128.store(array + (usize(index) << 4), value);
}

export function addVector(array: usize, index: i32, value: v128): void {
  const at = array + (usize(index) << 4);
  v128.store(at, f32x4.add(v128.load(at), value));
}

/** x + y + z of each of four vectors. */
function sumsOfThree(a: v128, b: v128, c: v128, d: v128): v128 {
  const xyOfAB = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  const xyOfCD = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  const x = v128.shuffle<f64>(xyOfAB, xyOfCD, 0, 2);
  const y = v128.shuffle<f64>(xyOfAB, xyOfCD, 1, 3);
  const z = v128.shuffle<f64>(v128.shuffle<f32>(a, b, 2, 6, 3, 7), v128.shuffle<f32>(c, d, 2, 6, 3, 7), 0, 2);
  return f32x4.add(f32x4.add(x, y), z);
}

export function dotsOfThree(a: v128, b: v128, c: v128, d: v128, other: v128): v128 {
  return inline.always(sumsOfThree(f32x4.mul(a, other), f32x4.mul(b, other), f32x4.mul(c, other), f32x4.mul(d, other)));
}

export function squaredLengths(a: v128, b: v128, c: v128, d: v128): v128 {
  return inline.always(sumsOfThree(f32x4.mul(a, a), f32x4.mul(b, b), f32x4.mul(c, c), f32x4.mul(d, d)));
}

/** w of each of four vectors. */
export function fourthLanes(a: v128, b: v128, c: v128, d: v128): v128 {
  return v128.shuffle<f64>(v128.shuffle<f32>(a, b, 2, 6, 3, 7), v128.shuffle<f32>(c, d, 2, 6, 3, 7), 1, 3);
}

/** Adds each vector, times its lane of `factors`, to the force on its partner. Returns their sum. */
export function pushPartners(forces: usize, partners: usize, a: v128, b: v128, c: v128, d: v128, factors: v128): v128 {
  const onA = f32x4.mul(a, v128.shuffle<f32>(factors, factors, 0, 0, 0, 0));
  const onB = f32x4.mul(b, v128.shuffle<f32>(factors, factors, 1, 1, 1, 1));
  const onC = f32x4.mul(c, v128.shuffle<f32>(factors, factors, 2, 2, 2, 2));
  const onD = f32x4.mul(d, v128.shuffle<f32>(factors, factors, 3, 3, 3, 3));
  // Only empty lanes, which add nothing, share a partner. So all four loads may come before the first store.
  const atA = forces + (load<usize>(partners, 0) << 4);
  const atB = forces + (load<usize>(partners, 4) << 4);
  const atC = forces + (load<usize>(partners, 8) << 4);
  const atD = forces + (load<usize>(partners, 12) << 4);
  const sumA = f32x4.add(v128.load(atA), onA);
  const sumB = f32x4.add(v128.load(atB), onB);
  const sumC = f32x4.add(v128.load(atC), onC);
  const sumD = f32x4.add(v128.load(atD), onD);
  v128.store(atA, sumA);
  v128.store(atB, sumB);
  v128.store(atC, sumC);
  v128.store(atD, sumD);
  return f32x4.add(f32x4.add(onA, onB), f32x4.add(onC, onD));
}

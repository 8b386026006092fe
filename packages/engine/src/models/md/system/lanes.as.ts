// AssemblyScript: arithmetic on two doubles at once.

export function both(value: f64): v128 {
  return f64x2.splat(value);
}

export function lanesOf(first: f64, second: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(first), 1, second);
}

export function firstLane(a: v128): f64 {
  return f64x2.extract_lane(a, 0);
}

export function secondLane(a: v128): f64 {
  return f64x2.extract_lane(a, 1);
}

export function lanesAt(array: usize, index: i32): v128 {
  return v128.load(array + (usize(index) << 4));
}

export function setLanes(array: usize, index: i32, value: v128): void {
  v128.store(array + (usize(index) << 4), value);
}

export function plus(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function minus(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function times(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

export function over(a: v128, b: v128): v128 {
  return f64x2.div(a, b);
}

export function negated(a: v128): v128 {
  return f64x2.neg(a);
}

/** a b + c d */
export function sumOfProducts(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), f64x2.mul(c, d));
}

/** a b − c d, as in a component of a cross product. */
export function crossed(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.sub(f64x2.mul(a, b), f64x2.mul(c, d));
}

export function dot(ax: v128, ay: v128, az: v128, bx: v128, by: v128, bz: v128): v128 {
  return f64x2.add(f64x2.add(f64x2.mul(ax, bx), f64x2.mul(ay, by)), f64x2.mul(az, bz));
}

// AssemblyScript: what every kernel needs to read arrays and to find its share of a loop.

export function f64At(array: usize, index: i32): f64 {
  return load<f64>(array + (usize(index) << 3));
}

export function setF64(array: usize, index: i32, value: f64): void {
  store<f64>(array + (usize(index) << 3), value);
}

export function addF64(array: usize, index: i32, value: f64): void {
  setF64(array, index, f64At(array, index) + value);
}

export function f32At(array: usize, index: i32): f32 {
  return load<f32>(array + (usize(index) << 2));
}

export function setF32(array: usize, index: i32, value: f32): void {
  store<f32>(array + (usize(index) << 2), value);
}

/** Of an array in double precision or in single. */
export function realAt(array: usize, index: i32, double: bool): f64 {
  return double ? f64At(array, index) : f64(f32At(array, index));
}

export function setReal(array: usize, index: i32, value: f64, double: bool): void {
  if (double) setF64(array, index, value);
  else setF32(array, index, f32(value));
}

export function i32At(array: usize, index: i32): i32 {
  return load<i32>(array + (usize(index) << 2));
}

export function setI32(array: usize, index: i32, value: i32): void {
  store<i32>(array + (usize(index) << 2), value);
}

/** Part p of `parts` takes the items from shareStart(p) up to shareStart(p + 1). */
export function shareStart(part: i32, parts: i32, count: i32): i32 {
  return i32((i64(count) * part) / parts);
}

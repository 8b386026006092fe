// AssemblyScript: the arrays that the kernels share. A node's x and y fill one SIMD value; links go two at a time.
import { i32At } from "../../../../../compute/src/memory.as";

// `strips` has four integers for each part.
export function firstNode(strips: usize, part: i32): i32 {
  return i32At(strips, 4 * part);
}

export function endNode(strips: usize, part: i32): i32 {
  return i32At(strips, 4 * part + 1);
}

export function firstLink(strips: usize, part: i32): i32 {
  return i32At(strips, 4 * part + 2);
}

export function endLink(strips: usize, part: i32): i32 {
  return i32At(strips, 4 * part + 3);
}

export function nodeAt(vector: usize, node: i32): v128 {
  return v128.load(vector + (usize(node) << 4));
}

export function setNode(vector: usize, node: i32, value: v128): void {
  v128.store(vector + (usize(node) << 4), value);
}

function addToNode(vector: usize, node: i32, value: v128): void {
  const address = vector + (usize(node) << 4);
  v128.store(address, f64x2.add(v128.load(address), value));
}

export function clearNodes(vector: usize, strips: usize, part: i32): void {
  const end = endNode(strips, part);
  for (let node = firstNode(strips, part); node < end; node++) setNode(vector, node, f64x2.splat(0));
}

/** The values of a link and of the next. */
export function pairAt(array: usize, link: i32): v128 {
  return v128.load(array + (usize(link) << 3));
}

/** From a link's first end to its second. */
export function difference(vector: usize, ends: usize, link: i32): v128 {
  const address = ends + (usize(link) << 3);
  return f64x2.sub(nodeAt(vector, load<i32>(address, 4)), nodeAt(vector, load<i32>(address)));
}

/** With `seconds`, transposes: two (x, y) become (x, x) and (y, y), and back. */
export function firsts(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

export function seconds(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

/** Adds (x, y) of two links to their first ends, and `sign` times that to their second ends. */
export function spread(vector: usize, targets: usize, link: i32, x: v128, y: v128, sign: f64): void {
  const address = targets + (usize(link) << 3);
  const one = firsts(x, y);
  const two = seconds(x, y);
  addToNode(vector, load<i32>(address), one);
  addToNode(vector, load<i32>(address, 4), sign > 0 ? one : f64x2.neg(one));
  addToNode(vector, load<i32>(address, 8), two);
  addToNode(vector, load<i32>(address, 12), sign > 0 ? two : f64x2.neg(two));
}

// AssemblyScript: arithmetic on vectors with an x and a y for each node. A part touches only the nodes that it owns.
import { endNode, firstNode, nodeAt, setNode } from "./strips.as";

function total(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** out = s a + t b. */
export function combine(part: i32, _parts: i32, strips: usize, out: usize, s: f64, a: usize, t: f64, b: usize): void {
  const end = endNode(strips, part);
  const timesA = f64x2.splat(s);
  const timesB = f64x2.splat(t);
  for (let node = firstNode(strips, part); node < end; node++) {
    setNode(out, node, f64x2.add(f64x2.mul(timesA, nodeAt(a, node)), f64x2.mul(timesB, nodeAt(b, node))));
  }
}

export function dot(part: i32, _parts: i32, strips: usize, a: usize, b: usize): f64 {
  const end = endNode(strips, part);
  let sum = f64x2.splat(0);
  for (let node = firstNode(strips, part); node < end; node++) {
    sum = f64x2.add(sum, f64x2.mul(nodeAt(a, node), nodeAt(b, node)));
  }
  return total(sum);
}

/** The largest absolute component. */
export function largest(part: i32, _parts: i32, strips: usize, a: usize): f64 {
  const end = endNode(strips, part);
  let most = f64x2.splat(0);
  for (let node = firstNode(strips, part); node < end; node++) most = f64x2.pmax(most, f64x2.abs(nodeAt(a, node)));
  return Math.max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1));
}

/** out = a / (diagonal + offset), by components. Returns a · out. */
export function divide(part: i32, _parts: i32, strips: usize, out: usize, a: usize, diagonal: usize, offset: f64): f64 {
  const end = endNode(strips, part);
  let sum = f64x2.splat(0);
  for (let node = firstNode(strips, part); node < end; node++) {
    const value = nodeAt(a, node);
    const quotient = f64x2.div(value, f64x2.add(nodeAt(diagonal, node), f64x2.splat(offset)));
    setNode(out, node, quotient);
    sum = f64x2.add(sum, f64x2.mul(value, quotient));
  }
  return total(sum);
}

/** out = a / √(r + regulariser), by components, after r ← memory r + (1 − memory) a². */
export function normalize(
  part: i32,
  _parts: i32,
  strips: usize,
  out: usize,
  a: usize,
  meanSquare: usize,
  memory: f64,
  regulariser: f64,
): void {
  const end = endNode(strips, part);
  for (let node = firstNode(strips, part); node < end; node++) {
    const value = nodeAt(a, node);
    const kept = f64x2.mul(f64x2.splat(memory), nodeAt(meanSquare, node));
    const mean = f64x2.add(kept, f64x2.mul(f64x2.splat(1 - memory), f64x2.mul(value, value)));
    setNode(meanSquare, node, mean);
    setNode(out, node, f64x2.div(value, f64x2.sqrt(f64x2.add(mean, f64x2.splat(regulariser)))));
  }
}

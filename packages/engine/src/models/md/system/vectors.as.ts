// AssemblyScript: vectors and quaternions in memory, by their address.
import { f64At, setF64 } from "../../../../../compute/src/memory.as";

export function vectorOf(array: usize, index: i32): usize {
  return array + usize(index) * 24;
}

export function quaternionOf(array: usize, index: i32): usize {
  return array + (usize(index) << 5);
}

export function xOf(vector: usize): f64 {
  return load<f64>(vector);
}

export function yOf(vector: usize): f64 {
  return load<f64>(vector, 8);
}

export function zOf(vector: usize): f64 {
  return load<f64>(vector, 16);
}

export function setVector(vector: usize, x: f64, y: f64, z: f64): void {
  store<f64>(vector, x);
  store<f64>(vector, y, 8);
  store<f64>(vector, z, 16);
}

export function addToVector(vector: usize, x: f64, y: f64, z: f64): void {
  setVector(vector, xOf(vector) + x, yOf(vector) + y, zOf(vector) + z);
}

/** The `sense` in which a quaternion is applied: as it is, from the body frame to the lab, or the other way. */
export const FORWARD: f64 = 1;
export const BACKWARD: f64 = -1;

/** target ← keep · target + weight · (source, rotated by q). The two may be the same vector. */
export function blendRotated(target: usize, keep: f64, weight: f64, q: usize, sense: f64, source: usize): void {
  const w = sense * f64At(q, 0);
  const x = f64At(q, 1);
  const y = f64At(q, 2);
  const z = f64At(q, 3);
  const tx = 2 * (y * zOf(source) - z * yOf(source));
  const ty = 2 * (z * xOf(source) - x * zOf(source));
  const tz = 2 * (x * yOf(source) - y * xOf(source));
  setVector(
    target,
    keep * xOf(target) + weight * (xOf(source) + w * tx + y * tz - z * ty),
    keep * yOf(target) + weight * (yOf(source) + w * ty + z * tx - x * tz),
    keep * zOf(target) + weight * (zOf(source) + w * tz + x * ty - y * tx),
  );
}

/** target ← a b, or a b* for the backward sense. The target may be a. */
export function multiplyInto(target: usize, a: usize, b: usize, sense: f64): void {
  const aw = f64At(a, 0);
  const ax = f64At(a, 1);
  const ay = f64At(a, 2);
  const az = f64At(a, 3);
  const bw = f64At(b, 0);
  const bx = sense * f64At(b, 1);
  const by = sense * f64At(b, 2);
  const bz = sense * f64At(b, 3);
  setF64(target, 0, aw * bw - ax * bx - ay * by - az * bz);
  setF64(target, 1, aw * bx + ax * bw + ay * bz - az * by);
  setF64(target, 2, aw * by - ax * bz + ay * bw + az * bx);
  setF64(target, 3, aw * bz + ax * by - ay * bx + az * bw);
}

import { add, cross, scale, type Vec3 } from "./vector.ts";

/** (w, x, y, z), of unit length. An object's quaternion turns its body frame into the lab frame. */
export type Quaternion = readonly [number, number, number, number];

export const NO_ROTATION: Quaternion = [1, 0, 0, 0];

export function quaternionAt(flat: ArrayLike<number>, index: number): Quaternion {
  return [flat[4 * index], flat[4 * index + 1], flat[4 * index + 2], flat[4 * index + 3]];
}

/** The rotation b, then a. */
export function multiply(a: Quaternion, b: Quaternion): Quaternion {
  return [
    a[0] * b[0] - a[1] * b[1] - a[2] * b[2] - a[3] * b[3],
    a[0] * b[1] + a[1] * b[0] + a[2] * b[3] - a[3] * b[2],
    a[0] * b[2] - a[1] * b[3] + a[2] * b[0] + a[3] * b[1],
    a[0] * b[3] + a[1] * b[2] - a[2] * b[1] + a[3] * b[0],
  ];
}

export function conjugate([w, x, y, z]: Quaternion): Quaternion {
  return [w, -x, -y, -z];
}

export function normalizeQuaternion([w, x, y, z]: Quaternion): Quaternion {
  const length = Math.hypot(w, x, y, z);
  return [w / length, x / length, y / length, z / length];
}

/** v' = v + w t + u × t, with u the vector part of q and t = 2 u × v. */
export function rotate(q: Quaternion, v: Vec3): Vec3 {
  const u: Vec3 = [q[1], q[2], q[3]];
  const t = scale(cross(u, v), 2);
  return add(add(v, scale(t, q[0])), cross(u, t));
}

/** A right-handed turn by `angle` radians about a unit axis. */
export function fromAxisAngle(axis: Vec3, angle: number): Quaternion {
  return [Math.cos(angle / 2), ...scale(axis, Math.sin(angle / 2))];
}

/** Euler angles in radians, in the z-x-z convention of Goldstein and OpenMD. */
export function fromEulerAngles(phi: number, theta: number, psi: number): Quaternion {
  const z: Vec3 = [0, 0, 1];
  return multiply(multiply(fromAxisAngle(z, phi), fromAxisAngle([1, 0, 0], theta)), fromAxisAngle(z, psi));
}

/** The rotation that takes the unit vectors to the right-handed axes x, y, z (Shepperd's method). */
export function fromAxes(x: Vec3, y: Vec3, z: Vec3): Quaternion {
  const candidates: Quaternion[] = [
    [1 + x[0] + y[1] + z[2], y[2] - z[1], z[0] - x[2], x[1] - y[0]],
    [y[2] - z[1], 1 + x[0] - y[1] - z[2], y[0] + x[1], z[0] + x[2]],
    [z[0] - x[2], y[0] + x[1], 1 - x[0] + y[1] - z[2], z[1] + y[2]],
    [x[1] - y[0], z[0] + x[2], z[1] + y[2], 1 - x[0] - y[1] + z[2]],
  ];
  const diagonal = candidates.map((row, i) => row[i]);
  return normalizeQuaternion(candidates[diagonal.indexOf(Math.max(...diagonal))]);
}

// A rotation as a twist about z and then a swing about an axis in the turned x-y plane: R = Rz(twist) exp(swing).
import {
  add,
  conjugate,
  cross,
  fromAxisAngle,
  norm,
  normalize,
  type Quaternion,
  reciprocalVectors,
  rotate,
  scale,
  type Vec3,
  ZERO,
} from "@simpipe/core";

/** (swing about x, swing about y, twist), in radians. */
export function twistSwingOf(rotation: Quaternion): Vec3 {
  const [w, x, y, z] = rotation[0] < 0 ? rotation.map((value) => -value) : rotation;
  const across = Math.hypot(x, y);
  const along = Math.hypot(w, z);
  if (along === 0) return [Math.PI * x, Math.PI * y, 0];
  const factor = across && (2 * Math.atan2(across, along)) / (across * along);
  return [factor * (x * w + y * z), factor * (y * w - x * z), 2 * Math.atan2(z, w)];
}

/**
 * The body-frame torque of an energy with these `slopes` by the three angles. A unit rate of each angle gives an angular
 * velocity ωₖ, and the torque is the vector with τ · ωₖ = −slopeₖ.
 */
export function twistSwingTorque([swingX, swingY]: Vec3, slopes: Vec3): Vec3 {
  const swing: Vec3 = [swingX, swingY, 0];
  const angle = norm(swing);
  const axis = normalize(swing);
  // The right Jacobian of the exponential map.
  const [first, second] = angle < 1e-8 ? [0, 0] : [(Math.cos(angle) - 1) / angle, 1 - Math.sin(angle) / angle];
  const swinging = (rate: Vec3): Vec3 =>
    add(rate, add(scale(cross(axis, rate), first), scale(cross(axis, cross(axis, rate)), second)));
  const twisting = rotate(conjugate(fromAxisAngle(axis, angle)), [0, 0, 1]);
  const duals = reciprocalVectors([...swinging([1, 0, 0]), ...swinging([0, 1, 0]), ...twisting]);
  return duals.reduce((torque, dual, k) => add(torque, scale(dual, -slopes[k])), ZERO);
}

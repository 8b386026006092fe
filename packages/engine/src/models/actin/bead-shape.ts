// The bead's surface, in its own frame.
import type { Random, Vec3 } from "@simpipe/core";
import type { BeadShape } from "@simpipe/io";

/** Nodes are born on, and ejected to, a surface this much larger than the bead. */
const CLEARANCE = 1.0001;

export function surfaceArea({ radius, halfLength, stretch }: BeadShape): number {
  if (stretch === 1) return 4 * Math.PI * radius * (radius + halfLength);
  const eccentricity = Math.sqrt(1 - Math.min(stretch, 1 / stretch) ** 2);
  const polar = stretch > 1 ? stretch * Math.asin(eccentricity) : stretch ** 2 * Math.atanh(eccentricity);
  return 2 * Math.PI * radius ** 2 * (1 + polar / eccentricity);
}

/** Uniform by area. */
export function randomSurfacePoint({ radius, halfLength, stretch }: BeadShape, random: Random): Vec3 {
  const outer = CLEARANCE * radius;
  if (random.uniform() * (radius + halfLength) < halfLength) {
    const azimuth = 2 * Math.PI * random.uniform();
    return [outer * Math.cos(azimuth), outer * Math.sin(azimuth), (2 * random.uniform() - 1) * halfLength];
  }
  for (;;) {
    const [x, y, z] = random.direction();
    // Stretching a sphere by e along z enlarges its area at height z by √(e²(1 − z²) + z²).
    const enlargement = Math.sqrt(stretch ** 2 * (1 - z * z) + z * z);
    if (random.uniform() * Math.max(1, stretch) > enlargement) continue;
    return [outer * x, outer * y, outer * stretch * z + Math.sign(z) * halfLength];
  }
}

/**
 * The nearest point of a spheroid with semi-axes a, a, c is (a² x/(a² + t), a² y/(a² + t), c² z/(c² + t)), where
 * F(t) = (aρ/(a² + t))² + (cz/(c² + t))² = 1. F is convex, so Newton's method converges from above `least`.
 */
function projectOnSpheroid(a: number, c: number, point: Float64Array): void {
  // On the axis or in the equator's plane the nearest point may not be unique, so step off them.
  if (Math.abs(point[0]) < 1e-9 * a) point[0] = 1e-9 * a;
  if (Math.abs(point[2]) < 1e-9 * c) point[2] = 1e-9 * c;
  const across = a * Math.sqrt(point[0] * point[0] + point[1] * point[1]);
  const along = c * Math.abs(point[2]);
  const least = Math.max(across - a * a, along - c * c);
  let t = Math.max(0, least);
  for (let round = 0; round < 100; round++) {
    const u = across / (a * a + t);
    const v = along / (c * c + t);
    const excess = u * u + v * v - 1;
    if (Math.abs(excess) < 1e-10) break;
    t = Math.max(least, t + excess / (2 * ((u * u) / (a * a + t) + (v * v) / (c * c + t))));
  }
  point[0] *= (a * a) / (a * a + t);
  point[1] *= (a * a) / (a * a + t);
  point[2] *= (c * c) / (c * c + t);
}

/** Moves `point` along the normal onto the surface. */
export function projectOnSurface({ radius, halfLength, stretch }: BeadShape, point: Float64Array): void {
  const outer = CLEARANCE * radius;
  if (stretch !== 1) {
    projectOnSpheroid(outer, outer * stretch, point);
    return;
  }
  const onAxis = Math.max(-halfLength, Math.min(point[2], halfLength));
  const beyond = point[2] - onAxis;
  const distance = Math.sqrt(point[0] * point[0] + point[1] * point[1] + beyond * beyond);
  const factor = distance > 0 ? outer / distance : 0;
  point[0] = distance > 0 ? point[0] * factor : outer;
  point[1] *= factor;
  point[2] = onAxis + beyond * factor;
}

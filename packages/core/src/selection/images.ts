// Separations in a box that repeats along some of its axes, or none.
import { type Box, latticeVectors, minimumImageOf, type VectorEditor } from "../box.ts";
import { type Frame, type Header, periodicAxes } from "../frame.ts";
import { dot, norm, normalize, scale, subtract, UNIT_VECTORS, type Vec3 } from "../vector.ts";

/** So wide that nothing is ever wrapped across it. */
const ENDLESS = 1e30;

function perpendicularPart(vector: Vec3, orthonormal: readonly Vec3[]): Vec3 {
  return orthonormal.reduce((rest, axis) => subtract(rest, scale(axis, dot(rest, axis))), vector);
}

/**
 * A box that repeats along all three axes and stands for the frame's. Each open axis becomes a vector at right angles
 * to the others, of the length that `width` gives for its direction.
 */
export function closedBox(header: Header, frame: Frame, width: (direction: Vec3) => number = () => ENDLESS): Box {
  const periodic = periodicAxes(header, frame);
  if (frame.box && !periodic.includes(false)) return frame.box;
  const vectors = frame.box ? latticeVectors(frame.box) : UNIT_VECTORS;
  const basis: Vec3[] = [];
  for (const vector of vectors.filter((_, k) => periodic[k])) basis.push(normalize(perpendicularPart(vector, basis)));
  return vectors.flatMap((vector, k) => {
    if (periodic[k]) return vector;
    const candidates = [UNIT_VECTORS[k], ...UNIT_VECTORS].map((each) => perpendicularPart(each, basis));
    const direction = normalize(candidates.find((each) => norm(each) > 0.5) as Vec3);
    basis.push(direction);
    return scale(direction, width(direction));
  });
}

/** Like `closedBox`, but only so wide that no two `positions` come within `reach` across an open axis. */
export function enclosingBox(header: Header, frame: Frame, positions: ArrayLike<number>[], reach: number): Box {
  return closedBox(header, frame, ([x, y, z]) => {
    let least = Infinity;
    let most = -Infinity;
    for (const flat of positions) {
      for (let i = 0; i < flat.length; i += 3) {
        const along = x * flat[i] + y * flat[i + 1] + z * flat[i + 2];
        least = Math.min(least, along);
        most = Math.max(most, along);
      }
    }
    return Math.max(0, most - least) + 2.5 * reach || 1;
  });
}

/** Takes a separation to its shortest image along the axes that repeat. */
export function nearestImageOf(header: Header, frame: Frame): VectorEditor {
  return minimumImageOf(closedBox(header, frame));
}

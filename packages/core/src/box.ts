import { cross, dot, norm, scale, type Vec3, vectorAt } from "./vector.ts";

/** The lattice vectors a, b and c, one after another. */
export type Box = readonly number[];

export function orthogonalBox(x: number, y: number, z: number): Box {
  return [x, 0, 0, 0, y, 0, 0, 0, z];
}

export function latticeVectors(box: Box): [Vec3, Vec3, Vec3] {
  return [vectorAt(box, 0), vectorAt(box, 1), vectorAt(box, 2)];
}

export function isOrthogonal(box: Box): boolean {
  return box.every((value, i) => i % 4 === 0 || value === 0);
}

export function boxVolume(box: Box): number {
  const [a, b, c] = latticeVectors(box);
  return Math.abs(dot(a, cross(b, c)));
}

/** a*, b* and c*: the fractional coordinates of r are (a*·r, b*·r, c*·r). */
export function reciprocalVectors(box: Box): [Vec3, Vec3, Vec3] {
  const [a, b, c] = latticeVectors(box);
  const inverse = 1 / dot(a, cross(b, c));
  return [scale(cross(b, c), inverse), scale(cross(c, a), inverse), scale(cross(a, b), inverse)];
}

/** The distances between opposite faces. A sphere of half the smallest holds no point twice. */
export function boxWidths(box: Box): Vec3 {
  const [a, b, c] = reciprocalVectors(box);
  return [1 / norm(a), 1 / norm(b), 1 / norm(c)];
}

/** Changes the three numbers of `flat` that start at `offset`. */
export type VectorEditor = (flat: Float64Array | number[], offset?: number) => void;

/**
 * Wraps a vector into the box centred on the origin. For a separation this is the minimum image whenever that is
 * shorter than half the smallest width, and always in an orthogonal box.
 */
export function wrapperOf(box: Box): VectorEditor {
  const [first, second, third] = reciprocalVectors(box);
  const r = [...first, ...second, ...third];
  return (flat, offset = 0) => {
    const x = flat[offset];
    const y = flat[offset + 1];
    const z = flat[offset + 2];
    const a = Math.floor(r[0] * x + r[1] * y + r[2] * z + 0.5);
    const b = Math.floor(r[3] * x + r[4] * y + r[5] * z + 0.5);
    const c = Math.floor(r[6] * x + r[7] * y + r[8] * z + 0.5);
    flat[offset] = x - a * box[0] - b * box[3] - c * box[6];
    flat[offset + 1] = y - a * box[1] - b * box[4] - c * box[7];
    flat[offset + 2] = z - a * box[2] - b * box[5] - c * box[8];
  };
}

/** Replaces a separation by its shortest periodic image, however long it is and however skewed the box. */
export function minimumImageOf(box: Box): VectorEditor {
  const wrap = wrapperOf(box);
  if (isOrthogonal(box)) return wrap;
  const widths = boxWidths(box);
  const safeSquared = (Math.min(...widths) / 2) ** 2;
  return (flat, offset = 0) => {
    wrap(flat, offset);
    const x = flat[offset];
    const y = flat[offset + 1];
    const z = flat[offset + 2];
    let least = x * x + y * y + z * z;
    if (least <= safeSquared) return;
    // An image n cells away along an axis is at least (|n| − ½) widths long.
    const [na, nb, nc] = widths.map((width) => Math.floor(Math.sqrt(least) / width + 0.5));
    for (let a = -na; a <= na; a++) {
      for (let b = -nb; b <= nb; b++) {
        for (let c = -nc; c <= nc; c++) {
          const ix = x + a * box[0] + b * box[3] + c * box[6];
          const iy = y + a * box[1] + b * box[4] + c * box[7];
          const iz = z + a * box[2] + b * box[5] + c * box[8];
          if (ix * ix + iy * iy + iz * iz >= least) continue;
          least = ix * ix + iy * iy + iz * iz;
          flat[offset] = ix;
          flat[offset + 1] = iy;
          flat[offset + 2] = iz;
        }
      }
    }
  };
}

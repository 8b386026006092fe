// Unbroken paths through a periodic box that may change (Bullerjahn and others, 2023).
import { unwrapping } from "@simpipe/analysis";
import {
  type Box,
  boxOrigin,
  type Column,
  closedBox,
  type Frame,
  type Header,
  isSameColumn,
  nearestImageOf,
  objectCount,
  periodicAxes,
  reciprocalVectors,
  requireColumn,
} from "@simpipe/core";

/** Takes each frame in turn, and gives it with unbroken paths. */
type Follow = (frame: Frame) => Frame;

/** Where an object's numbers lie: its last wrapped position, how many boxes away it was, and where its path ended. */
const Kept = { wrapped: 0, images: 3, path: 6, size: 9 } as const;

/** What is kept of each object that has been seen, by its id. A new object's numbers are NaN. */
class Memory {
  values = new Float64Array(0);
  private readonly offsetOfId = new Map<number, number>();
  private offsets = new Int32Array(0);
  private ids: Column | undefined;

  /** For each row of the frame, where its numbers start in `values`. */
  offsetsFor(frame: Frame): Int32Array {
    const { id } = frame.columns;
    if (this.offsets.length === objectCount(frame) && isSameColumn(id, this.ids)) return this.offsets;
    this.ids = id;
    this.offsets = Int32Array.from({ length: objectCount(frame) }, (_, row) => {
      const key = id ? id[row] : row;
      const offset = this.offsetOfId.get(key) ?? Kept.size * this.offsetOfId.size;
      this.offsetOfId.set(key, offset);
      return offset;
    });
    const needed = Kept.size * this.offsetOfId.size;
    if (needed > this.values.length) {
      const larger = new Float64Array(Math.max(needed, 2 * this.values.length)).fill(Number.NaN);
      larger.set(this.values);
      this.values = larger;
    }
    return this.offsets;
  }
}

/** One component of n·(a, b, c), where n is three numbers from `at` on. */
function latticeShift(box: Box, n: Float64Array, at: number, axis: number): number {
  return n[at] * box[axis] + n[at + 1] * box[3 + axis] + n[at + 2] * box[6 + axis];
}

function withPositions(frame: Frame, position: Float64Array): Frame {
  return { ...frame, columns: { ...frame.columns, position } };
}

/** From u = w + n·B, with the box B and the wrapped position w: each step is u′ − n·B′ − w. */
function toroidalFromLattice(header: Header): Follow {
  const memory = new Memory();
  return (frame) => {
    const stored = requireColumn(frame, "position");
    const box = closedBox(header, frame);
    const normals = reciprocalVectors(box);
    const periodic = periodicAxes(header, frame);
    const origin = boxOrigin(frame);
    const offsets = memory.offsetsFor(frame);
    const { values } = memory;
    const path = stored.slice();
    offsets.forEach((at, row) => {
      const isKnown = !Number.isNaN(values[at]);
      for (let axis = 0; isKnown && axis < 3; axis++) {
        const inOldImage = stored[3 * row + axis] - latticeShift(box, values, at + Kept.images, axis);
        path[3 * row + axis] = values[at + Kept.path + axis] + (inOldImage - values[at + Kept.wrapped + axis]);
      }
      for (let k = 0; k < 3; k++) {
        let fraction = 0;
        for (let axis = 0; axis < 3; axis++) fraction += normals[k][axis] * (stored[3 * row + axis] - origin[axis]);
        values[at + Kept.images + k] = periodic[k] ? Math.floor(fraction) : 0;
      }
      for (let axis = 0; axis < 3; axis++) {
        values[at + Kept.wrapped + axis] = stored[3 * row + axis] - latticeShift(box, values, at + Kept.images, axis);
        values[at + Kept.path + axis] = path[3 * row + axis];
      }
    });
    return withPositions(frame, path);
  };
}

/** Counts the faces n that each object crosses, and gives w + n·B in the present box. */
function latticeFromWrapped(header: Header): Follow {
  const memory = new Memory();
  const step = new Float64Array(3);
  return (frame) => {
    const stored = requireColumn(frame, "position");
    const box = closedBox(header, frame);
    const normals = reciprocalVectors(box);
    const shorten = nearestImageOf(header, frame);
    const offsets = memory.offsetsFor(frame);
    const { values } = memory;
    const path = stored.slice();
    offsets.forEach((at, row) => {
      const position = stored.subarray(3 * row, 3 * row + 3);
      if (Number.isNaN(values[at])) values.set([...position, 0, 0, 0], at);
      for (let axis = 0; axis < 3; axis++) step[axis] = position[axis] - values[at + Kept.wrapped + axis];
      shorten(step, 0);
      for (let k = 0; k < 3; k++) {
        let crossed = 0;
        for (let axis = 0; axis < 3; axis++) {
          crossed += normals[k][axis] * (values[at + Kept.wrapped + axis] + step[axis] - position[axis]);
        }
        values[at + Kept.images + k] += Math.round(crossed);
      }
      values.set(position, at + Kept.wrapped);
      for (let axis = 0; axis < 3; axis++) path[3 * row + axis] += latticeShift(box, values, at + Kept.images, axis);
    });
    return withPositions(frame, path);
  };
}

/** Leaves frames as they are for as long as the box stays the same. */
function onceBoxChanges(follow: Follow): Follow {
  let previous: Frame | undefined;
  let hasChanged = false;
  return (frame) => {
    if (hasChanged) return follow(frame);
    const before = previous ?? frame;
    previous = frame;
    if (!before.box || !frame.box || frame.box.every((value, k) => value === before.box?.[k])) return frame;
    hasChanged = true;
    follow(before);
    return follow(frame);
  };
}

export function unbrokenPaths(header: Header, scheme: "toroidal" | "lattice" = "toroidal"): Follow {
  if (scheme === "lattice") return header.wrapped ? latticeFromWrapped(header) : (frame) => frame;
  return header.wrapped ? unwrapping(header).apply : onceBoxChanges(toroidalFromLattice(header));
}

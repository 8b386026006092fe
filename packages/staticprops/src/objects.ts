// What analyses ask about the selected objects.
import {
  bodyDipoleOf,
  norm,
  normalize,
  orientationOf,
  quote,
  RunError,
  rotate,
  type StuntDoubleKind,
  type StuntDoubles,
  type Vec3,
} from "@simpipe/core";
import { nearestImage } from "./domain.ts";
import type { Snapshot } from "./snapshot.ts";

export const BODY_Z: Vec3 = [0, 0, 1];
/** In Debye. Less is what rounding leaves of a symmetric body's charges. */
const LEAST_DIPOLE = 1e-4;

export function kindOf(all: StuntDoubles, index: number): StuntDoubleKind {
  return all.kinds[all.kind[index]];
}

/** For each StuntDouble of `indices`, the lab direction of the vector that `inBody` gives for its kind. */
export function labDirections(
  { all, frame }: Snapshot,
  indices: Int32Array,
  inBody: (kind: StuntDoubleKind) => Vec3,
): Float64Array {
  const vectors = all.kinds.map(inBody);
  const directions = new Float64Array(3 * indices.length);
  indices.forEach((index, n) => {
    const { name, directional, member } = kindOf(all, index);
    if (!directional && !member) {
      const problem = `${quote(name)} is a point, which has no orientation`;
      throw new RunError(problem, "Select directional atoms or rigid bodies.");
    }
    directions.set(rotate(orientationOf(all, frame, index), vectors[all.kind[index]]), 3 * n);
  });
  return directions;
}

/** An object's axis is its dipole if it has one, and otherwise its body z. */
export function axesOf(snapshot: Snapshot, indices: Int32Array): Float64Array {
  return labDirections(snapshot, indices, (kind) => {
    const dipole = bodyDipoleOf(snapshot.all, kind);
    return norm(dipole) > LEAST_DIPOLE ? normalize(dipole) : BODY_Z;
  });
}

/** The shortest vectors from each of `from` to its partner in `to`, in order. `flags` names the two selections. */
export function joiningVectors(snapshot: Snapshot, from: Int32Array, to: Int32Array, flags: string): Float64Array {
  if (from.length !== to.length) {
    throw new RunError(
      `${flags} hold ${from.length} and ${to.length} objects at time ${snapshot.frame.time}`,
      "They are paired in order, so select equally many.",
    );
  }
  const starts = snapshot.positions(from);
  const vectors = snapshot.positions(to).map((end, k) => end - starts[k]);
  const shorten = nearestImage(snapshot);
  for (let at = 0; at < vectors.length; at += 3) shorten(vectors, at);
  return vectors;
}

export function indicesWhere(all: StuntDoubles, test: (index: number) => boolean): Int32Array {
  return all.kind.map((_, index) => index).filter(test);
}

/** 1 at each of `indices`, among `count` zeros. */
export function maskOf(count: number, indices: Int32Array): Uint8Array {
  const mask = new Uint8Array(count);
  for (const index of indices) mask[index] = 1;
  return mask;
}

/** The selected atoms, and the members of the selected rigid bodies, each once. */
export function atomsOf(all: StuntDoubles, indices: Int32Array): Int32Array {
  const isAtom = (index: number): boolean => kindOf(all, index).atomType >= 0;
  const selected = maskOf(all.count, indices);
  const bodies = maskOf(
    all.count,
    indices.filter((index) => !isAtom(index)).map((index) => all.object[index]),
  );
  return indicesWhere(all, (index) => isAtom(index) && (selected[index] === 1 || bodies[all.object[index]] === 1));
}

/** A property of each of `indices`: from the frame, where it has a column of that name, and else from the topology. */
export function propertyOf({ all, frame }: Snapshot, indices: Int32Array, name: "mass" | "charge"): Float64Array {
  const column = all.topology.components.length === 0 ? frame.columns[name] : undefined;
  return Float64Array.from(indices, (index) => (column ? column[index] : kindOf(all, index)[name]));
}

// What analyses ask about the selected objects.
import {
  bodyAxisOf,
  kindOf,
  orientationOf,
  quote,
  RunError,
  rotate,
  type StuntDoubleKind,
  type Vec3,
} from "@simpipe/core";
import { nearestImage } from "./domain.ts";
import type { Snapshot } from "./snapshot.ts";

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

/** The lab direction of each one's dipole, or else of its body z. */
export function axesOf(snapshot: Snapshot, indices: Int32Array): Float64Array {
  return labDirections(snapshot, indices, (kind) => bodyAxisOf(snapshot.all, kind));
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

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
  vectorAt,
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

/** One value for each vector of an array that has three numbers for each. */
export function mapVectors(vectors: Float64Array, valueOfVector: (vector: Vec3, n: number) => number): Float64Array {
  return new Float64Array(vectors.length / 3).map((_, n) => valueOfVector(vectorAt(vectors, n), n));
}

/** The same frame with its objects elsewhere, such as at the centres of their molecules. */
export function relocated({ header, frame, index, all, select }: Snapshot, positions: Snapshot["positions"]): Snapshot {
  return { header, frame, index, all, select, positions };
}

/** For each of `indices`, the object `offset` places after it. */
export function offsetObjects({ all }: Snapshot, indices: Int32Array, offset: number, flag: string): Int32Array {
  const hasMolecules = all.kinds.some(({ template }) => template && template.atoms.length > 1);
  return indices.map((index) => {
    const other = index + offset;
    if (other >= 0 && other < all.count && (!hasMolecules || all.molecule[other] === all.molecule[index])) return other;
    const problem = `${flag} ${offset} leads from ${quote(kindOf(all, index).name)} out of its molecule`;
    throw new RunError(problem, "Count places within the molecule, in which atoms come before rigid bodies.");
  });
}

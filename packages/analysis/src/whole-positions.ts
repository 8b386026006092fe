// Positions in which no face of the box cuts a molecule.
import { bondedMolecules, type Header, holdingBonds, stuntDoublesOf, warn } from "@simpipe/core";
import type { Snapshot } from "./snapshot.ts";
import { wholePositionFinder } from "./transforms/whole.ts";

const finders = new WeakMap<Header, ReturnType<typeof wholePositionFinder>>();

/** Positions that were never wrapped are left as they are. */
export function wholePositions(snapshot: Snapshot, indices: Int32Array): Float64Array {
  const { header, frame } = snapshot;
  if (!header.wrapped) return snapshot.positions(indices);
  const find = finders.get(header) ?? wholePositionFinder(header);
  finders.set(header, find);
  return find(frame, indices);
}

/** Mending cannot tell which images of separate molecules belong together. */
export function warnIfScattered(flag: string, { header, frame }: Snapshot, indices: Int32Array): void {
  if (!header.wrapped) return;
  const all = stuntDoublesOf(header.topology, frame);
  const molecule = bondedMolecules(all, holdingBonds(all, frame));
  if (indices.every((index) => molecule[index] === molecule[indices[0]])) return;
  warn(
    `${flag}: the positions are wrapped and the selection is not one molecule, so it jumps when a part crosses a face. ` +
      "Give the bonds with --topology, or pipe it through simpipe transform --center or --unwrap.",
  );
}

// Comparing the same objects in each frame with a reference structure.

import { InputError, isSameColumn, option, pickRows, RunError, sizeOfUnit, sum, type ValuesOf } from "@simpipe/core";
import { noteInput, openTrajectory } from "@simpipe/io";
import { centred } from "./centre.ts";
import { common } from "./common-options.ts";
import { weightsOf, withoutDoubles } from "./masses.ts";
import type { Snapshot } from "./snapshot.ts";
import { Snapshots } from "./snapshots.ts";
import { warnIfScattered, wholePositions } from "./whole-positions.ts";

export const superpositionOptions = {
  sele1: common.sele1,
  reference: option.text("Compare with the first frame of this file [default: the first frame that is used]"),
  nofit: option.switch("Compare the positions as they are"),
  "mass-weighted": option.switch("Weigh each object by its mass, in the fit too"),
};

const NO_IDS = new Float64Array(0);

/** Which objects these are, for comparing frames. Where there are no ids, the indices say it all. */
function identitiesOf({ all, frame }: Snapshot, indices: Int32Array): Float64Array {
  const id = all.topology.components.length === 0 ? frame.columns.id : undefined;
  return id ? new Float64Array(pickRows(id, indices)) : NO_IDS;
}

async function referencePositions(
  path: string,
  selection: string,
  first: Snapshot,
  count: number,
): Promise<Float64Array> {
  noteInput(path);
  const { header, frames } = await openTrajectory([path]);
  for await (const frame of frames) {
    const snapshot = new Snapshots(header).of(frame, 0);
    const indices = withoutDoubles(snapshot.all, snapshot.select(selection));
    if (indices.length !== count) {
      const problem = `--sele1 selects ${indices.length} objects here, but ${count} in the trajectory`;
      throw new InputError({ file: path }, problem, "Select the same atoms in both, in the same order.");
    }
    const [theirs, ours] = [header, first.header].map(({ units }) => units.length ?? "an unknown unit");
    const factor = theirs === ours ? 1 : sizeOfUnit(theirs) / sizeOfUnit(ours);
    if (!Number.isNaN(factor)) return wholePositions(snapshot, indices).map((value) => factor * value);
    throw new InputError(
      { file: path },
      `it is in ${theirs}, and the trajectory in ${ours}`,
      "Use a reference in the same unit, or give --units.",
    );
  }
  throw new InputError({ file: path }, "it has no frame to compare with", "Name a structure or a trajectory.");
}

/** Adds the objects that `first` selects, their weights, and their `target` positions, which are centred for a fit. */
export async function settleSuperposition(
  options: ValuesOf<typeof superpositionOptions>,
  first: Snapshot,
  asker: string,
) {
  const { sele1, reference, nofit } = options;
  const indices = withoutDoubles(first.all, first.select(sele1));
  const weights = options["mass-weighted"] ? weightsOf(first, indices) : new Float64Array(indices.length).fill(1);
  if (!(sum(weights) > 0)) throw new RunError(`${asker} has nothing to compare in the first frame`, "Check --sele1.");
  warnIfScattered(asker, first, indices);
  const positions =
    reference === undefined
      ? wholePositions(first, indices)
      : await referencePositions(reference, sele1, first, indices.length);
  return {
    ...options,
    indices,
    identities: identitiesOf(first, indices),
    weights,
    target: nofit ? positions : centred(positions, weights),
  };
}

/** This frame's positions of the settled objects. */
export function comparedPositions(
  snapshot: Snapshot,
  { indices, identities }: { indices: Int32Array; identities: Float64Array },
  asker: string,
): Float64Array {
  if (indices[indices.length - 1] < snapshot.all.count && isSameColumn(identitiesOf(snapshot, indices), identities)) {
    return wholePositions(snapshot, indices);
  }
  const problem = `the objects that ${asker} compares have changed at time ${snapshot.frame.time}`;
  throw new RunError(problem, "Select objects that every frame has, in the same order.");
}

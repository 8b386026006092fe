import {
  compileSelection,
  type Frame,
  filterIndices,
  type Header,
  kindOf,
  objectCount,
  type Place,
  positionsOf,
  requireColumn,
  type Selection,
  type StuntDoubles,
  stuntDoublesOf,
  topologyAt,
  withJoinedResidues,
} from "@simpipe/core";
import { quantityOfAny } from "./quantities/choice.ts";
import type { Snapshot } from "./snapshot.ts";

/** A selection that may compare any quantity, as in `q6@3.4 > 0.5` or `velocity.z > 0`. */
export function compileWithQuantities(text: string, header: Header, place: Place): Selection {
  return compileSelection(text, header, place, (name, frame) => {
    const quantity = quantityOfAny(frame, name);
    if (!quantity) return undefined;
    const snapshot = new Snapshots(header).of(frame, 0);
    const { all } = snapshot;
    const values = new Float64Array(all.count);
    // A rigid body and its members are no neighbours of each other.
    for (const isMember of [false, true]) {
      const some = filterIndices(all.count, (index) => (kindOf(all, index).member !== undefined) === isMember);
      quantity.measure(snapshot, some).forEach((value, n) => {
        values[some[n]] = value;
      });
    }
    return values;
  });
}

/** Makes the snapshots of one trajectory, and keeps its compiled selections. */
export class Snapshots {
  readonly header: Header;
  private readonly selections = new Map<string, Selection>();

  constructor(header: Header) {
    this.header = header;
  }

  /** `flag` names the selection in messages. */
  compile(text: string, flag = "selection"): Selection {
    const selection = this.selections.get(text) ?? compileWithQuantities(text, this.header, { file: flag });
    this.selections.set(text, selection);
    return selection;
  }

  of(frame: Frame, index: number): Snapshot {
    return new LazySnapshot(this, frame, index);
  }
}

/** A class, because a getter in an object literal goes to V8's old generation and would keep every frame alive with it. */
class LazySnapshot implements Snapshot {
  readonly header: Header;
  readonly frame: Frame;
  readonly index: number;
  private readonly owner: Snapshots;
  private readonly selected = new Map<string, Int32Array>();
  private objects: StuntDoubles | undefined;

  constructor(owner: Snapshots, frame: Frame, index: number) {
    this.owner = owner;
    const { header } = owner;
    this.header = frame.atomTypes ? { ...header, topology: topologyAt(header.topology, frame) } : header;
    this.frame = frame;
    this.index = index;
  }

  get all(): StuntDoubles {
    this.objects ??= withJoinedResidues(stuntDoublesOf(this.header.topology, this.frame), this.frame);
    return this.objects;
  }

  readonly select = (text: string): Int32Array => {
    const indices = this.selected.get(text) ?? this.owner.compile(text).select(this.frame);
    this.selected.set(text, indices);
    return indices;
  };

  readonly positions = (indices: ArrayLike<number>): Float64Array =>
    this.isWholeColumn(indices) ? requireColumn(this.frame, "position") : positionsOf(this.all, this.frame, indices);

  /** A selection of everything, where there are no rigid bodies, is the column as it stands. */
  private isWholeColumn(indices: ArrayLike<number>): boolean {
    return (
      indices.length === objectCount(this.frame) &&
      this.header.topology.molecules.every(({ rigidBodies }) => rigidBodies.length === 0) &&
      [...this.selected.values()].some((each) => each === indices)
    );
  }
}

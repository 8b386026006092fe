import {
  compileSelection,
  type Frame,
  type Header,
  objectCount,
  positionsOf,
  requireColumn,
  type Selection,
  type StuntDoubles,
  stuntDoublesOf,
} from "@simpipe/core";

/** A frame as an analysis sees it. */
export interface Snapshot {
  readonly header: Header;
  readonly frame: Frame;
  /** Its place among the frames that are used, from 0. */
  readonly index: number;
  readonly all: StuntDoubles;
  /** Rising indices into `all`. A selection is worked out once for all the analyses of a pass. */
  select(text: string): Int32Array;
  /** Three numbers for each index into `all`. Do not change them: they may be the frame's own. */
  positions(indices: ArrayLike<number>): Float64Array;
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
    const selection = this.selections.get(text) ?? compileSelection(text, this.header, { file: flag });
    this.selections.set(text, selection);
    return selection;
  }

  of(frame: Frame, index: number): Snapshot {
    const { header } = this;
    const selected = new Map<string, Int32Array>();
    // A selection of everything, where there are no rigid bodies, is the column as it stands.
    const isWholeColumn = (indices: ArrayLike<number>): boolean =>
      indices.length === objectCount(frame) &&
      header.topology.molecules.every(({ rigidBodies }) => rigidBodies.length === 0) &&
      [...selected.values()].some((each) => each === indices);
    let all: StuntDoubles | undefined;
    const snapshot: Snapshot = {
      header,
      frame,
      index,
      get all(): StuntDoubles {
        all ??= stuntDoublesOf(header.topology, frame);
        return all;
      },
      select: (text) => {
        const indices = selected.get(text) ?? this.compile(text).select(frame);
        selected.set(text, indices);
        return indices;
      },
      positions: (indices) =>
        isWholeColumn(indices) ? requireColumn(frame, "position") : positionsOf(snapshot.all, frame, indices),
    };
    return snapshot;
  }
}

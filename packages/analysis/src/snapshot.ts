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
  topologyAt,
} from "@simpipe/core";

/** A frame as an analysis sees it. */
export interface Snapshot {
  /** With every atom type that has come by this frame. */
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
    this.objects ??= stuntDoublesOf(this.header.topology, this.frame);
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

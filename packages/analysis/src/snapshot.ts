import type { Frame, Header, StuntDoubles } from "@simpipe/core";

/** A frame as an analysis sees it. */
export interface Snapshot {
  /** With every atom type that has come by this frame. */
  readonly header: Header;
  readonly frame: Frame;
  /** Its place among the frames that are used, from 0. */
  readonly index: number;
  /** In a structure file, bonds join the residues into its molecules. */
  readonly all: StuntDoubles;
  /** Rising indices into `all`. A selection is worked out once for all the analyses of a pass. */
  select(text: string): Int32Array;
  /** Three numbers for each index into `all`. Do not change them: they may be the frame's own. */
  positions(indices: ArrayLike<number>): Float64Array;
}

/** The processes that share a job. Every rank makes the same calls in the same order. Arrays may lie in a Heap. */
export interface Communicator {
  readonly rank: number;
  readonly size: number;
  /** In place, with the same bits on every rank. */
  sum(values: Float64Array): void;
  max(values: Float64Array): void;
  /** Joins every rank's `own` into `all`, in order of rank. `counts` are their lengths. */
  allGather(own: Float64Array, all: Float64Array, counts: readonly number[]): void;
  /** Sums `all` over the ranks, and leaves each with its own stretch of the sum: the transpose of `allGather`. */
  reduceScatter(all: Float64Array, own: Float64Array, counts: readonly number[]): void;
  /** Every rank's bytes, of any length, on rank 0. The others get an empty list. */
  gather(bytes: Uint8Array): Uint8Array[];
  /** Rank 0's bytes, of any length, on every rank. */
  broadcast(bytes: Uint8Array): Uint8Array;
  /** The ranks that give the same `colour`, in their present order. */
  split(colour: number): Communicator;
}

/** A process on its own. */
export const SOLO: Communicator = {
  rank: 0,
  size: 1,
  sum: () => {},
  max: () => {},
  allGather: (own, all) => all.set(own),
  reduceScatter: (all, own) => own.set(all.subarray(0, own.length)),
  gather: (bytes) => [bytes],
  broadcast: (bytes) => bytes,
  split: () => SOLO,
};

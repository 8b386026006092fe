// Which object is which, from one frame to the next.
import { type Column, type Frame, InputError, isSameColumn, objectCount, type Trajectory } from "@simpipe/core";

const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

/** Deals whole numbers out to `shares` shares, evenly whatever their stride. */
export function shareOf(key: number, shares: number): number {
  return Math.floor(((Math.abs(key) * GOLDEN_RATIO) % 1) * shares);
}

/** For each of `keys`, where it stands in `earlier`, or −1. */
export function earlierRows(earlier: ArrayLike<number>, keys: ArrayLike<number>): Int32Array {
  const rowOf = new Map<number, number>();
  for (let row = 0; row < earlier.length; row++) rowOf.set(earlier[row], row);
  const rows = new Int32Array(keys.length);
  for (let row = 0; row < keys.length; row++) rows[row] = rowOf.get(keys[row]) ?? -1;
  return rows;
}

function hasOwnIds(id: Column): boolean {
  const rising = id.every((value, row) => Number.isFinite(value) && (row === 0 || value > id[row - 1]));
  return rising || (id.every(Number.isFinite) && new Set(id).size === id.length);
}

/** Refuses a frame whose objects cannot be matched with those of the frame before it. */
export function checkFollowable({ name }: Trajectory, frame: Frame, previous: Frame = frame): void {
  const { id } = frame.columns;
  const count = objectCount(frame);
  const before = objectCount(previous);
  if (!id !== !previous.columns.id || (!id && count !== before)) {
    const problem = `objects cannot be followed into the frame at time ${frame.time}: it has ${count} after ${before}`;
    throw new InputError({ file: name }, problem, 'Every frame needs an "id" column when objects come and go.');
  }
  const isKnown = previous !== frame && isSameColumn(id, previous.columns.id);
  if (id && !isKnown && !hasOwnIds(id)) {
    const problem = `two objects share an id in the frame at time ${frame.time}`;
    throw new InputError({ file: name }, problem, "Give each object an id of its own.");
  }
}

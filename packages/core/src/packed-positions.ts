// Positions that a reader has left compressed. They are unpacked when they are first asked for, so a frame that is
// passed over costs nothing, and one of which the first atoms alone are used costs only those.
import type { Column } from "./column.ts";

export interface PackedPositions {
  /** Of objects. */
  readonly count: number;
  /** The positions of the first so many objects. */
  unpack(count: number): Float64Array;
}

interface Unpacking {
  readonly packed: PackedPositions;
  /** As far as they have been asked for. */
  position: Float64Array;
}

const UNPACKING = Symbol("unpacking");
const NONE_YET = new Float64Array(0);

type PlainColumns = Readonly<Record<string, Column>>;
type Columns = PlainColumns & { readonly [UNPACKING]?: Unpacking };

function unpacked(unpacking: Unpacking, count: number): Float64Array {
  if (unpacking.position.length < 3 * count) unpacking.position = unpacking.packed.unpack(count);
  return unpacking.position;
}

/** One getter serves all frames: V8 would keep a frame alive for long with a getter of its own. */
const POSITION: PropertyDescriptor = {
  enumerable: true,
  get(this: Required<Columns>): Column {
    return unpacked(this[UNPACKING], this[UNPACKING].packed.count);
  },
};

function columnsOf(unpacking: Unpacking): Columns {
  return Object.defineProperty(Object.defineProperty({}, "position", POSITION), UNPACKING, { value: unpacking });
}

/** Columns like any others, also when they are copied or sent to a thread. */
export function packedColumns(packed: PackedPositions): PlainColumns {
  return columnsOf({ packed, position: NONE_YET });
}

/** Both sets of columns, of which the second has no positions. Packed ones stay so. */
export function joinedColumns(columns: Columns, others: PlainColumns): PlainColumns {
  if (Object.keys(others).length === 0) return columns;
  const unpacking = columns[UNPACKING];
  return unpacking ? Object.assign(columnsOf(unpacking), others) : { ...columns, ...others };
}

/** Undefined unless the positions were packed. */
export function packedCount(columns: Columns): number | undefined {
  return columns[UNPACKING]?.packed.count;
}

/** At least the first `count` objects of positions that were packed, and undefined for others. */
export function leadingPositions(columns: Columns, count: number): Float64Array | undefined {
  const unpacking = columns[UNPACKING];
  return unpacking && unpacked(unpacking, count);
}

/** What the columns take in memory, as far as they are unpacked. */
export function heldBytes(columns: Columns): number {
  const unpacking = columns[UNPACKING];
  // Packed positions take about four bytes an atom.
  if (unpacking) return unpacking.position.byteLength + 4 * unpacking.packed.count;
  return Object.values(columns).reduce((total, column) => total + column.byteLength, 0);
}

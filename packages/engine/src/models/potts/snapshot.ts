// The cells, the lattice and the fields, into a frame and back.
import { asFloat64, type Column, type DataObject, type Frame, RunError } from "@simpipe/core";
import { FIELD_PREFIX, latticeColumns, latticeOf } from "@simpipe/io";
import { checkSaved, DUMP } from "../saved.ts";
import { CELL_PARAMETER_NAMES, type LatticeCell } from "./cell.ts";
import { MEDIUM, MOMENT_COUNT, MOMENTS, RECORD_LENGTH } from "./kernel/layout.as.ts";
import type { PottsState } from "./rules.ts";
import { linkColumns, restoreLinks, savedLinks } from "./saved-links.ts";

/** Names that a plugin's attribute cannot take: this model's columns, and those that mean something to the utilities. */
export const CELL_COLUMNS = [
  ...["position", "id", "type", "cluster", "volume", "surface", "lattice", "latticeRuns"],
  ...["velocity", "quaternion", "angularMomentum", "force", "torque", "molecule", "links"],
];

/** What continuing needs besides the columns. */
interface SavedState extends DataObject {
  readonly random: readonly number[];
  readonly nextId: number;
  /** For each parameter that any cell has of its own: its value in each cell, or NaN. */
  readonly own: Readonly<Record<string, Float64Array>>;
  /** On a periodic lattice they hold how often a cell has gone round. Elsewhere the sites say it all. */
  readonly moments?: Float64Array;
  readonly modules?: DataObject;
  readonly links?: DataObject;
  /** Where a plugin has taken clusters beyond the ids. */
  readonly nextCluster?: number;
}

function attributeColumn(cells: readonly LatticeCell[], name: string): Column {
  const broken = cells.find(({ attributes }) => !Number.isFinite(attributes[name]));
  if (!broken) return Float64Array.from(cells, ({ attributes }) => attributes[name]);
  const problem = `the attribute ${name} of cell ${broken.id} is ${broken.attributes[name]}`;
  throw new RunError(problem, "A plugin must keep attributes finite numbers.");
}

export function columnsOf({ lattice, fields }: PottsState): Record<string, Column> {
  const { grid, owners, cells } = lattice;
  const all = cells.all();
  const ownerOfSlot = new Int32Array(cells.bySlot.length);
  for (const [row, { slot }] of all.entries()) ownerOfSlot[slot] = row + 1;
  return {
    position: Float64Array.from(all.flatMap((cell) => cell.centre)),
    id: Int32Array.from(all, (cell) => cell.id),
    type: Uint8Array.from(all, (cell) => cell.typeIndex),
    cluster: Int32Array.from(all, (cell) => cell.cluster),
    volume: Int32Array.from(all, (cell) => cell.volume),
    surface: grid.hexagonal
      ? Float64Array.from(all, (cell) => cell.surface)
      : Uint32Array.from(all, (cell) => cell.surface),
    ...linkColumns(lattice, all),
    ...Object.fromEntries(Object.keys(cells.attributes).map((name) => [name, attributeColumn(all, name)])),
    ...latticeColumns({ values: owners, starts: grid.rowStarts, length: grid.size[0] }, ownerOfSlot, all.length),
    ...Object.fromEntries(fields.all.map((field) => [FIELD_PREFIX + field.name, field.toArray()])),
  };
}

function momentsOf(cells: readonly LatticeCell[]): Float64Array {
  const moments = new Float64Array(cells.length * MOMENT_COUNT);
  return moments.map((_, i) => cells[Math.floor(i / MOMENT_COUNT)].read(MOMENTS + (i % MOMENT_COUNT)));
}

export function stateOf({ lattice, random, kept }: PottsState): SavedState {
  const { grid, cells, rules } = lattice;
  const all = cells.all();
  const assigned = CELL_PARAMETER_NAMES.filter((name) => all.some(({ own }) => own[name] !== undefined));
  const values = rules.cellValues.filter(({ name }) => all.some(({ ownValues }) => ownValues.has(name)));
  return {
    random: random.state,
    nextId: cells.nextId,
    own: Object.fromEntries([
      ...assigned.map((name) => [name, Float64Array.from(all, ({ own }) => own[name] ?? Number.NaN)]),
      ...values.map(({ name }) => [name, Float64Array.from(all, ({ ownValues }) => ownValues.get(name) ?? Number.NaN)]),
    ]),
    links: savedLinks(lattice),
    nextCluster: cells.nextCluster > cells.nextId ? cells.nextCluster : undefined,
    moments: grid.wraps ? momentsOf(all) : undefined,
    modules: Object.keys(kept).length ? structuredClone(kept) : undefined,
  };
}

function isRestorable({ columns, state }: Frame, { lattice: { grid, rules }, fields }: PottsState): boolean {
  const { random, nextId, own, moments } = (state ?? {}) as Partial<SavedState>;
  const { id, type, cluster, position } = columns;
  const fits = (column: unknown, width = 1): boolean =>
    ArrayBuffer.isView(column) && (column as Column).length === (width * position.length) / 3;
  return (
    [id, type, cluster, ...Object.values(own ?? {})].every((column) => fits(column)) &&
    Array.from(id).every((each, row) => each > (id[row - 1] ?? 0) && each < Number(nextId)) &&
    Array.from(type).every((index) => index >= 0 && index < rules.types.length) &&
    Number.isInteger(nextId) &&
    Array.isArray(random) &&
    random.length === 4 &&
    (!grid.wraps || fits(moments, MOMENT_COUNT)) &&
    fields.all.every(({ name }) => FIELD_PREFIX + name in columns)
  );
}

function restoreCell({ lattice: { cells, rules } }: PottsState, { columns, state }: Frame, row: number): LatticeCell {
  cells.nextId = columns.id[row];
  const cell = cells.add(columns.type[row], columns.cluster[row]);
  for (const name of Object.keys(cell.attributes))
    cell.attributes[name] = columns[name]?.[row] ?? cell.attributes[name];
  for (const name of CELL_PARAMETER_NAMES) {
    const value = (state as SavedState).own?.[name]?.[row];
    if (Number.isFinite(value)) cell.own[name] = value;
  }
  for (const { name } of rules.cellValues) {
    const value = (state as SavedState).own?.[name]?.[row];
    if (Number.isFinite(value)) cell.ownValues.set(name, value);
  }
  return cell;
}

/** Fills an empty lattice. */
export function restore(state: PottsState, frame: Frame): void {
  const { lattice, fields, random } = state;
  const { grid, owners, cells } = lattice;
  const saved = latticeOf(frame, DUMP.file);
  const hasSameSize =
    saved.size.every((length, axis) => length === grid.size[axis]) && saved.hexagonal === grid.hexagonal;
  checkSaved(hasSameSize, "box");
  checkSaved(isRestorable(frame, state), "state");
  const kept = frame.state as SavedState;
  const restored = Array.from(frame.columns.id, (_, row) => restoreCell(state, frame, row));
  const slots = Int32Array.from([MEDIUM, ...restored.map(({ slot }) => slot)]);
  const [width] = grid.size;
  for (const [row, start] of grid.rowStarts.entries()) {
    for (let x = 0; x < width; x++) owners[start + x] = slots[saved.owners[row * width + x]];
  }
  lattice.census();
  for (const [row, { slot }] of restored.entries()) {
    const moments = kept.moments?.subarray(row * MOMENT_COUNT, (row + 1) * MOMENT_COUNT);
    if (moments) cells.records.set(moments, slot * RECORD_LENGTH + MOMENTS);
  }
  for (const field of fields.all) field.fromColumn(asFloat64(frame.columns[FIELD_PREFIX + field.name]));
  Object.assign(state.kept, structuredClone(kept.modules));
  restoreLinks(lattice, frame);
  cells.nextId = kept.nextId;
  cells.nextCluster = Math.max(cells.nextCluster, Number(kept.nextCluster) || 0);
  random.state = kept.random;
  state.step = frame.step;
}

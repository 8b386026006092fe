// Turns the rows of a LAMMPS frame into columns, in order of id.
import { type AtomType, type Box, type Column, guessElement, InputError, type Vec3, ZERO } from "@simpipe/core";
import { fileOrder, type Rows } from "../text/rows.ts";
import { elementOfSymbol, type SharedValue, type TypeTable } from "../type-table.ts";
import type { Bounds } from "./bounds.ts";
import type { LammpsLayout } from "./layout.ts";

/** The usual case needs no sorting: ids that run from 1 to the count. */
function orderOfConsecutiveIds({ values, width, count }: Rows, offset: number): Int32Array | undefined {
  const order = new Int32Array(count).fill(-1);
  for (let row = 0; row < count; row++) {
    const place = values[row * width + offset] - 1;
    if (order[place] !== -1) return undefined;
    order[place] = row;
  }
  return order;
}

let lastIds = new Int32Array(0);

/** Frames share this column, so that what compares them sees at once that it has not changed. */
function idsUpTo(count: number): Int32Array {
  if (lastIds.length !== count) lastIds = new Int32Array(count).map((_, row) => row + 1);
  return lastIds;
}

function orderOfIds(rows: Rows, offset: number, file: string): Int32Array {
  const order = fileOrder(rows.count);
  const ids = rows.take([offset], order);
  order.sort((a, b) => ids[a] - ids[b] || a - b);
  const twice = order.find((row, i) => i > 0 && ids[row] === ids[order[i - 1]]);
  if (twice === undefined) return order;
  const place = { file, line: rows.firstLine + twice };
  throw new InputError(place, `the frame has two atoms with id ${ids[twice]}`, "Give each atom an id of its own.");
}

/** out += origin + s₁a + s₂b + s₃c, for each atom's s. */
function addLatticeVectors(out: Float64Array, s: Float64Array, box: Box, origin: Vec3): Float64Array {
  for (let axis = 0; axis < 3; axis++) {
    const shift = origin[axis];
    const a = box[axis];
    const b = box[3 + axis];
    const c = box[6 + axis];
    for (let i = 0; i < out.length; i += 3) out[i + axis] += shift + s[i] * a + s[i + 1] * b + s[i + 2] * c;
  }
  return out;
}

function readPositions(
  { rows, position, scaled, image }: LammpsLayout,
  order: Int32Array,
  bounds: Bounds,
): Float64Array {
  if (position[0] < 0) return new Float64Array(3 * order.length).fill(Number.NaN);
  const { box, origin } = bounds;
  const stored = rows.take(position, order);
  const corner: Vec3 = position[2] < 0 ? [origin[0], origin[1], 0] : origin;
  const out = scaled ? addLatticeVectors(new Float64Array(stored.length), stored, box, corner) : stored;
  if (image.some((offset) => offset >= 0)) addLatticeVectors(out, rows.take(image, order), box, ZERO);
  return out;
}

/** LAMMPS counts molecules from 1, and gives 0 to an atom that is in none: that becomes a molecule of its own. */
export function moleculeIndices(ids: Column): Int32Array {
  const molecule = new Int32Array(ids);
  let next = molecule.reduce((largest, id) => Math.max(largest, id), 0);
  for (let i = 0; i < molecule.length; i++) molecule[i] = molecule[i] > 0 ? molecule[i] - 1 : next++;
  return molecule;
}

function readTypes(
  layout: LammpsLayout,
  order: Int32Array,
  columns: Record<string, Column>,
  types: TypeTable,
  file: string,
): Int32Array {
  const { rows, type, typeIsWord } = layout;
  const codes = type < 0 ? new Int32Array(order.length).fill(1) : rows.takeIntegers(type, order, "the type", file);
  const describe = (atom: number, shared: SharedValue): AtomType => {
    const word = (offset: number): string[] =>
      offset < 0 ? [] : [rows.words[rows.values[order[atom] * rows.width + offset]]];
    const label = word(layout.label);
    const element = word(layout.element);
    const mass = shared(columns.mass);
    return {
      name: [...label, ...element, String(codes[atom])][0],
      number: typeIsWord ? undefined : codes[atom],
      element: element.length ? elementOfSymbol(element[0]) : guessElement(label, mass),
      mass,
      charge: shared(columns.charge),
      // The dump does not state the moments of inertia; having any marks the type as oriented.
      inertia: columns.quaternion && ZERO,
    };
  };
  return types.column(codes, (code) => (typeIsWord ? rows.words[code] : code), describe);
}

export function atomColumns(
  layout: LammpsLayout,
  bounds: Bounds,
  types: TypeTable,
  file: string,
): Record<string, Column> {
  const { rows, id, molecule } = layout;
  const consecutive = id < 0 ? undefined : orderOfConsecutiveIds(rows, id);
  const order = consecutive ?? (id < 0 ? fileOrder(rows.count) : orderOfIds(rows, id, file));
  const others = [...layout.others].map(([name, offsets]) => [name, rows.take(offsets, order)]);
  const columns: Record<string, Column> = {
    position: readPositions(layout, order, bounds),
    ...Object.fromEntries(others),
  };
  if (id >= 0) columns.id = consecutive ? idsUpTo(rows.count) : rows.takeIntegers(id, order, "the id", file);
  if (molecule >= 0) columns.molecule = moleculeIndices(rows.takeIntegers(molecule, order, "the molecule", file));
  columns.type = readTypes(layout, order, columns, types, file);
  return columns;
}

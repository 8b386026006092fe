// How a frame stores a lattice. Sites are in order with x running fastest, and the box gives the dimensions.
// `lattice[i]` owns the next `latticeRuns[i]` sites: 0 is the medium, and n the frame's nth cell.
import { type Column, type Frame, InputError, type Vec3 } from "@simpipe/core";
import { hexagonalSize } from "./hexagonal.ts";

export const MAX_LATTICE_SITES = 300_000_000;
/** Precedes a field's name in the name of its column, which has a value for every site. */
export const FIELD_PREFIX = "field.";
const LONGEST_RUN = 255;

export interface FrameLattice {
  readonly size: Vec3;
  readonly hexagonal: boolean;
  /** For each site, 0 for the medium, or 1 + the index of its cell in the frame's columns. */
  readonly owners: Uint8Array | Uint16Array | Uint32Array;
  readonly fields: ReadonlyMap<string, Column>;
}

function ownerArray(length: number, cells: number): FrameLattice["owners"] {
  return new (cells < 2 ** 8 ? Uint8Array : cells < 2 ** 16 ? Uint16Array : Uint32Array)(length);
}

/** Rows of sites that lie anywhere in a larger array. */
export interface LatticeRows {
  readonly values: Int32Array;
  readonly starts: Int32Array;
  readonly length: number;
}

function forEachRun({ values, starts, length }: LatticeRows, visit: (value: number, run: number) => void): void {
  let value = values[starts[0]];
  let run = 0;
  for (const start of starts) {
    for (let site = start; site < start + length; site++, run++) {
      if (values[site] === value && run < LONGEST_RUN) continue;
      visit(value, run);
      value = values[site];
      run = 0;
    }
  }
  visit(value, run);
}

/** `ownerOf` turns a value of the rows into an owner as the frame numbers them, up to `cells`. */
export function latticeColumns(rows: LatticeRows, ownerOf: Int32Array, cells: number): Record<string, Column> {
  let count = 0;
  forEachRun(rows, () => count++);
  const lattice = ownerArray(count, cells);
  const latticeRuns = new Uint8Array(count);
  count = 0;
  forEachRun(rows, (value, run) => {
    lattice[count] = ownerOf[value];
    latticeRuns[count++] = run;
  });
  return { lattice, latticeRuns };
}

/** `file` names the trajectory in messages. */
export function latticeOf({ box, columns, step }: Frame, file = "trajectory"): FrameLattice {
  const { lattice, latticeRuns, position, id, type } = columns;
  if (!lattice || !latticeRuns || !box || !id || !type) {
    throw new InputError({ file }, `the frame of step ${step} has no lattice`, "Give a dump of the Potts model.");
  }
  const check = (holds: boolean): void => {
    if (holds) return;
    throw new InputError({ file }, `the lattice of step ${step} does not fit its frame`, "The dump is damaged.");
  };
  const sides: Vec3 = [box[0], box[4], box[8]];
  const hexagonal = hexagonalSize(sides);
  const size = hexagonal ?? sides;
  const sites = size[0] * size[1] * size[2];
  const cells = position.length / 3;
  check(size.every((length) => Number.isInteger(length) && length > 0) && sites <= MAX_LATTICE_SITES);
  const owners = ownerArray(sites, cells);
  let site = 0;
  for (let i = 0; i < lattice.length; i++) {
    const owner = lattice[i];
    const end = site + latticeRuns[i];
    check(owner >>> 0 === owner && owner <= cells && end >>> 0 === end && end > site && end <= sites);
    while (site < end) owners[site++] = owner;
  }
  const fields = Object.entries(columns).filter(([name]) => name.startsWith(FIELD_PREFIX));
  check(site === sites && fields.every(([, values]) => values.length === sites));
  return {
    size,
    hexagonal: hexagonal !== undefined,
    owners,
    fields: new Map(fields.map(([name, values]) => [name.slice(FIELD_PREFIX.length), values])),
  };
}

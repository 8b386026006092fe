// The cells as Python sees them: a row of numbers for each slot. python/cc3d/_engine/cell.py has the same columns.
import { RunError } from "@simpipe/core";
import { CELL_PARAMETERS, type CellParameter, type LatticeCell } from "../cell.ts";
import type { Lattice } from "../lattice.ts";

const Column = { type: 0, cluster: 1, volume: 2, surface: 3, centre: 4, parameters: 7, amplitude: 14 };
const PARAMETERS: readonly CellParameter[] = [
  ...(["targetVolume", "lambdaVolume", "targetSurface", "lambdaSurface"] as const),
  ...(["lambdaVecX", "lambdaVecY", "lambdaVecZ"] as const),
];
const RECORD_INDICES = PARAMETERS.map((name) => CELL_PARAMETERS[name][0]);
const WIDTH = 15;

/** What has happened to the cells since Python last heard. */
export interface CellNews {
  readonly died: number[];
  /** Each with the start of its row. */
  readonly born: [id: number, start: number][];
  /** The start of a row, and its numbers. */
  readonly rows?: [start: number, row: number[]][];
}

export class CellTable {
  private readonly lattice: Lattice;
  /** By slot: the cell that Python knows to be there. */
  private readonly known: (LatticeCell | null)[] = [];
  private readonly touched = new Set<LatticeCell>();
  private table = new Float64Array(0);

  constructor(lattice: Lattice) {
    this.lattice = lattice;
  }

  cell(id: number): LatticeCell {
    const cell = this.lattice.cells.byId.get(id);
    if (cell) return cell;
    throw new RunError(`cell ${id} no longer exists`, "A cell is gone once it has no site.");
  }

  /** Its row goes out with the next answer. */
  touch(cell: LatticeCell | null): void {
    if (cell) this.touched.add(cell);
  }

  give(site: number, cell: LatticeCell | null): void {
    const { lattice } = this;
    this.touch(lattice.cells.bySlot[lattice.owners[site]]);
    this.touch(cell);
    lattice.give(site, cell);
  }

  whole(): [CellNews, Float64Array] {
    const { bySlot } = this.lattice.cells;
    const news: CellNews = { died: [], born: [] };
    this.makeRoom();
    for (let slot = 0; slot < bySlot.length; slot++) {
      const cell = bySlot[slot];
      this.compare(slot, news);
      if (cell) this.writeRow(cell);
    }
    this.touched.clear();
    return [news, this.table.subarray(0, bySlot.length * WIDTH)];
  }

  /** Of the cells that were touched. */
  changes(): CellNews | undefined {
    if (this.touched.size === 0) return undefined;
    const news: Required<CellNews> = { died: [], born: [], rows: [] };
    this.makeRoom();
    for (const cell of this.touched) {
      const slot = cell.alive ? cell.slot : this.known.indexOf(cell);
      if (slot >= 0) this.compare(slot, news);
      if (!cell.alive) continue;
      this.writeRow(cell);
      news.rows.push([slot * WIDTH, Array.from(this.table.subarray(slot * WIDTH, (slot + 1) * WIDTH))]);
    }
    this.touched.clear();
    return news;
  }

  /** The sites that a script means by each cell's centre, rounded or cut down, as the rows last had it. Each is a place with x running fastest. */
  centrePlaces(): number[] {
    const { table, known } = this;
    const [nx, ny, nz] = this.lattice.grid.size;
    const placeOf = (at: number, shift: number): number => {
      const x = Math.floor(table[at] + shift);
      const y = Math.floor(table[at + 1] + shift);
      const z = Math.floor(table[at + 2] + shift);
      return x < nx && y < ny && z < nz && Math.min(x, y, z) >= 0 ? x + nx * (y + ny * z) : 0;
    };
    const places: number[] = [];
    for (let slot = 0; slot < known.length; slot++) {
      if (!known[slot]) continue;
      const rounded = placeOf(slot * WIDTH + Column.centre, 0.5);
      const cut = placeOf(slot * WIDTH + Column.centre, 0);
      places.push(rounded);
      if (cut !== rounded) places.push(cut);
    }
    return places;
  }

  /** The first half holds places in the table, and the second what Python has assigned there. */
  assign(writes: Float64Array): void {
    const count = writes.length / 2;
    for (let i = 0; i < count; i++) {
      const column = writes[i] % WIDTH;
      const value = writes[count + i];
      const cell = this.known[(writes[i] - column) / WIDTH];
      if (!cell?.alive) continue;
      if (column !== Column.amplitude) cell.assign(PARAMETERS[column - Column.parameters], value);
      else if (value < 0) this.unassign(cell, "fluctuationAmplitude");
      else cell.assign("fluctuationAmplitude", value);
    }
  }

  /** The cell follows its type again. */
  unassign(cell: LatticeCell, name: CellParameter): void {
    delete cell.own[name];
    this.lattice.cells.refresh(cell);
  }

  private makeRoom(): void {
    const length = this.lattice.cells.bySlot.length * WIDTH;
    if (this.table.length >= length) return;
    const larger = new Float64Array(2 * length);
    larger.set(this.table);
    this.table = larger;
  }

  private compare(slot: number, { died, born }: CellNews): void {
    const before = this.known[slot] ?? null;
    const now = this.lattice.cells.bySlot[slot];
    if (before === now) return;
    if (before) died.push(before.id);
    if (now) born.push([now.id, slot * WIDTH]);
    this.known[slot] = now;
  }

  /** As in CompuCell3D, the centre lies within the lattice, and an amplitude of −1 means the type's. */
  private writeRow(cell: LatticeCell): void {
    const { grid, rules } = this.lattice;
    const row = this.table;
    const start = cell.slot * WIDTH;
    const { volume } = cell;
    row[start + Column.type] = rules.types[cell.typeIndex].id;
    row[start + Column.cluster] = cell.cluster;
    row[start + Column.volume] = volume;
    row[start + Column.surface] = cell.surface;
    for (let axis = 0; axis < 3; axis++) {
      const centre = volume > 0 ? cell.centreAlong(axis) : 0;
      const turns = grid.periodic[axis] ? Math.floor(centre / grid.sides[axis]) : 0;
      row[start + Column.centre + axis] = centre - turns * grid.sides[axis];
    }
    for (let i = 0; i < RECORD_INDICES.length; i++) row[start + Column.parameters + i] = cell.read(RECORD_INDICES[i]);
    row[start + Column.amplitude] = cell.own.fluctuationAmplitude ?? -1;
  }
}

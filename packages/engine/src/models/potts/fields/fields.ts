import { quote, RunError, suggest, sum } from "@simpipe/core";
import type { Cell, Field, SecretionSites, Site } from "../api.ts";
import { living } from "../cell.ts";
import type { Grid } from "../grid.ts";
import type { Lattice } from "../lattice.ts";
import { secretionSites } from "./secretor.ts";

/** Concentrations, laid out as the lattice is, so that a site indexes both. */
export class LatticeField implements Field {
  readonly name: string;
  values: Float64Array;
  private readonly grid: Grid;
  private readonly lattice: Lattice;

  constructor(name: string, lattice: Lattice) {
    const { heap, grid } = lattice;
    this.lattice = lattice;
    this.name = name;
    this.values = heap.f64(grid.length);
    this.grid = grid;
  }

  at(site: Site): number {
    return this.values[site];
  }

  set(site: Site, concentration: number): void {
    if (!Number.isFinite(concentration) || this.values[site] === undefined) {
      throw new RunError(
        `${this.name} cannot be set to ${concentration} at ${site}`,
        "Give a site and a finite number.",
      );
    }
    this.values[site] = concentration;
  }

  total(): number {
    const { values, grid } = this;
    let total = 0;
    for (const start of grid.rowStarts)
      for (let site = start; site < start + grid.size[0]; site++) total += values[site];
    return total;
  }

  seenBy(cell: Cell, sites?: SecretionSites): number {
    return sum(secretionSites(this.lattice, living(cell), sites).map((site) => this.values[site]));
  }

  secrete(cell: Cell, amount: number, sites?: SecretionSites): number {
    const listed = secretionSites(this.lattice, living(cell), sites);
    for (const site of listed) this.set(site, this.values[site] + amount);
    return amount * listed.length;
  }

  takeUp(cell: Cell, most: number, share: number, sites?: SecretionSites): number {
    let taken = 0;
    for (const site of secretionSites(this.lattice, living(cell), sites)) {
      const amount = Math.min(most, share * this.values[site]);
      this.set(site, this.values[site] - amount);
      taken += amount;
    }
    return taken;
  }

  setAll(values: ArrayLike<number>): void {
    const column = Float64Array.from(values);
    if (column.length !== this.grid.sites || !column.every(Number.isFinite)) {
      throw new RunError(`${this.name} cannot take these values`, `Give ${this.grid.sites} finite numbers.`);
    }
    this.fromColumn(column);
  }

  /** Without the margins. */
  toArray(column: Float64Array = new Float64Array(this.grid.sites)): Float64Array {
    const { values } = this;
    const { rowStarts, size } = this.grid;
    const width = size[0];
    for (let row = 0; row < rowStarts.length; row++) {
      const start = rowStarts[row];
      for (let x = 0; x < width; x++) column[row * width + x] = values[start + x];
    }
    return column;
  }

  fromColumn(column: Float64Array): void {
    const [width] = this.grid.size;
    for (const [row, start] of this.grid.rowStarts.entries()) {
      this.values.set(column.subarray(row * width, (row + 1) * width), start);
    }
  }
}

/** The fields, and the working space that their solvers share. */
export class Fields {
  readonly all: readonly LatticeField[];
  private readonly lattice: Lattice;
  private spare?: Float64Array;
  private types?: Uint8Array;

  constructor(lattice: Lattice) {
    this.lattice = lattice;
    this.all = lattice.rules.fieldNames.map((name) => new LatticeField(name, lattice));
  }

  named(name: string): LatticeField {
    const field = this.all.find((each) => each.name === name);
    if (field) return field;
    throw new RunError(
      `there is no field ${quote(String(name))}`,
      suggest(String(name), this.lattice.rules.fieldNames),
    );
  }

  /** Lets `fill` write the field's next values from its present ones. */
  advance(field: LatticeField, fill: (from: Float64Array, to: Float64Array) => void): void {
    const next = this.spare ?? this.lattice.heap.f64(field.values.length);
    fill(field.values, next);
    [field.values, this.spare] = [next, field.values];
  }

  /** An array of the kernels' memory for one purpose, with what was last left in it. Its length never changes. */
  scratch(purpose: string, length = this.lattice.grid.length): Float64Array {
    return this.lattice.tables.room(purpose, () => this.lattice.heap.f64(length));
  }

  /** The present type of each site. */
  siteTypes(): Uint8Array {
    const { heap, grid, kernel } = this.lattice;
    this.types ??= heap.u8(grid.length);
    kernel.listSiteTypes(this.types.byteOffset);
    return this.types;
  }
}

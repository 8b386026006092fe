import { quote, RunError, suggest } from "@simpipe/core";
import type { Field, Site } from "../api.ts";
import type { Grid } from "../grid.ts";
import type { Lattice } from "../lattice.ts";

/** Concentrations, laid out as the lattice is, so that a site indexes both. */
export class LatticeField implements Field {
  readonly name: string;
  values: Float64Array;
  private readonly grid: Grid;

  constructor(name: string, { heap, grid }: Lattice) {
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
    let sum = 0;
    for (const start of grid.rowStarts) for (let site = start; site < start + grid.size[0]; site++) sum += values[site];
    return sum;
  }

  /** Without the margins. */
  toColumn(): Float64Array {
    const [width] = this.grid.size;
    const column = new Float64Array(this.grid.sites);
    for (const [row, start] of this.grid.rowStarts.entries()) {
      column.set(this.values.subarray(start, start + width), row * width);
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
  private readonly tables = new Map<string, Float64Array>();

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

  /** Lets `fill` write the field's next values from its present ones. Both are pointers. */
  advance(field: LatticeField, fill: (from: number, to: number) => void): void {
    const next = this.spare ?? this.lattice.heap.f64(field.values.length);
    fill(field.values.byteOffset, next.byteOffset);
    [field.values, this.spare] = [next, field.values];
  }

  /** The present type of each site. */
  siteTypes(): Uint8Array {
    const { heap, grid, kernel } = this.lattice;
    this.types ??= heap.u8(grid.length);
    kernel.listSiteTypes(this.types.byteOffset);
    return this.types;
  }

  /** A pointer to a copy of `values`, which lasts until the next table for that purpose. */
  table(purpose: "diffusion" | "secretion", values: readonly number[]): number {
    const table = this.tables.get(purpose) ?? this.lattice.heap.f64(values.length);
    this.tables.set(purpose, table);
    table.set(values);
    return table.byteOffset;
  }
}

// Gaussian's cube format, which VMD, Jmol and ASE read as a volume.
import { scale, UNIT_VECTORS } from "@simpipe/core";
import { plottedColumns } from "./cells.ts";
import type { Grid, Table } from "./table.ts";

const BOHR_PER_ANGSTROM = 1 / 0.529177210903;
const VALUES_PER_LINE = 6;

function record(count: number, lengths: readonly number[]): string {
  const fields = lengths.map((length) => ` ${(length * BOHR_PER_ANGSTROM).toFixed(6).padStart(11)}`);
  return `${String(count).padStart(5)}${fields.join("")}\n`;
}

function cubeAround({ columns: [x], notes }: Table): Grid {
  const side = Math.round(Math.cbrt(x.values.length));
  const corner = Number(x.values[0]);
  const steps = UNIT_VECTORS.map((axis) => scale(axis, Number(notes.length) / side));
  return { counts: [side, side, side], origin: [corner, corner, corner], steps };
}

/** The first plotted column, with z fastest and 0 where it has no value. A dummy atom marks the origin. */
export function* cubePieces(table: Table): Generator<string> {
  const { counts, origin, steps } = table.grid ?? cubeAround(table);
  const values = plottedColumns(table)[0].values as ArrayLike<number>;
  const [, ny, nz] = counts;
  yield `${table.title}\n${JSON.stringify(table.notes)}\n${record(1, origin)}`;
  yield steps.map((step, axis) => record(counts[axis], step)).join("");
  yield record(0, [0, 0, 0, 0]);
  for (let plane = 0; plane < values.length; plane += ny * nz) {
    const fields = Array.from({ length: ny * nz }, (_, k) => {
      const endsLine = (k % nz) % VALUES_PER_LINE === VALUES_PER_LINE - 1 || k % nz === nz - 1;
      const value = Number.isNaN(values[plane + k]) ? 0 : values[plane + k];
      return ` ${value.toExponential(5).padStart(12)}${endsLine ? "\n" : ""}`;
    });
    yield fields.join("");
  }
}

// Gaussian's cube format, which VMD, Jmol and ASE read as a volume.
import type { Table } from "./table.ts";

const BOHR_PER_ANGSTROM = 1 / 0.529177210903;
const VALUES_PER_LINE = 6;

function record(count: number, lengths: readonly number[]): string {
  const fields = lengths.map((length) => ` ${(length * BOHR_PER_ANGSTROM).toFixed(6).padStart(11)}`);
  return `${String(count).padStart(5)}${fields.join("")}\n`;
}

/** `table` covers a cube centred on the origin, with z fastest. A dummy atom marks the centre. */
export function* cubePieces({ title, columns, notes }: Table): Generator<string> {
  const [x, , , values] = columns.map((column) => column.values as ArrayLike<number>);
  const side = Math.round(Math.cbrt(values.length));
  const spacing = Number(notes.length) / side;
  yield `${title}\n${JSON.stringify(notes)}\n${record(1, [x[0], x[0], x[0]])}`;
  yield [0, 1, 2].map((axis) => record(side, [0, 0, 0].with(axis, spacing))).join("");
  yield record(0, [0, 0, 0, 0]);
  for (let plane = 0; plane < values.length; plane += side * side) {
    const fields = Array.from({ length: side * side }, (_, k) => {
      const endsLine = (k % side) % VALUES_PER_LINE === VALUES_PER_LINE - 1 || k % side === side - 1;
      return ` ${values[plane + k].toExponential(5).padStart(12)}${endsLine ? "\n" : ""}`;
    });
    yield fields.join("");
  }
}

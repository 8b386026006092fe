// A row for each object of each frame, for a spreadsheet or a data frame: time, id, type, and the frame's columns.
import {
  type Frame,
  type Header,
  kindOf,
  listNames,
  objectCount,
  residuesOf,
  type StuntDoubles,
  stuntDoublesOf,
  warn,
} from "@simpipe/core";
import type { ByteSink } from "../../bytes/sink.ts";
import type { FrameWriter } from "../format.ts";
import { objectColumns } from "../object-columns.ts";

/** Gives an object's cell. */
type Cells = (row: number) => number | string;

const ROWS_PER_WRITE = 4096;
const SUFFIXES: Readonly<Record<number, readonly string[]>> = { 1: [""], 3: [".x", ".y", ".z"] };

function componentNames(name: string, width: number): string[] {
  if (name === "position") return ["x", "y", "z"];
  const suffixes = name === "quaternion" ? [".w", ".x", ".y", ".z"] : SUFFIXES[width];
  return Array.from({ length: width }, (_, k) => name + (suffixes?.[k] ?? `.${k + 1}`));
}

/** For each row, its own StuntDouble: a rigid body, and not its members. */
function ownersOfRows(all: StuntDoubles, rows: number): Int32Array {
  const owners = new Int32Array(rows);
  for (let index = 0; index < all.count; index++) if (!kindOf(all, index).member) owners[all.object[index]] = index;
  return owners;
}

function cellsOf({ topology }: Header, frame: Frame): Map<string, Cells> {
  const all = stuntDoublesOf(topology, frame);
  const owners = ownersOfRows(all, objectCount(frame));
  const { id, position = new Float64Array(0) } = frame.columns;
  const cells = new Map<string, Cells>([
    ["time", () => frame.time],
    ["id", (row) => id?.[row] ?? row],
    ["type", (row) => kindOf(all, owners[row]).name],
  ]);
  if (topology.hierarchy) {
    const { residues, residue } = residuesOf(all);
    cells.set("resname", (row) => residues[residue[owners[row]]].name);
    cells.set("resid", (row) => residues[residue[owners[row]]].number);
  } else if (topology.components.length > 0) cells.set("molecule", (row) => all.molecule[owners[row]]);
  for (const { name, values, width } of [{ name: "position", values: position, width: 3 }, ...objectColumns(frame)]) {
    if (name === "id") continue;
    for (const [k, component] of componentNames(name, width).entries()) {
      cells.set(cells.has(component) ? `${component}_` : component, (row) => values[width * row + k]);
    }
  }
  return cells;
}

/** The columns are those of the first frame that has objects. Text that a spreadsheet would run gets a leading apostrophe. */
export async function writeObjectTable(sink: ByteSink, header: Header, delimiter: string): Promise<FrameWriter> {
  const { stringify } = await import("csv-stringify/sync");
  const cast = {
    string: (value: string) => ({ value, escape_formulas: true }),
    number: (value: number) => (Number.isNaN(value) ? "" : String(Number(value.toPrecision(12)))),
  };
  const writeRows = (rows: unknown[][]): Promise<void> => sink.write(stringify(rows, { delimiter, cast }));
  let names: string[] | undefined;
  const seen = new Set<string>();

  async function write(frame: Frame): Promise<void> {
    const count = objectCount(frame);
    if (count === 0) return;
    const cells = cellsOf(header, frame);
    const late = [...cells.keys()].filter((name) => !seen.has(name));
    for (const name of late) seen.add(name);
    if (!names) await writeRows([late]);
    else if (late.length)
      warn(`${sink.name}: ${listNames(late)} came only at time ${frame.time}, too late for a column.`);
    names ??= late;
    const columns = names.map((name) => cells.get(name));
    for (let first = 0; first < count; first += ROWS_PER_WRITE) {
      const length = Math.min(ROWS_PER_WRITE, count - first);
      await writeRows(Array.from({ length }, (_, k) => columns.map((cell) => cell?.(first + k) ?? "")));
    }
  }

  async function close(): Promise<void> {
    if (!names) await writeRows([["time", "id", "type", "x", "y", "z"]]);
    await sink.close();
  }
  return { write, close };
}

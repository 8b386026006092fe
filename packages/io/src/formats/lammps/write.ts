import { type Box, boxOrigin, type Vec3 } from "@simpipe/core";
import type { ByteSink } from "../../bytes/sink.ts";
import type { SiteColumn, SiteKind, Sites, SitesHeader, SiteWriter } from "../sites.ts";
import { asWord, type Field, numberField, printRows, shortNumber, textField } from "../text/print.ts";
import { overhangs } from "./bounds.ts";
import { LAMMPS_NAMES } from "./layout.ts";
import { turnedUpright } from "./upright.ts";

/** The format needs bounds: without a box they hold the sites, with a margin. */
function boxAround(position: Float64Array): { box: Box; origin: Vec3 } {
  const [low, high] = [
    [0, 0, 0],
    [0, 0, 0],
  ];
  position.forEach((value, i) => {
    low[i % 3] = Math.min(low[i % 3], value);
    high[i % 3] = Math.max(high[i % 3], value);
  });
  const [x, y, z] = high.map((value, axis) => value - low[axis] + 2);
  return { box: [x, 0, 0, 0, y, 0, 0, 0, z], origin: [low[0] - 1, low[1] - 1, low[2] - 1] };
}

function boundsItem(sites: Sites, { periodic = [true, true, true] }: SitesHeader): string {
  const { box, origin: corner } = sites.box ? { box: sites.box, origin: sites.origin } : boxAround(sites.position);
  const origin = boxOrigin({ box, origin: corner });
  const flags = periodic.map((repeats) => (repeats && sites.box ? "pp" : "ff")).join(" ");
  const item = (words: string, rows: number[][]): string =>
    `ITEM: BOX BOUNDS ${words}${flags}\n${rows.map((row) => `${row.map(shortNumber).join(" ")}\n`).join("")}`;
  const tilts = [box[3], box[6], box[7]];
  const rows = overhangs(box[3], box[6], box[7]).map(([below, above], axis) => [
    origin[axis] + below,
    origin[axis] + box[4 * axis] + above,
  ]);
  return tilts.some(Boolean)
    ? item(
        "xy xz yz ",
        rows.map((row, axis) => [...row, tilts[axis]]),
      )
    : item("", rows);
}

function columnNames({ name, width }: SiteColumn): readonly string[] {
  const known = LAMMPS_NAMES.get(name);
  if (known?.length === width) return known;
  return width === 1 ? [asWord(name)] : Array.from({ length: width }, (_, k) => `${asWord(name)}[${k + 1}]`);
}

/** The names and the fields of a frame's rows. */
function rowLayout(sites: Sites, typeOf: (kind: SiteKind) => number, wrapped = false): [string, Field][] {
  const { kinds, kind, molecule, position, columns = [] } = sites;
  const words = (text: (each: SiteKind) => string): Field =>
    textField(
      kinds.map((each) => ` ${asWord(text(each))}`),
      kind,
    );
  const id = columns.find(({ name }) => name === "id")?.values ?? kind.map((_, site) => site + 1);
  const layout: [string, Field][] = [["id", numberField(id)]];
  if (molecule) layout.push(["mol", numberField(molecule.map((index) => index + 1))]);
  layout.push(["type", words((each) => String(typeOf(each)))]);
  if (kinds.some(({ element }) => element !== "X")) layout.push(["element", words(({ element }) => element)]);
  if (kinds.some(({ name, number, element }) => name !== String(number) && name !== element)) {
    layout.push(["typelabel", words(({ name }) => name)]);
  }
  layout.push([wrapped ? "x y z" : "xu yu zu", numberField(position, 3)]);
  for (const column of columns) {
    if (column.name !== "id") layout.push([columnNames(column).join(" "), numberField(column.values, column.width)]);
  }
  return layout;
}

/** `dump custom`. Types keep their numbers, or are numbered from 1 as they appear. */
export function writeLammps(sink: ByteSink, header: SitesHeader): SiteWriter {
  const numbers = new Map<string, number>();
  function typeOf({ name, number }: SiteKind): number {
    if (number !== undefined) return number;
    if (!numbers.has(name)) numbers.set(name, numbers.size + 1);
    return numbers.get(name) as number;
  }
  async function write(given: Sites): Promise<void> {
    const sites = turnedUpright(given);
    const layout = rowLayout(sites, typeOf, header.wrapped);
    const count = sites.kind.length;
    const items = `ITEM: TIMESTEP\n${sites.step}\nITEM: NUMBER OF ATOMS\n${count}\n${boundsItem(sites, header)}`;
    const above = `${items}ITEM: ATOMS ${layout.map(([names]) => names).join(" ")}\n`;
    for (const bytes of printRows(
      above,
      layout.map(([, field]) => field),
      count,
    ))
      await sink.write(bytes);
  }
  return { write, close: () => sink.close() };
}

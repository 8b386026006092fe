import {
  type Frame,
  type Header,
  InputError,
  looseTopology,
  parseInteger,
  parseNumber,
  quote,
  suggest,
  type Trajectory,
  warn,
} from "@simpipe/core";
import type { ByteSource } from "../../bytes/source.ts";
import type { ReadOptions, RowOptions } from "../format.ts";
import { parseAtomCount, peekLine } from "../text/rows.ts";
import { Scanner } from "../text/scanner.ts";
import { type FrameParser, wholeFrames } from "../text/whole-frames.ts";
import { TypeTable } from "../type-table.ts";
import { atomColumns } from "./atoms.ts";
import { type Bounds, readBounds } from "./bounds.ts";
import { type LammpsLayout, layoutOf } from "./layout.ts";
import { dumpUnits, UNIT_STYLES, type UnitStyle } from "./units.ts";

/** What the items above a frame's rows say. */
interface Items {
  step?: number;
  time?: number;
  count?: number;
  style?: UnitStyle;
  bounds?: Bounds;
}

function parseStyle(text: string, scanner: Scanner): UnitStyle {
  const style = UNIT_STYLES.get(text.toLowerCase());
  if (style) return style;
  throw new InputError(scanner.place, `there is no unit style ${quote(text)}`, suggest(text, UNIT_STYLES.keys()));
}

/** The items whose value is the next line. */
const ONE_LINE_ITEMS = new Map<string, (text: string, scanner: Scanner) => Items>([
  ["timestep", (text, { place }) => ({ step: parseInteger(text.split(/\s/)[0], place, "the step") })],
  ["time", (text, { place }) => ({ time: parseNumber(text, place, "the time") })],
  ["number of atoms", (text, scanner) => ({ count: parseAtomCount(text, scanner) })],
  ["units", (text, scanner) => ({ style: parseStyle(text, scanner) })],
]);

/** The words after "ITEM:", in lower case. */
async function peekItem(scanner: Scanner): Promise<string> {
  const line = await peekLine(scanner);
  if (/^ITEM:/i.test(line)) return line.slice("ITEM:".length).trim().toLowerCase().replace(/\s+/g, " ");
  const remedy = "Check that NUMBER OF ATOMS above equals the number of rows.";
  throw new InputError(scanner.place, `expected an ITEM: line, not ${quote(line)}`, remedy);
}

/** Reads up to the "ITEM: ATOMS" line, and leaves the cursor on it. */
async function readItems(scanner: Scanner): Promise<Items & { names: string }> {
  const items: Items = {};
  for (let item = await peekItem(scanner); ; item = await peekItem(scanner)) {
    if (/^atoms\b/.test(item)) return { ...items, names: item.slice("atoms ".length) };
    const parse = ONE_LINE_ITEMS.get(item);
    if (!parse && !item.startsWith("box bounds")) {
      const remedy = "Only dumps of atoms can be read: LAMMPS's styles atom and custom.";
      throw new InputError(scanner.place, `the item ${quote(item.toUpperCase())} is unknown`, remedy);
    }
    scanner.endLine();
    if (parse) {
      Object.assign(items, parse(await peekLine(scanner), scanner));
      scanner.endLine();
    } else items.bounds = await readBounds(scanner, item.split(" "));
  }
}

/** LAMMPS wants a box of about one lattice spacing around the plane of a two-dimensional run. */
const THICKEST_PLANE = 5;

function isLevel(position: ArrayLike<number>): boolean {
  for (let at = 5; at < position.length; at += 3) if (position[at] !== position[2]) return false;
  return true;
}

/** A two-dimensional run is often dumped with a z, which is then the same for all atoms. */
function isPlanar({ box }: Bounds, position: ArrayLike<number>): boolean {
  const isThin = box[8] <= THICKEST_PLANE && box[8] < Math.min(box[0], box[4]) / 2;
  return isThin && position.length > 3 && isLevel(position);
}

function lammpsParser(scanner: Scanner, { timestep, needsPositions }: ReadOptions & RowOptions): FrameParser {
  const types = new TypeTable();
  let known: { names: string; layout: LammpsLayout } | undefined;
  let header: Omit<Header, "topology"> | undefined;
  let frameLine = 0;
  let frames = 0;

  async function readRows(names: string, count: number): Promise<LammpsLayout> {
    const place = scanner.place;
    scanner.endLine();
    // Before 2008 the columns had no names, and were always these.
    const listed = (names || "id type xs ys zs").split(" ");
    const layout =
      known?.names === names
        ? known.layout
        : layoutOf(listed, count ? (await peekLine(scanner)).split(/\s+/) : [], place, needsPositions);
    if (count) known = { names, layout };
    await layout.rows.read(scanner, count);
    return layout;
  }

  function headerOf(
    { style, time }: Items,
    bounds: Bounds,
    layout: LammpsLayout,
    position: ArrayLike<number>,
  ): Omit<Header, "topology"> {
    const { periodic } = bounds;
    return {
      model: "md",
      units: dumpUnits(style, time !== undefined, timestep !== undefined),
      settings: {},
      periodic,
      wrapped: layout.wrapped.some((wrapped, axis) => wrapped && periodic[axis]),
      dimensions: (layout.position[0] >= 0 && layout.position[2] < 0) || isPlanar(bounds, position) ? 2 : 3,
    };
  }

  async function frame(): Promise<Frame> {
    frameLine = scanner.line;
    const items = await readItems(scanner);
    const { step, time, count, bounds, names } = items;
    if (step === undefined || count === undefined || !bounds) {
      const remedy = "Each frame needs TIMESTEP, NUMBER OF ATOMS and BOX BOUNDS before its ATOMS.";
      throw new InputError(scanner.place, "an item is missing above this line", remedy);
    }
    const layout = await readRows(names, count);
    const columns = atomColumns(layout, bounds, types, scanner.name);
    header ??= headerOf(items, bounds, layout, columns.position);
    frames += 1;
    if (frames === 2 && layout.id < 0) {
      warn(`${scanner.name}: the rows have no id, and LAMMPS reorders them. Dump id to follow atoms through time.`);
    }
    if (frames === 2 && header.dimensions === 2 && !isLevel(columns.position)) {
      warn(`${scanner.name}: its flat first frame was taken for two dimensions, but the atoms leave that plane.`);
    }
    const { box, origin } = bounds;
    return { step, time: timestep === undefined ? (time ?? step) : step * timestep, box, origin, stats: {}, columns };
  }

  const findNextFile = (): boolean =>
    scanner.line > frameLine && ["ITEM: UNITS", "ITEM: TIME"].some((start) => scanner.seekInLine(start));
  return {
    frame,
    header: () => ({ ...(header as Header), topology: looseTopology(types.atomTypes) }),
    types,
    findNextFile,
  };
}

export function readLammps(source: ByteSource, options: ReadOptions & RowOptions): Promise<Trajectory> {
  const scanner = new Scanner(source);
  return wholeFrames(scanner, lammpsParser(scanner, options));
}

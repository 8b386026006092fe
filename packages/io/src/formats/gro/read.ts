import {
  type AtomType,
  type Box,
  describePlace,
  type Frame,
  type Header,
  InputError,
  parseNumber,
  type Topology,
  type Trajectory,
  warn,
} from "@simpipe/core";
import type { ByteSource } from "../../bytes/source.ts";
import { elementOfName, warnOfDoubtfulNames, withoutBeadElements } from "../atom-names.ts";
import { cornerBox } from "../bare-frames.ts";
import { ANGSTROMS_PER_NM, fsOfPs, GROMACS_VELOCITY } from "../fixed-units.ts";
import type { ReadContext } from "../format.ts";
import { type ListedAtom, structureOf } from "../residues.ts";
import { EndOfInput, parseAtomCount, peekLine } from "../text/rows.ts";
import { Scanner } from "../text/scanner.ts";
import { type FrameParser, wholeFrames } from "../text/whole-frames.ts";
import { numberInTitle } from "../titles.ts";
import { BOX_ORDER, NAME_COLUMNS } from "./layout.ts";

const COUNT = /^\s*\d+$/;
const FIELDS = ["x", "y", "z", "the x velocity", "the y velocity", "the z velocity"];

function atomsOfRows(rows: readonly string[], file: string, needsElements: boolean): readonly ListedAtom[] {
  const types = new Map<string, AtomType>();
  const doubtful: string[] = [];
  const atoms = rows.map((row): ListedAtom => {
    const residueName = row.slice(5, 10).trim();
    const names = row.slice(5, 15);
    let type = types.get(names);
    if (!type) {
      const name = row.slice(10, 15).trim();
      const element = elementOfName(name, { residue: residueName });
      if (!element) doubtful.push(name);
      type = { name, element: element ?? "X" };
      types.set(names, type);
    }
    return { type, residueName: residueName || "UNK", residueNumber: row.slice(0, 5).trim(), chain: "", segment: "" };
  });
  if (!needsElements) return atoms;
  const named = withoutBeadElements(atoms, file);
  if (named === atoms) warnOfDoubtfulNames(file, doubtful);
  return named;
}

/** A blank title has been passed over, so the first line may be the count already. */
async function readOpening(scanner: Scanner): Promise<{ time?: number; step?: number; count: number }> {
  const title = scanner.rest();
  const time = numberInTitle(/\bt=\s*(\S+)/.exec(title)?.[1], scanner.place, "the time");
  const step = /\bstep=\s*(\d{1,15})\b/.exec(title)?.[1];
  scanner.endLine();
  const next = await peekLine(scanner);
  if (COUNT.test(title) && !COUNT.test(next)) return { count: parseAtomCount(title.trim(), scanner) };
  const count = parseAtomCount(next.trim(), scanner);
  scanner.endLine();
  return { time, step: step === undefined ? undefined : Number(step), count };
}

/** The first row sets the width of the numbers, by the distance between its decimal points. */
async function readAtoms(scanner: Scanner, count: number, rows?: string[]): Promise<Frame["columns"]> {
  const position: number[] = [];
  const velocity: number[] = [];
  let width = 0;
  let fields = 0;
  for (let atom = 0; atom < count; atom++) {
    if (!scanner.hasLine && !(await scanner.more())) throw new EndOfInput();
    const line = scanner.wholeLine();
    const { place } = scanner;
    if (atom === 0) {
      const point = line.indexOf(".", NAME_COLUMNS);
      width = Math.max(1, line.indexOf(".", point + 1) - point);
      fields = line.length > NAME_COLUMNS + 4 * width ? 6 : 3;
    }
    // Files that are put together by hand have velocities for some atoms only.
    if (fields === 6 && line.length === NAME_COLUMNS + 3 * width && scanner.line !== scanner.unterminatedLine) {
      warn(`${describePlace(place)}: this atom has no velocity, so those of the frame are left out.`);
      fields = 3;
    }
    if (line.length < NAME_COLUMNS + fields * width || line.includes("\t")) {
      const problem = `the row of atom ${atom + 1} of ${count} is short, or holds a tab`;
      throw new InputError(place, problem, "GRO's fields stand in fixed columns. Check those, and the count.");
    }
    for (let k = 0; k < fields; k++) {
      const start = NAME_COLUMNS + k * width;
      const value = parseNumber(line.slice(start, start + width).trim(), place, FIELDS[k]);
      if (k < 3) position.push(value * ANGSTROMS_PER_NM);
      else velocity.push(value * GROMACS_VELOCITY);
    }
    rows?.push(line);
    scanner.endLine();
  }
  return { position: Float64Array.from(position), ...(fields === 6 && { velocity: Float64Array.from(velocity) }) };
}

async function readBox(scanner: Scanner): Promise<Box> {
  await peekLine(scanner);
  const line = scanner.wholeLine();
  // Numbers that fill their columns run together. Each has as many decimals as the last.
  const number = new RegExp(`-?\\d+\\.\\d{${Math.min(20, line.length - 1 - line.lastIndexOf("."))}}`, "g");
  const words = /\.\d+[-\d]\d*\./.test(line) ? (line.match(number) ?? []) : line.trim().split(/\s+/);
  if (words.length !== 3 && words.length !== 9) {
    const remedy = "It takes 3 or 9. Check also the number of atoms, below the title.";
    throw new InputError(scanner.place, `the line of the box has ${words.length} fields`, remedy);
  }
  const box = new Array<number>(9).fill(0);
  for (const [k, word] of words.entries())
    box[BOX_ORDER[k]] = ANGSTROMS_PER_NM * parseNumber(word.trim(), scanner.place, "a number of the box");
  const decimals = words.map((word) => word.split(".")[1]?.length ?? 0);
  const isLastShort = decimals[0] > 0 && decimals[0] === decimals[1] && decimals[words.length - 1] < decimals[0];
  if (scanner.line === scanner.unterminatedLine && isLastShort) throw new EndOfInput();
  scanner.endLine();
  return box;
}

function groParser(scanner: Scanner, { timestep, needsElements = true }: ReadContext): FrameParser {
  let first: { topology: Topology; count: number; hasTime: boolean; hasBox: boolean } | undefined;
  let index = 0;

  async function frame(): Promise<Frame> {
    const { place } = scanner;
    const { time, step = index, count } = await readOpening(scanner);
    if (first && count !== first.count && scanner.unterminatedLine === undefined) {
      const problem = `this frame has ${count} atoms, but the first has ${first.count}`;
      throw new InputError(place, problem, "Keep each system in a file of its own.");
    }
    const rows: string[] = [];
    const columns = await readAtoms(scanner, first?.count ?? count, first ? undefined : rows);
    const cell = cornerBox(await readBox(scanner));
    first ??= {
      topology: structureOf(atomsOfRows(rows, place.file, needsElements), []).topology,
      count,
      hasTime: time !== undefined,
      hasBox: !!cell.box,
    };
    const usesTime = first.hasTime && timestep === undefined;
    if (usesTime && time === undefined) {
      const remedy = "Add t= and the time in ps, or give --timestep.";
      throw new InputError(place, "this title has no time, but the first has", remedy);
    }
    index++;
    const when = usesTime && time !== undefined ? fsOfPs(time) : step * (timestep ?? 1);
    return { step, time: when, ...cell, stats: {}, columns };
  }

  function header(): Header {
    const { topology, hasTime, hasBox } = first as NonNullable<typeof first>;
    const units = { length: "Å", time: hasTime || timestep !== undefined ? "fs" : "frame", velocity: "Å/fs" };
    return { model: "md", units, topology, settings: {}, wrapped: hasBox };
  }
  return { frame, header, fixedWidth: true };
}

export function readGro(source: ByteSource, options: ReadContext): Promise<Trajectory> {
  const scanner = new Scanner(source);
  return wholeFrames(scanner, groParser(scanner, options));
}

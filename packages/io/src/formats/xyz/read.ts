import {
  type AtomType,
  boxVolume,
  type Column,
  elementOfNumber,
  type Frame,
  type Header,
  looseTopology,
  sizeOfUnit,
  type Trajectory,
  warn,
  ZERO,
} from "@simpipe/core";
import type { ByteSource } from "../../bytes/source.ts";
import { elementOfName, symbolOf, warnOfDoubtfulNames } from "../atom-names.ts";
import type { ReadOptions } from "../format.ts";
import { rescaling } from "../rescaling.ts";
import { EndOfInput, fileOrder, parseAtomCount } from "../text/rows.ts";
import { Scanner } from "../text/scanner.ts";
import { type FrameParser, wholeFrames } from "../text/whole-frames.ts";
import { knownUnits } from "../titles.ts";
import { elementOfSymbol, type SharedValue, TypeTable } from "../type-table.ts";
import { completedCell, givenVectors, velocitiesOfMomenta } from "./ase.ts";
import { type Comment, flagsOf, parseComment } from "./comment.ts";
import { layoutOf, type XyzLayout } from "./layout.ts";
import { XYZ_NAMES, XYZ_UNITS } from "./properties.ts";

function readColumns(
  { rows, species, atomicNumber, type, typeIsWord, numeric }: XyzLayout,
  types: TypeTable,
  file: string,
): Record<string, Column> {
  const order = fileOrder(rows.count);
  const columns: Record<string, Column> = Object.fromEntries(
    numeric.map(({ name, kind, offsets }) => [
      name,
      kind === "I" && offsets.length === 1
        ? rows.takeIntegers(offsets[0], order, name, file)
        : rows.take(offsets, order),
    ]),
  );
  const codes = type < 0 ? new Int32Array(rows.count) : rows.takeIntegers(type, order, "the type", file);
  const keyOf = (code: number): string | number => (typeIsWord ? rows.words[code] : code);
  const doubtful: string[] = [];

  function elementOf(atom: number, name: string): string {
    const row = atom * rows.width;
    if (species < 0 && atomicNumber >= 0) return elementOfNumber(rows.values[row + atomicNumber])?.symbol ?? "X";
    const label = species < 0 ? name : rows.words[rows.values[row + species]];
    // Among symbols CA is calcium. Among names such as HA and CB it is not.
    const isName = (word: string): boolean => /^[A-Z]{2}|^[A-Z]\d/.test(word) && !symbolOf(word);
    if ((species >= 0 && species !== type) || !rows.words.some(isName)) return elementOfSymbol(label);
    const element = elementOfName(label);
    if (!element) doubtful.push(label);
    return element ?? "X";
  }

  const describe = (atom: number, shared: SharedValue): AtomType => {
    const name = String(keyOf(codes[atom]));
    const element = elementOf(atom, name);
    return {
      name: type === atomicNumber && element !== "X" ? element : name,
      number: /^\d{1,9}$/.test(name) ? Number(name) : undefined,
      element,
      mass: shared(columns.mass),
      charge: shared(columns.charge),
      inertia: columns.quaternion?.subarray(4 * atom, 4 * atom + 4).some(Boolean) ? ZERO : undefined,
    };
  };
  columns.type = types.column(codes, keyOf, describe);
  warnOfDoubtfulNames(file, doubtful);
  const velocity = columns.velocity ?? velocitiesOfMomenta(columns, types.atomTypes);
  return velocity ? { ...columns, velocity } : columns;
}

function unitsOf(comment: Comment, hasTimestep: boolean): Record<string, string> {
  const { pairs, time, step, lengthUnit = XYZ_UNITS.length, timeUnit = XYZ_UNITS.time } = comment;
  const stored = time === undefined ? (step === undefined ? "frame" : "step") : timeUnit;
  const units = knownUnits(lengthUnit, hasTimestep ? "fs" : stored);
  const columns = (pairs.get("properties") ?? "").toLowerCase().split(":");
  const hasVelocities = XYZ_NAMES.get("velocity")?.some((name) => columns.includes(name));
  if (!hasVelocities) return columns.includes("momenta") ? { ...units, velocity: "Å/fs" } : units;
  // --timestep changes the times, and not what the velocities were measured in.
  const isRetimed = units.time !== stored && sizeOfUnit(`${lengthUnit}/${stored}`) > 0;
  const velocity = pairs.get("velocityunit") ?? (isRetimed ? `${lengthUnit}/${stored}` : undefined);
  return velocity ? { ...units, velocity } : units;
}

/** The box of a sheet or a wire is completed. */
function cellOf({ box, origin, partialCell }: Comment, position: Column): Pick<Frame, "box" | "origin"> {
  if (!partialCell) return { box, origin };
  const completed = completedCell(partialCell, origin ?? ZERO, position);
  return boxVolume(completed.box) > 0 ? completed : { box: null };
}

/** i-PI writes bohr by default, where every reader of XYZ expects Å. */
function inAngstroms(frame: Frame, { pairs, lengthUnit }: Comment): Frame {
  if (lengthUnit === undefined || pairs.has("lengthunit")) return frame;
  return rescaling({ length: lengthUnit }, XYZ_UNITS)?.frame(frame) ?? frame;
}

function xyzParser(scanner: Scanner, { timestep }: ReadOptions): FrameParser {
  const types = new TypeTable();
  let known: { properties: string | undefined; layout: XyzLayout } | undefined;
  let first: Comment | undefined;
  let index = 0;

  async function frame(): Promise<Frame> {
    const count = parseAtomCount(scanner.rest(), scanner);
    scanner.endLine();
    if (!(await scanner.more())) throw new EndOfInput();
    const comment = parseComment(scanner.rest(), scanner.place);
    const properties = comment.pairs.get("properties");
    if (!known || known.properties !== properties) known = { properties, layout: layoutOf(properties, scanner.place) };
    scanner.endLine();
    await known.layout.rows.read(scanner, count);
    first ??= comment;
    const { step = index, time = step } = comment;
    index++;
    const columns = readColumns(known.layout, types, scanner.name);
    const cell = cellOf(comment, columns.position);
    const stored = { step, time: timestep === undefined ? time : step * timestep, ...cell, stats: {}, columns };
    return inAngstroms(stored, comment);
  }

  function header(): Header {
    const comment = first as Comment;
    const [x = true, y = true, z = true] = flagsOf(comment.pairs.get("pbc") ?? "");
    const { box, partialCell, pairs } = comment;
    const [hasA, hasB, hasC] = partialCell ? givenVectors(partialCell) : [true, true, true];
    if (partialCell)
      warn(`${scanner.name}: Lattice lacks a vector. Along it the box spans the atoms, and does not repeat.`);
    const units = unitsOf(comment, timestep !== undefined);
    return {
      model: "md",
      units: units.length && !pairs.has("lengthunit") ? { ...units, length: XYZ_UNITS.length } : units,
      topology: looseTopology(types.atomTypes),
      settings: {},
      periodic: [x && hasA, y && hasB, z && hasC],
      // Unless the file says otherwise: unwrapping does no harm to positions that never were wrapped.
      wrapped: (box ?? partialCell) !== undefined && (flagsOf(pairs.get("wrapped") ?? "")[0] ?? true),
    };
  }
  return { frame, header, types };
}

export function readXyz(source: ByteSource, options: ReadOptions): Promise<Trajectory> {
  const scanner = new Scanner(source);
  return wholeFrames(scanner, xyzParser(scanner, options));
}

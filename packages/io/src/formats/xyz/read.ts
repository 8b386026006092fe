import {
  type AtomType,
  type Column,
  type Frame,
  type Header,
  looseTopology,
  type Trajectory,
  ZERO,
} from "@simpipe/core";
import type { ByteSource } from "../../bytes/source.ts";
import type { ReadOptions } from "../format.ts";
import { EndOfInput, fileOrder, parseAtomCount } from "../text/rows.ts";
import { Scanner } from "../text/scanner.ts";
import { type FrameParser, wholeFrames } from "../text/whole-frames.ts";
import { knownUnits } from "../titles.ts";
import { elementOfSymbol, type SharedValue, TypeTable } from "../type-table.ts";
import { type Comment, flagsOf, parseComment } from "./comment.ts";
import { layoutOf, type XyzLayout } from "./layout.ts";
import { XYZ_UNITS } from "./properties.ts";

function readColumns(
  { rows, species, type, typeIsWord, numeric }: XyzLayout,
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
  const describe = (atom: number, shared: SharedValue): AtomType => {
    const name = String(keyOf(codes[atom]));
    const symbol = species < 0 ? name : rows.words[rows.values[atom * rows.width + species]];
    return {
      name,
      number: /^\d{1,9}$/.test(name) ? Number(name) : undefined,
      element: elementOfSymbol(symbol),
      mass: shared(columns.mass),
      charge: shared(columns.charge),
      inertia: columns.quaternion?.subarray(4 * atom, 4 * atom + 4).some(Boolean) ? ZERO : undefined,
    };
  };
  return { ...columns, type: types.column(codes, keyOf, describe) };
}

function unitsOf({ pairs, time, step }: Comment, hasTimestep: boolean): Record<string, string> {
  const stored = time === undefined ? (step === undefined ? "frame" : "step") : pairs.get("timeunit");
  return knownUnits(pairs.get("lengthunit") ?? XYZ_UNITS.length, hasTimestep ? "fs" : (stored ?? XYZ_UNITS.time));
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
    const { box, origin, step = index, time = step } = comment;
    index++;
    const columns = readColumns(known.layout, types, scanner.name);
    return { step, time: timestep === undefined ? time : step * timestep, box, origin, stats: {}, columns };
  }

  function header(): Header {
    const comment = first as Comment;
    const [x = true, y = true, z = true] = flagsOf(comment.pairs.get("pbc") ?? "");
    return {
      model: "md",
      units: unitsOf(comment, timestep !== undefined),
      topology: looseTopology(types.atomTypes),
      settings: {},
      periodic: [x, y, z],
      // Unless the file says otherwise: unwrapping does no harm to positions that never were wrapped.
      wrapped: comment.box !== null && (flagsOf(comment.pairs.get("wrapped") ?? "")[0] ?? true),
    };
  }
  return { frame, header, types };
}

export function readXyz(source: ByteSource, options: ReadOptions): Promise<Trajectory> {
  const scanner = new Scanner(source);
  return wholeFrames(scanner, xyzParser(scanner, options));
}

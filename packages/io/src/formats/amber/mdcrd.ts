// AMBER's text trajectory: a title, and then for each frame ten numbers a line, and perhaps a line for the box.
import { type Box, type Frame, type Header, InputError, type Trajectory, warn } from "@simpipe/core";
import type { ByteSource } from "../../bytes/source.ts";
import { cornerBox } from "../bare-frames.ts";
import type { ReadContext } from "../format.ts";
import { type Naming, readNaming } from "../naming.ts";
import { EndOfInput } from "../text/rows.ts";
import { Scanner } from "../text/scanner.ts";
import { type FrameParser, wholeFrames } from "../text/whole-frames.ts";
import { boxOfLengthsAndAngles } from "../unit-cell.ts";
import { fixedNumbers } from "./columns.ts";

const WIDTH = 8;
const PER_LINE = 10;
const REMEDY = "Check that --topology names a file of the same atoms.";

async function readPositions(scanner: Scanner, atoms: number): Promise<Float64Array> {
  const position = new Float64Array(3 * atoms);
  for (let at = 0; at < position.length; at += PER_LINE) {
    if (!(await scanner.moreText())) throw new EndOfInput();
    const values = fixedNumbers(scanner, WIDTH);
    const expected = Math.min(PER_LINE, position.length - at);
    if (values.length !== expected) {
      const problem = `the line has ${values.length} numbers, where a frame of ${atoms} atoms has ${expected}`;
      throw new InputError(scanner.place, problem, REMEDY);
    }
    position.set(values, at);
    scanner.endLine();
  }
  return position;
}

function mdcrdParser(scanner: Scanner, naming: Naming & { count: number }, timestep?: number): FrameParser {
  let boxFields: number | undefined;
  let index = 0;

  async function readBox(): Promise<Box | null> {
    if (boxFields === 0) return null;
    const values = (await scanner.moreText()) ? fixedNumbers(scanner, WIDTH) : [];
    if (boxFields === undefined) {
      boxFields = [3, 6].includes(values.length) ? values.length : 0;
      if (boxFields === 0) return null;
      if (boxFields === 3 && !naming.boxAngles)
        warn(`${scanner.name}: the box has no angles, so they count as 90°. A prmtop file as --topology gives them.`);
    }
    if (values.length === 0) throw new EndOfInput();
    if (values.length !== boxFields) throw new InputError(scanner.place, "the line of the box is missing", REMEDY);
    scanner.endLine();
    return boxOfLengthsAndAngles([...values, ...(naming.boxAngles ?? [90, 90, 90])]);
  }

  async function frame(): Promise<Frame> {
    const position = await readPositions(scanner, naming.count);
    const cell = cornerBox(await readBox());
    const step = index++;
    return { step, time: step * (timestep ?? 1), ...cell, stats: {}, columns: { position, ...naming.columns } };
  }

  function header(): Header {
    const units = { length: "Å", time: timestep === undefined ? "frame" : "fs" };
    return { model: "md", units, topology: naming.topology, settings: {}, wrapped: boxFields !== 0 };
  }
  return { frame, header, fixedWidth: true };
}

export async function readMdcrd(source: ByteSource, options: ReadContext): Promise<Trajectory> {
  if (options.topology === undefined) {
    const problem = "an mdcrd file does not say how many atoms it has";
    throw new InputError({ file: source.name }, problem, "Name its prmtop file with --topology.");
  }
  const naming = await readNaming(options.topology, options.readOther);
  if (naming.count === 0) throw new InputError({ file: options.topology }, "it has no atoms", REMEDY);
  const scanner = new Scanner(source);
  await scanner.more();
  scanner.endLine();
  return wholeFrames(scanner, mdcrdParser(scanner, naming, options.timestep));
}

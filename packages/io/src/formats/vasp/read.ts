// POSCAR, CONTCAR and XDATCAR. The last repeats its positions, and its opening too if the cell changes.
import {
  type AtomType,
  type Box,
  boxVolume,
  type Frame,
  findElement,
  type Header,
  InputError,
  LIMITS,
  looseTopology,
  parseNumber,
  type Trajectory,
} from "@simpipe/core";
import type { ByteSource } from "../../bytes/source.ts";
import { cornerBox } from "../bare-frames.ts";
import type { ReadOptions } from "../format.ts";
import { EndOfInput, parseAtomCount, peekLine } from "../text/rows.ts";
import { Scanner } from "../text/scanner.ts";
import { type FrameParser, wholeFrames } from "../text/whole-frames.ts";

const CONFIGURATION = /^\s*Direct\s+configuration\s*=\s*(\d{1,15})?/i;
const CARTESIAN = /^\s*[CK]/i;

interface Opening {
  readonly box: Box;
  /** Of Cartesian coordinates, along each axis. */
  readonly scales: readonly number[];
  readonly species: readonly string[];
  readonly counts: readonly number[];
}

function wordsOf(line: string): string[] {
  return line.split(/[!#]/)[0].trim().split(/\s+/);
}

async function readVectors(scanner: Scanner, count: number, what: string): Promise<number[]> {
  const values: number[] = [];
  const vector = new Float64Array(3);
  for (let row = 0; row < count; row++) {
    if (!(await scanner.moreText())) throw new EndOfInput();
    scanner.numbers(vector, 0, 3, what);
    values.push(vector[0], vector[1], vector[2]);
    scanner.endLine();
  }
  return values;
}

/** Old files have no line of species. A title that is one symbol for each count then serves. */
function speciesOfTitle(title: string, count: number): string[] {
  const words = title.trim().split(/\s+/);
  if (words.length === count && words.every((word) => findElement(word))) return words;
  return Array.from({ length: count }, (_, k) => String(k + 1));
}

/** From the line after the title. A negative scale is the cell's volume. */
async function readOpening(scanner: Scanner, title: string): Promise<Opening> {
  const written = wordsOf(await peekLine(scanner));
  const { place } = scanner;
  const factors = written.map((word) => parseNumber(word, place, "the scale"));
  scanner.endLine();
  const lattice = await readVectors(scanner, 3, "a lattice vector");
  const uniform = factors[0] < 0 ? Math.cbrt(-factors[0] / boxVolume(lattice)) : factors[0];
  const scales = factors.length === 3 ? factors : [uniform, uniform, uniform];
  const box = lattice.map((value, i) => value * scales[i % 3]);
  if (!cornerBox(box).box) throw new InputError(place, "the cell has no volume", "Check the scale and the lattice.");
  const words = wordsOf(await peekLine(scanner));
  const hasSpecies = !/^\d/.test(words[0]);
  if (hasSpecies) scanner.endLine();
  const counts = wordsOf(await peekLine(scanner)).map((word) => parseAtomCount(word, scanner));
  const species = hasSpecies ? words.map((word) => word.split("/")[0]) : speciesOfTitle(title, counts.length);
  if (species.length !== counts.length || counts.reduce((a, b) => a + b) > LIMITS.objects) {
    const remedy = `Give one count for each, and at most ${LIMITS.objects} atoms in all.`;
    throw new InputError(scanner.place, `the counts do not fit the ${species.length} species`, remedy);
  }
  scanner.endLine();
  return { box, scales, species, counts };
}

async function readPositions(scanner: Scanner, { box, scales }: Opening, atoms: number, isCartesian: boolean) {
  const values = await readVectors(scanner, atoms, "a coordinate");
  return Float64Array.from(values, (value, i) => {
    const axis = i % 3;
    if (isCartesian) return value * scales[axis];
    const first = i - axis;
    return values[first] * box[axis] + values[first + 1] * box[3 + axis] + values[first + 2] * box[6 + axis];
  });
}

/** Cartesian velocities, in Å/fs, follow a line that is blank or says so. Anything else there is passed over. */
async function readVelocities(scanner: Scanner, atoms: number): Promise<Float64Array | undefined> {
  if (!(await scanner.more()) || !(scanner.rest() === "" || CARTESIAN.test(scanner.rest()))) return undefined;
  scanner.endLine();
  if (!(await scanner.more()) || !/^\s*[+-]?\d*\.\d/.test(scanner.rest())) return undefined;
  return Float64Array.from(await readVectors(scanner, atoms, "a velocity"));
}

function vaspParser(scanner: Scanner, title: string, { timestep }: ReadOptions): FrameParser {
  let opening: Opening | undefined;
  let names: string[] = [];
  let isSingle = false;
  let index = 0;

  async function reopen(before: Opening): Promise<Opening> {
    const { place } = scanner;
    // A blank title has been passed over.
    if (title.trim() !== "") scanner.endLine();
    const next = await readOpening(scanner, title);
    if (String([next.species, next.counts]) === String([before.species, before.counts])) return next;
    throw new InputError(place, "this frame has other atoms than the first", "Keep each system in a file of its own.");
  }

  async function frame(): Promise<Frame | undefined> {
    if (isSingle) return undefined;
    if (!opening) opening = await readOpening(scanner, title);
    else if (!CONFIGURATION.test(scanner.rest())) opening = await reopen(opening);
    if (/^\s*S/i.test(await peekLine(scanner))) scanner.endLine();
    const mode = await peekLine(scanner);
    if (!/^\s*[DCK]/i.test(mode)) {
      throw new InputError(scanner.place, "the kind of coordinates is missing", "Write Direct or Cartesian there.");
    }
    scanner.endLine();
    const { species, counts, box } = opening;
    const atoms = counts.reduce((a, b) => a + b);
    const position = await readPositions(scanner, opening, atoms, CARTESIAN.test(mode));
    isSingle = !CONFIGURATION.test(mode);
    const velocity = isSingle ? await readVelocities(scanner, atoms) : undefined;
    names = [...new Set(species)];
    const type = Int32Array.from(species.flatMap((name, k) => new Array<number>(counts[k]).fill(names.indexOf(name))));
    const step = Number(CONFIGURATION.exec(mode)?.[1] ?? index);
    index++;
    const columns = { position, type, ...(velocity && { velocity }) };
    return { step, time: step * (timestep ?? 1), ...cornerBox(box), stats: {}, columns };
  }

  function header(): Header {
    // Fe_pv names a potential of iron.
    const types = names.map(
      (name): AtomType => ({ name, element: findElement(name.split(/[_.\d]/)[0])?.symbol ?? "X" }),
    );
    const units = { length: "Å", time: timestep === undefined ? "step" : "fs", velocity: "Å/fs" };
    return { model: "md", units, topology: looseTopology(types), settings: {}, wrapped: true };
  }
  return { frame, header };
}

export async function readVasp(source: ByteSource, options: ReadOptions): Promise<Trajectory> {
  const scanner = new Scanner(source);
  await scanner.more();
  const title = scanner.rest();
  scanner.endLine();
  return wholeFrames(scanner, vaspParser(scanner, title, options));
}

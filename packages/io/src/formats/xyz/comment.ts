import {
  type Box,
  boxVolume,
  InputError,
  type Place,
  parseNumber,
  quote,
  tryNumber,
  type Vec3,
  vectorAt,
} from "@simpipe/core";
import { numberInTitle } from "../titles.ts";

/** What the second line of a frame says. */
export interface Comment {
  /** By key, in lower case. */
  readonly pairs: ReadonlyMap<string, string>;
  readonly box: Box | null;
  readonly origin?: Vec3;
  readonly time?: number;
  readonly step?: number;
}

/** A value stands in quotes, braces or brackets, or bare. A comma ends a bare one, unless a digit follows it. */
const PAIR =
  /(?<![\w-])([\w-]+)\s*=\s*(?:"((?:[^"\\]|\\.){0,9999})"|'([^'=]*)'|\{([^{}]*)\}|(\[[^=]*\])|([^\s,]*(?:,\d[^\s,]*)?))/g;
/** LAMMPS's `dump xyz`. */
const LAMMPS_COMMENT = /\bTimestep:\s*(\d+)(?:\s+Time:\s*(\S+))?/i;

/** Within brackets commas part the numbers. Elsewhere a comma between digits can only be a decimal one. */
function numbersOf(text: string, count: number, place: Place, what: string): number[] {
  const numbers = text
    .split(text.includes("[") ? /[\s[\],]+/ : /,?\s+/)
    .filter(Boolean)
    .map((field) => parseNumber(field, place, `a value of ${what}`));
  if (numbers.length === count) return numbers;
  throw new InputError(place, `${what} is ${quote(text)}`, `Give it ${count} numbers.`);
}

/** OpenMD's Dump2XYZ writes the time and the rows of the box matrix, whose columns are the lattice vectors. */
function openmdComment(text: string, place: Place): Pick<Comment, "time" | "box"> | undefined {
  const fields = text.trim().split(/[\s;]+/);
  const isMostlyNumbers = fields.filter((field) => /^[+-]?\d/.test(field)).length > 5;
  if (text.split(";").length !== 4 || fields.length !== 10 || !isMostlyNumbers) return undefined;
  const [time, ...rows] = fields.map((field, k) => parseNumber(field, place, k ? "a value of the box" : "the time"));
  return { time, box: [0, 3, 6, 1, 4, 7, 2, 5, 8].map((k) => rows[k]) };
}

export function parseComment(text: string, place: Place): Comment {
  const pairs = new Map([...text.matchAll(PAIR)].map(([, key, ...values]) => [key.toLowerCase(), values.join("")]));
  const isExtended = pairs.has("properties") || pairs.has("lattice");
  const number = (key: string): number | undefined =>
    (isExtended && pairs.has(key) ? parseNumber : numberInTitle)(pairs.get(key), place, key);
  const [lattice, origin] = [pairs.get("lattice"), pairs.get("origin")];
  const [, lammpsStep = "", lammpsTime] = LAMMPS_COMMENT.exec(text) ?? [];
  const openmd = openmdComment(text, place);
  const box = lattice === undefined ? openmd?.box : numbersOf(lattice, 9, place, "Lattice");
  return {
    pairs,
    // ASE writes a cell of zeros for a molecule.
    box: box && boxVolume(box) > 0 ? box : null,
    origin: isExtended && origin ? vectorAt(numbersOf(origin, 3, place, "Origin"), 0) : undefined,
    time: number("time") ?? numberInTitle(lammpsTime, place, "time") ?? openmd?.time,
    step: number("step") ?? number("timestep") ?? tryNumber(lammpsStep),
  };
}

/** Such as "T T F". */
export function flagsOf(text: string): boolean[] {
  return (text.match(/\w+/g) ?? []).map((flag) => /^[t1]/i.test(flag));
}

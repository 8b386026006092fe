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
  ZERO,
} from "@simpipe/core";
import { numberInTitle, UNKNOWN_UNIT } from "../titles.ts";
import { givenVectors } from "./ase.ts";
import { ipiComment } from "./ipi.ts";

/** What the second line of a frame says. */
export interface Comment {
  /** By key, in lower case. */
  readonly pairs: ReadonlyMap<string, string>;
  readonly box: Box | null;
  readonly origin?: Vec3;
  readonly time?: number;
  readonly step?: number;
  /** A cell that lacks one or two of its vectors. */
  readonly partialCell?: Box;
  readonly lengthUnit?: string;
  readonly timeUnit?: string;
}

/** A value stands in quotes, braces or brackets, or bare. A comma ends a bare one, unless a digit follows it. */
const PAIR =
  /(?<![\w-])([\w-]+)\s*=\s*(?:"((?:[^"\\]|\\.){0,9999})"|'([^'=]*)'|\{([^{}]*)\}|(\[[^=]*\])|([^\s,]*(?:,\d[^\s,]*)?))/g;
/** LAMMPS's `dump xyz`. */
const LAMMPS_COMMENT = /\bTimestep:\s*(\d+)(?:\s+Time:\s*(\S+))?/i;

/** As in "time = 0.5 ps", "t=0.5ps" or "Time: 0.5 (ps)". */
const TIME_WITH_UNIT = /(?<![\w-])(?:time|t)\s*[=:]\s*"?([+-]?[\d.]+(?:e[+-]?\d+)?)\s*[([]?(fs|ps|ns)\b/i;
/** We leave out the origin of a box that is centred on 0. Other programs leave out that of one that starts there. */
const OUR_COMMENT = /Properties=species:S:1:pos:R:3:name:S:1\S* Time=\S+ Step=\S+ pbc=/;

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

/** cpptraj writes "Conf 1. Box X: 30 0 0 Y: 0 30 0 Z: 0 0 30". */
function cpptrajBox(text: string, place: Place): Box | undefined {
  const [, vectors] = /^Conf +\d+\. +Box +(X:.*)/.exec(text) ?? [];
  return vectors === undefined ? undefined : numbersOf(vectors.replace(/[XYZ]:/g, " "), 9, place, "the box");
}

export function parseComment(text: string, place: Place): Comment {
  const pairs = new Map([...text.matchAll(PAIR)].map(([, key, ...values]) => [key.toLowerCase(), values.join("")]));
  const isExtended = pairs.has("properties") || pairs.has("lattice");
  const number = (key: string): number | undefined =>
    (isExtended && pairs.has(key) ? parseNumber : numberInTitle)(pairs.get(key), place, key);
  const [lattice, origin] = [pairs.get("lattice"), pairs.get("origin")];
  const [, lammpsStep = "", lammpsTime] = LAMMPS_COMMENT.exec(text) ?? [];
  const openmd = openmdComment(text, place);
  const ipi = ipiComment(text, place);
  const [, statedTime = "", statedUnit] = TIME_WITH_UNIT.exec(text) ?? [];
  const box =
    lattice === undefined ? ((openmd ?? ipi)?.box ?? cpptrajBox(text, place)) : numbersOf(lattice, 9, place, "Lattice");
  const given = box ? givenVectors(box) : [];
  const startsAtZero = given.includes(true) && !openmd && !OUR_COMMENT.test(text);
  const corner = isExtended && origin ? vectorAt(numbersOf(origin, 3, place, "Origin"), 0) : undefined;
  // "timestep=0.5" is the length of a step, not its number.
  const countsSteps = !/^[\d+-]*\.\d*(?:e[+-]?\d+)?\D*$|e-/i.test(pairs.get("timestep") ?? "");
  return {
    pairs,
    // ASE writes a cell of zeros for a molecule.
    box: box && boxVolume(box) > 0 ? box : null,
    partialCell: box && given.includes(true) && given.includes(false) ? box : undefined,
    origin: corner ?? (startsAtZero ? ZERO : undefined),
    time: tryNumber(statedTime) ?? number("time") ?? numberInTitle(lammpsTime, place, "time") ?? openmd?.time,
    step: number("step") ?? (countsSteps ? number("timestep") : undefined) ?? tryNumber(lammpsStep) ?? ipi?.step,
    lengthUnit: pairs.get("lengthunit") ?? (ipi && (ipi.lengthUnit ?? UNKNOWN_UNIT)),
    timeUnit: pairs.get("timeunit") ?? statedUnit?.toLowerCase() ?? (lammpsTime ? UNKNOWN_UNIT : undefined),
  };
}

/** Such as "T T F". */
export function flagsOf(text: string): boolean[] {
  return (text.match(/\w+/g) ?? []).map((flag) => /^[t1]/i.test(flag));
}

import { type Box, boxVolume, InputError, type Place, parseNumber, quote, tryNumber, type Vec3 } from "@simpipe/core";

/** What the second line of a frame says. */
export interface Comment {
  /** By key, in lower case. */
  readonly pairs: ReadonlyMap<string, string>;
  readonly box: Box | null;
  readonly origin?: Vec3;
  readonly time?: number;
  readonly step?: number;
}

const PAIR = /(?<![\w-])([\w-]+)\s*=\s*(?:"((?:[^"\\]|\\.){0,9999})"|\{([^{}]*)\}|([^\s,]*))/g;
/** LAMMPS's `dump xyz`. */
const LAMMPS_COMMENT = /\bTimestep:\s*(\d+)(?:\s+Time:\s*(\S+))?/i;

function numbersOf(text: string, count: number, place: Place, what: string): number[] {
  const numbers = text
    .split(/[\s[\]]+|,\s/)
    .filter(Boolean)
    .map((field) => parseNumber(field, place, `a value of ${what}`));
  if (numbers.length === count) return numbers;
  throw new InputError(place, `${what} is ${quote(text)}`, `Give it ${count} numbers.`);
}

/** OpenMD's Dump2XYZ writes the time and the lattice vectors, between semicolons. */
function openmdComment(text: string): Pick<Comment, "time" | "box"> | undefined {
  const numbers = text
    .trim()
    .split(/[\s;]+/)
    .map(tryNumber);
  if (text.split(";").length !== 4 || numbers.length !== 10 || numbers.includes(undefined)) return undefined;
  return { time: numbers[0], box: numbers.slice(1) as number[] };
}

export function parseComment(text: string, place: Place): Comment {
  const pairs = new Map([...text.matchAll(PAIR)].map(([, key, ...values]) => [key.toLowerCase(), values.join("")]));
  const isExtended = pairs.has("properties") || pairs.has("lattice");
  // A plain comment is free text, in which "time=noon" is no fault.
  const number = (key: string): number | undefined =>
    isExtended && pairs.has(key) ? parseNumber(pairs.get(key), place, key) : tryNumber(pairs.get(key) ?? "");
  const [lattice, origin] = [pairs.get("lattice"), pairs.get("origin")];
  const [lammpsStep, lammpsTime] = (LAMMPS_COMMENT.exec(text) ?? []).slice(1).map((field) => tryNumber(field ?? ""));
  const openmd = openmdComment(text);
  const box = lattice === undefined ? openmd?.box : numbersOf(lattice, 9, place, "Lattice");
  return {
    pairs,
    // ASE writes a cell of zeros for a molecule.
    box: box && boxVolume(box) > 0 ? box : null,
    origin: isExtended && origin ? (numbersOf(origin, 3, place, "Origin") as unknown as Vec3) : undefined,
    time: number("time") ?? lammpsTime ?? openmd?.time,
    step: number("step") ?? number("timestep") ?? lammpsStep,
  };
}

/** Such as "T T F". */
export function flagsOf(text: string): boolean[] {
  return (text.match(/\w+/g) ?? []).map((flag) => /^[t1]/i.test(flag));
}

// CHARMM's and NAMD's protein structure file: the names, masses, charges and bonds that a DCD file lacks.
import { guessElement, InputError, type Place, parseInteger, parseNumber } from "@simpipe/core";
import { type ListedAtom, type Structure, structureOf } from "../residues.ts";

interface Line {
  readonly fields: readonly string[];
  readonly place: Place;
}

interface Section {
  /** What its title line promises. */
  readonly count: number;
  readonly place: Place;
  readonly body: readonly Line[];
}

/** From the line that holds `!tag` to the next such title. */
function section(lines: readonly string[], tag: string, file: string): Section | undefined {
  const isTitle = (line: string): boolean => /^\s*\d[\d\s]*!N/i.test(line);
  const start = lines.findIndex((line) => isTitle(line) && line.toUpperCase().includes(`!${tag}`));
  if (start < 0) return undefined;
  const place = { file, line: start + 1 };
  const body: Line[] = [];
  for (let at = start + 1; at < lines.length && !isTitle(lines[at]); at++) {
    if (lines[at].trim()) body.push({ fields: lines[at].trim().split(/\s+/), place: { file, line: at + 1 } });
  }
  return { count: Number.parseInt(lines[start], 10), body, place };
}

/** Number, segment, residue number, residue, name, type, charge, mass, and a flag. VMD may leave the segment blank. */
function parseAtom({ fields, place }: Line): ListedAtom {
  const hasSegment = fields.length > 8 || (/^-?\d/.test(fields[2] ?? "") && fields.length === 8);
  const [segment, residue, residueName, name, type, charge, mass] = hasSegment
    ? fields.slice(1)
    : ["", ...fields.slice(1)];
  const numbers = { charge: parseNumber(charge, place, "the charge"), mass: parseNumber(mass, place, "the mass") };
  return {
    type: { name, baseTypes: [type], element: guessElement([name, type], numbers.mass), ...numbers },
    residueName,
    residueNumber: residue,
    chain: "",
    segment,
  };
}

function parseBondedAtoms({ fields, place }: Line, atoms: number): number[] {
  return fields.map((field) => {
    const number = parseInteger(field, place, "an atom of a bond");
    if (number >= 1 && number <= atoms) return number - 1;
    throw new InputError(place, `a bond names atom ${number}`, `Atoms are numbered from 1 to ${atoms}.`);
  });
}

function checkCount({ count, place }: Section, found: number): void {
  if (found === count) return;
  throw new InputError(place, `the section lists ${found}, not ${count}`, "Check that the file is whole.");
}

export function parsePsf(text: string, file: string): Structure {
  const lines = text.split("\n");
  const [listed, bonded] = ["NATOM", "NBOND"].map((tag) => section(lines, tag, file));
  if (!listed) throw new InputError({ file }, "it has no !NATOM section", "Check that the file is whole.");
  const atoms = listed.body.map(parseAtom);
  const ends = bonded?.body.flatMap((line) => parseBondedAtoms(line, listed.count)) ?? [];
  checkCount(listed, atoms.length);
  if (bonded) checkCount(bonded, ends.length / 2);
  const bonds = Array.from({ length: ends.length / 2 }, (_, k) => [ends[2 * k], ends[2 * k + 1]] as const);
  return structureOf(atoms, bonds);
}

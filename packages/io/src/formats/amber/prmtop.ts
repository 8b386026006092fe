// AMBER's parameter and topology file: the names, masses, charges and bonds that its trajectories lack.
import { elementOfNumber, guessElement, InputError, type Place, parseInteger, parseNumber } from "@simpipe/core";
import { type ListedAtom, type Structure, structureOf } from "../residues.ts";
import { fixedFields } from "./columns.ts";

/** Charges are stored times √(Coulomb's constant in kcal Å/mol). */
const CHARGE_UNIT = 18.2223;
/** CHARMM's constant differs, and so do the files that are converted from it. */
const CHARMM_CHARGE_UNIT = Math.sqrt(332.0716);
/** Places in POINTERS. */
const POINTER = { atoms: 0, hydrogenBonds: 2, residues: 11, otherBonds: 12 };
const WHOLE = "Check that the file is whole.";

interface Entry {
  readonly text: string;
  readonly place: Place;
}

class Sections {
  private readonly lines: readonly string[];
  private readonly file: string;
  private readonly starts = new Map<string, number>();

  constructor(text: string, file: string) {
    this.lines = text.split(/\r\n?|\n/);
    this.file = file;
    this.lines.forEach((line, at) => {
      if (line.startsWith("%FLAG")) this.starts.set(line.slice("%FLAG".length).trim(), at);
    });
  }

  has(flag: string): boolean {
    return this.starts.has(flag);
  }

  /** The first `count` entries, which must be there. */
  entries(flag: string, count: number): Entry[] {
    const { lines, file } = this;
    const start = this.starts.get(flag);
    if (start === undefined) throw new InputError({ file }, `it has no section ${flag}`, WHOLE);
    const entries: Entry[] = [];
    let width = 0;
    for (let at = start + 1; at < lines.length && !lines[at].startsWith("%FLAG"); at++) {
      const place = { file, line: at + 1 };
      if (lines[at].startsWith("%")) width ||= Number(/^%FORMAT\s*\(\d*\(?[AIEF](\d+)/i.exec(lines[at])?.[1] ?? 0);
      else if (width === 0) throw new InputError(place, `${flag} has no %FORMAT`, "Add a line such as %FORMAT(10I8).");
      else for (const text of fixedFields(lines[at].trimEnd(), width)) entries.push({ text, place });
    }
    if (count >= 0 && entries.length >= count) return entries.slice(0, count);
    throw new InputError({ file, line: start + 1 }, `${flag} lists ${entries.length} values, not ${count}`, WHOLE);
  }

  texts(flag: string, count: number): string[] {
    return this.entries(flag, count).map(({ text }) => text);
  }

  numbers(flag: string, count: number, parse = parseNumber): number[] {
    return this.entries(flag, count).map(({ text, place }) => parse(text, place, `a value of ${flag}`));
  }
}

function atomsOf(sections: Sections, count: number, residues: number): ListedAtom[] {
  const names = sections.texts("ATOM_NAME", count);
  const types = sections.texts("AMBER_ATOM_TYPE", count);
  const charges = sections.numbers("CHARGE", count);
  const masses = sections.numbers("MASS", count);
  const atomicNumbers = sections.has("ATOMIC_NUMBER") ? sections.numbers("ATOMIC_NUMBER", count) : [];
  const residueNames = sections.texts("RESIDUE_LABEL", residues);
  const firstAtoms = sections.numbers("RESIDUE_POINTER", residues, parseInteger);
  const chargeUnit = sections.has("CTITLE") ? CHARMM_CHARGE_UNIT : CHARGE_UNIT;
  let residue = 0;
  return names.map((name, atom) => {
    while (firstAtoms[residue + 1] <= atom + 1) residue++;
    const mass = masses[atom];
    const element = elementOfNumber(atomicNumbers[atom])?.symbol ?? guessElement([name, types[atom]], mass);
    const charge = Number((charges[atom] / chargeUnit).toFixed(7));
    return {
      type: { name, baseTypes: [types[atom]], element, mass, charge },
      residueName: residueNames[residue] || "UNK",
      residueNumber: String(residue + 1),
      chain: "",
      segment: "",
    };
  });
}

/** A bond is two offsets into the coordinates, at three an atom, and its type. */
function bondsOf(sections: Sections, flag: string, count: number, atoms: number): [number, number][] {
  const entries = sections.entries(flag, 3 * count);
  function atomOf({ text, place }: Entry): number {
    const atom = parseInteger(text, place, "an atom of a bond") / 3;
    if (Number.isInteger(atom) && atom >= 0 && atom < atoms) return atom;
    throw new InputError(place, `a bond has the offset ${text}`, `It must be a multiple of 3 below ${3 * atoms}.`);
  }
  return Array.from({ length: count }, (_, k) => [atomOf(entries[3 * k]), atomOf(entries[3 * k + 1])]);
}

/** The file has β alone. It stands for all three angles of a truncated octahedron, and 60° for a dodecahedron. */
function boxAnglesOf(sections: Sections): number[] | undefined {
  if (!sections.has("BOX_DIMENSIONS")) return undefined;
  const [beta] = sections.numbers("BOX_DIMENSIONS", 1);
  if (Math.abs(beta - 109.47) < 0.01) return [beta, beta, beta];
  return beta === 60 ? [60, 90, 60] : [90, beta, 90];
}

export function parsePrmtop(text: string, file: string): Structure & { boxAngles?: number[] } {
  const sections = new Sections(text, file);
  const pointers = sections.numbers("POINTERS", POINTER.otherBonds + 1, parseInteger);
  const atoms = atomsOf(sections, pointers[POINTER.atoms], pointers[POINTER.residues]);
  const bonds = [
    ...bondsOf(sections, "BONDS_INC_HYDROGEN", pointers[POINTER.hydrogenBonds], atoms.length),
    ...bondsOf(sections, "BONDS_WITHOUT_HYDROGEN", pointers[POINTER.otherBonds], atoms.length),
  ];
  return { ...structureOf(atoms, bonds), boxAngles: boxAnglesOf(sections) };
}

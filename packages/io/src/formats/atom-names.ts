// Elements from the names that structure files give to atoms and residues.
import { findElement, guessElement, listNames, warn } from "@simpipe/core";
import type { ListedAtom } from "./residues.ts";

const words = (text: string): ReadonlySet<string> => new Set(text.split(" "));

const CHARMM_IONS = new Map(
  Object.entries({ LIT: "Li", SOD: "Na", POT: "K", RUB: "Rb", CES: "Cs", CAL: "Ca", BAR: "Ba", CLA: "Cl" }),
);
/** Residues whose atoms are all named by an element of one letter, and then their place. */
const ORGANIC_RESIDUES = words(
  "ALA ARG ASN ASP CYS CYX GLN GLU GLY HIS HID HIE HIP HSD HSE HSP ILE LEU LYS MET PHE PRO SER THR TRP TYR VAL ACE NME",
);
const ORGANIC_ELEMENTS = words("H C N O P S");
/** They start as an organic element does, but are not in use as names of its atoms. */
const PLAIN_SYMBOLS = words("CL CU NI PT SI");
/** They are symbols too, but far more often atoms of a protein. */
const PROTEIN_NAMES = words("CA CD CE ND NE HE HG");

export function symbolOf(letters: string): string | undefined {
  return findElement(letters.slice(0, 1).toUpperCase() + letters.slice(1).toLowerCase())?.symbol;
}

const lettersOf = (name: string): string => /[A-Za-z]+/.exec(name)?.[0] ?? "";

export interface NameContext {
  readonly residue?: string;
  /** How many letters the symbol has, by where the name stands in a PDB record. */
  readonly symbolLength?: 1 | 2;
}

/** Undefined where the name may stand for either of two elements, as NA may for sodium or a nitrogen. */
export function elementOfName(name: string, { residue = "", symbolLength }: NameContext = {}): string | undefined {
  const letters = lettersOf(name);
  const upper = letters.toUpperCase();
  const residueLetters = lettersOf(residue).toUpperCase();
  const isIon = upper === residueLetters || /^IONS?$/.test(residueLetters) || /[+-]$/.test(name);
  const ion = isIon || !residue ? CHARMM_IONS.get(upper) : undefined;
  if (ion) return ion;
  // Martini's water, or tungsten.
  if (name === "W" && residue === "W" && symbolLength === undefined) return undefined;
  if (ORGANIC_RESIDUES.has(residue.toUpperCase())) return guessElement([upper.slice(0, 1)]);
  const twoLetters = letters.length === 2 ? symbolOf(letters) : undefined;
  if (!twoLetters) return guessElement([name]);
  const isSelenium = upper === "SE" && ["MSE", "SEC"].includes(residueLetters);
  const isPlain = letters === twoLetters || PLAIN_SYMBOLS.has(upper) || !ORGANIC_ELEMENTS.has(upper[0]);
  if (isIon || isSelenium || isPlain) return twoLetters;
  if (symbolLength === 1 || PROTEIN_NAMES.has(upper)) return upper[0];
  return symbolLength === 2 ? twoLetters : undefined;
}

/** Martini's backbone, and the glycerol and phosphate of its lipids. No atom has such a name in such a residue. */
function isBead({ type: { name }, residueName }: ListedAtom): boolean {
  if (name === "BB") return ORGANIC_RESIDUES.has(residueName);
  return ["GL1", "PO4"].includes(name) && residueName !== name;
}

/** In a coarse-grained model C1A is no carbon and SC1 no sulfur, so no name tells an element or a mass. */
export function withoutBeadElements(atoms: readonly ListedAtom[], file: string): readonly ListedAtom[] {
  const bead = atoms.find(isBead);
  if (!bead) return atoms;
  const evidence = `${bead.type.name} in ${bead.residueName} is a coarse-grained bead`;
  warn(`${file}: ${evidence}, so all elements are left as X. A TPR or PSF file as --topology gives the masses.`);
  return atoms.map((atom) => ({ ...atom, type: { ...atom.type, element: "X" } }));
}

export function warnOfDoubtfulNames(file: string, names: Iterable<string>): void {
  const doubtful = [...new Set(names)];
  if (doubtful.length === 0) return;
  warn(`${file}: the element of ${listNames(doubtful)} is in doubt, and is left as X. --elements names it.`);
}

// EAM tables of several elements: DYNAMO's setfl, and its Finnis-Sinclair form. Both are always in eV and Å.
// Three lines of comment, the elements, and the grids; for each element a heading, F(ρ) and ρ(r); then each pair's r φ(r).
import { InputError, KCAL_PER_EV, listNames, parseInteger, parseNumber, quote, type SetflEam } from "@simpipe/core";
import { readText } from "../../../bytes/text.ts";
import { findFile } from "../search.ts";
import type { Row } from "./sections.ts";

const COMMENT_LINES = 3;
const FEWEST_VALUES = 4;
const REMEDY =
  "Check that the file is whole, and its form: setfl for an .eam.alloy file, FinnisSinclair for an .eam.fs.";

function rowsOf(file: string): Row[] {
  const lines = readText(file).split(/\r\n|\r|\n/);
  const rows = lines.map((text, index) => ({
    words: text.replace(/#.*/, "").match(/\S+/g) ?? [],
    place: { file, line: index + 1 },
  }));
  return rows.slice(COMMENT_LINES).filter(({ words }) => words.length > 0);
}

/** Hands out the words of a file, as whole lines or as tables that run on from line to line. */
class Cursor {
  private readonly file: string;
  private readonly rows: readonly Row[];
  private row = 0;
  private word = 0;

  constructor(file: string) {
    this.file = file;
    this.rows = rowsOf(file);
  }

  line(what: string): Row {
    const row = this.present(what);
    if (this.word > 0) throw new InputError(row.place, `more numbers stand where ${what} should begin`, REMEDY);
    this.row++;
    return row;
  }

  table(size: number, what: string): number[] {
    const values: number[] = [];
    while (values.length < size) {
      const { words, place } = this.present(what);
      if (/^[a-z]/i.test(words[this.word]))
        throw new InputError(place, `${quote(words[this.word])} stands among the values of ${what}`, REMEDY);
      values.push(parseNumber(words[this.word], place, `a value of ${what}`));
      this.word = (this.word + 1) % words.length;
      if (this.word === 0) this.row++;
    }
    return values;
  }

  private present(what: string): Row {
    if (this.row < this.rows.length) return this.rows[this.row];
    throw new InputError(this.rows.at(-1)?.place ?? { file: this.file }, `the file ends short of ${what}`, REMEDY);
  }
}

function readGrids({ words, place }: Row): Record<"nrho" | "drho" | "nr" | "dr" | "cutoff", number> {
  const [nrho, nr] = [0, 2].map((at) => parseInteger(words[at] ?? "", place, "the length of a table"));
  const [drho, dr, cutoff] = [1, 3, 4].map((at) => parseNumber(words[at] ?? "", place, "a spacing or the cutoff"));
  if (Math.min(nrho, nr) >= FEWEST_VALUES && Math.min(drho, dr, cutoff) > 0) return { nrho, drho, nr, dr, cutoff };
  const remedy = `This line gives Nρ, dρ, Nr, dr and the cutoff: all positive, and at least ${FEWEST_VALUES} values a table.`;
  throw new InputError(place, "the tables' grids are too short or have no spacing", remedy);
}

/** Its words are the atomic number, the mass, the lattice constant and the lattice. */
function readHeading(cursor: Cursor, name: string): Pick<SetflEam, "lattice" | "latticeConstant"> {
  const { words, place } = cursor.line(`the heading of ${name}`);
  if (!/^\d+$/.test(words[0]) || words.length < 3 || !(Number(words[1]) > 0))
    throw new InputError(place, `this should be the heading of ${name}, with its atomic number and mass`, REMEDY);
  const latticeConstant = parseNumber(words[2], place, "the lattice constant");
  return { lattice: (words[3] ?? "").toUpperCase(), latticeConstant };
}

/** A line of EAMAtomTypes: the type, the form, the file, and the element if it is not named as the type is. */
export function readSetfl({ words, place }: Row, form: "setfl" | "FinnisSinclair"): SetflEam {
  const [type, , table = "", wanted = type] = words;
  const cursor = new Cursor(findFile("the EAM table", table, place, [place.file]));
  const listing = cursor.line("the list of elements");
  const names = listing.words.slice(1);
  if (names.length === 0 || Number(listing.words[0]) !== names.length) {
    const remedy = "The fourth line gives their number and their names. A table without it may be funcfl.";
    throw new InputError(listing.place, "this is no list of elements", remedy);
  }
  const element = names.indexOf(wanted);
  if (element < 0) {
    const remedy = `End this line with one of: ${listNames(names)}.`;
    throw new InputError(place, `${table} has no element ${quote(wanted)}`, remedy);
  }
  const { nrho, nr, ...grids } = readGrids(cursor.line("the grids"));
  const inKcal = (values: readonly number[]): number[] => values.map((value) => value * KCAL_PER_EV);
  const sections = names.map((name) => ({
    ...readHeading(cursor, name),
    F: inKcal(cursor.table(nrho, `F(rho) of ${name}`)),
    rho: (form === "setfl" ? [name] : names).map(() => cursor.table(nr, `rho(r) of ${name}`)),
  }));
  const pairs = names.map((name, i) =>
    names.slice(0, i + 1).map((other) => cursor.table(nr, `the ${name}-${other} pair`)),
  );
  const rPhi = names.map((_, other) => inKcal(pairs[Math.max(element, other)][Math.min(element, other)]));
  return { form: "setfl", table, element, ...grids, ...sections[element], rPhi };
}

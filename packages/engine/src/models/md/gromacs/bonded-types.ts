// The bonded parameters of a force field, by the types of the atoms.
import { describePlace, InputError, type Place, parseInteger, quote } from "@simpipe/core";
import type { TopFile, TopRow } from "@simpipe/io";
import { eitherWay, numbersIn, RowTable } from "./force-field.ts";
import { type FormName, findForm, formOf } from "./forms.ts";

const WILDCARD = "X";
const SECTIONS = { bondtypes: "bonds", constrainttypes: "constraints", angletypes: "angles" } as const;

/** martinize ends the rows of an elastic network in RUBBER_FC*1.000000. GROMACS stops reading at the star. */
function withoutFactor({ words, place }: TopRow, column: number): Pick<TopRow, "words" | "place"> {
  const [, value, factor] = /^([^*]+)\*(.+)$/.exec(words[column] ?? "") ?? [];
  if (value === undefined) return { words, place };
  if (Number(factor) === 1) return { words: words.with(column, value), place };
  const problem = `GROMACS does not multiply, and takes ${quote(words[column])} for ${quote(value)}`;
  throw new InputError(place, problem, "Write the number that is meant.");
}

/** The parameters of a row, from column `start` on. Those of state B are dropped. */
export function parametersIn(row: TopRow, start: number, name: FormName): number[] {
  const { parameters, ofStateB = 0 } = formOf(name);
  const given = row.words.length - start;
  // State B of a periodic dihedral need not repeat the multiplicity.
  const fewestOfB = name === "proper" || name === "periodicImproper" ? 2 : ofStateB;
  if (given === parameters || (given >= parameters + fewestOfB && given <= parameters + ofStateB) || parameters === 0) {
    return numbersIn(withoutFactor(row, start + parameters - 1), start, start + parameters);
  }
  // A word that is no number is more likely the fault than the count: it may be a macro that is not defined.
  numbersIn(row, start);
  throw new InputError(row.place, `this row has ${given} parameters`, `Its function takes ${parameters}.`);
}

interface DihedralType {
  /** Its place among all the rows. Of two that match as well, the earlier counts. */
  readonly order: number;
  readonly types: readonly string[];
  /** Function 9 adds a term with each row of a run. */
  readonly rows: { readonly row: TopRow; readonly start: number; readonly adds: boolean; readonly order: number }[];
}

export interface DihedralMatch {
  readonly terms: readonly (readonly number[])[];
  /** The entry's types, in the order of the atoms. */
  readonly types: readonly string[];
}

/** Two types stand for the middle atoms, or for the outer ones of an improper. */
function dihedralRow({ words, place }: TopRow): { types: readonly string[]; number: number; start: number } {
  if (!/^\d$/.test(words[2] ?? "")) {
    return { types: words.slice(0, 4), number: parseInteger(words[4], place, "the function"), start: 5 };
  }
  const number = Number(words[2]);
  const types = number === 2 ? [words[0], WILDCARD, WILDCARD, words[1]] : [WILDCARD, words[0], words[1], WILDCARD];
  return { types, number, start: 3 };
}

function termsOf({ rows }: DihedralType, name: FormName): number[][] {
  let terms: number[][] = [];
  for (const [k, { row, start, adds, order }] of rows.entries()) {
    const values = parametersIn(row, start, name);
    if (terms.some((term) => term.join() === values.join())) continue;
    if (adds && k > 0 && rows[k - 1].order !== order - 1) {
      const remedy = `The first is at ${describePlace(rows[0].row.place)}. Keep one, or put their rows together.`;
      throw new InputError(row.place, "these types of a dihedral have a second set of parameters", remedy);
    }
    terms = adds ? [...terms, values] : [values];
  }
  return terms;
}

export class BondedTypes {
  private readonly plain = new RowTable();
  private readonly dihedrals = new Map<string, DihedralType>();
  private readonly matches = new Map<string, DihedralMatch | undefined>();
  private readonly mapRows: readonly TopRow[];

  constructor({ forceField }: TopFile) {
    for (const [section, user] of Object.entries(SECTIONS)) {
      const count = user === "angles" ? 3 : 2;
      for (const row of forceField.get(section) ?? []) {
        const name = findForm(user, parseInteger(row.words[count], row.place, "the function"));
        this.plain.add(`${name} ${eitherWay(row.words.slice(0, count))}`, row);
      }
    }
    for (const [order, row] of (forceField.get("dihedraltypes") ?? []).entries()) {
      const { types, number, start } = dihedralRow(row);
      const key = `${findForm("dihedrals", number)} ${eitherWay(types)}`;
      const entry = this.dihedrals.get(key) ?? { order, types, rows: [] };
      entry.rows.push({ row, start, adds: number === 9, order });
      this.dihedrals.set(key, entry);
    }
    this.mapRows = forceField.get("cmaptypes") ?? [];
  }

  /** Of a bond, a constraint or an angle. */
  parameters(name: FormName, types: readonly string[]): number[] | undefined {
    const valuesOf = (row: TopRow): number[] => parametersIn(row, types.length + 1, name);
    const row = this.plain.last(`${name} ${eitherWay(types)}`, valuesOf);
    return row && valuesOf(row);
  }

  /** The entry with the fewest wildcards. */
  dihedral(name: FormName, types: readonly string[]): DihedralMatch | undefined {
    const key = `${name} ${types.join(" ")}`;
    if (this.matches.has(key)) return this.matches.get(key);
    const found = Array.from({ length: 16 }, (_, mask) => types.map((type, k) => (mask & (1 << k) ? WILDCARD : type)))
      .flatMap((pattern) => {
        const entry = this.dihedrals.get(`${name} ${eitherWay(pattern)}`);
        return entry ? [{ entry, pattern, wildcards: pattern.filter((type) => type === WILDCARD).length }] : [];
      })
      .map((each) => ({ ...each, isReversed: Number(each.pattern.join() !== each.entry.types.join()) }))
      .sort((a, b) => a.wildcards - b.wildcards || a.entry.order - b.entry.order || a.isReversed - b.isReversed)[0];
    this.matches.set(key, found && { terms: termsOf(found.entry, name), types: found.pattern });
    return this.matches.get(key);
  }

  /** A map's types may each name a residue too, as in XC-ALA, or any, as in C-*. */
  mapRow(types: readonly string[], residues: readonly string[]): TopRow | undefined {
    const fits = (word: string, k: number): boolean =>
      word === types[k] || word === `${types[k]}-*` || word === `${types[k]}-${residues[k]}`;
    return this.mapRows.find(({ words }) => words.length > 5 && words.slice(0, 5).every(fits));
  }
}

export function gridOf(row: TopRow): number[] {
  const [, side, otherSide] = numbersIn(row, 5, 8);
  const values = numbersIn(row, 8);
  if (side === otherSide && Number.isInteger(side) && side > 1 && values.length === side * side) return values;
  throw new InputError(
    row.place,
    `this map of ${side} × ${otherSide} has ${values.length} values`,
    "It must be square and full.",
  );
}

export function missingParameters(place: Place, section: string, number: number, types: readonly string[]): InputError {
  const table = `${section.replace(/s$/, "")}types`;
  return new InputError(
    place,
    `there are no parameters of function ${number} for ${types.join(" ")}`,
    `Add them to this row, or to the force field's [ ${table} ].`,
  );
}

// The atom types of a force field, and the Lennard-Jones parameters between them.
import { describePlace, InputError, type Place, parseInteger, parseNumber, quote, suggest, warn } from "@simpipe/core";
import type { TopFile, TopRow } from "@simpipe/io";
import type { LennardJones } from "../description.ts";
import { combined, lennardJonesOf } from "./combination.ts";
import { type ListedPair, type OwnParameters, unsupported } from "./system.ts";

export interface AtomType {
  readonly name: string;
  /** What the bonded parameters call it. */
  readonly bondedName: string;
  readonly atomicNumber?: number;
  readonly mass: number;
  readonly charge: number;
  readonly own: OwnParameters;
}

export function numbersIn(
  { words, place }: Pick<TopRow, "words" | "place">,
  start: number,
  end = words.length,
): number[] {
  return Array.from({ length: end - start }, (_, k) => parseNumber(words[start + k], place, `column ${start + k + 1}`));
}

/** Two columns before the mass may be left out. The place of the particle's letter shows which. */
function atomTypeOf(row: TopRow): AtomType {
  const { words, place } = row;
  const letter = [5, 3, 4].find((column) => /^[a-z]$/i.test(words[column] ?? ""));
  if (letter === undefined) {
    throw new InputError(
      place,
      "this atom type has no kind of particle",
      "Write: name, mass, charge, A, and two numbers.",
    );
  }
  if (/^[SB]$/i.test(words[letter])) throw unsupported(place, `the atom type ${quote(words[0])}`, "polarizable shells");
  const hasBondedName = letter === 5 || (letter === 4 && /^[a-z]/i.test(words[1]));
  const hasNumber = letter === 5 || (letter === 4 && !hasBondedName);
  const [mass, charge] = numbersIn(row, letter - 2, letter);
  const [first, second] = numbersIn(row, letter + 1, letter + 3);
  return {
    name: words[0],
    bondedName: words[hasBondedName ? 1 : 0],
    atomicNumber: hasNumber ? parseInteger(words[letter - 3], place, "the atomic number") : undefined,
    mass,
    charge,
    own: [first, second],
  };
}

/** Rows by a key. Of those with one key, the last counts. */
export class RowTable {
  private readonly rows = new Map<string, TopRow[]>();
  private readonly warned = new Set<string>();

  add(key: string, row: TopRow): void {
    const known = this.rows.get(key);
    if (known) known.push(row);
    else this.rows.set(key, [row]);
  }

  keys(): Iterable<string> {
    return this.rows.keys();
  }

  /** `valuesOf` gives what must agree among them, or else earns a warning. */
  last(key: string, valuesOf: (row: TopRow) => unknown): TopRow | undefined {
    const rows = this.rows.get(key) ?? [];
    const last = rows.at(-1);
    if (!last || rows.length === 1 || this.warned.has(key)) return last;
    this.warned.add(key);
    const other = rows.find((row) => JSON.stringify(valuesOf(row)) !== JSON.stringify(valuesOf(last)));
    if (other) warn(`${describePlace(last.place)}: these parameters replace those at ${describePlace(other.place)}.`);
    return last;
  }
}

/** The same for a list of names and its reverse. */
export function eitherWay(names: readonly string[]): string {
  return [names.join(" "), names.toReversed().join(" ")].sort()[0];
}

/** Rows of two types each. There may be one for every two of a force field's, so only those of types in use are sorted. */
class PairTable {
  private readonly byFirstType = new Map<string, number[]>();
  /** For each first type that has been asked for, its rows by their second. */
  private readonly byBothTypes = new Map<string, Map<string, number[]>>();
  private readonly rows: readonly TopRow[];
  private readonly table = new RowTable();
  private readonly entered = new Set<string>();

  constructor(rows: readonly TopRow[] = []) {
    this.rows = rows;
    for (const [index, { firstWord }] of rows.entries()) {
      const known = this.byFirstType.get(firstWord);
      if (known) known.push(index);
      else this.byFirstType.set(firstWord, [index]);
    }
  }

  /** The second types of the rows that start with this one. */
  namedAfter(first: string): Iterable<string> {
    return this.rowsAfter(first).keys();
  }

  find(a: string, b: string): TopRow | undefined {
    const key = eitherWay([a, b]);
    if (!this.entered.has(key)) {
      this.entered.add(key);
      const indicesOf = (first: string, second: string): number[] => this.rowsAfter(first).get(second) ?? [];
      const indices = [...new Set([...indicesOf(a, b), ...indicesOf(b, a)])].sort((x, y) => x - y);
      for (const index of indices) this.table.add(key, this.rows[index]);
    }
    return this.table.last(key, (row) => numbersIn(row, 3, 5));
  }

  private rowsAfter(first: string): Map<string, number[]> {
    const known = this.byBothTypes.get(first);
    if (known) return known;
    const bySecond = new Map<string, number[]>();
    for (const index of this.byFirstType.get(first) ?? []) {
      const second = this.rows[index].words[1];
      bySecond.set(second, [...(bySecond.get(second) ?? []), index]);
    }
    this.byBothTypes.set(first, bySecond);
    return bySecond;
  }
}

const RULES = ["1", "2", "3", "geometric", "arithmetic", "geomsigeps"];

export class ForceField {
  /** What multiplies the Coulomb energy of a listed pair. */
  readonly fudgeQQ: number;
  /** The combination rule, from 1 to 3. */
  readonly rule: number;
  private readonly fudgeLJ: number;
  private readonly generatesPairs: boolean;
  private readonly typeRows = new RowTable();
  private readonly types = new Map<string, AtomType>();
  private readonly overrides: PairTable;
  private readonly pairTypes: PairTable;

  constructor({ file, forceField }: TopFile) {
    const [defaults, second] = forceField.get("defaults") ?? [];
    if (!defaults)
      throw new InputError({ file }, "it has no [ defaults ]", "Include a force field's forcefield.itp first.");
    if (second) throw new InputError(second.place, "[ defaults ] is given twice", "Include only one force field.");
    const { words, place } = defaults;
    const [nbfunc, rule = "", generates = "no", fudgeLJ = "1", fudgeQQ = "1", power = "12"] = words;
    if (/^(2|buckingham)$/i.test(nbfunc))
      throw unsupported(place, "nbfunc 2", "the Buckingham potential in a topology");
    if (!/^(1|lj)$/i.test(nbfunc) || !RULES.includes(rule.toLowerCase()) || !/^[yn]/i.test(generates)) {
      throw new InputError(
        place,
        `the defaults are ${quote(words.join(" "))}`,
        "Write 1, a rule from 1 to 3, and yes or no.",
      );
    }
    if (parseNumber(power, place, "the power of repulsion") !== 12)
      throw unsupported(place, `the power ${power}`, "a repulsion other than 1/r¹²");
    this.rule = (RULES.indexOf(rule.toLowerCase()) % 3) + 1;
    this.generatesPairs = /^y/i.test(generates);
    this.fudgeLJ = parseNumber(fudgeLJ, place, "fudgeLJ");
    this.fudgeQQ = parseNumber(fudgeQQ, place, "fudgeQQ");
    for (const row of forceField.get("atomtypes") ?? []) this.typeRows.add(row.firstWord, row);
    this.overrides = new PairTable(forceField.get("nonbond_params"));
    this.pairTypes = new PairTable(forceField.get("pairtypes"));
  }

  atomType(name: string, place: Place): AtomType {
    const known = this.types.get(name);
    if (known) return known;
    const row = this.typeRows.last(name, atomTypeOf);
    if (!row)
      throw new InputError(
        place,
        `the atom type ${quote(name)} is not in [ atomtypes ]`,
        suggest(name, this.typeRows.keys()),
      );
    const type = atomTypeOf(row);
    const [first, second] = type.own;
    if (second < 0 || (this.rule === 1 && first < 0)) {
      throw new InputError(
        row.place,
        `${quote(name)} has a negative Lennard-Jones parameter`,
        "Only σ may be negative.",
      );
    }
    this.types.set(name, type);
    return type;
  }

  /** From a row's two numbers. */
  lennardJones(first: number, second: number): LennardJones {
    return lennardJonesOf(this.rule, first, second);
  }

  /** What [ nonbond_params ] has for these types, by their indices. */
  listedAmong(types: readonly AtomType[]): ListedPair[] {
    const indices = new Map(types.map(({ name }, index) => [name, index]));
    const pairs = new Map<number, ListedPair>();
    for (const [own, type] of types.entries()) {
      for (const name of this.overrides.namedAfter(type.name)) {
        const other = indices.get(name);
        if (other === undefined) continue;
        const [a, b] = [Math.min(own, other), Math.max(own, other)];
        const [c6, c12] = this.listed(this.overrides, types[a], types[b]) as LennardJones;
        pairs.set(a * types.length + b, [a, b, c6, c12]);
      }
    }
    return [...pairs.values()];
  }

  /** Of a pair that is listed without parameters. */
  ofListedPair(a: AtomType, b: AtomType, place: Place): LennardJones {
    const listed = this.listed(this.pairTypes, a, b);
    if (listed) return listed;
    if (!this.generatesPairs) {
      const remedy = "Add them to this row or to [ pairtypes ], or set gen-pairs to yes in [ defaults ].";
      throw new InputError(place, `there are no parameters for a pair of ${a.name} and ${b.name}`, remedy);
    }
    const [c6, c12] = this.listed(this.overrides, a, b) ?? combined(this.rule, a.own, b.own);
    return [this.fudgeLJ * c6, this.fudgeLJ * c12];
  }

  private listed(table: PairTable, a: AtomType, b: AtomType): LennardJones | undefined {
    const row = table.find(a.name, b.name);
    if (!row) return undefined;
    const [number, first, second] = numbersIn(row, 2, 5);
    if (number !== 1) throw new InputError(row.place, `the function is ${number}`, "Write 1, for Lennard-Jones.");
    return this.lennardJones(first, second);
  }
}

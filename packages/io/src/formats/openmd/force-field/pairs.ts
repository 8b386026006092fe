import { knownName, parseInteger, parseNumber, quote, sameName, UsageError } from "@simpipe/core";
import { namedNumbers, type Row, type Scalings } from "./sections.ts";
import type { PairEntry } from "./types.ts";

const MORSE = "r0:length D0:energy beta:perLength";
const SIZE_AND_DEPTH = "sigma:length epsilon:energy";
/** OpenMD gives C no scaling. */
const BUCKINGHAM = "A:energy B:perLength C";

const LAYOUTS: Readonly<Record<string, string>> = {
  LennardJones: SIZE_AND_DEPTH,
  ShiftedMorse: MORSE,
  RepulsiveMorse: MORSE,
  RepulsivePower: `${SIZE_AND_DEPTH} n`,
  Mie: `${SIZE_AND_DEPTH} n m`,
  MAW: `${MORSE} ca1 cb1`,
  EAMZhou: "re:length alpha beta A:metallic B:metallic kappa lambda",
  EAMOxides: "re:length alpha A:metallic Ci Cj",
};

type Form = Pick<PairEntry, "form" | "parameters">;

function readBuckingham(row: Row, scalings: Scalings): Form {
  const variant = knownName(row.words[3] ?? "", ["Traditional", "Modified"], "kind of Buckingham potential", row.place);
  return variant === "Traditional"
    ? { form: "Buckingham", parameters: namedNumbers(row, 4, BUCKINGHAM, scalings) }
    : { form: "ModifiedBuckingham", parameters: namedNumbers(row, 4, `${BUCKINGHAM} ${SIZE_AND_DEPTH}`, scalings) };
}

/** V = Σ cₙ / rⁿ. The parameters are the coefficients, each under its power: { "6": c₆, "12": c₁₂ }. */
function readSeries({ words, place }: Row, { energy, length }: Scalings): Form {
  const parameters: Record<string, number> = {};
  for (let at = 3; at < Math.max(words.length, 4); at += 2) {
    const power = parseInteger(words[at], place, "a power");
    const coefficient = parseNumber(words[at + 1], place, `the coefficient of power ${power}`);
    parameters[power] = (parameters[power] ?? 0) + coefficient * energy * length ** power;
  }
  return { form: "InversePowerSeries", parameters };
}

const IRREGULAR: Readonly<Record<string, (row: Row, scalings: Scalings) => Form>> = {
  Buckingham: readBuckingham,
  InversePowerSeries: readSeries,
};

const ADDED = new Map<string, { layout: string; energy: string }>();

/** Lets NonBondedInteractions name a form of the user's. Its entries carry their formula. */
export function addPairForm(name: string, parameters: readonly string[], energy: string): void {
  if (formNames().some((known) => sameName(known, name)) || !/^\w+$/.test(name) || parameters.length === 0) {
    const problem = `cannot add the pair potential ${quote(name)}`;
    throw new UsageError(problem, "Give it a one-word name that no other has, and at least one parameter.");
  }
  ADDED.set(name, { layout: parameters.join(" "), energy });
}

function formNames(): string[] {
  return [...Object.keys({ ...LAYOUTS, ...IRREGULAR }), ...ADDED.keys()];
}

/** A line of NonBondedInteractions. */
export function readPair(row: Row, scalings: Scalings): PairEntry {
  const { words, place } = row;
  const form = knownName(words[2] ?? "", formNames(), "pair potential", place);
  const added = ADDED.get(form);
  const potential = IRREGULAR[form]?.(row, scalings) ?? {
    form,
    parameters: namedNumbers(row, 3, added?.layout ?? LAYOUTS[form], scalings),
    energy: added?.energy,
  };
  return { types: words.slice(0, 2), ...potential, place };
}

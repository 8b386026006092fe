import {
  type FuncflEam,
  InputError,
  knownName,
  parseInteger,
  parseNumber,
  type SetflEam,
  sameName,
  tryNumber,
  type ZhouEam,
} from "@simpipe/core";
import { readText } from "../../../bytes/text.ts";
import { findFile } from "../search.ts";
import { linesOf } from "../source-lines.ts";
import { namedNumbers, type Row, type Scalings } from "./sections.ts";
import { readSetfl } from "./setfl.ts";

const energies = (names: string): string => names.replace(/\w+/g, "$&:metallic");
const PAIR = `alpha beta ${energies("A B")} kappa lambda`;
const LOW_DENSITY = energies("Fn0 Fn1 Fn2 Fn3 F0 F1 F2");
const OXYGEN_RANGES = "rhoLimit0 rhoLimit1 rhoLimit2 rhoLimit3 rhoLimit4 rhoE0 rhoE1 rhoE2 rhoE3 rhoE4";
const OXYGEN_EMBEDDING = energies("F00 F01 F02 F03 F10 F11 F12 F20 F21 F22 F30 F31 F32 F40 F41 F42");

/** `first` is the word that stands before the numbers, if any does. */
const ZHOU_FORMS: Readonly<Record<ZhouEam["form"], { first?: "lattice" | "file"; layout: string }>> = {
  Zhou2001: { first: "lattice", layout: `re:length fe rhoe ${PAIR} ${LOW_DENSITY} F3:metallic eta Fe:metallic` },
  Zhou2004: {
    first: "lattice",
    layout: `re:length fe rhoe rhos ${PAIR} ${LOW_DENSITY} F3:metallic eta Fe:metallic rhol rhoh`,
  },
  Zhou2005: {
    first: "lattice",
    layout: `re:length fe rhoe rhos ${PAIR} ${LOW_DENSITY} ${energies("F3minus F3plus")} eta Fe:metallic`,
  },
  Zhou2005Oxygen: { layout: `re:length fe ${PAIR} gamma nu ${OXYGEN_RANGES} ${OXYGEN_EMBEDDING}` },
  ZhouRose: { layout: `re:length fe rhoe ${PAIR} F0:metallic` },
  OxyFuncfl: { first: "file", layout: `re:length fe ${PAIR}` },
};

const TABLE = "the table";

/** Cubic cell edge over nearest-neighbour distance. */
const EDGE_PER_DISTANCE = new Map([
  ["FCC", Math.SQRT2],
  ["BCC", 2 / Math.sqrt(3)],
]);

/** The lines of the table file that a row names, below its title, which may be empty. */
function tableRows({ words, place }: Row): Row[] {
  const path = findFile("the EAM table", words[2] ?? "", place, [place.file]);
  const rows = linesOf(readText(path), path).map((line) => ({ ...line, words: line.text.match(/\S+/g) ?? [] }));
  const filled = rows.filter((row) => row.words.length);
  const hasTitle = filled[0] === rows[0] || tryNumber(filled[0]?.words[0] ?? "") === undefined;
  if (hasTitle) filled.shift();
  if (filled.length >= 2) return filled;
  throw new InputError({ file: path }, "this EAM table is empty", "Check that it is the right file.");
}

/** Hands out the numbers of `rows`, a table at a time. `sizes` is the line that gives their lengths. */
function tableReader(sizes: Row, rows: readonly Row[]): (sizeAt: number, name: string) => number[] {
  const cells = rows.flatMap(({ words, place }) => words.map((word) => ({ word, place })));
  let taken = 0;
  return (sizeAt, name) => {
    const size = parseInteger(sizes.words[sizeAt], sizes.place, `the length of ${name}`);
    const step = parseNumber(sizes.words[sizeAt + 1], sizes.place, `the spacing of ${name}`);
    if (size < 4 || step <= 0 || taken + size > cells.length) {
      const problem = `${name} should have ${size} values ${step} apart, and ${cells.length - taken} are left`;
      throw new InputError(sizes.place, problem, "Check this line, and that the file is whole.");
    }
    taken += size;
    return cells.slice(taken - size, taken).map(({ word, place }) => parseNumber(word, place, `a value of ${name}`));
  };
}

function readFuncfl(row: Row, scalings: Scalings): FuncflEam {
  const [element, sizes, ...rows] = tableRows(row);
  const next = tableReader(sizes, rows);
  const { drho, dr, cutoff } = namedNumbers(sizes, 1, "drho nr dr:length cutoff:length", scalings, TABLE);
  const { latticeConstant } = namedNumbers(element, 2, "latticeConstant:length", scalings, TABLE);
  const F = next(0, "F(rho)").map((energy) => energy * scalings.metallic);
  const lattice = (element.words[3] ?? "").toUpperCase();
  return { form: "funcfl", lattice, latticeConstant, drho, dr, cutoff, F, Z: next(2, "Z(r)"), rho: next(2, "rho(r)") };
}

function readEmbedding(row: Row, scalings: Scalings): ZhouEam["embedding"] {
  const [sizes, ...rows] = tableRows(row);
  const F = tableReader(sizes, rows)(0, "F(rho)").map((energy) => energy * scalings.metallic);
  return { drho: namedNumbers(sizes, 1, "drho", scalings, TABLE).drho, F };
}

/** A line of EAMAtomTypes. */
export function readEam(row: Row, scalings: Scalings): FuncflEam | SetflEam | ZhouEam {
  const given = sameName(row.words[1] ?? "", "Zhou") ? "Zhou2001" : (row.words[1] ?? "");
  const name = knownName(
    given,
    ["funcfl", "setfl", "FinnisSinclair", ...Object.keys(ZHOU_FORMS)],
    "EAM form",
    row.place,
  );
  if (name === "funcfl") return readFuncfl(row, scalings);
  if (name === "setfl" || name === "FinnisSinclair") return readSetfl(row, name);
  const form = name as ZhouEam["form"];
  const { first, layout } = ZHOU_FORMS[form];
  const parameters = namedNumbers(row, first ? 3 : 2, layout, scalings);
  const lattice = first === "lattice" ? row.words[2].toUpperCase() : "";
  const latticeConstant = parameters.re * (EDGE_PER_DISTANCE.get(lattice) ?? 1);
  const embedding = first === "file" ? readEmbedding(row, scalings) : undefined;
  return { form, lattice, latticeConstant, parameters, embedding };
}

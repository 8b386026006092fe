// The table of atoms in the Protein Data Bank's mmCIF files. Each model is a frame.
import {
  type Box,
  type Frame,
  guessElement,
  InputError,
  type Place,
  parseNumber,
  type Trajectory,
} from "@simpipe/core";
import type { ByteSource } from "../../bytes/source.ts";
import type { ReadOptions } from "../format.ts";
import { type ListedAtom, structureOf } from "../residues.ts";
import { EndOfInput } from "../text/rows.ts";
import { Scanner } from "../text/scanner.ts";
import { elementOfSymbol } from "../type-table.ts";
import { boxOfLengthsAndAngles, originGuesser } from "../unit-cell.ts";
import { framesUntilCut } from "../until-cut.ts";
import { type Token, Tokens } from "./tokens.ts";

const ATOMS = "_atom_site.";
const CELL = ["length_a", "length_b", "length_c", "angle_alpha", "angle_beta", "angle_gamma"].map(
  (tag) => `_cell.${tag}`,
);

interface Row {
  readonly atom: ListedAtom;
  readonly position: number[];
  readonly model: string;
  readonly alternative: string;
  readonly place: Place;
}

/** A cube of 1 Å stands for no cell. */
function boxOf(items: ReadonlyMap<string, Token>): Box | null {
  const stated = CELL.flatMap((tag) => items.get(tag) ?? []).filter(({ text }) => text !== "");
  const cell = stated.map(({ text, place }) =>
    parseNumber(text.replace(/\(\d+\)$/, ""), place, "a number of the cell"),
  );
  return cell.length < 6 || cell.slice(0, 3).every((side) => side === 1) ? null : boxOfLengthsAndAngles(cell);
}

/** Reads up to the first row of atoms. */
async function readOpening(tokens: Tokens, file: string): Promise<{ tags: string[]; box: Box | null }> {
  const items = new Map<string, Token>();
  while (await tokens.peek()) {
    const { text, kind } = await tokens.next();
    if (kind === "tag" && CELL.includes(text)) items.set(text, await tokens.next());
    if (kind !== "loop") continue;
    const tags: string[] = [];
    while ((await tokens.peek())?.kind === "tag") tags.push((await tokens.next()).text);
    if (tags.includes(`${ATOMS}cartn_x`))
      return { tags: tags.map((tag) => tag.slice(ATOMS.length)), box: boxOf(items) };
  }
  const remedy = "Only mmCIF can be read, and not the CIF of crystals. Convert that to POSCAR or extended XYZ.";
  throw new InputError({ file }, "it has no table with _atom_site.Cartn_x", remedy);
}

/** The author's names and numbers, which are those of PDB files, win over the labels. */
async function readRow(tokens: Tokens, tags: readonly string[]): Promise<Row | undefined> {
  const first = await tokens.peek();
  if (first?.kind !== "value") return undefined;
  const { place } = first;
  const values = new Map<string, string>();
  for (const tag of tags) {
    const { text, kind } = await tokens.next();
    if (kind !== "value")
      throw new InputError(place, "the last row of atoms is short", `Give each ${tags.length} values.`);
    values.set(tag, text);
  }
  const named = (item: string): string => values.get(`auth_${item}`) || values.get(`label_${item}`) || "";
  const name = named("atom_id");
  const symbol = values.get("type_symbol");
  const atom = {
    type: { name, element: symbol ? elementOfSymbol(symbol) : guessElement([name]) },
    residueName: named("comp_id") || "UNK",
    residueNumber: named("seq_id") + (values.get("pdbx_pdb_ins_code") ?? ""),
    chain: named("asym_id"),
    segment: "",
  };
  const position = ["x", "y", "z"].map((axis) => parseNumber(values.get(`cartn_${axis}`), place, `Cartn_${axis}`));
  return { atom, position, model: values.get("pdbx_pdb_model_num") ?? "", alternative: named("alt_id"), place };
}

/** Of a residue's alternative locations, the one that comes first is used. */
function firstAlternatives(rows: readonly Row[]): Row[] {
  const chosen = new Map<string, string>();
  return rows.filter(({ atom, alternative }) => {
    if (alternative === "") return true;
    const residue = `${atom.chain} ${atom.residueNumber}`;
    if (!chosen.has(residue)) chosen.set(residue, alternative);
    return chosen.get(residue) === alternative;
  });
}

export async function readMmcif(source: ByteSource, { timestep }: ReadOptions): Promise<Trajectory> {
  const scanner = new Scanner(source);
  const tokens = new Tokens(scanner);
  let opening: Awaited<ReturnType<typeof readOpening>> | undefined;
  let atoms: ListedAtom[] | undefined;
  let ahead: Row | undefined;
  let isCut = false;
  let step = 0;
  const originOf = originGuesser();

  /** A cut row may be the first of the next model, which leaves this one whole. */
  function noteCut(error: unknown): undefined {
    if (!(error instanceof EndOfInput)) throw error;
    isCut = true;
    return undefined;
  }

  async function next(): Promise<Frame | undefined> {
    if (isCut) throw new EndOfInput();
    opening ??= await readOpening(tokens, source.name);
    const { tags, box } = opening;
    if (!atoms) ahead = await readRow(tokens, tags);
    if (!ahead) return undefined;
    const { model, place } = ahead;
    const all: Row[] = [];
    for (; ahead?.model === model; ahead = await readRow(tokens, tags).catch(noteCut)) all.push(ahead);
    const rows = firstAlternatives(all);
    if (isCut && !atoms) throw new EndOfInput();
    atoms ??= rows.map(({ atom }) => atom);
    if (rows.length < atoms.length && !(await tokens.peek()) && !ahead) throw new EndOfInput();
    if (rows.length !== atoms.length) {
      const problem = `model ${model} has ${rows.length} atoms, but the first has ${atoms.length}`;
      throw new InputError(place, problem, "Stop before it with --to.");
    }
    const position = Float64Array.from(rows.flatMap((row) => row.position));
    const frame = {
      step,
      time: step * (timestep ?? 1),
      box,
      ...originOf(box, position),
      stats: {},
      columns: { position },
    };
    step++;
    return frame;
  }
  const { first, frames } = await framesUntilCut(scanner, next);
  const { topology } = structureOf(atoms ?? [], []);
  const units = { length: "Å", time: timestep === undefined ? "frame" : "fs" };
  const header = { model: "md", units, topology, settings: {}, wrapped: first.box !== null };
  return { name: source.name, header, frames };
}

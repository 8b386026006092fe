import { describePlace, InputError, knownName, LIMITS, type Place, parseInteger, quote, suggest } from "@simpipe/core";
import type { MissingFileError } from "../search.ts";
import { allowOnly, blocksNamed, requireKeyword } from "./block-parts.ts";
import { toMolecule } from "./molecule.ts";
import { preprocess } from "./preprocess.ts";
import { type Block, readBody } from "./statements.ts";
import { Tokens } from "./tokens.ts";
import { type Component, findKeyword, type Keyword, type KeywordBlock, type MetaData } from "./types.ts";

const KEYWORD_BLOCKS = ["zconstraint", "restraint", "pull", "minimizer", "RNEMD", "flucQ", "light", "velocityField"];
/** OpenMD reads fragments but builds nothing from them. */
const SYSTEM_BLOCKS = ["molecule", "component", "fragment"];

export interface MetaDataOptions {
  readonly version?: number;
  /** They follow the file's keywords, and so win. `nMol` sets the count of a lone component. */
  readonly overrides?: readonly Keyword[];
  /** Goes on without an include that is missing. A molecule that is then undefined becomes one atom of its name. */
  onMissing?(error: MissingFileError): void;
}

function definitionsIn(root: Block): Map<string, Block> {
  const definitions = new Map<string, Block>();
  for (const block of blocksNamed(root, "molecule")) {
    const name = requireKeyword(block, "name").text;
    const earlier = definitions.get(name);
    if (earlier) {
      const problem = `the molecule ${quote(name)} is defined already, at ${describePlace(earlier.place)}`;
      throw new InputError(block.place, problem, "Remove or rename one of the two.");
    }
    definitions.set(name, block);
  }
  return definitions;
}

function toComponent(block: Block, molecule: number): Component {
  allowOnly(block, { keywords: ["type", "nMol", "region"] });
  const { text, place } = requireKeyword(block, "nMol");
  const count = parseInteger(text, place, "nMol");
  if (count < 0) throw new InputError(place, `nMol is ${text}`, "It must be at least 0.");
  const region = findKeyword(block.keywords, "region");
  return { molecule, count, region: region && parseInteger(region.text, region.place, "region"), place };
}

function toKeywordBlock(block: Block): KeywordBlock[] {
  const name = knownName(block.name, [...KEYWORD_BLOCKS, ...SYSTEM_BLOCKS], "block", block.place);
  if (SYSTEM_BLOCKS.includes(name)) return [];
  allowOnly({ ...block, keywords: [] }, {});
  return [{ name, keywords: block.keywords, place: block.place }];
}

function applyOverrides(root: Block, overrides: readonly Keyword[]): void {
  const components = blocksNamed(root, "component");
  for (const override of overrides) {
    if (!findKeyword([override], "nMol")) root.keywords.push(override);
    else if (components.length === 1) components[0].keywords.push(override);
    else
      throw new InputError(override.place, `the input has ${components.length} components`, "Edit nMol in the file.");
  }
}

function checkSize({ molecules, components }: MetaData, start: Place): void {
  const atoms = components.reduce((total, { molecule, count }) => total + count * molecules[molecule].atoms.length, 0);
  if (atoms === 0) {
    throw new InputError(start, "the system holds no molecule", 'Add component{ type = "NAME"; nMol = COUNT; }.');
  }
  if (atoms <= LIMITS.objects) return;
  throw new InputError(components[0].place, `the system has ${atoms} atoms`, `The limit is ${LIMITS.objects}.`);
}

/** Parses what stands between <MetaData> and </MetaData>, or a whole .md file of OOPSE's. */
export function parseMetaData(text: string, start: Required<Place>, options: MetaDataOptions = {}): MetaData {
  let incomplete = false;
  const onMissing = (error: MissingFileError): void => {
    incomplete = true;
    options.onMissing?.(error);
  };
  const lines = preprocess(text, start, options.onMissing && onMissing);
  const root = readBody(new Tokens(lines, start), { name: "metadata", place: start });
  allowOnly({ ...root, keywords: [], blocks: [] }, {});
  applyOverrides(root, options.overrides ?? []);
  const blocks = root.blocks.flatMap(toKeywordBlock);
  const definitions = definitionsIn(root);
  const define = ({ text: name, place }: Keyword): Block => {
    const block = definitions.get(name) ?? (incomplete ? standIn(name, place) : undefined);
    if (block) return block;
    throw new InputError(place, `no molecule ${quote(name)} is defined`, suggest(name, definitions.keys()));
  };
  const componentBlocks = blocksNamed(root, "component");
  const types = componentBlocks.map((block) => requireKeyword(block, "type"));
  const used = new Map(types.map((type) => [type.text, type]));
  const indices = new Map([...used.keys()].map((name, index) => [name, index]));
  const metadata = {
    file: start.file,
    version: options.version ?? 2,
    keywords: root.keywords,
    blocks,
    molecules: [...used.values()].map((type) => toMolecule(define(type))),
    components: componentBlocks.map((block, i) => toComponent(block, indices.get(types[i].text) as number)),
  };
  checkSize(metadata, start);
  return metadata;
}

function standIn(text: string, place: Place): Block {
  const atom = { name: "atom", keywords: [{ key: "type", text, place }], calls: [], blocks: [], place };
  return { ...atom, name: "molecule", keywords: [{ key: "name", text, place }], blocks: [atom] };
}

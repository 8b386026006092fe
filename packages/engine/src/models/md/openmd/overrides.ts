import { InputError, quote, sameName, suggest } from "@simpipe/core";
import type { KeywordBlock, MetaData } from "@simpipe/io";
import type { Assignment } from "../../../settings.ts";
import { MODULE_BLOCKS } from "../modules.ts";

const BLOCKS = ["minimizer", ...Object.keys(MODULE_BLOCKS)];
const IN_BLOCK = /^([^.[]*)(?:\[(\d+)\])?\.(.*)$/;

export function isForBlock({ key }: Assignment): boolean {
  return IN_BLOCK.test(key);
}

/** `block.key` goes to every block of that name, and `block[n].key` to the n-th. Either adds the block if it is new. */
function withBlockOverride(blocks: readonly KeywordBlock[], { key: path, text, place }: Assignment): KeywordBlock[] {
  const [, given, index, key] = IN_BLOCK.exec(path) as RegExpExecArray;
  const name = BLOCKS.find((each) => sameName(each, given));
  if (!name) throw new InputError(place, `there is no block ${quote(given)}`, suggest(given, BLOCKS));
  const named = blocks.filter((block) => block.name === name);
  if (Number(index) > named.length) {
    throw new InputError(place, `the input has ${named.length} ${name} blocks`, "They are counted from 0.");
  }
  const targets = index === undefined ? named : named.slice(Number(index), Number(index) + 1);
  const keyword = { key, text, place };
  if (targets.length === 0) return [...blocks, { name, keywords: [keyword], place }];
  return blocks.map((block) =>
    targets.includes(block) ? { ...block, keywords: [...block.keywords, keyword] } : block,
  );
}

export function withOverrides(metadata: MetaData, overrides: readonly Assignment[]): MetaData {
  return {
    ...metadata,
    keywords: [...metadata.keywords, ...overrides.filter((override) => !isForBlock(override))],
    blocks: overrides.filter(isForBlock).reduce(withBlockOverride, [...metadata.blocks]),
  };
}

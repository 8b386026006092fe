// Takes a block's statements by name, and refuses those that it should not have.
import { InputError, knownName, sameName } from "@simpipe/core";
import type { Block, Call } from "./statements.ts";
import { findKeyword, type Keyword } from "./types.ts";

/** A part that is left out of `allowed` may not occur. */
export function allowOnly(block: Block, allowed: Partial<Record<"keywords" | "calls" | "blocks", string[]>>): void {
  const { keywords = [], calls = [], blocks = [] } = allowed;
  for (const { key, place } of block.keywords) knownName(key, keywords, `${block.name} keyword`, place);
  for (const { name, place } of block.calls) knownName(name, calls, `${block.name} statement`, place);
  for (const { name, place } of block.blocks) knownName(name, blocks, `block in a ${block.name}:`, place);
}

export function blocksNamed(block: Block, name: string): Block[] {
  return block.blocks.filter((each) => sameName(each.name, name));
}

export function requireKeyword(block: Block, key: string): Keyword {
  const keyword = findKeyword(block.keywords, key);
  if (keyword) return keyword;
  throw new InputError(block.place, `this ${block.name} has no ${key}`, `Add ${key} = …; to it.`);
}

/** `counts` are the numbers of values that it may have; absent, any. */
export function findCall(block: Block, name: string, counts?: readonly number[]): Call | undefined {
  const call = block.calls.findLast((each) => sameName(each.name, name));
  if (!call || !counts || counts.includes(call.numbers.length)) return call;
  const remedy = `Give it ${counts.join(" or ")}, with commas between them, and decimal points and not decimal commas.`;
  throw new InputError(call.place, `${name} has ${call.numbers.length} values`, remedy);
}

export function requireCall(block: Block, name: string, counts?: readonly number[]): Call {
  const call = findCall(block, name, counts);
  if (call) return call;
  throw new InputError(block.place, `this ${block.name} has no ${name}`, `Add ${name}(…); to it.`);
}

/** Blocks such as atom[2], by their indices, which must run from 0 without gaps. */
export function inIndexOrder(blocks: readonly Block[]): Block[] {
  const sorted = blocks.map((block, i) => ({ block, index: block.index ?? i })).sort((a, b) => a.index - b.index);
  return sorted.map(({ block, index }, i) => {
    if (index === i) return block;
    const problem = index < i ? `${block.name}[${index}] is defined twice` : `${block.name}[${i}] is missing`;
    throw new InputError(block.place, problem, "Number them 0, 1, 2 and so on.");
  });
}

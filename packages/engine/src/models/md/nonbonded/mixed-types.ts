// A table of parameters has a case for every two types, which among hundreds of types takes long to fill and falls out
// of the cache. There the kernel applies the mixing rule itself, to parameters that each atom carries.
import type { MixingRule } from "../description.ts";

/** Up to this many types, a table is the quicker. */
const MOST_TABULATED = 64;

/** Those of the `candidates` that a kernel mixes with each other. No two of them are an exception to the rule. */
export function mixedTypes(rule: MixingRule | undefined, candidates: readonly number[]): ReadonlySet<number> {
  const mixed = new Set(candidates.filter((type) => rule?.own[type]));
  if (!rule || mixed.size <= MOST_TABULATED) return new Set();
  const exceptions = rule.exceptions();
  // It is enough that one type of each such pair leaves. Those with the most partners go first, so that few have to.
  for (const type of [...mixed].sort((a, b) => exceptions[b].size - exceptions[a].size)) {
    if ([...exceptions[type]].some((partner) => mixed.has(partner))) mixed.delete(type);
  }
  return mixed.size > MOST_TABULATED ? mixed : new Set();
}

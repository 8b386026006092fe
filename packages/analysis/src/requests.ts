import { namesRead, quote, suggest, UsageError, withDefaults } from "@simpipe/core";
import type { GivenOptions } from "./common-options.ts";
import type { Declaration } from "./family.ts";

/** `kind` is such as "analysis". */
export function findDeclared<D extends Declaration>(declared: readonly D[], name: string, kind: string): D {
  const found = declared.find((each) => each.name === name);
  if (found) return found;
  const names = declared.map((each) => each.name);
  throw new UsageError(`there is no ${kind} named ${quote(name)}`, suggest(name, names));
}

/** Checks the names and the values, and fills in the defaults. */
export function resolveOptions({ name, options }: Declaration, given: GivenOptions): GivenOptions {
  const unknown = Object.keys(given).find((key) => !namesRead(options).includes(key));
  if (unknown) throw new UsageError(`${name} has no option "${unknown}"`, suggest(unknown, Object.keys(options)));
  return withDefaults(options, given) as GivenOptions;
}

/** For a flag that `--merge` is given, and that the shards were not. */
export function unlikeShards(flag: string): UsageError {
  return new UsageError(`the shards were not made with this ${flag}`, "Leave it out, or run the shards again.");
}

import { describePlace, InputError, listNames } from "@simpipe/core";
import { dataJson, openSource } from "@simpipe/io";
import { partialsIn, type StoredPartial } from "./partial.ts";

function differingOption(a: StoredPartial, b: StoredPartial): string | undefined {
  const shown = ({ options }: StoredPartial, name: string): string =>
    options[name] === undefined ? "absent" : dataJson(options[name]);
  const name = Object.keys({ ...a.options, ...b.options }).find((each) => shown(a, each) !== shown(b, each));
  return name && `other options (${name} is ${shown(a, name)}, not ${shown(b, name)})`;
}

function difference(partial: StoredPartial, first: StoredPartial): string | undefined {
  const count = partial.shard.count;
  const expected = first.shard.count;
  if (count !== expected) return `another number of shards (${count}, not ${expected})`;
  return differingOption(partial, first) ?? (partial.input === first.input ? undefined : "another input");
}

/** The partials in order of shard, if they are all the shards of one job of `command`, each once. */
export function completeSet(partials: readonly StoredPartial[], command: string): StoredPartial[] {
  const [first] = partials;
  const byIndex = new Map<number, StoredPartial>();
  for (const partial of partials) {
    const { place, shard } = partial;
    if (partial.command !== command) {
      throw new InputError(place, `${partial.command} wrote it`, `Merge it with ${partial.command} --merge.`);
    }
    const other = difference(partial, first);
    if (other) {
      const problem = `it does not belong with ${describePlace(first.place)}: it was made with ${other}`;
      throw new InputError(place, problem, "Run every shard with the same input, options and n.");
    }
    const repeated = byIndex.get(shard.index);
    if (repeated) {
      const problem = `shard ${shard.index}/${shard.count} is also in ${describePlace(repeated.place)}`;
      throw new InputError(place, problem, "Name each shard once.");
    }
    byIndex.set(shard.index, partial);
  }
  const indices = Array.from({ length: first.shard.count }, (_, k) => k + 1);
  const missing = indices.filter((index) => !byIndex.has(index)).map((index) => `${index}/${indices.length}`);
  if (missing.length) {
    const problem = `the partial results leave a gap: ${listNames(missing)} ${missing.length > 1 ? "are" : "is"} missing`;
    throw new InputError({ file: "--merge" }, problem, "Run what is missing, and name every partial result.");
  }
  return indices.map((index) => byIndex.get(index) as StoredPartial);
}

/** Reads the files ("-" is stdin), and returns the `completeSet` in them. */
export async function readPartials(paths: readonly string[], command: string): Promise<StoredPartial[]> {
  const partials: StoredPartial[] = [];
  for (const path of paths) partials.push(...(await partialsIn(await openSource(path))));
  return completeSet(partials, command);
}

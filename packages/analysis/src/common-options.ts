import { type DataObject, option, UsageError } from "@simpipe/core";

export type GivenOptions = Readonly<Record<string, string | number | boolean | undefined>>;

/** The flags that many analyses have. */
export const common = {
  sele1: option.selection("The objects to analyse", { default: "all" }),
  sele2: option.selection("Their partners [default: --sele1]", { fallback: "sele1", default: "all" }),
  length: option.length("The range of distances [default: half the first box's smallest width]", { aliases: ["l"] }),
  nrbins: option.count("Bins of distance", { aliases: ["r"], fallback: "nbins", default: 100 }),
  nbins: option.count("Bins of anything else", { aliases: ["b"], fallback: "nrbins", default: 100 }),
  nanglebins: option.count("Bins of each cosine", { aliases: ["a"], default: 50 }),
  exclude: option.text("Drop the pairs inside one molecule", { choices: ["molecule"] }),
  rcut: option.length("Neighbours lie within this distance [default for --hbond: 3.5]", {
    aliases: ["c"],
    fallback: "OOcut",
  }),
};

/** The settings that fit in a table's notes. */
export function simpleSettings(settings: DataObject): Record<string, string | number | boolean> {
  const simple = Object.entries(settings).filter(
    ([, value]) => value !== false && value != null && typeof value !== "object",
  );
  return Object.fromEntries(simple) as Record<string, string | number | boolean>;
}

/** `flag` is such as "--radius", and `asker` such as "--rho_r". */
export function required<Value>(value: Value | undefined, flag: string, asker: string, what: string): Value {
  if (value !== undefined) return value;
  throw new UsageError(`${asker} needs ${flag}`, `Give ${what}.`);
}

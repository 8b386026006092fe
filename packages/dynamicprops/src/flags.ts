import {
  numberOption,
  parsedOption,
  type ShardArguments,
  shardOptions,
  textOption,
  trajectoryOptions,
} from "@simpipe/cli";
import { quote, tryNumber } from "@simpipe/core";
import { TABLE_EXTENSIONS } from "@simpipe/io";
import { DEFAULT_ORDER, DEFAULT_SELECTION } from "./correlate.ts";
import { CORRELATIONS } from "./correlations/index.ts";
import { LONGEST_BLOCK } from "./two-blocks.ts";

const HIGHEST_ORDER = 20;
const LEAST_MEMORY = 2 ** 16;

/** Such as 256M or 1.5GB, in powers of 1024. */
function parseMemory(text: string): number {
  const [, amount = "", prefix = ""] = /^([\d.]+)\s*([kmgt]?)i?b?$/i.exec(text.trim()) ?? [];
  const bytes = (tryNumber(amount) ?? 0) * 1024 ** ["", "k", "m", "g", "t"].indexOf(prefix.toLowerCase());
  if (bytes >= LEAST_MEMORY) return bytes;
  throw new Error(`--memory must be a size such as 256M or 2G, and at least 64K, not ${quote(text)}`);
}

export const correlationFlags = Object.fromEntries(
  CORRELATIONS.map(({ name, alias, summary }) => [name, { type: "boolean", alias, describe: summary } as const]),
);

export const flags = {
  output: { ...textOption(`Write here: ${TABLE_EXTENSIONS.join(" ")}`), alias: "o" },
  sele1: textOption(`The objects to follow [default: ${DEFAULT_SELECTION}]`),
  sele2: textOption("As in OOPSE; it must equal --sele1, since these are autocorrelations"),
  order: numberOption("order", `Of the Legendre polynomial [default: ${DEFAULT_ORDER}]`, {
    whole: true,
    min: 1,
    max: HIGHEST_ORDER,
  }),
  "max-lag": numberOption("max-lag", "The longest lag, as a time", { positive: true }),
  "fit-from": numberOption("fit-from", "Take the diffusion constant from this lag on", { min: 0 }),
  "fit-to": numberOption("fit-to", "Take the diffusion constant up to this lag", { positive: true }),
  dimensions: numberOption("dimensions", "In how many the objects diffuse [default: the model's]", {
    whole: true,
    min: 1,
    max: 3,
  }),
  memory: parsedOption("For the selected values, such as 256M [default: a quarter of what is free]", parseMemory),
  "block-frames": numberOption("block-frames", "Frames in a block [default: by --memory]", {
    whole: true,
    min: 1,
    max: LONGEST_BLOCK,
  }),
  ...trajectoryOptions,
  ...shardOptions,
} as const;

export interface Arguments extends ShardArguments {
  readonly [flag: string]: unknown;
  readonly sele1?: string;
  readonly sele2?: string;
  readonly order?: number;
  readonly "max-lag"?: number;
  readonly "fit-from"?: number;
  readonly "fit-to"?: number;
  readonly dimensions?: number;
  readonly memory?: number;
  readonly "block-frames"?: number;
  readonly threads?: number;
}

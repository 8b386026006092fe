import { type ShardArguments, shardOptions, trajectoryOptions } from "@simpipe/cli";
import { option, parsedOption, tryNumber } from "@simpipe/core";
import { TABLE_EXTENSIONS } from "@simpipe/io";
import { DEFAULT_ORDER, DEFAULT_SELECTION } from "./correlate.ts";
import { CORRELATIONS } from "./correlations/index.ts";
import { LONGEST_BLOCK } from "./two-blocks.ts";

const HIGHEST_ORDER = 20;
const LEAST_MEMORY = 2 ** 16;

/** Such as 256M or 1.5GB, in powers of 1024. */
function parseMemory(text: string): number | undefined {
  const [, amount = "", prefix = ""] = /^([\d.]+)\s*([kmgt]?)i?b?$/i.exec(text.trim()) ?? [];
  const bytes = (tryNumber(amount) ?? 0) * 1024 ** ["", "k", "m", "g", "t"].indexOf(prefix.toLowerCase());
  return bytes >= LEAST_MEMORY ? bytes : undefined;
}

export const correlationFlags = Object.fromEntries(
  CORRELATIONS.map(({ name, alias, summary }) => [
    name,
    option.boolean(summary, { aliases: alias ? [alias].flat() : [] }),
  ]),
);

export const flags = {
  output: option.text(`Write here: ${TABLE_EXTENSIONS.join(" ")}`, { aliases: ["o"] }),
  sele1: option.text(`The objects to follow [default: ${DEFAULT_SELECTION}]`),
  sele2: option.text("As in OOPSE; it must equal --sele1, since these are autocorrelations"),
  order: option.number(`Of the Legendre polynomial [default: ${DEFAULT_ORDER}]`, {
    bounds: {
      whole: true,
      min: 1,
      max: HIGHEST_ORDER,
    },
  }),
  "max-lag": option.number("The longest lag, as a time", { bounds: { positive: true } }),
  "fit-from": option.number("Take the diffusion constant from this lag on", { bounds: { min: 0 } }),
  "fit-to": option.number("Take the diffusion constant up to this lag", { bounds: { positive: true } }),
  dimensions: option.number("In how many the objects diffuse [default: the model's]", {
    bounds: {
      whole: true,
      min: 1,
      max: 3,
    },
  }),
  memory: parsedOption(
    "For the selected values, such as 256M [default: a quarter of what is free]",
    "a size such as 256M or 2G, and at least 64K",
    parseMemory,
  ),
  "block-frames": option.number("Frames in a block [default: by --memory]", {
    bounds: {
      whole: true,
      min: 1,
      max: LONGEST_BLOCK,
    },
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

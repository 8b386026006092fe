// The flags that hold for every correlation.
import { option, parsedOption, tryNumber } from "@simpipe/core";
import { DEFAULT_SELECTION } from "./pass/accumulate.ts";
import { LONGEST_BLOCK } from "./sums/two-blocks.ts";

const LEAST_MEMORY = 2 ** 16;

/** Such as 256M or 1.5GB, in powers of 1024. */
function parseMemory(text: string): number | undefined {
  const [, amount = "", prefix = ""] = /^([\d.]+)\s*([kmgt]?)i?b?$/i.exec(text.trim()) ?? [];
  const bytes = (tryNumber(amount) ?? 0) * 1024 ** ["", "k", "m", "g", "t"].indexOf(prefix.toLowerCase());
  return bytes >= LEAST_MEMORY ? bytes : undefined;
}

export const flags = {
  sele1: option.text(`The objects to follow [default: ${DEFAULT_SELECTION}]`),
  sele2: option.text(
    "The objects that count at the later time, or the second set where there are two [default: --sele1]",
  ),
  "max-lag": option.number("The longest lag, as a time", { bounds: { positive: true } }),
  tcorr: option.number("The length of a window, as a time. Lags stay below it", { bounds: { positive: true } }),
  tsep: option.number("The time between windows, each of which then has one origin; negative to overlap", {
    needs: "tcorr",
  }),
  nstart: option.number("Skip so many frames. With --tcorr, each window then has one origin", {
    bounds: { whole: true, min: 0 },
  }),
  selectionMode: option.choice(
    "Whether an object that comes back into the selection is the same one, or a new one [default: survival]",
    ["survival", "restart"],
  ),
  memory: parsedOption(
    "For the selected values, such as 256M [default: a quarter of what is free]",
    "a size such as 256M or 2G, and at least 64K",
    parseMemory,
  ),
  "block-frames": option.number("Frames in a block [default: by --memory]", {
    bounds: { whole: true, min: 1, max: LONGEST_BLOCK },
  }),
} as const;

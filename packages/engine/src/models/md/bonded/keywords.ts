import { option, type ValuesOf } from "@simpipe/core";

export const BONDED_KEYWORDS = {
  bondedTerms: option.choice(
    "corrected, the default, counts each term once and whole; openmd repeats two faults of OpenMD 3.2",
    ["corrected", "openmd"],
  ),
} as const;

export type BondedSettings = ValuesOf<typeof BONDED_KEYWORDS>;

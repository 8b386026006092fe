import { choiceSetting, type SettingsOf } from "../../../settings.ts";

export const BONDED_KEYWORDS = {
  bondedTerms: choiceSetting(
    "corrected, the default, counts each term once and whole; openmd repeats two faults of OpenMD 3.2",
    undefined,
    ["corrected", "openmd"],
  ),
} as const;

export type BondedSettings = SettingsOf<typeof BONDED_KEYWORDS>;

import { choiceSetting, type SettingsOf } from "../../../settings.ts";

export const BONDED_KEYWORDS = {
  bondedTerms: choiceSetting(
    "openmd counts some inferred terms twice and drops the 1-3 part of UreyBradley and SDK bends, as OpenMD 3.2 does",
    "openmd",
    ["openmd", "corrected"],
  ),
} as const;

export type BondedSettings = SettingsOf<typeof BONDED_KEYWORDS>;

import { InputError, parseNumber, quote, type Vec3, vectorAt } from "@simpipe/core";
import type { Assignment, Setting } from "../../../settings.ts";

/** Three numbers, as in (0, 0, 1). */
export function vectorSetting(summary: string, unit?: string): Setting<Vec3 | undefined> {
  const parse = ({ key, text, place }: Assignment): Vec3 => {
    const words = text.split(/[\s,()]+/).filter(Boolean);
    if (words.length !== 3) {
      const remedy = "Write three numbers, (x, y, z), with decimal points and not decimal commas.";
      throw new InputError(place, `${key} is ${quote(text)}`, remedy);
    }
    const numbers = words.map((word) => parseNumber(word, place, key));
    return vectorAt(numbers, 0);
  };
  return { summary, unit, fallback: undefined, parse };
}

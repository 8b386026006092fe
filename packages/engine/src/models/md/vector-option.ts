import { InputError, type Option, type Place, parseNumber, quote, type Vec3, vectorAt } from "@simpipe/core";

/** Three numbers, as in (0, 0, 1). */
export function vectorOption(summary: string, unit?: string): Option<Vec3 | undefined> {
  const parse = (text: string, key: string, place: Place = { file: key }): Vec3 => {
    const words = text.split(/[\s,()]+/).filter(Boolean);
    if (words.length !== 3) {
      const remedy = "Write three numbers, (x, y, z), with decimal points and not decimal commas.";
      throw new InputError(place, `${key} is ${quote(text)}`, remedy);
    }
    const numbers = words.map((word) => parseNumber(word, place, key));
    return vectorAt(numbers, 0);
  };
  return { kind: "text", describe: summary, unit, default: undefined, parse };
}

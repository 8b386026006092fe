// GROMACS's run parameters: lines of `name = value`.
import { InputError, type Place, quote } from "@simpipe/core";

export interface MdpLine {
  readonly key: string;
  readonly text: string;
  readonly place: Place;
}

/** GROMACS's names match in any letter case, and whatever their dashes and underscores. */
export function plainName(name: string): string {
  return name.toLowerCase().replace(/[-_]/g, "");
}

/** A line without a value leaves the default, and is left out. */
export function parseMdp(text: string, file: string): MdpLine[] {
  const lines = new Map<string, MdpLine>();
  for (const [index, line] of text.split("\n").entries()) {
    const content = line.replace(/;.*/s, "").trim();
    if (content === "") continue;
    const place = { file, line: index + 1 };
    const [, key, value] = /^([^=\s]+)\s*=\s*(.*)$/s.exec(content) ?? [];
    if (key === undefined) {
      throw new InputError(
        place,
        `${quote(content)} is no setting`,
        "Write name = value, or start a comment with a semicolon.",
      );
    }
    if (value === "") continue;
    const earlier = lines.get(plainName(key));
    if (earlier)
      throw new InputError(place, `${key} is set twice`, `Take this line out, or line ${earlier.place.line}.`);
    lines.set(plainName(key), { key, text: value, place });
  }
  return [...lines.values()];
}

// GROMACS's index file: named groups of atoms.
import { InputError, parseInteger } from "@simpipe/core";

export interface IndexGroup {
  readonly name: string;
  /** Counted from 0. */
  readonly atoms: readonly number[];
}

/** For a system of `count` atoms. */
export function parseNdx(text: string, file: string, count: number): IndexGroup[] {
  const groups: { name: string; atoms: number[] }[] = [];
  for (const [index, line] of text.split("\n").entries()) {
    const content = line.replace(/;.*/s, "").trim();
    if (content === "") continue;
    const place = { file, line: index + 1 };
    const name = /^\[\s*([^\s\]]+)[^\]]*\]$/.exec(content)?.[1];
    if (name !== undefined) {
      groups.push({ name, atoms: [] });
      continue;
    }
    const group = groups.at(-1);
    if (!group)
      throw new InputError(place, "this line is in no group", "Start the file with a heading such as [ Protein ].");
    for (const word of content.split(/\s+/)) {
      const atom = parseInteger(word, place, "the number of an atom");
      if (atom < 1 || atom > count) {
        throw new InputError(
          place,
          `there is no atom ${atom}`,
          `The system has ${count}. Check that the index is for it.`,
        );
      }
      group.atoms.push(atom - 1);
    }
  }
  return groups;
}

// The blocks of modules, for a front end whose files have none: they come from --set block.key or block[n].key.
import { InputError, type Options, sameName } from "@simpipe/core";
import type { Assignment } from "../../settings.ts";
import { type Section, sectionOf } from "./settings.ts";

const IN_BLOCK = /^([^.[]*)(?:\[(\d+)\])?\.(.*)$/;

export function isForBlockNamed(name: string, { key }: Pick<Assignment, "key">): boolean {
  return sameName(IN_BLOCK.exec(key)?.[1] ?? "", name);
}

/** A key without an index goes to every block so far, or starts the first. */
export function blocksFrom(name: string, table: Options, assignments: readonly Assignment[]): Section<Options>[] {
  const blocks: Assignment[][] = [];
  for (const assignment of assignments.filter((each) => isForBlockNamed(name, each))) {
    const [, , given, key] = IN_BLOCK.exec(assignment.key) as RegExpExecArray;
    const index = Number(given ?? 0);
    if (index > blocks.length) {
      throw new InputError(assignment.place, `there are ${blocks.length} ${name} blocks`, "They are counted from 0.");
    }
    blocks[index] ??= [];
    for (const block of given === undefined ? blocks : [blocks[index]]) block.push({ ...assignment, key });
  }
  return blocks.map((keywords) => sectionOf(table, keywords, keywords[0].place));
}

import { InputError, knownName, type Place, parseNumber, sameName } from "@simpipe/core";
import { Includes, linesOf } from "../includes.ts";

/** A line of a section, cut into words. */
export interface Row {
  readonly words: readonly string[];
  readonly place: Place;
}

/** The rows of each of the `known` sections. Text between sections is commentary. */
export function readSections(text: string, file: string, known: readonly string[]): (name: string) => Row[] {
  const sections = new Map(known.map((name): [string, Row[]] => [name, []]));
  const includes = new Includes(file);
  let open: { name: string; place: Place } | undefined;

  function take(words: string[], place: Place): void {
    const isMark = words.length === 2 && /^(begin|end)$/i.test(words[0]);
    if (!isMark) {
      if (open) sections.get(open.name)?.push({ words, place });
    } else if (!open && sameName(words[0], "begin")) {
      // Some of OpenMD's force fields still use this older name.
      const name = words[1].replace(/^(NonBondedInteraction)Types$/i, "$1s");
      open = { name: knownName(name, known, "section", place), place };
    } else if (open && sameName(words[0], "end")) {
      open = undefined;
    } else {
      const remedy = open ? `Write "end ${open.name}" first.` : `Add "begin ${words[1]}" above its lines.`;
      throw new InputError(place, `"${words.join(" ")}" is out of place`, remedy);
    }
  }

  function read(source: string, path: string): void {
    for (const { text: line, place } of linesOf(source, path)) {
      const included = /^\s*#include\s*(["'<].*)/.exec(line)?.[1];
      if (included) includes.expand(included, place, read);
      const words = line.replace(/\/\/.*|#.*|^\s*!.*|\/\*.*?(?:\*\/|$)/gs, " ").match(/[^\s;]+/g);
      if (words) take(words, place);
    }
  }

  read(text, file);
  if (open) throw new InputError(open.place, `the section ${open.name} never ends`, `Add "end ${open.name}".`);
  return (name) => sections.get(name) ?? [];
}

/** Factors that bring the file's numbers to Å, kcal/mol and e. */
export type Scalings = Readonly<Record<"length" | "perLength" | "energy" | "metallic" | "charge", number>>;

/**
 * Reads the words from `first` on by a layout such as "epsilon:energy sigma:length n", in which a name may be
 * followed by the scaling that applies to it.
 */
export function namedNumbers<Name extends string = string>(
  { words, place }: Row,
  first: number,
  layout: string,
  scalings: Scalings,
): Record<Name, number> {
  const entries = layout.split(" ").map((field, i) => {
    const [name, scaling] = field.split(":") as [string, (keyof Scalings)?];
    return [name, parseNumber(words[first + i], place, `${name} of ${words[0]}`) * (scaling ? scalings[scaling] : 1)];
  });
  return Object.fromEntries(entries);
}

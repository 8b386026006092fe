import { InputError, knownName, type Place, parseNumber, quote, sameName } from "@simpipe/core";
import { Includes } from "../includes.ts";
import { uncommentedLines } from "../source-lines.ts";

/** A line of a section, cut into words. */
export interface Row {
  readonly words: readonly string[];
  readonly place: Place;
}

const INCLUDE = /^\s*#include\s*(["'<].*)/i;
const INCLUDE_OR_COMMENT =
  /((?<![^\n])[ \t]*#include[ \t]*["'<][^"'>\n]*)|(?:\/\/|#|(?<!\S)!)[^\n]*|\/\*[\s\S]*?(?:\*\/|$)/gi;

/** Some of OpenMD's force fields still use the older name NonBondedInteractionTypes. */
function currentName(section: string): string {
  return section.replace(/^(NonBondedInteraction)Types$/i, "$1s");
}

/** "begin NAME" or "end NAME". More words may follow a known name; otherwise they make the line a sentence. */
function isMark([first, name = "", ...more]: readonly string[], known: readonly string[]): boolean {
  if (!/^(begin|end)$/i.test(first)) return false;
  return more.length === 0 || known.some((each) => sameName(each, currentName(name)));
}

/** The rows of each of the `known` sections. Text between sections is commentary. */
export function readSections(text: string, file: string, known: readonly string[]): (name: string) => Row[] {
  const sections = new Map(known.map((name): [string, Row[]] => [name, []]));
  const includes = new Includes(file);
  let open: { name: string; place: Place } | undefined;

  function take(words: string[], place: Place): void {
    const [mark, name = ""] = words;
    if (!isMark(words, known)) {
      if (open) sections.get(open.name)?.push({ words, place });
    } else if (!open && sameName(mark, "begin")) {
      open = { name: knownName(currentName(name), known, "section", place), place };
    } else if (open && sameName(mark, "end")) {
      open = undefined;
    } else {
      const remedy = open ? `Write "end ${open.name}" first.` : `Add "begin ${name}" above its lines.`;
      throw new InputError(place, `${quote(words.join(" "))} is out of place`, remedy);
    }
  }

  function read(source: string, path: string): void {
    for (const { text: line, place } of uncommentedLines(source, INCLUDE_OR_COMMENT, path)) {
      const [included, words] = [INCLUDE.exec(line)?.[1], line.match(/[^\s;]+/g)];
      if (included) includes.expand(included, place, read);
      else if (words) take(words, place);
    }
  }

  read(text, file);
  if (open) throw new InputError(open.place, `the section ${open.name} never ends`, `Add "end ${open.name}".`);
  return (name) => sections.get(name) ?? [];
}

/** Factors that bring the file's numbers to Å, kcal/mol and e. */
export type Scalings = Readonly<
  Record<"length" | "perLength" | "energy" | "metallic" | "charge" | "chargeEnergy" | "oxidation", number>
>;

/**
 * Reads the words from `first` on by a layout such as "epsilon:energy sigma:length n", in which a name may be
 * followed by the scaling that applies to it. Messages say that the numbers belong to `owner`.
 */
export function namedNumbers<Name extends string = string>(
  { words, place }: Row,
  first: number,
  layout: string,
  scalings: Scalings,
  owner = words[0],
): Record<Name, number> {
  const entries = layout.split(" ").map((field, i) => {
    const [name, scaling] = field.split(":") as [string, (keyof Scalings)?];
    return [name, parseNumber(words[first + i], place, `${name} of ${owner}`) * (scaling ? scalings[scaling] : 1)];
  });
  return Object.fromEntries(entries);
}

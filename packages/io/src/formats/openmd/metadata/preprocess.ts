import { InputError, type Place, quote } from "@simpipe/core";
import { Includes } from "../includes.ts";
import { MissingFileError } from "../search.ts";
import { type SourceLine, uncommentedLines } from "../source-lines.ts";

/** OpenMD signs its files with a ## comment. */
const STRING_OR_COMMENT = /("[^"\n]*")|(?:\/\/|##)[^\n]*|\/\*[\s\S]*?(?:\*\/|$)/g;
const DIRECTIVE = /^\s*#\s*(\w*)(.*)$/s;

interface Condition {
  readonly place: Place;
  /** Whether this branch and all around it are taken. */
  readonly active: boolean;
}

/** The lines that the directives leave. With `onMissing`, an include that cannot be found is passed over. */
export function preprocess(
  text: string,
  start: Required<Place>,
  onMissing?: (error: MissingFileError) => void,
): SourceLine[] {
  const kept: SourceLine[] = [];
  const defined = new Set<string>();
  const conditions: Condition[] = [];
  const includes = new Includes(start.file);
  const isActive = (): boolean => conditions.at(-1)?.active ?? true;

  function include(argument: string, place: Place): void {
    try {
      includes.expand(argument, place, (included, path) => read(included, path, 1));
    } catch (error) {
      if (!onMissing || !(error instanceof MissingFileError)) throw error;
      onMissing(error);
    }
  }

  function obey(name: string, argument: string, place: Place): void {
    if (name === "ifdef" || name === "ifndef") {
      conditions.push({ place, active: isActive() && defined.has(argument) === (name === "ifdef") });
    } else if (name === "else" || name === "endif") {
      const closed = conditions.pop();
      if (!closed) throw new InputError(place, `#${name} follows no #ifdef or #ifndef`, "Remove it.");
      if (name === "else") conditions.push({ place, active: isActive() && !closed.active });
    } else if (!isActive()) return;
    else if (name === "include") include(argument, place);
    else if (name === "undef") defined.delete(argument);
    else if (name === "define" && /^\S+$/.test(argument)) defined.add(argument);
    else {
      throw new InputError(
        place,
        `${quote(`#${name} ${argument}`.trim())} is not a directive that can be obeyed`,
        "There are #include, #define NAME, #undef, #ifdef, #ifndef, #else and #endif. A comment starts with //.",
      );
    }
  }

  function read(source: string, file: string, firstLine: number): void {
    for (const line of uncommentedLines(source, STRING_OR_COMMENT, file, firstLine)) {
      const directive = DIRECTIVE.exec(line.text);
      if (directive) obey(directive[1].toLowerCase(), directive[2].trim(), line.place);
      else if (isActive()) kept.push(line);
    }
  }

  read(text, start.file, start.line);
  if (conditions.length) throw new InputError(conditions[0].place, "this condition has no #endif", "Add one.");
  return kept;
}

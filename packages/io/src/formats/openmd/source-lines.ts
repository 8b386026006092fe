import { InputError, type Place } from "@simpipe/core";

export interface SourceLine {
  readonly text: string;
  readonly place: Place;
}

export function linesOf(text: string, file: string, firstLine = 1): SourceLine[] {
  return text.split("\n").map((line, i) => ({ text: line, place: { file, line: firstLine + i } }));
}

/**
 * The lines with their comments blanked, so that a directive inside one is not obeyed and line numbers stay. `pattern`
 * matches each comment, and as its first group any text in which no comment can start.
 */
export function uncommentedLines(text: string, pattern: RegExp, file: string, firstLine = 1): SourceLine[] {
  const blank = (match: string, kept: string | undefined, offset: number): string => {
    if (kept) return match;
    if (match.startsWith("/*") && (match.length < 4 || !match.endsWith("*/"))) {
      const line = firstLine + text.slice(0, offset).split("\n").length - 1;
      throw new InputError({ file, line }, "this comment never ends", "Close it with */.");
    }
    return match.replace(/[^\n]+/g, " ");
  };
  return linesOf(text.replace(pattern, blank), file, firstLine);
}

import { InputError, LIMITS, type Place, quote } from "@simpipe/core";
import { readText } from "../../bytes/text.ts";
import { findFile } from "./search.ts";

/** Finds and reads the files that one input includes, within the limits. */
export class Includes {
  /** The files that are being read, innermost first. */
  private readonly open: string[];
  private count = 0;

  constructor(input: string) {
    this.open = [input];
  }

  /** `argument` is what follows #include. */
  expand(argument: string, place: Place, use: (text: string, path: string) => void): void {
    const name = /^(?:"[^"]+"|'[^']+'|<[^>]+>)/.exec(argument.trim())?.[0].slice(1, -1);
    if (name === undefined) throw new InputError(place, "#include names no file", 'Write #include "name.inc".');
    const path = findFile("the included file", name, place, this.open);
    this.count += 1;
    if (this.open.length > LIMITS.includeDepth || this.count > LIMITS.includes) {
      const problem = this.open.includes(path)
        ? `${quote(name)} includes itself`
        : `includes nest deeper than ${LIMITS.includeDepth} or number more than ${LIMITS.includes}`;
      throw new InputError(place, problem, "Remove this #include, or guard the file with #ifndef and #define.");
    }
    this.open.unshift(path);
    use(readText(path), path);
    this.open.shift();
  }
}

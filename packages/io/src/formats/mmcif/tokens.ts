import type { Place } from "@simpipe/core";
import { EndOfInput } from "../text/rows.ts";
import type { Scanner } from "../text/scanner.ts";

export interface Token {
  /** A tag is in lower case. A value that is unknown or does not apply is "". */
  readonly text: string;
  readonly kind: "tag" | "loop" | "block" | "value";
  readonly place: Place;
}

/** A quotation ends only at a mark that a blank follows, so that 'O5'' is O5'. */
const WORD = /#.*|(['"])(.*?)\1(?=\s|$)|\S+/g;

function tokenOf([word, mark, quoted]: RegExpMatchArray, place: Place): Token {
  if (mark) return { text: quoted, kind: "value", place };
  if (word.startsWith("_")) return { text: word.toLowerCase(), kind: "tag", place };
  if (/^loop_$/i.test(word)) return { text: word, kind: "loop", place };
  if (/^data_/i.test(word)) return { text: word, kind: "block", place };
  return { text: word === "?" || word === "." ? "" : word, kind: "value", place };
}

/** The words of a CIF file. A text between lines that start with semicolons is one value, and is not kept. */
export class Tokens {
  private readonly scanner: Scanner;
  private waiting: Token[] = [];

  constructor(scanner: Scanner) {
    this.scanner = scanner;
  }

  async peek(): Promise<Token | undefined> {
    const { scanner } = this;
    while (this.waiting.length === 0 && (await scanner.more())) {
      const line = scanner.wholeLine();
      const { place } = scanner;
      scanner.endLine();
      if (line.startsWith(";")) {
        await this.skipText();
        this.waiting = [{ text: "", kind: "value", place }];
      } else {
        const words = [...line.matchAll(WORD)].filter(([word]) => !word.startsWith("#"));
        this.waiting = words.map((word) => tokenOf(word, place));
      }
    }
    return this.waiting[0];
  }

  async next(): Promise<Token> {
    const token = this.waiting[0] ?? (await this.peek());
    if (!token) throw new EndOfInput();
    this.waiting.shift();
    return token;
  }

  private async skipText(): Promise<void> {
    for (let isClosed = false; !isClosed; this.scanner.endLine()) {
      if (!(await this.scanner.more())) throw new EndOfInput();
      isClosed = this.scanner.wholeLine().startsWith(";");
    }
  }
}

import { InputError, type Place, quote } from "@simpipe/core";
import type { SourceLine } from "../source-lines.ts";

export interface Token {
  readonly kind: "number" | "name" | "string" | "symbol" | "end";
  readonly text: string;
  readonly place: Place;
}

// A number takes in any letters that follow it, so that "2fs" is refused whole.
const TOKEN = /(\.?\d(?:[eEdD][+−-]\d|[\w.])*)|([A-Za-z_]\w*)|"([^"]*)"|[^\s\\]/g;

const QUOTATION = 'Put text between two plain quotation marks, ", on one line.';
/** Symbols that the grammar has no use for, and what their writer meant. */
const STRAYS: Readonly<Record<string, string | undefined>> = {
  ...Object.fromEntries([...`"'“”„‘’`].map((mark) => [mark, QUOTATION])),
  "#": "Start a comment with //, and put a directive on a line of its own.",
};

/** A cursor over the tokens of preprocessed lines. */
export class Tokens {
  private readonly all: Token[] = [];
  private at = 0;

  constructor(lines: readonly SourceLine[], start: Place) {
    for (const { text, place } of lines) {
      for (const [whole, number, name, string] of text.matchAll(TOKEN)) {
        const kind = number ? "number" : name ? "name" : string === undefined ? "symbol" : "string";
        const remedy = kind === "symbol" && STRAYS[whole];
        if (remedy) throw new InputError(place, `there is a stray ${whole} here`, remedy);
        this.all.push({ kind, text: string ?? whole.replace("−", "-"), place });
      }
    }
    this.all.push({ kind: "end", text: "", place: this.all.at(-1)?.place ?? start });
  }

  peek(): Token {
    return this.all[this.at];
  }

  next(): Token {
    return this.peek().kind === "end" ? this.peek() : this.all[this.at++];
  }

  /** Takes the next token if it is this symbol. */
  accept(symbol: string): boolean {
    const found = this.peek().kind === "symbol" && this.peek().text === symbol;
    if (found) this.at++;
    return found;
  }

  /** Whether a bracket comes next and the statement holds a comma: (1, 2, 3), but not (1 + 2) * 3. */
  opensVector(): boolean {
    let ahead = this.at;
    while (![",", ";", ""].includes(this.all[ahead].text)) ahead++;
    return this.peek().text === "(" && this.all[ahead].text === ",";
  }

  /** A missing symbol is reported on the line of the token that it should follow. */
  expect(symbol: string): void {
    if (this.accept(symbol)) return;
    const before = this.all[Math.max(0, this.at - 1)];
    if (before.kind === "number" && this.peek().text === ",") {
      throw new InputError(before.place, `${before.text} is followed by a decimal comma`, "Write a decimal point.");
    }
    const problem = `${quote(before.text)} is followed by ${describeToken(this.peek())}`;
    throw new InputError(before.place, problem, `Add the missing ${symbol} there.`);
  }
}

export function describeToken({ kind, text }: Token): string {
  return kind === "end" ? "the end of the metadata" : quote(text);
}

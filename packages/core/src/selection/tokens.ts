import { errorAt, type Source } from "./syntax.ts";

export interface Token {
  readonly kind: "word" | "quoted" | "symbol" | "end";
  readonly text: string;
  readonly at: number;
}

/** A quoted name, a symbol, or a word: a keyword, a number or a name such as `Na+` or `DMPC.C[1-3]*`. */
const TOKEN = /"([^"]*)("?)|(&&|\|\||[<>=!]=|[()<>=!&|,;])|[^\s()<>=!&|,;"]+/g;

export function tokenize(source: Source): Token[] {
  const tokens = Array.from(
    source.text.matchAll(TOKEN),
    ({ 0: text, 1: quoted, 2: closing, 3: symbol, index }): Token => {
      if (closing === "")
        throw errorAt(source, index, "this quotation mark is never closed", 'Add a " after the name.');
      if (quoted !== undefined) return { kind: "quoted", text: quoted, at: index };
      return { kind: symbol ? "symbol" : "word", text, at: index };
    },
  );
  return [...tokens, { kind: "end", text: "", at: source.text.trimEnd().length }];
}

// The grammar of the metadata. A body is a list of:  key = value;   name(1, 2);   name[index]{ body }
import {
  InputError,
  LIMITS,
  type Notation,
  type Place,
  parseInteger,
  parseNumber,
  readArithmetic,
} from "@simpipe/core";
import { describeToken, type Tokens } from "./tokens.ts";
import type { Keyword } from "./types.ts";

export interface Call {
  readonly name: string;
  readonly numbers: readonly number[];
  readonly place: Place;
}

export interface Block {
  readonly name: string;
  readonly index?: number;
  readonly keywords: Keyword[];
  readonly calls: Call[];
  readonly blocks: Block[];
  readonly place: Place;
}

const OPERATORS: Notation<number>["operators"] = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
};

function tooDeep(tokens: Tokens): never {
  throw new InputError(tokens.peek().place, `brackets nest deeper than ${LIMITS.nesting}`, "Write it more simply.");
}

function readNumber(tokens: Tokens, what: string): number {
  const { kind, text, place } = tokens.next();
  // C's suffixes for float, double and long mean nothing here.
  const digits = kind === "number" ? text.replace(/[fdl]$/i, "") : text;
  return parseNumber([";", ",", ")"].includes(text) ? undefined : digits, place, what);
}

function readSum(tokens: Tokens, what: string): number {
  const { place } = tokens.peek();
  const value = readArithmetic(tokens, {
    operators: OPERATORS,
    negate: (number) => -number,
    atom: () => readNumber(tokens, what),
    tooDeep: () => tooDeep(tokens),
  });
  if (Number.isFinite(value)) return value;
  throw new InputError(place, `${what} does not work out to a finite number`, "Check for a division by zero.");
}

/** The numbers after an opening bracket, up to and including the closing one. */
function readTuple(tokens: Tokens, name: string): number[] {
  const numbers: number[] = [];
  do numbers.push(readSum(tokens, `a value of ${name}`));
  while (tokens.accept(","));
  tokens.expect(")");
  return numbers;
}

function readValue(tokens: Tokens, key: string): Pick<Keyword, "text" | "quoted"> {
  const { kind } = tokens.peek();
  if (kind === "string") return { text: tokens.next().text, quoted: true };
  if (kind === "name") return { text: tokens.next().text };
  if (!tokens.opensVector()) return { text: String(readSum(tokens, key)) };
  tokens.expect("(");
  return { text: `(${readTuple(tokens, key).join(", ")})` };
}

function readIndex(tokens: Tokens, name: string): number | undefined {
  if (!tokens.accept("[")) return undefined;
  const { text, place } = tokens.next();
  const index = parseInteger(text, place, `the index of this ${name}`);
  tokens.expect("]");
  return index;
}

function readStatement(tokens: Tokens, into: Block, depth: number): void {
  const token = tokens.next();
  const { text: name, place } = token;
  if (token.kind !== "name") {
    const remedy = "Write key = value; or a block in braces, and check that the braces above pair up.";
    throw new InputError(place, `${describeToken(token)} stands where a keyword should`, remedy);
  }
  if (tokens.accept("(")) into.calls.push({ name, numbers: readTuple(tokens, name), place });
  else if (!["[", "{"].includes(tokens.peek().text)) {
    tokens.expect("=");
    into.keywords.push({ key: name, ...readValue(tokens, name), place });
  } else {
    const index = readIndex(tokens, name);
    tokens.expect("{");
    into.blocks.push(readBody(tokens, { name, index, place }, depth + 1));
    return;
  }
  tokens.expect(";");
}

/** Reads to the closing brace or, at depth 0, to the end. */
export function readBody(tokens: Tokens, head: Pick<Block, "name" | "index" | "place">, depth = 0): Block {
  if (depth > LIMITS.nesting) tooDeep(tokens);
  const block: Block = { ...head, keywords: [], calls: [], blocks: [] };
  while (depth === 0 || !tokens.accept("}")) {
    if (tokens.peek().kind === "end") {
      if (depth === 0) break;
      throw new InputError(head.place, `this ${head.name} block is not closed`, "Add the missing }.");
    }
    if (!tokens.accept(";")) readStatement(tokens, block, depth);
  }
  return block;
}

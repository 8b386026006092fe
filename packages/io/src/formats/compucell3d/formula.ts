// The arithmetic of InitialConcentrationExpression, in muParser's notation.
import { InputError, LIMITS, type Place, quote, readArithmetic, suggest, tryNumber } from "@simpipe/core";

export type Formula = (x: number, y: number, z: number) => number;

const MAX_TOKENS = 2000;
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:[ed][+-]?\d+)?|\w+|[<>=!]=|&&|\|\||\S/g;

const VARIABLES = new Map<string, Formula>([
  ["x", (x) => x],
  ["y", (_x, y) => y],
  ["z", (_x, _y, z) => z],
  ["_pi", () => Math.PI],
  ["_e", () => Math.E],
]);

const OF_ONE = "sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh exp log log2 log10 sqrt abs sign";
const FUNCTIONS = new Map<string, (...values: number[]) => number>([
  ...OF_ONE.split(" ").map((name) => [name, Math[name as "sin"]] as const),
  ["ln", Math.log],
  ["rint", Math.round],
  ["min", Math.min],
  ["max", Math.max],
]);

function pointwise(apply: (a: number, b: number) => number | boolean): (left: Formula, right: Formula) => Formula {
  return (left, right) => (x, y, z) => Number(apply(left(x, y, z), right(x, y, z)));
}

const OPERATORS = {
  "||": pointwise((a, b) => a !== 0 || b !== 0),
  "&&": pointwise((a, b) => a !== 0 && b !== 0),
  "==": pointwise((a, b) => a === b),
  "!=": pointwise((a, b) => a !== b),
  "<": pointwise((a, b) => a < b),
  ">": pointwise((a, b) => a > b),
  "<=": pointwise((a, b) => a <= b),
  ">=": pointwise((a, b) => a >= b),
  "+": pointwise((a, b) => a + b),
  "-": pointwise((a, b) => a - b),
  "*": pointwise((a, b) => a * b),
  "/": pointwise((a, b) => a / b),
  "^": pointwise((a, b) => a ** b),
};

class FormulaParser {
  private readonly tokens: string[];
  private readonly place: Place;

  constructor(text: string, place: Place) {
    this.place = place;
    this.tokens = [...(text.toLowerCase().match(TOKEN) ?? [])];
    if (this.tokens.length > MAX_TOKENS) this.fail(`has more than ${MAX_TOKENS} parts`, "Use ConcentrationFileName.");
  }

  whole(): Formula {
    const formula = readArithmetic<Formula>(this, {
      operators: OPERATORS,
      negate: (inner) => (x, y, z) => -inner(x, y, z),
      choose: (condition, yes, no) => (x, y, z) => (condition(x, y, z) ? yes : no)(x, y, z),
      atom: (argument) => this.atom(argument),
      tooDeep: () => this.fail(`nests more than ${LIMITS.nesting} deep`),
    });
    if (this.tokens.length) this.failAtNext(`has a stray ${quote(this.tokens[0])}`);
    return formula;
  }

  private fail(problem: string, remedy = "Write arithmetic in x, y and z, such as 1 - x/50."): never {
    throw new InputError(this.place, `the expression ${problem}`, remedy);
  }

  /** A comma that is out of place before a digit was meant as a decimal point. */
  private failAtNext(problem: string): never {
    const [next, after = ""] = this.tokens;
    if (next === "," && /^\d/.test(after)) this.fail("has a decimal comma", "Write a point in its place.");
    return this.fail(problem);
  }

  accept(token: string): boolean {
    const found = this.tokens[0] === token;
    if (found) this.tokens.shift();
    return found;
  }

  expect(token: string): void {
    if (!this.accept(token)) this.failAtNext(`lacks a "${token}"`);
  }

  private atom(argument: () => Formula): Formula {
    const token = this.tokens.shift() ?? this.fail("ends too early");
    const value = tryNumber(token);
    return value === undefined ? (VARIABLES.get(token) ?? this.call(token, argument)) : () => value;
  }

  private call(name: string, argument: () => Formula): Formula {
    const known = [...VARIABLES.keys(), ...FUNCTIONS.keys()];
    const apply = FUNCTIONS.get(name) ?? this.fail(`has an unknown ${quote(name)}`, suggest(name, known));
    this.expect("(");
    const parts = [argument()];
    while (apply.length > 1 && this.accept(",")) parts.push(argument());
    this.expect(")");
    return (x, y, z) => apply(...parts.map((part) => part(x, y, z)));
  }
}

export function parseFormula(text: string, place: Place): Formula {
  return new FormulaParser(text, place).whole();
}

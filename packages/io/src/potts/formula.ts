// The arithmetic of InitialConcentrationExpression, in muParser's notation.
import { InputError, LIMITS, type Place, quote, suggest, tryNumber } from "@simpipe/core";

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

const POWER = 7;
const OPERATORS = new Map<string, [binding: number, apply: (a: number, b: number) => number]>([
  ["||", [1, (a, b) => Number(a !== 0 || b !== 0)]],
  ["&&", [2, (a, b) => Number(a !== 0 && b !== 0)]],
  ["==", [3, (a, b) => Number(a === b)]],
  ["!=", [3, (a, b) => Number(a !== b)]],
  ["<", [3, (a, b) => Number(a < b)]],
  [">", [3, (a, b) => Number(a > b)]],
  ["<=", [3, (a, b) => Number(a <= b)]],
  [">=", [3, (a, b) => Number(a >= b)]],
  ["+", [4, (a, b) => a + b]],
  ["-", [4, (a, b) => a - b]],
  ["*", [5, (a, b) => a * b]],
  ["/", [5, (a, b) => a / b]],
  ["^", [POWER, (a, b) => a ** b]],
]);

class FormulaParser {
  private readonly tokens: string[];
  private readonly place: Place;
  private depth = 0;

  constructor(text: string, place: Place) {
    this.place = place;
    this.tokens = [...(text.toLowerCase().match(TOKEN) ?? [])];
    if (this.tokens.length > MAX_TOKENS) this.fail(`has more than ${MAX_TOKENS} parts`, "Use ConcentrationFileName.");
  }

  whole(): Formula {
    const formula = this.conditional();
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

  private takes(token: string): boolean {
    return this.tokens[0] === token && this.tokens.shift() !== undefined;
  }

  private expect(token: string): void {
    if (!this.takes(token)) this.failAtNext(`lacks a "${token}"`);
  }

  private conditional(): Formula {
    if (++this.depth > LIMITS.nesting) this.fail(`nests more than ${LIMITS.nesting} deep`);
    const condition = this.binary(1);
    let formula = condition;
    if (this.takes("?")) {
      const yes = this.conditional();
      this.expect(":");
      const no = this.conditional();
      formula = (x, y, z) => (condition(x, y, z) ? yes : no)(x, y, z);
    }
    this.depth--;
    return formula;
  }

  private binary(weakest: number): Formula {
    let formula = this.operand();
    for (let next = OPERATORS.get(this.tokens[0]); next && next[0] >= weakest; next = OPERATORS.get(this.tokens[0])) {
      this.tokens.shift();
      const [binding, apply] = next;
      const [left, right] = [formula, this.binary(binding === POWER ? POWER : binding + 1)];
      formula = (x, y, z) => apply(left(x, y, z), right(x, y, z));
    }
    return formula;
  }

  private operand(): Formula {
    const token = this.tokens.shift() ?? this.fail("ends too early");
    if (token === "-" || token === "+") {
      const [sign, inner] = [token === "-" ? -1 : 1, this.binary(POWER)];
      return (x, y, z) => sign * inner(x, y, z);
    }
    if (token === "(") {
      const inner = this.conditional();
      this.expect(")");
      return inner;
    }
    const value = tryNumber(token);
    return value === undefined ? (VARIABLES.get(token) ?? this.call(token)) : () => value;
  }

  private call(name: string): Formula {
    const known = [...VARIABLES.keys(), ...FUNCTIONS.keys()];
    const apply = FUNCTIONS.get(name) ?? this.fail(`has an unknown ${quote(name)}`, suggest(name, known));
    this.expect("(");
    const parts = [this.conditional()];
    while (apply.length > 1 && this.takes(",")) parts.push(this.conditional());
    this.expect(")");
    return (x, y, z) => apply(...parts.map((part) => part(x, y, z)));
  }
}

export function parseFormula(text: string, place: Place): Formula {
  return new FormulaParser(text, place).whole();
}

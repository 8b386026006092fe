// The expressions of CompuCell3D's XML, in muParser's notation. They are compiled to JavaScript, as some run at every site.
// Only numbers, indices and this file's own operators reach the code: never the user's text.
import { InputError, LIMITS, type Place, quote, readArithmetic, sameName, suggest, tryNumber } from "@simpipe/core";

export type Formula = (x: number, y: number, z: number) => number;
/** Takes the variables' values, in the order of their names. */
export type Expression = (values: ArrayLike<number>) => number;

const MAX_TOKENS = 2000;
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:[ed][+-]?\d+)?|\w+|[<>=!]=|&&|\|\||\S/gi;

const CONSTANTS = new Map([
  ["_pi", Math.PI],
  ["_e", Math.E],
]);

const OF_ONE = "sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh exp log log2 log10 sqrt abs sign";
const OF_MANY = ["min", "max"];
/** By their names in Math. */
const FUNCTIONS = new Map<string, string>([
  ...[...OF_ONE.split(" "), ...OF_MANY].map((name) => [name, name] as const),
  ["ln", "log"],
  ["rint", "round"],
]);

const arithmetic = (sign: string) => (a: string, b: string) => `(${a} ${sign} ${b})`;
const comparison = (sign: string) => (a: string, b: string) => `(${a} ${sign} ${b} ? 1 : 0)`;
const logic = (sign: string) => (a: string, b: string) => `(${a} !== 0 ${sign} ${b} !== 0 ? 1 : 0)`;

const OPERATORS = {
  "||": logic("||"),
  "&&": logic("&&"),
  "==": comparison("==="),
  "!=": comparison("!=="),
  "<": comparison("<"),
  ">": comparison(">"),
  "<=": comparison("<="),
  ">=": comparison(">="),
  "+": arithmetic("+"),
  "-": arithmetic("-"),
  "*": arithmetic("*"),
  "/": arithmetic("/"),
  "^": arithmetic("**"),
};

class FormulaParser {
  private readonly tokens: string[];
  private readonly place: Place;

  private readonly names: readonly string[];
  private readonly statements: string[] = [];

  constructor(text: string, place: Place, names: readonly string[]) {
    this.place = place;
    this.names = names;
    this.tokens = [...(text.match(TOKEN) ?? [])];
    if (this.tokens.length > MAX_TOKENS) this.fail(`has more than ${MAX_TOKENS} parts`, "Use ConcentrationFileName.");
  }

  /** The body of a function of `values`. */
  whole(): string {
    const operators = Object.entries(OPERATORS).map(([sign, code]) => [
      sign,
      (a: string, b: string) => this.kept(code(a, b)),
    ]);
    const result = readArithmetic<string>(this, {
      operators: Object.fromEntries(operators),
      negate: (inner) => this.kept(`-${inner}`),
      choose: (condition, yes, no) => this.kept(`${condition} ? ${yes} : ${no}`),
      atom: (argument) => this.atom(argument),
      tooDeep: () => this.fail(`nests more than ${LIMITS.nesting} deep`),
    });
    if (this.tokens.length) this.failAtNext(`has a stray ${quote(this.tokens[0])}`);
    return `${this.statements.join("")}return ${result};`;
  }

  /** Each step has a statement of its own, so that a long sum does not nest. */
  private kept(code: string): string {
    const name = `t${this.statements.length}`;
    this.statements.push(`const ${name} = ${code};`);
    return name;
  }

  private fail(problem: string, remedy = `Write arithmetic in ${this.names.join(", ")}.`): never {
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

  private atom(argument: () => string): string {
    const token = this.tokens.shift() ?? this.fail("ends too early");
    const value = tryNumber(token) ?? CONSTANTS.get(token.toLowerCase());
    if (value !== undefined) return String(value);
    if (this.tokens[0] === "(" && FUNCTIONS.has(token.toLowerCase())) return this.call(token, argument);
    const { names } = this;
    const index = names.includes(token) ? names.indexOf(token) : names.findIndex((name) => sameName(name, token));
    return index >= 0 ? `values[${index}]` : this.call(token, argument);
  }

  private call(token: string, argument: () => string): string {
    const known = [...this.names, ...CONSTANTS.keys(), ...FUNCTIONS.keys()];
    const name =
      FUNCTIONS.get(token.toLowerCase()) ?? this.fail(`has an unknown ${quote(token)}`, suggest(token, known));
    this.expect("(");
    const parts = [argument()];
    while (OF_MANY.includes(name) && this.accept(",")) parts.push(argument());
    this.expect(")");
    return this.kept(`Math.${name}(${parts.join(", ")})`);
  }
}

/** A name matches in any letter case, unless another matches exactly. */
export function parseExpression(text: string, place: Place, names: readonly string[]): Expression {
  return new Function("values", new FormulaParser(text, place, names).whole()) as Expression;
}

export function parseFormula(text: string, place: Place): Formula {
  const expression = parseExpression(text, place, ["x", "y", "z"]);
  return (x, y, z) => expression([x, y, z]);
}

// The one parser of arithmetic. A notation says which operators it has, and what they and its atoms make.
import { LIMITS } from "./limits.ts";

/** How tightly each operator binds. A sign binds as "^" does, so that −x^2 is −(x^2). */
const BINDINGS = new Map([
  ["||", 1],
  ["&&", 2],
  ...["==", "!=", "<", ">", "<=", ">="].map((comparison) => [comparison, 3] as const),
  ["+", 4],
  ["-", 4],
  ["*", 5],
  ["/", 5],
  ["^", 6],
]);
const POWER = 6;

/** The tokens that are still to be read. */
export interface TokenStream {
  /** Takes the next token if it is this symbol. */
  accept(symbol: string): boolean;
  /** The same, but throws if it is not. */
  expect(symbol: string): void;
}

export interface Notation<Value> {
  readonly operators: Readonly<Record<string, (left: Value, right: Value) => Value>>;
  negate(value: Value): Value;
  /** Present where `condition ? yes : no` may be written. */
  choose?(condition: Value, yes: Value, no: Value): Value;
  /** Reads a number, a name or a call. `argument` reads each expression that a call encloses. */
  atom(argument: () => Value): Value;
  /** Throws, for nesting beyond LIMITS.nesting. */
  tooDeep(): never;
}

/** Reads one expression, and leaves whatever follows it. */
export function readArithmetic<Value>(tokens: TokenStream, notation: Notation<Value>): Value {
  const symbols = Object.keys(notation.operators);
  const bindingOf = (symbol: string): number => BINDINGS.get(symbol) as number;

  function expression(depth: number): Value {
    const value = operation(1, depth);
    if (!notation.choose || !tokens.accept("?")) return value;
    const yes = expression(depth + 1);
    tokens.expect(":");
    return notation.choose(value, yes, expression(depth + 1));
  }

  function operation(weakest: number, depth: number): Value {
    let left = operand(depth);
    for (;;) {
      const symbol = symbols.find((each) => bindingOf(each) >= weakest && tokens.accept(each));
      if (symbol === undefined) return left;
      // Only powers group to the right.
      const right = symbol === "^" ? operation(POWER, depth + 1) : operation(bindingOf(symbol) + 1, depth);
      left = notation.operators[symbol](left, right);
    }
  }

  function operand(depth: number): Value {
    if (depth > LIMITS.nesting) notation.tooDeep();
    if (tokens.accept("-")) return notation.negate(operation(POWER, depth + 1));
    if (tokens.accept("+")) return operation(POWER, depth + 1);
    if (!tokens.accept("(")) return notation.atom(() => expression(depth + 1));
    const inner = expression(depth + 1);
    tokens.expect(")");
    return inner;
  }

  return expression(0);
}

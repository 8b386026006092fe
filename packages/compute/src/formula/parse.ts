import { LIMITS, quote, RunError, readArithmetic, suggest } from "@simpipe/core";
import {
  type Expression,
  exp,
  lift,
  log,
  maximum,
  minimum,
  minus,
  type Operand,
  over,
  plus,
  power,
  times,
} from "./expression.ts";

const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|[\p{L}_][\p{L}\p{N}_]*|\S/giu;
const FUNCTIONS = new Map<string, (...args: Expression[]) => Expression>([
  ["sqrt", (a) => power(a, 0.5)],
  ["exp", exp],
  ["log", log],
  ["min", minimum],
  ["max", maximum],
]);
const OPERATORS = { "+": plus, "-": minus, "*": times, "/": over, "^": power };

/** Reads arithmetic such as "4 * epsilon * ((sigma / r)^12 - (sigma / r)^6)", with sqrt, exp, log, min and max. */
export function formula(text: string, names: Readonly<Record<string, Operand>>): Expression {
  const tokens = text.match(TOKEN) ?? [];
  let at = 0;

  function fail(problem: string, remedy: string): never {
    throw new RunError(`the formula ${quote(text)} ${problem}`, remedy);
  }

  function accept(symbol: string | undefined): boolean {
    const found = tokens[at] === symbol;
    if (found) at += 1;
    return found;
  }

  function expect(symbol: string | undefined): void {
    if (accept(symbol)) return;
    fail(`has ${quote(tokens[at] ?? "its end")} where ${symbol ?? "an operator"} belongs`, "Mend the formula.");
  }

  function call(name: string, argument: () => Expression): Expression {
    const apply = FUNCTIONS.get(name) ?? fail(`calls ${quote(name)}`, suggest(name, FUNCTIONS.keys()));
    const args = [argument()];
    while (args.length < apply.length) {
      expect(",");
      args.push(argument());
    }
    expect(")");
    return apply(...args);
  }

  function atom(argument: () => Expression): Expression {
    const token = tokens[at] ?? fail("ends early", "Complete the formula.");
    at += 1;
    if (/^\.?\d/.test(token)) return lift(Number(token));
    if (accept("(")) return call(token, argument);
    if (!Object.hasOwn(names, token)) fail(`uses ${quote(token)}`, suggest(token, Object.keys(names)));
    return lift(names[token]);
  }

  const whole = readArithmetic<Expression>(
    { accept, expect },
    {
      operators: OPERATORS,
      negate: (value) => times(-1, value),
      atom,
      tooDeep: () => fail(`is nested more than ${LIMITS.nesting} deep`, "Simplify it."),
    },
  );
  expect(undefined);
  return whole;
}

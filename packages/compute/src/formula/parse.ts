import { LIMITS, quote, RunError, suggest } from "@simpipe/core";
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
const OPERATORS = new Map<string, readonly [binding: number, apply: (a: Expression, b: Expression) => Expression]>([
  ["+", [1, plus]],
  ["-", [1, minus]],
  ["*", [2, times]],
  ["/", [2, over]],
  ["^", [3, power]],
]);

/** Reads arithmetic such as "4 * epsilon * ((sigma / r)^12 - (sigma / r)^6)", with sqrt, exp, log, min and max. */
export function formula(text: string, names: Readonly<Record<string, Operand>>): Expression {
  const tokens = text.match(TOKEN) ?? [];
  let at = 0;

  function fail(problem: string, remedy: string): never {
    throw new RunError(`the formula ${quote(text)} ${problem}`, remedy);
  }

  function expect(token: string | undefined): void {
    if (tokens[at++] === token) return;
    fail(`has ${quote(tokens[at - 1] ?? "its end")} where ${token ?? "an operator"} belongs`, "Mend the formula.");
  }

  function call(name: string, depth: number): Expression {
    const apply = FUNCTIONS.get(name) ?? fail(`calls ${quote(name)}`, suggest(name, FUNCTIONS.keys()));
    const args = Array.from({ length: apply.length }, (_, index) => {
      expect(index ? "," : "(");
      return operation(1, depth);
    });
    expect(")");
    return apply(...args);
  }

  function operand(depth: number): Expression {
    if (depth > LIMITS.nesting) fail(`is nested more than ${LIMITS.nesting} deep`, "Simplify it.");
    const token = tokens[at++] ?? fail("ends early", "Complete the formula.");
    if (token === "-") return times(-1, operation(3, depth + 1));
    if (/^\.?\d/.test(token)) return lift(Number(token));
    if (token === "(") {
      const inner = operation(1, depth + 1);
      expect(")");
      return inner;
    }
    if (tokens[at] === "(") return call(token, depth + 1);
    if (!Object.hasOwn(names, token)) fail(`uses ${quote(token)}`, suggest(token, Object.keys(names)));
    return lift(names[token]);
  }

  function operation(leastBinding: number, depth: number): Expression {
    let left = operand(depth);
    for (let next = OPERATORS.get(tokens[at]); next && next[0] >= leastBinding; next = OPERATORS.get(tokens[at])) {
      const groupsRight = tokens[at++] === "^";
      left = next[1](left, operation(next[0] + Number(!groupsRight), depth + 1));
    }
    return left;
  }

  const whole = operation(1, 0);
  expect(undefined);
  return whole;
}

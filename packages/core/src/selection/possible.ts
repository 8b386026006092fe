// What can be said about a selection from the topology alone, in three-valued logic.
import { describePlace, InputError, quote } from "../errors.ts";
import type { StuntDoubleKind, StuntDoubles } from "../stunt-doubles.ts";
import { listNames, nearestName } from "../suggest.ts";
import { warn } from "../warnings.ts";
import { hasName, selectableNames } from "./names.ts";
import { holds, kindValue } from "./properties.ts";
import { type Expression, type NameExpression, operandsOf, type Source } from "./syntax.ts";

const NEVER = 0;
const MAYBE = 0.5;
const ALWAYS = 1;

function moleculeCount({ topology }: StuntDoubles): number | undefined {
  return topology.components.length ? topology.components.reduce((total, { count }) => total + count, 0) : undefined;
}

function verdict(node: Expression, operands: number[][], kind: StuntDoubleKind, k: number, all: StuntDoubles): number {
  switch (node.kind) {
    case "all":
      return ALWAYS;
    case "none":
      return NEVER;
    case "name":
      return Number(hasName(node, kind));
    case "molecules":
      return node.from < Math.min(node.to, moleculeCount(all) ?? Infinity) ? MAYBE : NEVER;
    case "compare": {
      const value = kindValue(node.property, kind, all.topology);
      return value === undefined || Number.isNaN(value) ? MAYBE : Number(holds(node, value));
    }
    case "within":
      return operands[0].some(Boolean) ? MAYBE : NEVER;
    case "not":
      return ALWAYS - operands[0][k];
    case "and":
      return operands.reduce((least, each) => Math.min(least, each[k]), ALWAYS);
    case "or":
      return operands.reduce((most, each) => Math.max(most, each[k]), NEVER);
  }
}

function whatExists(all: StuntDoubles, unknown?: NameExpression): string {
  const names = selectableNames(all.kinds);
  const nearest = unknown && nearestName(unknown.name, names);
  const numbers = all.topology.atomTypes.flatMap(({ number }) => (number === undefined ? [] : String(number)));
  const molecules = moleculeCount(all);
  return [
    nearest && `Did you mean ${quote(nearest)}?`,
    `The names here are: ${listNames(names)}.`,
    numbers.length && `The type numbers are: ${listNames(numbers)}.`,
    molecules && `Molecules run from 0 to ${molecules - 1}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

export function neverMatches({ text, place }: Source, all: StuntDoubles, unknown?: NameExpression): InputError {
  const cause = unknown ? `: nothing is named ${quote(unknown.name)}` : "";
  return new InputError(place, `the selection ${quote(text)} can never match${cause}`, whatExists(all, unknown));
}

/** Refuses a selection that no frame could satisfy, and warns of a name that nothing has. Operands come first. */
export function checkPossible(nodes: readonly Expression[], all: StuntDoubles, source: Source): void {
  const verdicts = new Map<Expression, number[]>();
  const never = (node: Expression): boolean => !verdicts.get(node)?.some(Boolean);
  for (const node of nodes) {
    const operands = operandsOf(node).map((each) => verdicts.get(each) as number[]);
    verdicts.set(
      node,
      all.kinds.map((kind, k) => verdict(node, operands, kind, k, all)),
    );
  }
  const unknown = nodes.filter((node) => node.kind === "name").find(never);
  if (never(nodes[nodes.length - 1])) throw neverMatches(source, all, unknown);
  if (unknown)
    warn(`${describePlace(source.place)}: nothing is named ${quote(unknown.name)}. ${whatExists(all, unknown)}`);
}

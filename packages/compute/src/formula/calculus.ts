import type { Coefficient } from "./coefficient.ts";
import {
  type Expression,
  exp,
  floor,
  lift,
  log,
  lookup,
  maximum,
  minimum,
  type Node,
  nodeOf,
  over,
  plus,
  power,
  term,
  times,
  whenBelow,
} from "./expression.ts";

/** An operand of a node, and what the operand's adjoint gains from the node's. */
type Link = readonly [operand: Expression, pull: (adjoint: Expression) => Expression];

function linksOf(node: Node): Link[] {
  const by =
    (slope: () => Expression): Link[1] =>
    (adjoint) =>
      times(adjoint, slope());
  const where =
    (a: Expression, b: Expression): Link[1] =>
    (adjoint) =>
      whenBelow(a, b, adjoint);
  switch (node.op) {
    case "variable":
      return node.definition ? [[node.definition, (adjoint) => adjoint]] : [];
    case "sum":
      return [[node.value, (adjoint) => adjoint]];
    case "product":
      return [
        [term(node.a), by(() => term(node.b))],
        [term(node.b), by(() => term(node.a))],
      ];
    case "power":
      return [[term(node.base), by(() => times(node.exponent, power(term(node.base), node.exponent - 1)))]];
    case "exp":
      return [[node.a, by(() => term(node))]];
    case "log":
      return [[node.a, (adjoint) => over(adjoint, node.a)]];
    case "min":
      return [
        [node.a, where(node.a, node.b)],
        [node.b, where(node.b, node.a)],
      ];
    case "max":
      return [
        [node.a, where(node.b, node.a)],
        [node.b, where(node.a, node.b)],
      ];
    case "whenBelow":
      return [[node.value, where(node.a, node.b)]];
    case "function":
      return [[node.a, by(node.slope)]];
    case "floor":
    case "lookup":
      return [];
  }
}

/** Partial derivatives, in one backward sweep. Each of `variables` is held fixed for the others, whatever defines it. */
export function gradient(expression: Expression, variables: readonly Expression[]): Expression[] {
  const leaves = new Set(variables.map(nodeOf));
  const seen = new Set<Node>();
  const ordered: [Node, Link[]][] = [];
  const visit = (node: Node): void => {
    if (seen.has(node) || leaves.has(node)) return;
    seen.add(node);
    const links = linksOf(node);
    for (const [operand] of links) for (const inner of operand.terms.keys()) visit(inner);
    ordered.push([node, links]);
  };
  for (const node of expression.terms.keys()) visit(node);

  const adjoints = new Map<Node, Expression>();
  const spread = ({ terms }: Expression, adjoint: Expression): void => {
    for (const [node, coefficient] of terms)
      adjoints.set(node, plus(adjoints.get(node) ?? 0, times(coefficient, adjoint)));
  };
  spread(expression, lift(1));
  for (const [node, links] of ordered.reverse()) {
    for (const [operand, pull] of links) spread(operand, pull(adjoints.get(node) ?? lift(0)));
  }
  return variables.map((each) => adjoints.get(nodeOf(each)) ?? lift(0));
}

export function derivative(expression: Expression, by: Expression): Expression {
  return gradient(expression, [by])[0];
}

/** The value of an expression, given those of its variables. */
export function evaluate(expression: Expression, values: readonly (readonly [Expression, Coefficient])[]): Coefficient {
  const known = new Map(values.map(([each, value]) => [nodeOf(each), lift(value)]));
  const of = ({ constant, terms }: Expression): Expression =>
    plus(constant, ...[...terms].map(([node, coefficient]) => times(coefficient, ofNode(node))));
  const ofNode = (node: Node): Expression => {
    const value = known.get(node) ?? compute(node);
    known.set(node, value);
    return value;
  };
  const compute = (node: Node): Expression => {
    switch (node.op) {
      case "variable":
        if (!node.definition) throw new Error("a variable has no value");
        return of(node.definition);
      case "sum":
      case "function":
        return of(node.value);
      case "product":
        return times(ofNode(node.a), ofNode(node.b));
      case "power":
        return power(ofNode(node.base), node.exponent);
      case "exp":
      case "log":
      case "floor":
        return { exp, log, floor }[node.op](of(node.a));
      case "min":
      case "max":
        return (node.op === "min" ? minimum : maximum)(of(node.a), of(node.b));
      case "whenBelow":
        return whenBelow(of(node.a), of(node.b), of(node.value));
      case "lookup":
        return lookup(node.rows, of(node.row), node.column);
    }
  };
  return of(expression).constant;
}

// Symbolic real numbers. A potential is written once with them, and is then differentiated and compiled to SIMD.
// Constants fold as an expression is built, so that only what depends on the variables is left for the inner loop.
import { type Coefficient, combine, everyCase } from "./coefficient.ts";

/** constant + Σ coefficient × node. */
export interface Expression {
  readonly constant: Coefficient;
  readonly terms: ReadonlyMap<Node, Coefficient>;
}

/** Wherever an expression is taken, so is a constant. */
export type Operand = Expression | Coefficient;

export type Node =
  /** A kernel binds it, unless it has a definition. Derivatives can be taken by it either way. */
  | { readonly op: "variable"; readonly definition?: Expression }
  | { readonly op: "sum"; readonly value: Expression }
  | { readonly op: "product"; readonly a: Node; readonly b: Node }
  | { readonly op: "power"; readonly base: Node; readonly exponent: number }
  | { readonly op: "exp" | "log" | "floor"; readonly a: Expression }
  | { readonly op: "min" | "max"; readonly a: Expression; readonly b: Expression }
  /** `value` where a < b, and otherwise 0. */
  | { readonly op: "whenBelow"; readonly a: Expression; readonly b: Expression; readonly value: Expression }
  /** `rows` holds four numbers a row. */
  | { readonly op: "lookup"; readonly rows: Float64Array; readonly row: Expression; readonly column: number }
  /** A function of `a` that knows its own derivative. */
  | { readonly op: "function"; readonly a: Expression; readonly value: Expression; readonly slope: () => Expression };

const NO_TERMS: ReadonlyMap<Node, Coefficient> = new Map();
/** Constants are pulled out of a power only while they stay far inside the range of single precision. */
const SAFE_MAGNITUDE = 1e12;

export function lift(operand: Operand): Expression {
  if (typeof operand === "object" && "terms" in operand) return operand;
  return { constant: combine((value) => value, operand), terms: NO_TERMS };
}

function isConstant(expression: Expression): boolean {
  return expression.terms.size === 0;
}

export function isZero(expression: Expression): boolean {
  return isConstant(expression) && expression.constant === 0;
}

export function term(node: Node, coefficient: Coefficient = 1): Expression {
  return { constant: 0, terms: coefficient === 0 ? NO_TERMS : new Map([[node, coefficient]]) };
}

export function variable(definition?: Expression): Expression {
  return term({ op: "variable", definition });
}

/** The node of what `variable` returned. */
export function nodeOf(single: Expression): Node {
  return single.terms.keys().next().value as Node;
}

export function plus(...operands: readonly Operand[]): Expression {
  const parts = operands.map(lift).filter((part) => !isZero(part));
  if (parts.length === 1) return parts[0];
  const terms = new Map<Node, Coefficient>();
  for (const [node, coefficient] of parts.flatMap((part) => [...part.terms])) {
    const total = combine((a, b) => a + b, terms.get(node) ?? 0, coefficient);
    if (total === 0) terms.delete(node);
    else terms.set(node, total);
  }
  return {
    constant: parts.reduce((total: Coefficient, part) => combine((a, b) => a + b, total, part.constant), 0),
    terms,
  };
}

export function minus(a: Operand, b: Operand): Expression {
  return plus(a, times(-1, b));
}

function scaled(expression: Expression, factor: Coefficient): Expression {
  if (factor === 1) return expression;
  const scale = (coefficient: Coefficient): Coefficient => combine((a, b) => a * b, coefficient, factor);
  const terms = [...expression.terms].map(([node, coefficient]) => [node, scale(coefficient)] as const);
  return { constant: scale(expression.constant), terms: new Map(terms.filter(([, coefficient]) => coefficient !== 0)) };
}

const factored = new WeakMap<Expression, readonly [Coefficient, Node]>();

/** Writes an expression that is not constant as coefficient × node. A sum is scaled to save one multiplication. */
function factor(expression: Expression): readonly [Coefficient, Node] {
  const [[node, coefficient]] = expression.terms;
  if (expression.terms.size === 1 && expression.constant === 0) return [coefficient, node];
  let found = factored.get(expression);
  if (!found) {
    const size = typeof coefficient === "number" ? Math.abs(coefficient) : 1;
    const divide = (value: Coefficient): Coefficient => combine((each) => each / size, value);
    const terms = new Map([...expression.terms].map(([each, value]) => [each, divide(value)]));
    found = [size, { op: "sum", value: { constant: divide(expression.constant), terms } }];
    factored.set(expression, found);
  }
  return found;
}

/** The same value as one node, worked out once, constants and all. */
export function sealed(expression: Expression): Expression {
  return isConstant(expression) ? expression : term({ op: "sum", value: expression });
}

const powers = new WeakMap<Node, Map<number, Node>>();

function powerOfNode(base: Node, exponent: number): Expression {
  if (exponent === 0) return lift(1);
  if (exponent === 1) return term(base);
  const known = powers.get(base) ?? new Map<number, Node>();
  const node = known.get(exponent) ?? { op: "power", base, exponent };
  powers.set(base, known.set(exponent, node));
  return term(node);
}

function asPower(node: Node): readonly [base: Node, exponent: number] {
  return node.op === "power" ? [node.base, node.exponent] : [node, 1];
}

function product(a: Expression, b: Expression): Expression {
  if (isConstant(a)) return scaled(b, a.constant);
  if (isConstant(b)) return scaled(a, b.constant);
  const [scaleA, nodeA] = factor(a);
  const [scaleB, nodeB] = factor(b);
  const [baseA, exponentA] = asPower(nodeA);
  const [baseB, exponentB] = asPower(nodeB);
  const bare =
    baseA === baseB ? powerOfNode(baseA, exponentA + exponentB) : term({ op: "product", a: nodeA, b: nodeB });
  return scaled(scaled(bare, scaleA), scaleB);
}

export function times(...operands: readonly Operand[]): Expression {
  return operands.map(lift).reduce(product);
}

export function over(a: Operand, b: Operand): Expression {
  return times(a, power(b, -1));
}

export function power(baseOperand: Operand, exponentOperand: Operand): Expression {
  const base = lift(baseOperand);
  const exponents = lift(exponentOperand);
  if (isConstant(base) && isConstant(exponents))
    return lift(combine((a, b) => a ** b, base.constant, exponents.constant));
  const exponent = exponents.constant;
  // Halves and quarters are square roots.
  if (!isConstant(exponents) || typeof exponent !== "number" || !Number.isInteger(4 * exponent)) {
    return exp(times(exponents, log(base)));
  }
  const [coefficient, node] = factor(base);
  const raised = combine((value) => value ** exponent, coefficient);
  const [inner, innerExponent] = asPower(node);
  const isSafe = everyCase(raised, (value) => Math.abs(value) < SAFE_MAGNITUDE && Math.abs(value) > 1 / SAFE_MAGNITUDE);
  if (!isSafe) return powerOfNode(nodeOf(sealed(base)), exponent);
  // (x²)^½ is not x, but a base under a root is positive.
  const merges =
    Number.isInteger(exponent) || (!Number.isInteger(innerExponent) && Number.isInteger(4 * innerExponent * exponent));
  return scaled(merges ? powerOfNode(inner, innerExponent * exponent) : powerOfNode(node, exponent), raised);
}

function unary(op: "exp" | "log" | "floor", operand: Operand): Expression {
  const a = lift(operand);
  return isConstant(a) ? lift(combine(Math[op], a.constant)) : term({ op, a });
}

export const exp = (a: Operand): Expression => unary("exp", a);
export const log = (a: Operand): Expression => unary("log", a);
export const floor = (a: Operand): Expression => unary("floor", a);

function extreme(op: "min" | "max", first: Operand, second: Operand): Expression {
  const a = lift(first);
  const b = lift(second);
  return isConstant(a) && isConstant(b) ? lift(combine(Math[op], a.constant, b.constant)) : term({ op, a, b });
}

/** In a kernel, `a` wins if `b` is NaN. */
export const minimum = (a: Operand, b: Operand): Expression => extreme("min", a, b);
export const maximum = (a: Operand, b: Operand): Expression => extreme("max", a, b);

/** `operand` where first < second, and otherwise 0. */
export function whenBelow(first: Operand, second: Operand, operand: Operand): Expression {
  const a = lift(first);
  const b = lift(second);
  const value = lift(operand);
  if (isZero(value)) return value;
  if (isConstant(a) && isConstant(b))
    return times(
      value,
      combine((x, y) => Number(x < y), a.constant, b.constant),
    );
  return term({ op: "whenBelow", a, b, value });
}

/** `row` must be a whole number within the table. */
export function lookup(rows: Float64Array, row: Expression, column: number): Expression {
  if (isConstant(row)) return lift(combine((index) => rows[4 * index + column], row.constant));
  return term({ op: "lookup", rows, row, column });
}

/** `value` as a function of `a` alone, whose derivative is better had from `slope` than from how it is computed. */
export function withSlope(a: Expression, value: Expression, slope: () => Expression): Expression {
  if (isConstant(value)) return value;
  const [coefficient, node] = factor(value);
  const [size, bare] = typeof coefficient === "number" ? [coefficient, term(node)] : [1, value];
  let known: Expression | undefined;
  const bareSlope = (): Expression => {
    known ??= over(slope(), size);
    return known;
  };
  return term({ op: "function", a, value: bare, slope: bareSlope }, size);
}

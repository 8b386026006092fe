import type { Lanes, Value } from "../code/index.ts";
import { areEqual, type Coefficient, combine } from "./coefficient.ts";
import { exponential, logarithm, toLowBits } from "./elementary.ts";
import { type Expression, type Node, nodeOf } from "./expression.ts";

/** With the sign, in single precision. */
const EXPONENT_BITS = 9;

/** Terms that share a coefficient up to its sign, and so one multiplication. */
interface Group {
  readonly coefficient: Coefficient;
  readonly added: Node[];
  readonly subtracted: Node[];
}

function groupsOf({ terms }: Expression): Group[] {
  const groups: Group[] = [];
  for (const [node, coefficient] of terms) {
    const negated = combine((value) => -value, coefficient);
    const same = groups.find((group) => areEqual(group.coefficient, coefficient));
    const opposite = groups.find((group) => areEqual(group.coefficient, negated));
    if (same) same.added.push(node);
    else if (opposite) opposite.subtracted.push(node);
    else groups.push({ coefficient, added: [node], subtracted: [] });
  }
  // A group with −1 goes last, where it is subtracted.
  return groups.sort((a, b) => Number(a.coefficient === -1) - Number(b.coefficient === -1));
}

/** Turns expressions into SIMD code at one place in a kernel. */
export class Compiler {
  private readonly lanes: Lanes;
  /** For each lane, the offset of its case's record in a table of coefficients. */
  private readonly caseOffset: (lane: number) => Value;
  private readonly values = new Map<Node, Value>();
  private readonly tables = new Map<Float64Array, number>();
  private readonly columns: { cases: readonly number[]; value: Value }[] = [];
  private records?: Float32Array | Float64Array;
  /** Bases whose inverse root is known, and gives their inverse without a second division. */
  private readonly rooted = new Set<Value>();

  constructor(lanes: Lanes, caseOffset: (lane: number) => Value) {
    this.lanes = lanes;
    this.caseOffset = caseOffset;
  }

  bind(variable: Expression, value: Value): void {
    this.values.set(nodeOf(variable), value);
  }

  compile(expression: Expression): Value {
    const { lanes } = this;
    let total = expression.constant === 0 ? undefined : this.coefficient(expression.constant);
    // Roots first: see `rooted`.
    for (const node of expression.terms.keys()) if (node.op === "power" && node.exponent % 1) this.node(node);
    for (const { coefficient, added, subtracted } of groupsOf(expression)) {
      const positive = added.map((node) => this.node(node)).reduce((a, b) => lanes.op("add", a, b));
      const inner = subtracted.reduce((a, node) => lanes.op("subtract", a, this.node(node)), positive);
      if (total && coefficient === -1) total = lanes.op("subtract", total, inner);
      else {
        const scaled = coefficient === 1 ? inner : lanes.op("multiply", inner, this.coefficient(coefficient));
        total = total ? lanes.op("add", total, scaled) : scaled;
      }
    }
    return total ?? lanes.constant(0);
  }

  private coefficient(cases: Coefficient): Value {
    if (typeof cases === "number") return this.lanes.constant(cases);
    const known = this.columns.find((column) => areEqual(column.cases, cases));
    if (known) return known.value;
    const index = this.columns.length % 4;
    const records = (index && this.records) || this.lanes.table(new Float64Array(4 * cases.length));
    for (const [row, value] of cases.entries()) records[4 * row + index] = value;
    this.records = records;
    const value = this.lanes.gather((lane) => ({ index: this.caseOffset(lane), offset: records.byteOffset }))[index];
    this.columns.push({ cases, value });
    return value;
  }

  private node(node: Node): Value {
    const value = this.values.get(node) ?? this.translate(node);
    this.values.set(node, value);
    return value;
  }

  private translate(node: Node): Value {
    const { lanes } = this;
    switch (node.op) {
      case "variable":
        if (!node.definition) throw new Error("a variable is not bound");
        return this.compile(node.definition);
      case "sum":
      case "function":
        return this.compile(node.value);
      case "product":
        return lanes.op("multiply", this.node(node.a), this.node(node.b));
      case "power":
        return this.power(this.node(node.base), node.exponent);
      case "exp":
        return exponential(lanes, this.compile(node.a));
      case "log":
        return logarithm(lanes, this.compile(node.a));
      case "floor":
        return lanes.op("floor", this.compile(node.a));
      case "min":
      case "max":
        return lanes.op(node.op, this.compile(node.a), this.compile(node.b));
      case "whenBelow":
        return lanes.op("and", lanes.op("below", this.compile(node.a), this.compile(node.b)), this.compile(node.value));
      case "lookup":
        return this.lookup(node.rows, this.compile(node.row))[node.column];
    }
  }

  /** By repeated squaring, from the base, its inverse or a root. */
  private power(base: Value, exponent: number): Value {
    const { lanes } = this;
    const multiply = (a: number, b: number): Value => lanes.op("multiply", this.power(base, a), this.power(base, b));
    if (exponent === 1) return base;
    if (exponent === 0.5) return lanes.op("sqrt", base);
    if (Math.abs(exponent) === 0.25) return lanes.op("sqrt", this.power(base, 2 * exponent));
    if (exponent === -0.5) this.rooted.add(base);
    if (exponent === -1 && this.rooted.has(base)) return multiply(-0.5, -0.5);
    if (exponent === -0.5 || exponent === -1) return lanes.op("divide", lanes.constant(1), this.power(base, -exponent));
    const fraction = exponent % 0.5 || exponent % 1;
    if (fraction) return multiply(fraction, exponent - fraction);
    const half = Math.trunc(exponent / 2);
    return multiply(half, exponent - half);
  }

  /** Machine code checks no bounds, so the row is held within the table whatever it is, NaN included. */
  private lookup(rows: Float64Array, row: Value): Value[] {
    const { lanes } = this;
    const { writer } = lanes;
    const offset = this.tables.get(rows) ?? lanes.table(rows).byteOffset;
    this.tables.set(rows, offset);
    // The shift drops the exponent's bits, and leaves the record's offset.
    const bytes = lanes.shift("shiftLeft", toLowBits(lanes, row), EXPONENT_BITS);
    const last = lanes.spreadInteger(writer.integer((rows.length / 4 - 1) * lanes.recordBytes));
    const within = lanes.op(
      "minWords",
      lanes.shift("shiftRight", bytes, EXPONENT_BITS - Math.log2(lanes.recordBytes)),
      last,
    );
    return lanes.gather((lane) => ({ index: lanes.laneWord(within, lane), offset }));
  }
}

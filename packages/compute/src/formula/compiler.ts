import { areEqual, type Coefficient, combine } from "./coefficient.ts";
import { exponential, logarithm, toLowBits } from "./elementary.ts";
import { type Expression, type Node, nodeOf } from "./expression.ts";
import type { Lanes } from "./lanes.ts";
import { type Code, I32, integerOp, type Local } from "./wasm.ts";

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
  private readonly casePointers: () => readonly Code[];
  private readonly locals = new Map<Node, Local>();
  private readonly tables = new Map<Float64Array, number>();
  private readonly rowPointers = new Map<Local, Local[]>();
  private readonly columns: { cases: readonly number[]; local: Local }[] = [];
  private records?: Float32Array | Float64Array;
  /** Bases whose inverse root is known, and gives their inverse without a second division. */
  private readonly rooted = new Set<Code>();

  constructor(lanes: Lanes, casePointers: () => readonly Code[]) {
    this.lanes = lanes;
    this.casePointers = casePointers;
  }

  bind(variable: Expression, local: Local): void {
    this.locals.set(nodeOf(variable), local);
  }

  compile(expression: Expression): Local {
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

  private coefficient(cases: Coefficient): Local {
    if (typeof cases === "number") return this.lanes.constant(cases);
    const known = this.columns.find((column) => areEqual(column.cases, cases));
    if (known) return known.local;
    const index = this.columns.length % 4;
    const records = (index && this.records) || this.lanes.store(new Float64Array(4 * cases.length));
    for (const [row, value] of cases.entries()) records[4 * row + index] = value;
    this.records = records;
    const local = this.lanes.gather(this.casePointers(), records.byteOffset)[index];
    this.columns.push({ cases, local });
    return local;
  }

  private node(node: Node): Local {
    const local = this.locals.get(node) ?? this.translate(node);
    this.locals.set(node, local);
    return local;
  }

  private translate(node: Node): Local {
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
  private power(base: Local, exponent: number): Local {
    const { lanes } = this;
    const multiply = (a: number, b: number): Local => lanes.op("multiply", this.power(base, a), this.power(base, b));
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

  private lookup(rows: Float64Array, row: Local): Local[] {
    const { lanes } = this;
    const address = this.tables.get(rows) ?? lanes.store(rows).byteOffset;
    this.tables.set(rows, address);
    const pointerOf = (_: unknown, lane: number): Local => {
      const index = integerOp("and", lanes.laneBits(toLowBits(lanes, row), lane), 2 ** 23 - 1);
      return lanes.writer.define(I32, integerOp("mul", index, lanes.recordBytes));
    };
    const pointers = this.rowPointers.get(row) ?? Array.from({ length: lanes.count }, pointerOf);
    this.rowPointers.set(row, pointers);
    return lanes.gather(pointers, address);
  }
}

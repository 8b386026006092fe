// Writes a list of instructions. Each value is worked out once, and outside every loop that does not change it.
import {
  type Address,
  type Instruction,
  type IntegerOp,
  type Kind,
  type Op,
  readsOf,
  type Store,
  type Value,
  withoutDeadCode,
} from "./instructions.ts";

/** Wherever an integer is taken, so is a constant. */
export type Integer = Value | number;

/** The function's body, or that of a loop or a condition. */
interface Scope {
  readonly instructions: Instruction[];
  readonly known: Map<string, Value>;
  readonly isCondition: boolean;
}

type Parts = Partial<Omit<Instruction, "op" | "target">>;

function instructionOf(op: Op, parts: Parts, target?: Value): Instruction {
  const { operands = [], addresses = [], immediate = 0, isOrdered = false } = parts;
  return { op, target, operands, addresses, immediate, isOrdered };
}

function keyOf({ op, operands, addresses, immediate }: Instruction): string {
  let key = `${op} ${immediate}`;
  for (const { id } of operands) key += ` ${id}`;
  for (const { base, index, offset } of addresses) key += ` ${base?.id}+${index?.id}+${offset}`;
  return key;
}

export class Writer {
  readonly parameters: readonly Value[];
  private readonly scopes: Scope[] = [{ instructions: [], known: new Map(), isCondition: false }];
  private valueCount = 0;

  constructor(parameterCount: number) {
    this.parameters = Array.from({ length: parameterCount }, (_, immediate) =>
      this.value("integer", "parameter", { immediate }),
    );
  }

  instructions(): Instruction[] {
    return withoutDeadCode(this.scopes[0].instructions);
  }

  /** The result of an instruction. Unless that is ordered, memory that it reads must not change during the kernel. */
  value(kind: Kind, op: Op, parts: Parts): Value {
    const instruction = instructionOf(op, parts);
    const reads = readsOf(instruction);
    if (instruction.isOrdered || reads.some(({ isVariable }) => isVariable))
      return this.define(kind, instruction, this.depth);
    let depth = reads.reduce((deepest, value) => Math.max(deepest, value.depth), 0);
    // A condition may be all that keeps an address within its array.
    if (instruction.addresses.length > 0 && reads.length > 0)
      depth = Math.max(
        depth,
        this.scopes.findLastIndex(({ isCondition }) => isCondition),
      );
    const key = keyOf(instruction);
    for (const { known } of this.scopes) {
      const value = known.get(key);
      if (value) return value;
    }
    const value = this.define(kind, instruction, depth);
    this.scopes[depth].known.set(key, value);
    return value;
  }

  store(op: Store, addresses: readonly Address[], value: Value): void {
    this.append(instructionOf(op, { operands: [value], addresses, isOrdered: true }));
  }

  /** It gets its initial value here, or else before the `outward` loops or conditions around here. */
  variable(initial: Integer, outward = 0): Value {
    const value = this.integer(initial);
    return this.define(value.kind, instructionOf("copy", { operands: [value] }), this.depth - outward, true);
  }

  assign(variable: Value, op: Op, ...operands: readonly Integer[]): void {
    this.append(instructionOf(op, { operands: operands.map((each) => this.integer(each)) }, variable));
  }

  /** The present value of a variable, which later assignments leave alone. */
  snapshot(variable: Value): Value {
    return this.value(variable.kind, "copy", { operands: [variable] });
  }

  integer(value: Integer): Value {
    return typeof value === "number" ? this.value("integer", "integer", { immediate: value >>> 0 }) : value;
  }

  op(op: IntegerOp, a: Integer, b: Integer): Value {
    const bits = typeof b === "number" ? Math.log2(b) : Number.NaN;
    if ((op === "times" || op === "quotient") && Number.isInteger(bits)) {
      if (bits === 0) return this.integer(a);
      return this.value("integer", op === "times" ? "shiftUp" : "shiftDown", {
        operands: [this.integer(a)],
        immediate: bits,
      });
    }
    return this.value("integer", op, { operands: [this.integer(a), this.integer(b)] });
  }

  countBits(bits: Value): Value {
    return this.value("integer", "countBits", { operands: [bits] });
  }

  pointer(address: Integer): Value {
    return this.value("pointer", "toPointer", { operands: [this.integer(address)] });
  }

  /** From memory that the kernel does not change. */
  loadInteger(address: Address): Value {
    return this.value("integer", "loadInteger", { addresses: [address] });
  }

  storeInteger(address: Address, value: Integer): void {
    this.store("storeInteger", [address], this.integer(value));
  }

  /** This part's share of `count` items starts at ⌊count × part / parts⌋, as in memory.as.ts. */
  share(count: Integer): [first: Value, end: Value] {
    const [part, parts] = this.parameters;
    const whole = this.op("quotient", count, parts);
    const rest = this.op("minus", count, this.op("times", whole, parts));
    const startOf = (k: Value): Value =>
      this.op("plus", this.op("times", whole, k), this.op("quotient", this.op("times", rest, k), parts));
    return [startOf(part), startOf(this.op("plus", part, 1))];
  }

  whenBelow(a: Integer, b: Integer, body: () => void): void {
    this.nested(instructionOf("when", { operands: [this.integer(a), this.integer(b)] }), () => {
      body();
      this.append(instructionOf("end", {}));
    });
  }

  /** For each of first, first + stride… below `end`. */
  forEach(first: Integer, end: Integer, stride: number, body: (counter: Value) => void): void {
    this.whenBelow(first, end, () => this.repeat(first, end, stride, body));
  }

  /** The same, but at least once. */
  repeat(first: Integer, end: Integer, stride: number, body: (counter: Value) => void): void {
    // The counter is steady within a turn, so to the body it is no variable.
    const counter = this.newValue("integer", this.depth + 1, false);
    this.assign(counter, "copy", first);
    this.nested(instructionOf("loop", {}), () => {
      body(counter);
      this.assign(counter, "plus", counter, stride);
      this.append(instructionOf("again", { operands: [counter, this.integer(end)] }));
    });
  }

  private get depth(): number {
    return this.scopes.length - 1;
  }

  private nested(opening: Instruction, body: () => void): void {
    const instructions = [opening];
    this.scopes.push({ instructions, known: new Map(), isCondition: opening.op === "when" });
    body();
    this.scopes.pop();
    for (const instruction of instructions) this.append(instruction);
  }

  private append(instruction: Instruction): void {
    this.scopes[this.depth].instructions.push(instruction);
  }

  private newValue(kind: Kind, depth: number, isVariable: boolean): Value {
    this.valueCount += 1;
    return { id: this.valueCount - 1, kind, depth, isVariable };
  }

  private define(kind: Kind, instruction: Instruction, depth: number, isVariable = false): Value {
    const target = this.newValue(kind, depth, isVariable);
    this.scopes[depth].instructions.push(instructionOf(instruction.op, instruction, target));
    return target;
  }
}

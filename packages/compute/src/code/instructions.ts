// A generated kernel as a list of instructions, which any back end can turn into code.
// A vector is made of blocks of 128 bits, as many as the back end has. Shuffles act within each block alike.

export type Precision = "double" | "mixed";

/** An integer has 32 bits and no sign. A pointer is an integer that has been made ready to serve in an address. */
export type Kind = "integer" | "pointer" | "vector";

export interface Value {
  readonly id: number;
  readonly kind: Kind;
  /** The number of loops and conditions around the place where it is made. */
  readonly depth: number;
  /** It is assigned more than once. */
  readonly isVariable: boolean;
}

/** base + index + offset, in bytes from the start of the heap. */
export interface Address {
  readonly base?: Value;
  readonly index?: Value;
  readonly offset: number;
}

export type IntegerOp = "plus" | "minus" | "times" | "quotient" | "least";

/** On reals of the program's precision, lane by lane. */
export type RealOp =
  | "add"
  | "subtract"
  | "multiply"
  | "divide"
  | "sqrt"
  /** The first operand wins if either is NaN. */
  | "min"
  | "max"
  | "floor"
  | "nearest"
  /** All bits set where a < b. */
  | "below"
  /** a b + c, and c − a b, rounded once. */
  | "multiplyAdd"
  | "multiplySubtract";

/** On bits, or on words of 32 bits whatever the precision. */
export type WordOp =
  | "and"
  | "or"
  /** a and not b. */
  | "without"
  /** a in the lanes where the mask c is set, and otherwise b. */
  | "select"
  | "addWords"
  | "subtractWords"
  /** Without sign. */
  | "minWords"
  /** Signed words to reals of single precision. */
  | "fromWords"
  /** The words a₀ b₀ a₁ b₁ of each block, and a₂ b₂ a₃ b₃. */
  | "interleaveLow"
  | "interleaveHigh"
  /** The words of a that b names, across blocks, by the back end's `selectorOf`. */
  | "permute";

/** These take `immediate`. */
type ImmediateOp =
  | "parameter"
  | "integer"
  /** Of an integer's bits. */
  | "shiftUp"
  | "shiftDown"
  /** Of each lane's bits. */
  | "shiftLeft"
  | "shiftRight"
  /** Two words of a and two of b, each named by two bits. */
  | "shuffle"
  /** The low word of a lane, as an integer. */
  | "laneWord"
  /** One lane, in every lane. */
  | "spreadLane";

type Conversion =
  | "copy"
  | "toPointer"
  | "countBits"
  /** An integer in every word. */
  | "spreadInteger"
  /** The sign of lane k as bit k of an integer. */
  | "signs";

type Load =
  | "loadInteger"
  | "load"
  /** Each block from an address of its own. */
  | "loadBlocks"
  /** One real, in every lane. */
  | "broadcast";

export type Store =
  | "storeInteger"
  | "store"
  /** Each block to an address of its own. */
  | "storeBlocks"
  /** The same, one after the other; or, with one address, the sum of the blocks. */
  | "addBlocks"
  | "subtractBlocks"
  /** Adds the lanes to four f64 values, in any order. */
  | "addToDoubles";

/** `when` runs up to its `end` if a < b. `again` goes back to its `loop` if a < b. */
type Control = "when" | "end" | "loop" | "again";

export type Op = IntegerOp | RealOp | WordOp | ImmediateOp | Conversion | Load | Store | Control;

export interface Instruction {
  readonly op: Op;
  readonly target?: Value;
  readonly operands: readonly Value[];
  readonly addresses: readonly Address[];
  readonly immediate: number;
  /** It writes memory, or reads what the kernel writes. Such instructions keep their order. */
  readonly isOrdered: boolean;
}

/** A function of integers that returns nothing. The first two are `part` and `parts`. */
export interface Program {
  readonly precision: Precision;
  readonly parameterCount: number;
  readonly instructions: readonly Instruction[];
}

export function isControl({ op }: Instruction): boolean {
  return op === "when" || op === "end" || op === "loop" || op === "again";
}

export function readsOf({ operands, addresses }: Pick<Instruction, "operands" | "addresses">): Value[] {
  const values = [...operands];
  for (const { base, index } of addresses) {
    if (base) values.push(base);
    if (index) values.push(index);
  }
  return values;
}

export function withoutDeadCode(instructions: readonly Instruction[]): Instruction[] {
  const needed = new Set<Value>();
  const kept: Instruction[] = [];
  for (const instruction of instructions.toReversed()) {
    const { target } = instruction;
    if (target && !target.isVariable && !needed.has(target)) continue;
    for (const value of readsOf(instruction)) needed.add(value);
    kept.push(instruction);
  }
  return kept.reverse();
}

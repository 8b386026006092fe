// Machine code for the instructions that read or make a vector.
import type { Instruction, Precision, Value } from "../instructions.ts";
import type { Assembler, Memory, Operand, VectorOpcode } from "./assembler.ts";
import { type IntegerCode, LOAD } from "./integers.ts";
import {
  FusedForm,
  half,
  LESS_THAN,
  type RealOpcodes,
  ROUNDING,
  realOpcodes,
  SHIFT_DIGITS,
  WORD_OPCODES as WORDS,
} from "./opcodes.ts";

/** These two registers are no value's home. The first holds a result on its way to a slot. */
const FIRST = 14;
const SECOND = 15;
export const VECTOR_REGISTERS = Array.from({ length: FIRST }, (_, register) => register);

/** One instruction of the processor. Its `source` must be in a register, and `mode` is a byte that follows it. */
interface PlainForm {
  readonly opcode: VectorOpcode;
  readonly source?: Operand;
  readonly operand: Operand;
  readonly mode?: number;
}

const isRegister = (operand: Operand): operand is number => typeof operand === "number";

export class VectorCode {
  private readonly assembler: Assembler;
  private readonly homeOf: (value: Value) => Operand;
  private readonly integers: IntegerCode;
  private readonly reals: RealOpcodes;
  private readonly realBytes: number;

  constructor(assembler: Assembler, homeOf: (value: Value) => Operand, integers: IntegerCode, precision: Precision) {
    this.assembler = assembler;
    this.homeOf = homeOf;
    this.integers = integers;
    this.reals = realOpcodes(precision);
    this.realBytes = precision === "mixed" ? 4 : 8;
  }

  translate(instruction: Instruction): void {
    const { target } = instruction;
    if (!target) {
      this.store(instruction);
    } else if (target.kind === "vector") {
      const home = this.homeOf(target);
      this.compute(instruction, isRegister(home) ? home : FIRST);
      if (!isRegister(home)) this.assembler.vector(WORDS.store, FIRST, 0, home);
    } else {
      this.integers.produce(target, (register) => this.extract(instruction, register));
    }
  }

  private inRegister(operand: Operand, spare: number): number {
    if (isRegister(operand)) return operand;
    this.assembler.vector(WORDS.load, spare, 0, operand);
    return spare;
  }

  /** A vector whose lanes are read has its home in a slot. */
  private lane(vector: Operand, lane: number): Memory {
    const slot = vector as Memory;
    return { ...slot, offset: slot.offset + lane * this.realBytes };
  }

  private extract({ op, operands, immediate }: Instruction, register: number): void {
    const vector = this.homeOf(operands[0]);
    if (op === "signs") this.assembler.vector(this.reals.signs, register, 0, this.inRegister(vector, FIRST));
    else this.assembler.integer(LOAD, register, this.lane(vector, immediate));
  }

  private compute(instruction: Instruction, result: number): void {
    const { assembler, integers, reals } = this;
    const { op, operands, addresses, immediate } = instruction;
    const homes = operands.map(this.homeOf);
    const [a] = homes;
    if (op === "multiplyAdd" || op === "multiplySubtract") {
      this.fused(reals[op], result, homes);
    } else if (op === "shiftLeft" || op === "shiftRight") {
      assembler.vector(reals.shift, SHIFT_DIGITS[op], result, this.inRegister(a, FIRST), immediate);
    } else if (op === "loadBlocks") {
      assembler.vector(half(WORDS.load), result, 0, integers.memory(addresses[0]));
      assembler.vector(WORDS.insertBlock, result, result, integers.memory(addresses[1]), 1);
    } else if (op === "spreadInteger") {
      assembler.vector(WORDS.fromInteger, result, 0, a);
      assembler.vector(WORDS.spreadWord, result, 0, result);
    } else if (op !== "copy" || a !== result) {
      const { opcode, source = 0, operand, mode } = this.plainForm(instruction, homes);
      assembler.vector(opcode, result, this.inRegister(source, FIRST), operand, mode);
    }
  }

  private plainForm({ op, addresses, immediate }: Instruction, [a, b, c]: readonly Operand[]): PlainForm {
    const { integers, reals } = this;
    const eitherWay = isRegister(a) ? { source: a, operand: b } : { source: b, operand: a };
    switch (op) {
      case "copy":
        return { opcode: WORDS.load, operand: a };
      case "load":
        return { opcode: WORDS.load, operand: integers.memory(addresses[0]) };
      case "broadcast":
        return { opcode: reals.broadcast, operand: integers.memory(addresses[0]) };
      case "spreadLane":
        return { opcode: reals.broadcast, operand: this.lane(a, immediate) };
      case "sqrt":
        return { opcode: reals.sqrt, operand: a };
      case "fromWords":
        return { opcode: WORDS.fromWords, operand: a };
      case "floor":
      case "nearest":
        return { opcode: reals.round, operand: a, mode: ROUNDING[op] };
      case "add":
      case "multiply":
        return { opcode: reals[op], ...eitherWay };
      case "and":
      case "or":
      case "addWords":
      case "minWords":
        return { opcode: WORDS[op], ...eitherWay };
      case "subtract":
      case "divide":
        return { opcode: reals[op], source: a, operand: b };
      case "subtractWords":
      case "interleaveLow":
      case "interleaveHigh":
        return { opcode: WORDS[op], source: a, operand: b };
      case "min":
      case "max":
        return { opcode: reals[op], source: b, operand: a };
      case "without":
      case "permute":
        return { opcode: WORDS[op], source: b, operand: a };
      case "below":
        return { opcode: reals.below, source: a, operand: b, mode: LESS_THAN };
      case "shuffle":
        return { opcode: WORDS.shuffle, source: a, operand: b, mode: immediate };
      case "select":
        return { opcode: WORDS.select, source: b, operand: a, mode: this.inRegister(c, SECOND) << 4 };
      default:
        throw new Error(`no machine code for ${op}`);
    }
  }

  /** The result replaces one of the three operands, and at most one of the others may lie in memory. */
  private fused(opcode: VectorOpcode, result: number, operands: readonly Operand[]): void {
    let replaced = operands.lastIndexOf(result);
    if (replaced < 0) {
      replaced = Math.max(
        0,
        operands.findLastIndex((operand) => !isRegister(operand)),
      );
      this.assembler.vector(WORDS.load, result, 0, operands[replaced]);
    }
    const emit = (form: keyof typeof FusedForm, register: Operand, any: Operand): void => {
      const code = opcode.code + FusedForm[form];
      this.assembler.vector({ ...opcode, code }, result, this.inRegister(register, SECOND), any);
    };
    const [a, b, addend] = operands;
    const factor = replaced === 0 ? b : a;
    if (replaced === 2) emit("r m + d", isRegister(a) ? a : b, isRegister(a) ? b : a);
    else if (isRegister(factor)) emit("d r + m", factor, addend);
    else emit("d m + r", addend, factor);
  }

  private store({ op, operands, addresses }: Instruction): void {
    const { assembler, integers, reals } = this;
    const vector = this.inRegister(this.homeOf(operands[0]), FIRST);
    const upperBlock = (): number => {
      assembler.vector(WORDS.extractBlock, vector, 0, SECOND, 1);
      return SECOND;
    };
    /** Adds a block to memory, or takes it away, by way of a register that may be spoiled. */
    const update = (block: number, spare: number, memory: Memory): void => {
      if (op === "addBlocks") {
        assembler.vector(half(reals.add), spare, block, memory);
      } else {
        assembler.vector(half(WORDS.load), spare, 0, memory);
        assembler.vector(half(reals.subtract), spare, spare, block);
      }
      assembler.vector(half(WORDS.store), spare, 0, memory);
    };
    if (op === "store") {
      assembler.vector(WORDS.store, vector, 0, integers.memory(addresses[0]));
    } else if (op === "storeBlocks") {
      assembler.vector(half(WORDS.store), vector, 0, integers.memory(addresses[0]));
      assembler.vector(WORDS.extractBlock, vector, 0, integers.memory(addresses[1]), 1);
    } else if (op === "addToDoubles") {
      this.addToDoubles(vector, integers.memory(addresses[0]));
    } else if (addresses.length === 1) {
      assembler.vector(half(reals.add), SECOND, vector, upperBlock());
      update(SECOND, FIRST, integers.memory(addresses[0]));
    } else {
      update(vector, SECOND, integers.memory(addresses[0]));
      update(upperBlock(), FIRST, integers.memory(addresses[1]));
    }
  }

  private addToDoubles(vector: number, memory: Memory): void {
    const { assembler } = this;
    if (this.realBytes === 4) {
      assembler.vector(WORDS.extractBlock, vector, 0, SECOND, 1);
      assembler.vector(WORDS.promote, SECOND, 0, SECOND);
      assembler.vector(WORDS.promote, FIRST, 0, vector);
      assembler.vector(WORDS.addDoubles, FIRST, FIRST, SECOND);
    }
    assembler.vector(WORDS.addDoubles, FIRST, this.realBytes === 4 ? FIRST : vector, memory);
    assembler.vector(WORDS.store, FIRST, 0, memory);
  }
}

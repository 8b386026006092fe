// Machine code for integers, addresses and branches. An integer's register or slot always has its upper 32 bits clear.
import type { Address, Instruction, Value } from "../instructions.ts";
import { type Assembler, Condition, type Memory, type Operand, RAX, RDX } from "./assembler.ts";

export const LOAD = [0x8b];
export const STORE = [0x89];
const COMPARE = [0x3b];
const ARITHMETIC = { plus: [0x03], minus: [0x2b], times: [0x0f, 0xaf] } as const;
/** These have a digit in the place of a register. */
const LOAD_CONSTANT = { opcode: [0xc7], digit: 0 };
const SHIFT = { opcode: [0xc1], shiftUp: 4, shiftDown: 5 };
const DIVIDE = { opcode: [0xf7], digit: 6 };
const COUNT_BITS = { prefix: 0xf3, opcode: [0x0f, 0xb8] };
const MOVE_IF_ABOVE = [0x0f, 0x40 | Condition.above];
const LARGEST_OFFSET = 2 ** 31 - 1;

/** RAX and RDX are no value's home. RAX serves for addresses, and RDX for results on their way to a slot. */
export class IntegerCode {
  private readonly assembler: Assembler;
  private readonly homeOf: (value: Value) => Operand;
  /** For each open loop its start, and for each open condition its jump. */
  private readonly open: number[] = [];

  constructor(assembler: Assembler, homeOf: (value: Value) => Operand) {
    this.assembler = assembler;
    this.homeOf = homeOf;
  }

  /** It holds until the next call. */
  memory({ base, index, offset }: Address): Memory {
    const terms = [base, index].flatMap((value) => (value ? [this.homeOf(value)] : []));
    const registers = terms.filter((term) => typeof term === "number");
    const slots = terms.filter((term) => typeof term !== "number");
    if (offset > LARGEST_OFFSET) {
      this.loadConstant(RAX, offset);
      for (const term of terms) this.assembler.integer(ARITHMETIC.plus, RAX, term, 64);
      return { base: RAX, offset: 0 };
    }
    for (const [k, slot] of slots.entries()) this.assembler.integer(k ? ARITHMETIC.plus : LOAD, RAX, slot, 64);
    if (slots.length > 0) registers.push(RAX);
    return { base: registers[0], index: registers[1], offset };
  }

  /** Lets `write` leave a result in a register, which is not that of `spared`. */
  produce(target: Value, write: (register: number) => void, spared?: Value): void {
    const home = this.homeOf(target);
    const isDirect = typeof home === "number" && (!spared || home !== this.homeOf(spared));
    write(isDirect ? home : RDX);
    if (!isDirect) this.assembler.integer(STORE, RDX, home, 64);
  }

  translate({ op, target, operands: [a, b], addresses: [address], immediate }: Instruction): void {
    const { assembler, homeOf } = this;
    const result = target as Value;
    switch (op) {
      case "when":
        assembler.integer(COMPARE, this.inRegister(a), homeOf(b));
        this.open.push(assembler.jumpAhead(Condition.notBelow));
        return;
      case "end":
        assembler.land(this.open.pop() as number);
        return;
      case "loop":
        this.open.push(assembler.position);
        return;
      case "again":
        assembler.integer(COMPARE, this.inRegister(a), homeOf(b));
        assembler.jumpBack(Condition.below, this.open.pop() as number);
        return;
      case "integer":
        this.produce(result, (register) => this.loadConstant(register, immediate));
        return;
      case "copy":
        this.produce(result, (register) => this.move(register, a));
        return;
      case "loadInteger":
        this.produce(result, (register) => assembler.integer(LOAD, register, this.memory(address)));
        return;
      case "storeInteger":
        assembler.integer(STORE, this.inRegister(a), this.memory(address));
        return;
      case "shiftUp":
      case "shiftDown":
        this.produce(result, (register) => {
          this.move(register, a);
          assembler.integer(SHIFT.opcode, SHIFT[op], register);
          assembler.bytes.push(immediate);
        });
        return;
      case "countBits":
        this.produce(result, (register) => {
          assembler.bytes.push(COUNT_BITS.prefix);
          assembler.integer(COUNT_BITS.opcode, register, homeOf(a));
        });
        return;
      case "quotient":
        this.move(RAX, a);
        this.loadConstant(RDX, 0);
        assembler.integer(DIVIDE.opcode, DIVIDE.digit, homeOf(b));
        assembler.integer(STORE, RAX, homeOf(result), 64);
        return;
      case "plus":
      case "minus":
      case "times":
        this.combine(result, a, b, (register) => assembler.integer(ARITHMETIC[op], register, homeOf(b)));
        return;
      case "toPointer":
        this.combine(result, a, b, (register) => assembler.integer(ARITHMETIC.plus, register, homeOf(b), 64));
        return;
      case "least":
        this.combine(result, a, b, (register) => {
          assembler.integer(COMPARE, register, homeOf(b));
          assembler.integer(MOVE_IF_ABOVE, register, homeOf(b));
        });
        return;
      default:
        throw new Error(`no machine code for ${op}`);
    }
  }

  /** `join` works b into a register that holds a. */
  private combine(target: Value, a: Value, b: Value, join: (register: number) => void): void {
    const write = (register: number): void => {
      this.move(register, a);
      join(register);
    };
    this.produce(target, write, b);
  }

  private loadConstant(register: number, value: number): void {
    this.assembler.integer(LOAD_CONSTANT.opcode, LOAD_CONSTANT.digit, register);
    this.assembler.word(value);
  }

  private move(register: number, value: Value): void {
    if (this.homeOf(value) !== register) this.assembler.integer(LOAD, register, this.homeOf(value), 64);
  }

  private inRegister(value: Value): number {
    const home = this.homeOf(value);
    if (typeof home === "number") return home;
    this.move(RDX, value);
    return RDX;
  }
}

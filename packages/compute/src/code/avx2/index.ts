// The native back end: a function `void run(heap, arguments)` for x86-64 with AVX2 and FMA, by the System V convention.
import type { Instruction, Program, Value } from "../instructions.ts";
import { Assembler, type Operand, RAX, RBX, RCX, RDI, RSI, RSP } from "./assembler.ts";
import { IntegerCode, LOAD, STORE } from "./integers.ts";
import { allocate, SLOT_BYTES } from "./registers.ts";
import { scheduled } from "./schedule.ts";
import { VECTOR_REGISTERS, VectorCode } from "./vectors.ts";

const RBP = 5;
/** A function must leave these as it found them. */
const SAVED = [RBX, RBP, 12, 13, 14, 15];
/** RDI, the first argument, holds the heap's address throughout. */
const INTEGER_REGISTERS = [RSI, RCX, 8, 9, 10, 11, ...SAVED];
/** With a constant of 32 bits, and a digit in the place of a register. */
const WITH_CONSTANT = { opcode: [0x81], and: 4, subtract: 5 };
const CLEAR_UPPER_BLOCKS = [0xc5, 0xf8, 0x77];
const RETURN = 0xc3;
/** Half of the stack that koffi gives to a call. */
const LARGEST_FRAME = 512 * 1024;

/** The address of the heap. */
const HEAP: Value = { id: -1, kind: "pointer", depth: 0, isVariable: false };

/** Addresses count from the start of the heap, which is somewhere in the process's memory. */
function inProcess(instruction: Instruction): Instruction {
  const { op, operands, addresses } = instruction;
  if (op === "toPointer") return { ...instruction, operands: [...operands, HEAP] };
  if (addresses.length === 0) return instruction;
  return { ...instruction, addresses: addresses.map((address) => ({ ...address, base: address.base ?? HEAP })) };
}

/** Undefined for a program with more values alive at once than the stack can hold. */
export function toMachineCode({ precision, instructions }: Program): Uint8Array | undefined {
  const order = scheduled(instructions);
  const { homes, slots } = allocate(order, INTEGER_REGISTERS, VECTOR_REGISTERS);
  if (slots * SLOT_BYTES > LARGEST_FRAME) return undefined;
  const homeOf = (value: Value): Operand => (value === HEAP ? RDI : (homes.get(value) as Operand));
  const assembler = new Assembler();
  const integers = new IntegerCode(assembler, homeOf);
  const vectors = new VectorCode(assembler, homeOf, integers, precision);

  // The slots are aligned, and above them lies the stack pointer as it was.
  const oldStack = { base: RSP, offset: slots * SLOT_BYTES };
  for (const register of SAVED) assembler.push(register);
  assembler.integer(LOAD, RAX, RSP, 64);
  assembler.integer(WITH_CONSTANT.opcode, WITH_CONSTANT.subtract, RSP, 64);
  assembler.word((slots + 1) * SLOT_BYTES);
  assembler.integer(WITH_CONSTANT.opcode, WITH_CONSTANT.and, RSP, 64);
  assembler.word(-SLOT_BYTES);
  assembler.integer(STORE, RAX, oldStack, 64);
  // The parameters come first in a program, so RAX can hold their address until they are read.
  assembler.integer(LOAD, RAX, RSI, 64);

  for (const instruction of order) {
    const { op, target, operands, immediate } = instruction;
    if (op === "parameter")
      integers.produce(target as Value, (register) =>
        assembler.integer(LOAD, register, { base: RAX, offset: 4 * immediate }),
      );
    else if (target?.kind === "vector" || operands[0]?.kind === "vector") vectors.translate(inProcess(instruction));
    else integers.translate(inProcess(instruction));
  }

  assembler.integer(LOAD, RSP, oldStack, 64);
  for (const register of SAVED.toReversed()) assembler.pop(register);
  assembler.bytes.push(...CLEAR_UPPER_BLOCKS, RETURN);
  return Uint8Array.from(assembler.bytes);
}

// Writes the binary form of a WebAssembly module with one exported function, `run`, on the shared memory.

/** Instructions that leave one value on the stack, or none. A character is a byte: strings join and compare cheaply. */
export type Code = string;

export const I32 = "\x7f";
export const V128 = "\x7b";
type ValueType = typeof I32 | typeof V128;

const bytes = String.fromCharCode;

function unsigned(value: number): Code {
  return value < 128 ? bytes(value) : bytes((value % 128) | 128) + unsigned(Math.floor(value / 128));
}

function signed(value: number): Code {
  return value >= -64 && value < 64 ? bytes(value & 127) : bytes((value & 127) | 128) + signed(value >> 7);
}

const sized = (content: Code): Code => unsigned(content.length) + content;
const section = (id: number, entry: Code): Code => bytes(id) + sized(unsigned(1) + entry);

const [LOOP, IF, END, BRANCH_IF, SELECT] = [bytes(0x03, 0x40), bytes(0x04, 0x40), "\x0b", "\x0d", "\x1b"];
const [GET, SET, LOAD_I32, CONSTANT_I32, SIMD] = ["\x20", "\x21", "\x28", "\x41", "\xfd"];
const INTEGER_OPCODES = { lt: 0x48, add: 0x6a, sub: 0x6b, mul: 0x6c, div: 0x6e, and: 0x71, shl: 0x74 } as const;

export function integer(value: number): Code {
  return CONSTANT_I32 + signed(value | 0);
}

export function integerOp(op: keyof typeof INTEGER_OPCODES, a: Code, b: Code | number): Code {
  return a + (typeof b === "number" ? integer(b) : b) + bytes(INTEGER_OPCODES[op]);
}

export function integerMin(a: Code, limit: number): Code {
  return a + integer(limit) + integerOp("lt", a, limit) + SELECT;
}

export function loadInteger(pointer: Code, offset = 0): Code {
  return pointer + LOAD_I32 + unsigned(2) + unsigned(offset);
}

/** A SIMD instruction, by its number in the specification, on its operands. */
export function simd(opcode: number, operands: readonly Code[], immediates: readonly number[] = []): Code {
  return operands.join("") + SIMD + unsigned(opcode) + bytes(...immediates);
}

export function simdMemory(opcode: number, operands: readonly Code[], offset: number): Code {
  return simd(opcode, operands) + unsigned(0) + unsigned(offset);
}

/** A variable of the function. As code, it reads its value. */
export type Local = Code;

/** A function of integers that returns nothing. */
export class FunctionWriter {
  readonly parameters: readonly Local[];
  private readonly locals: ValueType[] = [];
  private body: Code = "";

  constructor(parameterCount: number) {
    this.parameters = Array.from({ length: parameterCount }, (_, index) => GET + unsigned(index));
  }

  emit(code: Code): void {
    this.body += code;
  }

  /** It starts as zero. */
  declare(type: ValueType): Local {
    const index = this.parameters.length + this.locals.length;
    this.locals.push(type);
    return GET + unsigned(index);
  }

  define(type: ValueType, value: Code): Local {
    const local = this.declare(type);
    this.assign(local, value);
    return local;
  }

  assign(local: Local, value: Code): void {
    this.emit(value + SET + local.slice(GET.length));
  }

  when(condition: Code, body: () => void): void {
    this.emit(condition + IF);
    body();
    this.emit(END);
  }

  /** Runs `body`, adds `stride` to `counter`, and repeats while that is below `end`. */
  repeat(counter: Local, stride: number, end: Local, body: () => void): void {
    this.emit(LOOP);
    body();
    this.assign(counter, integerOp("add", counter, stride));
    this.emit(integerOp("lt", counter, end) + BRANCH_IF + unsigned(0) + END);
  }

  toModule(): Uint8Array {
    const signature = bytes(0x60) + sized(I32.repeat(this.parameters.length)) + unsigned(0);
    const sharedMemory = bytes(0x02, 0x03) + unsigned(1) + unsigned(65536);
    const declarations = unsigned(this.locals.length) + this.locals.map((type) => unsigned(1) + type).join("");
    const sections = [
      section(1, signature),
      section(2, sized("env") + sized("memory") + sharedMemory),
      section(3, unsigned(0)),
      section(7, sized("run") + bytes(0, 0)),
      section(10, sized(declarations + this.body + END)),
    ];
    return Buffer.from(`\0asm\x01\0\0\0${sections.join("")}`, "latin1");
  }
}

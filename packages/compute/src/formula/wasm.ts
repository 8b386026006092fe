// Writes the binary form of a WebAssembly module with one exported function, `run`, on the shared memory.

/** Instructions that leave one value on the stack, or none. */
export type Code = readonly number[];

export const I32 = 0x7f;
export const V128 = 0x7b;
type ValueType = typeof I32 | typeof V128;

function unsigned(value: number): number[] {
  return value < 128 ? [value] : [(value % 128) | 128, ...unsigned(Math.floor(value / 128))];
}

function signed(value: number): number[] {
  return value >= -64 && value < 64 ? [value & 127] : [(value & 127) | 128, ...signed(value >> 7)];
}

const sized = (bytes: Code): number[] => [...unsigned(bytes.length), ...bytes];
const name = (text: string): number[] => sized([...Buffer.from(text)]);
const section = (id: number, content: Code): number[] => [id, ...sized(content)];

const INTEGER_OPCODES = { lt: 0x48, add: 0x6a, sub: 0x6b, mul: 0x6c, div: 0x6e, and: 0x71, shl: 0x74 } as const;

export function integer(value: number): Code {
  return [0x41, ...signed(value | 0)];
}

export function integerOp(op: keyof typeof INTEGER_OPCODES, a: Code, b: Code | number): Code {
  return [...a, ...(typeof b === "number" ? integer(b) : b), INTEGER_OPCODES[op]];
}

export function integerMin(a: Code, limit: number): Code {
  return [...a, ...integer(limit), ...integerOp("lt", a, limit), 0x1b];
}

export function loadInteger(pointer: Code, offset = 0): Code {
  return [...pointer, 0x28, 2, ...unsigned(offset)];
}

/** A SIMD instruction, by its number in the specification, on its operands. */
export function simd(opcode: number, operands: readonly Code[], immediates: Code = []): Code {
  return [...operands.flat(), 0xfd, ...unsigned(opcode), ...immediates];
}

export function simdMemory(opcode: number, operands: readonly Code[], offset: number): Code {
  return simd(opcode, operands, [0, ...unsigned(offset)]);
}

/** A variable of the function. As code, it reads its value. */
export type Local = Code;

/** A function of integers that returns nothing. */
export class FunctionWriter {
  readonly parameters: readonly Local[];
  private readonly locals: ValueType[] = [];
  private readonly body: number[] = [];

  constructor(parameterCount: number) {
    this.parameters = Array.from({ length: parameterCount }, (_, index) => [0x20, ...unsigned(index)]);
  }

  emit(code: Code): void {
    for (const byte of code) this.body.push(byte);
  }

  /** It starts as zero. */
  declare(type: ValueType): Local {
    return [0x20, ...unsigned(this.parameters.length + this.locals.push(type) - 1)];
  }

  define(type: ValueType, value: Code): Local {
    const local = this.declare(type);
    this.assign(local, value);
    return local;
  }

  assign(local: Local, value: Code): void {
    this.emit([...value, 0x21, ...local.slice(1)]);
  }

  when(condition: Code, body: () => void): void {
    this.emit([...condition, 0x04, 0x40]);
    body();
    this.emit([0x0b]);
  }

  /** Runs `body`, adds `stride` to `counter`, and repeats while that is below `end`. */
  repeat(counter: Local, stride: number, end: Local, body: () => void): void {
    this.emit([0x03, 0x40]);
    body();
    this.assign(counter, integerOp("add", counter, stride));
    this.emit([...integerOp("lt", counter, end), 0x0d, 0, 0x0b]);
  }

  toModule(): Uint8Array {
    const declarations = [...unsigned(this.locals.length), ...this.locals.flatMap((type) => [1, type])];
    const sharedMemory = [0x02, 0x03, 1, ...unsigned(65536)];
    return Uint8Array.from([
      ...[0, ...Buffer.from("asm"), 1, 0, 0, 0],
      ...section(1, [1, 0x60, ...sized(this.parameters.map(() => I32)), 0]),
      ...section(2, [1, ...name("env"), ...name("memory"), ...sharedMemory]),
      ...section(3, [1, 0]),
      ...section(7, [1, ...name("run"), 0, 0]),
      ...section(10, [1, ...sized([...declarations, ...this.body, 0x0b])]),
    ]);
  }
}

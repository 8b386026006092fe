// The bytes of x86-64 instructions, after Intel's Software Developer's Manual, volume 2, chapter 2.

export const RAX = 0;
export const RCX = 1;
export const RDX = 2;
export const RBX = 3;
export const RSP = 4;
export const RSI = 6;
export const RDI = 7;

/** base + index + offset, of two registers and a signed number of 32 bits. */
export interface Memory {
  readonly base: number;
  readonly index?: number;
  readonly offset: number;
}

/** A register by its number, or a place in memory. */
export type Operand = number | Memory;

/** An instruction of the VEX encoding. */
export interface VectorOpcode {
  /** 0 for none, and 1 for 66. */
  readonly prefix: 0 | 1;
  /** 1 for 0F, 2 for 0F 38 and 3 for 0F 3A. */
  readonly map: 1 | 2 | 3;
  readonly code: number;
  /** VEX.W */
  readonly isWide?: boolean;
  /** It works on 128 bits, not 256. */
  readonly isHalf?: boolean;
}

/** Without sign. */
export const Condition = { below: 2, notBelow: 3, above: 7 } as const;

const REGISTER_MODE = 0xc0;
const SHORT_OFFSET_MODE = 0x40;
const LONG_OFFSET_MODE = 0x80;
/** In the place of a register, it says that a byte with the base and the index follows, and there that no index is used. */
const ESCAPE = 4;

/** The fourth bits of the three registers, as R, X and B. */
function extensions(register: number, operand: Operand): number {
  const base = typeof operand === "number" ? operand : operand.base;
  const index = typeof operand === "number" ? 0 : (operand.index ?? 0);
  return ((register >> 3) << 2) | ((index >> 3) << 1) | (base >> 3);
}

export class Assembler {
  readonly bytes: number[] = [];

  get position(): number {
    return this.bytes.length;
  }

  word(value: number): void {
    this.bytes.push(value & 255, (value >> 8) & 255, (value >> 16) & 255, value >>> 24);
  }

  /** `register` may also be the digit that extends an opcode. */
  integer(opcode: readonly number[], register: number, operand: Operand, bits: 32 | 64 = 32): void {
    const rex = (bits === 64 ? 8 : 0) | extensions(register, operand);
    if (rex !== 0) this.bytes.push(0x40 | rex);
    this.bytes.push(...opcode);
    this.operands(register, operand);
  }

  /** `source` is 0 for an instruction that has none. */
  vector(opcode: VectorOpcode, register: number, source: number, operand: Operand, immediate?: number): void {
    const { prefix, map, code, isWide, isHalf } = opcode;
    const high = ~extensions(register, operand) & 7;
    const tail = (isWide ? 0x80 : 0) | ((~source & 15) << 3) | (isHalf ? 0 : 4) | prefix;
    if (map === 1 && !isWide && (high & 3) === 3) this.bytes.push(0xc5, ((high & 4) << 5) | tail, code);
    else this.bytes.push(0xc4, (high << 5) | map, tail, code);
    this.operands(register, operand);
    if (immediate !== undefined) this.bytes.push(immediate);
  }

  push(register: number): void {
    this.bytes.push(...(register < 8 ? [] : [0x41]), 0x50 | (register & 7));
  }

  pop(register: number): void {
    this.bytes.push(...(register < 8 ? [] : [0x41]), 0x58 | (register & 7));
  }

  jumpBack(condition: number, to: number): void {
    this.bytes.push(0x0f, 0x80 | condition);
    this.word(to - (this.position + 4));
  }

  /** Returns what `land` needs. */
  jumpAhead(condition: number): number {
    this.jumpBack(condition, 0);
    return this.position;
  }

  land(from: number): void {
    const distance = this.position - from;
    for (let byte = 0; byte < 4; byte++) this.bytes[from - 4 + byte] = (distance >> (8 * byte)) & 255;
  }

  private operands(register: number, operand: Operand): void {
    const field = (register & 7) << 3;
    if (typeof operand === "number") {
      this.bytes.push(REGISTER_MODE | field | (operand & 7));
      return;
    }
    const { base, index, offset } = operand;
    const isShort = offset >= -128 && offset < 128;
    const mode = isShort ? SHORT_OFFSET_MODE : LONG_OFFSET_MODE;
    if (index === undefined && (base & 7) !== ESCAPE) this.bytes.push(mode | field | (base & 7));
    else this.bytes.push(mode | field | ESCAPE, (((index ?? ESCAPE) & 7) << 3) | (base & 7));
    if (isShort) this.bytes.push(offset & 255);
    else this.word(offset);
  }
}

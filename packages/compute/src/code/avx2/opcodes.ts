// The instructions of AVX2 and FMA that kernels are made of. Each is followed by its name in Intel's manual.
import type { Precision } from "../instructions.ts";
import type { VectorOpcode } from "./assembler.ts";

const plain = (code: number): VectorOpcode => ({ prefix: 0, map: 1, code });
const prefixed = (map: 1 | 2 | 3, code: number): VectorOpcode => ({ prefix: 1, map, code });

export const half = (opcode: VectorOpcode): VectorOpcode => ({ ...opcode, isHalf: true });

/** The same in either precision. */
export const WORD_OPCODES = {
  load: plain(0x10), // vmovups
  store: plain(0x11),
  and: plain(0x54), // vandps
  without: plain(0x55), // vandnps, which negates its first operand
  or: plain(0x56), // vorps
  select: prefixed(3, 0x4a), // vblendvps
  addWords: prefixed(1, 0xfe), // vpaddd
  subtractWords: prefixed(1, 0xfa), // vpsubd
  minWords: prefixed(2, 0x3b), // vpminud
  fromWords: plain(0x5b), // vcvtdq2ps
  interleaveLow: plain(0x14), // vunpcklps
  interleaveHigh: plain(0x15), // vunpckhps
  shuffle: plain(0xc6), // vshufps
  permute: prefixed(2, 0x16), // vpermps, which takes the selectors first
  insertBlock: prefixed(3, 0x18), // vinsertf128
  extractBlock: prefixed(3, 0x19), // vextractf128
  fromInteger: half(prefixed(1, 0x6e)), // vmovd
  spreadWord: prefixed(2, 0x58), // vpbroadcastd
  promote: plain(0x5a), // vcvtps2pd
  addDoubles: prefixed(1, 0x58), // vaddpd
} as const;

export type RealOpcodes = Record<
  | ("add" | "subtract" | "multiply" | "divide" | "sqrt" | "min" | "max")
  | ("below" | "round" | "signs" | "shift" | "broadcast" | "multiplyAdd" | "multiplySubtract"),
  VectorOpcode
>;

export function realOpcodes(precision: Precision): RealOpcodes {
  const isDouble = precision === "double";
  const real = (code: number): VectorOpcode => (isDouble ? prefixed(1, code) : plain(code));
  return {
    add: real(0x58), // vaddps, vaddpd
    subtract: real(0x5c),
    multiply: real(0x59),
    divide: real(0x5e),
    sqrt: real(0x51),
    // In these two the second operand wins if either is NaN.
    min: real(0x5d),
    max: real(0x5f),
    below: real(0xc2), // vcmpps
    signs: real(0x50), // vmovmskps
    round: prefixed(3, isDouble ? 0x09 : 0x08), // vroundps
    shift: prefixed(1, isDouble ? 0x73 : 0x72), // vpslld and vpsrld
    broadcast: prefixed(2, isDouble ? 0x19 : 0x18), // vbroadcastss
    multiplyAdd: { ...prefixed(2, 0x98), isWide: isDouble }, // vfmadd132ps
    multiplySubtract: { ...prefixed(2, 0x9c), isWide: isDouble }, // vfnmadd132ps
  };
}

/** Added to the code of a fused multiply-add, for the register d that it replaces, a register r and any operand m. */
export const FusedForm = { "d m + r": 0, "d r + m": 0x10, "r m + d": 0x20 } as const;
export const LESS_THAN = 0x11;
export const ROUNDING = { nearest: 8, floor: 9 } as const;
export const SHIFT_DIGITS = { shiftLeft: 6, shiftRight: 2 } as const;

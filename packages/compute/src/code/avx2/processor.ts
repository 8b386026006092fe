// Asks the processor whether it has what the native back end needs, and the system whether it saves those registers.
import { functionOf, install, uninstall } from "../executable.ts";
import { Assembler, RAX, RBX, RCX, RDI, RSI } from "./assembler.ts";
import { LOAD, STORE } from "./integers.ts";

const CPUID = [0x0f, 0xa2];
const XGETBV = [0x0f, 0x01, 0xd0];
const RETURN = 0xc3;
/** In ECX of leaf 1: FMA, POPCNT, OSXSAVE and AVX. */
const BASIC_FEATURES = (1 << 12) | (1 << 23) | (1 << 27) | (1 << 28);
const EXTENDED_LEAF = 7;
/** In EBX of that leaf. */
const AVX2 = 1 << 5;
/** In XCR0: the state of SSE and of AVX. */
const SAVED_STATE = 0b110;

/** Runs an instruction that takes a leaf in EAX and 0 in ECX. */
function ask(instruction: readonly number[], leaf: number): { eax: number; ebx: number; ecx: number } {
  const assembler = new Assembler();
  assembler.push(RBX);
  for (const [k, register] of [RAX, RCX].entries()) assembler.integer(LOAD, register, { base: RDI, offset: 4 * k });
  assembler.bytes.push(...instruction);
  for (const [k, register] of [RAX, RBX, RCX].entries())
    assembler.integer(STORE, register, { base: RSI, offset: 4 * k });
  assembler.pop(RBX);
  assembler.bytes.push(RETURN);
  const code = install(Uint8Array.from(assembler.bytes));
  const answer = new Int32Array(3);
  functionOf(code)(Int32Array.of(leaf, 0), answer);
  uninstall(code);
  const [eax, ebx, ecx] = answer;
  return { eax, ebx, ecx };
}

export function hasAvx2(): boolean {
  if (ask(CPUID, 0).eax < EXTENDED_LEAF || (ask(CPUID, 1).ecx & BASIC_FEATURES) !== BASIC_FEATURES) return false;
  return (ask(CPUID, EXTENDED_LEAF).ebx & AVX2) !== 0 && (ask(XGETBV, 0).eax & SAVED_STATE) === SAVED_STATE;
}

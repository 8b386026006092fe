// The back end that runs everywhere: a WebAssembly module with one exported function, `run`, on the shared memory.
import type { Address, Instruction, Program, RealOp, Value, WordOp } from "./instructions.ts";

/** A character is a byte: strings join cheaply. */
type Code = string;

const bytes = String.fromCharCode;

function unsigned(value: number): Code {
  return value < 128 ? bytes(value) : bytes((value % 128) | 128) + unsigned(Math.floor(value / 128));
}

function signed(value: number): Code {
  return value >= -64 && value < 64 ? bytes(value & 127) : bytes((value & 127) | 128) + signed(value >> 7);
}

const sized = (content: Code): Code => unsigned(content.length) + content;
const section = (id: number, entry: Code): Code => bytes(id) + sized(unsigned(1) + entry);

const I32 = "\x7f";
const V128 = "\x7b";
const Basic = {
  loop: "\x03\x40",
  if: "\x04\x40",
  end: "\x0b",
  branchIf: "\x0d",
  select: "\x1b",
  get: "\x20",
  set: "\x21",
  load: "\x28",
  store: "\x36",
  constant: "\x41",
  below: "\x49",
  countBits: "\x69",
  shiftUp: "\x74",
  shiftDown: "\x76",
  plus: "\x6a",
  minus: "\x6b",
  times: "\x6c",
  quotient: "\x6e",
} as const;

/** Numbers of the SIMD instructions, in single and in double precision. */
const BY_PRECISION = {
  add: [228, 240],
  subtract: [229, 241],
  multiply: [230, 242],
  divide: [231, 243],
  sqrt: [227, 239],
  min: [234, 246],
  max: [235, 247],
  floor: [104, 117],
  nearest: [106, 148],
  below: [67, 73],
  multiplyAdd: [261, 263],
  multiplySubtract: [262, 264],
  shiftLeft: [171, 203],
  shiftRight: [173, 205],
  signs: [164, 196],
  broadcast: [9, 10],
} as const satisfies Record<RealOp, unknown> & Record<string, unknown>;

const Simd = {
  load: 0,
  store: 11,
  shuffle: 13,
  permute: 14,
  spreadInteger: 17,
  extract: 27,
  and: 78,
  without: 79,
  or: 80,
  select: 82,
  promote: 95,
  addWords: 174,
  subtractWords: 177,
  minWords: 183,
  addDoubles: 240,
  fromWords: 250,
} as const;

const simd = (opcode: number): Code => `\xfd${unsigned(opcode)}`;
const constant = (value: number): Code => Basic.constant + signed(value | 0);
/** It follows an instruction on memory: a hint of alignment, and the offset. */
const at = ({ offset }: Address): Code => unsigned(0) + unsigned(offset);

/** Picks words: 0 to 3 from the first vector, and 4 to 7 from the second. */
function shuffle(words: readonly number[]): Code {
  return simd(Simd.shuffle) + bytes(...Array.from({ length: 16 }, (_, byte) => 4 * words[byte >> 2] + (byte & 3)));
}

class FunctionBody {
  /** The type of each local that follows the parameters. */
  readonly types: Code[] = [];
  private readonly program: Program;
  private readonly wordsPerLane: number;
  private readonly locals = new Map<Value, Code>();

  constructor(program: Program) {
    this.program = program;
    this.wordsPerLane = program.precision === "mixed" ? 1 : 2;
  }

  translate(instruction: Instruction): Code {
    const { target } = instruction;
    return this.compute(instruction) + (target ? Basic.set + this.local(target) : "");
  }

  private local(value: Value): Code {
    const known = this.locals.get(value);
    if (known) return known;
    const local = unsigned(this.program.parameterCount + this.types.length);
    this.types.push(value.kind === "vector" ? V128 : I32);
    this.locals.set(value, local);
    return local;
  }

  private get(...values: readonly Value[]): Code {
    return values.map((value) => Basic.get + this.local(value)).join("");
  }

  private pointer({ base, index }: Address): Code {
    if (base && index) return this.get(base, index) + Basic.plus;
    const either = base ?? index;
    return either ? this.get(either) : constant(0);
  }

  private real(op: keyof typeof BY_PRECISION): Code {
    return simd(BY_PRECISION[op][this.wordsPerLane - 1]);
  }

  /** Joins what is at the address with a vector, and stores that there. */
  private update(address: Address, vector: Code, join: Code): Code {
    const pointer = this.pointer(address);
    return pointer + pointer + simd(Simd.load) + at(address) + vector + join + simd(Simd.store) + at(address);
  }

  private compute({ op, operands, addresses: [address], immediate }: Instruction): Code {
    const all = this.get(...operands);
    switch (op) {
      case "when":
        return all + Basic.below + Basic.if;
      case "again":
        return all + Basic.below + Basic.branchIf + unsigned(0) + Basic.end;
      case "loop":
      case "end":
      case "countBits":
      case "plus":
      case "minus":
      case "times":
      case "quotient":
        return all + Basic[op];
      case "least":
        return all + all + Basic.below + Basic.select;
      case "shiftUp":
      case "shiftDown":
        return all + constant(immediate) + Basic[op];
      case "parameter":
        return Basic.get + unsigned(immediate);
      case "integer":
        return constant(immediate);
      case "copy":
      case "toPointer":
        return all;
      case "loadInteger":
        return this.pointer(address) + Basic.load + at(address);
      case "storeInteger":
        return this.pointer(address) + all + Basic.store + at(address);
      case "load":
      case "loadBlocks":
        return this.pointer(address) + simd(Simd.load) + at(address);
      case "broadcast":
        return this.pointer(address) + this.real(op) + at(address);
      case "store":
      case "storeBlocks":
        return this.pointer(address) + all + simd(Simd.store) + at(address);
      case "addBlocks":
        return this.update(address, all, this.real("add"));
      case "subtractBlocks":
        return this.update(address, all, this.real("subtract"));
      case "addToDoubles": {
        const upper = all + all + shuffle([2, 3, 6, 7]);
        const widened = all + simd(Simd.promote) + upper + simd(Simd.promote) + simd(Simd.addDoubles);
        return this.update(address, this.wordsPerLane === 1 ? widened : all, simd(Simd.addDoubles));
      }
      case "shiftLeft":
      case "shiftRight":
        return all + constant(immediate) + this.real(op);
      case "shuffle":
        return all + shuffle([0, 0, 4, 4].map((source, place) => source + ((immediate >> (2 * place)) & 3)));
      case "interleaveLow":
        return all + shuffle([0, 4, 1, 5]);
      case "interleaveHigh":
        return all + shuffle([2, 6, 3, 7]);
      case "spreadLane":
        return (
          all + all + shuffle([0, 1, 2, 3].map((word) => immediate * this.wordsPerLane + (word % this.wordsPerLane)))
        );
      case "laneWord":
        return all + simd(Simd.extract) + bytes(immediate * this.wordsPerLane);
      default:
        return all + (op in BY_PRECISION ? this.real(op as RealOp) : simd(Simd[op as WordOp & keyof typeof Simd]));
    }
  }
}

export function toWebAssembly(program: Program): Uint8Array {
  const body = new FunctionBody(program);
  const code = program.instructions.map((instruction) => body.translate(instruction)).join("");
  const signature = bytes(0x60) + sized(I32.repeat(program.parameterCount)) + unsigned(0);
  const sharedMemory = bytes(0x02, 0x03) + unsigned(1) + unsigned(65536);
  const declarations = unsigned(body.types.length) + body.types.map((type) => unsigned(1) + type).join("");
  const sections = [
    section(1, signature),
    section(2, sized("env") + sized("memory") + sharedMemory),
    section(3, unsigned(0)),
    section(7, sized("run") + bytes(0, 0)),
    section(10, sized(declarations + code + Basic.end)),
  ];
  return Buffer.from(`\0asm\x01\0\0\0${sections.join("")}`, "latin1");
}

import { canCompile } from "@simpipe/host";
import type { Heap } from "../heap.ts";
import { type Code, FunctionWriter, integer, type Local, simd, simdMemory, V128 } from "./wasm.ts";

export type Precision = "double" | "mixed";

/** Numbers of the SIMD instructions, for four f32 lanes and for two f64 lanes. */
const OPCODES = {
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
  and: [78, 78],
  or: [80, 80],
  /** The bits of a where c has them set, and otherwise those of b. */
  select: [82, 82],
  shiftLeft: [171, 203],
  shiftRight: [173, 205],
  integerSubtract: [177, 209],
  /** a b + c, and c − a b. They round once on a processor that can. */
  multiplyAdd: [261, 263],
  multiplySubtract: [262, 264],
} as const;
const LOAD = 0;
const STORE = 11;
const SHUFFLE = 13;
const EXTRACT_I32 = 27;
const PROMOTE = 95;
const FROM_I32 = 250;
const LOAD_SPLAT = [9, 10];

let fuses: boolean | undefined;

function hasMultiplyAdd(): boolean {
  if (fuses !== undefined) return fuses;
  const writer = new FunctionWriter(0);
  const zero = writer.declare(V128);
  writer.assign(zero, simd(OPCODES.multiplyAdd[0], [zero, zero, zero]));
  fuses = canCompile(writer.toModule());
  return fuses;
}

/**
 * SIMD code on vectors of reals in one precision. Data lies in records of four reals, one for each particle or table row.
 * An operation is written once: asking again gives the same local.
 */
export class Lanes {
  readonly count: 2 | 4;
  readonly recordBytes: 16 | 32;
  readonly writer: FunctionWriter;
  private readonly heap: Heap;
  private readonly variant: 0 | 1;
  private readonly constants = new Map<number, number>();
  private readonly factors = new Map<Code, readonly Code[]>();
  private known = new Map<Code, Local>();

  constructor(writer: FunctionWriter, heap: Heap, precision: Precision) {
    this.writer = writer;
    this.heap = heap;
    [this.variant, this.count, this.recordBytes] =
      precision === "mixed" ? ([0, 4, 16] as const) : ([1, 2, 32] as const);
  }

  /** Locals that `body` defines are not used after it, where it may not have run. */
  scoped(body: () => void): void {
    const outer = this.known;
    this.known = new Map(outer);
    body();
    this.known = outer;
  }

  private once(code: Code): Local {
    const local = this.known.get(code) ?? this.writer.define(V128, code);
    this.known.set(code, local);
    return local;
  }

  /** A product that is added or subtracted is fused with that, whatever else uses it, so rounding never depends on use. */
  op(name: keyof typeof OPCODES, ...operands: readonly Code[]): Local {
    const [a, b] = operands;
    const factorsOfA = this.factors.get(a);
    const factorsOfB = this.factors.get(b);
    if (name === "subtract" && factorsOfB) return this.op("multiplySubtract", ...factorsOfB, a);
    if (name === "add" && factorsOfB) return this.op("multiplyAdd", ...factorsOfB, a);
    if (name === "add" && factorsOfA) return this.op("multiplyAdd", ...factorsOfA, b);
    const local = this.once(simd(OPCODES[name][this.variant], operands));
    if (name === "multiply" && hasMultiplyAdd()) this.factors.set(local, operands);
    return local;
  }

  accumulate(sum: Local, value: Code): void {
    this.writer.assign(sum, simd(OPCODES.add[this.variant], [sum, value]));
  }

  /** A copy in the heap, in this precision. */
  store(values: ArrayLike<number>): Float32Array | Float64Array {
    const array = this.variant ? this.heap.f64(values.length) : this.heap.f32(values.length);
    array.set(values);
    return array;
  }

  /** Loaded from memory, because V8 builds a literal vector in several instructions each time. */
  constant(value: number): Local {
    const address = this.constants.get(value) ?? this.store([value, value, value, value]).byteOffset;
    this.constants.set(value, address);
    return this.load(integer(0), address);
  }

  /** For memory that the kernel does not change. */
  load(pointer: Code, offset: number): Local {
    return this.once(simdMemory(LOAD, [pointer], offset));
  }

  /** Component `index` of a record, in every lane. */
  broadcast(pointer: Code, address: number, index: number): Local {
    return this.once(simdMemory(LOAD_SPLAT[this.variant], [pointer], address + (index * this.recordBytes) / 4));
  }

  /** In single precision, converts 32-bit integers. */
  fromIntegers(vector: Code): Local {
    return this.once(simd(FROM_I32, [vector]));
  }

  /** The low 32 bits of a lane. */
  laneBits(vector: Code, lane: number): Code {
    return simd(EXTRACT_I32, [vector], [(lane * 4) / this.count]);
  }

  /** Picks 32-bit words: 0 to 3 from a, and 4 to 7 from b. Each pattern used here is one x64 or ARM instruction or two. */
  private shuffle(a: Code, b: Code, words: readonly number[]): Local {
    return this.once(
      simd(
        SHUFFLE,
        [a, b],
        Array.from({ length: 16 }, (_, byte) => 4 * words[byte >> 2] + (byte & 3)),
      ),
    );
  }

  private halves(a: Code, b: Code): Local[] {
    return [this.shuffle(a, b, [0, 1, 4, 5]), this.shuffle(a, b, [2, 3, 6, 7])];
  }

  private interleaved(a: Code, b: Code): Local[] {
    return [this.shuffle(a, b, [0, 4, 1, 5]), this.shuffle(a, b, [2, 6, 3, 7])];
  }

  /** The four components of one record for each lane. V8 drops the work for those that go unused. */
  gather(pointers: readonly Code[], address: number): Local[] {
    const [a, b, c, d] = pointers;
    if (this.variant)
      return [0, 16].flatMap((at) => this.halves(this.load(a, address + at), this.load(b, address + at)));
    const first = this.interleaved(this.load(a, address), this.load(b, address));
    const second = this.interleaved(this.load(c, address), this.load(d, address));
    return [...this.halves(first[0], second[0]), ...this.halves(first[1], second[1])];
  }

  /** For each lane, the vectors of a record (x, y, z, anything). */
  private toRecords([x, y, z]: readonly Code[]): Code[][] {
    if (this.variant) return this.halves(x, y).map((xy, lane) => [xy, lane ? this.halves(z, z)[1] : z]);
    const pairs = this.interleaved(x, y);
    return [0, 1, 2, 3].map((lane) => {
      const at = 2 * (lane % 2);
      return [this.shuffle(pairs[lane >> 1], z, [at, at + 1, 4 + lane, 4 + lane])];
    });
  }

  private update(opcode: number, pointer: Code, address: number, vector: Code): void {
    this.writer.emit(
      simdMemory(STORE, [pointer, simd(opcode, [simdMemory(LOAD, [pointer], address), vector])], address),
    );
  }

  /** Adds each lane of (x, y, z) to that lane's record. Two lanes may name one record. */
  scatterAdd(pointers: readonly Code[], address: number, components: readonly Code[]): void {
    this.toRecords(components).forEach((vectors, lane) => {
      for (const [k, vector] of vectors.entries())
        this.update(OPCODES.add[this.variant], pointers[lane], address + 16 * k, vector);
    });
  }

  /** Adds all lanes of (x, y, z) to one record, or takes them from it. */
  reduceInto(pointer: Code, address: number, components: readonly Code[], op: "add" | "subtract"): void {
    const total = this.toRecords(components).reduce((a, b) => a.map((vector, k) => this.op("add", vector, b[k])));
    for (const [k, vector] of total.entries())
      this.update(OPCODES[op][this.variant], pointer, address + 16 * k, vector);
  }

  /** Adds the lanes to a pair of f64 values. */
  addToDoubles(pointer: Code, address: number, vector: Code): void {
    const addF64 = OPCODES.add[1];
    const widened = (): Code =>
      simd(
        addF64,
        [vector, this.halves(vector, vector)[1]].map((half) => simd(PROMOTE, [half])),
      );
    this.update(addF64, pointer, address, this.variant ? vector : widened());
  }
}

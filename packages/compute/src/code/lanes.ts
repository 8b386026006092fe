import type { Heap } from "../heap.ts";
import type { Backend } from "./backends.ts";
import type { Address, Precision, Program, RealOp, Value, WordOp } from "./instructions.ts";
import { Writer } from "./writer.ts";

/** Where each lane has its record. */
export type Records = (lane: number) => Address;

/** What code is written for. A KernelPool is one. */
export interface Target {
  readonly heap: Heap;
  readonly backend: Backend;
}

/** Of the widest back end, in single precision. */
export const MOST_LANES = 8;
const BLOCK_BYTES = 16;

export type RealArray = Float32Array | Float64Array;

export function realArray(heap: Heap, precision: Precision, length = 0): RealArray {
  return precision === "double" ? heap.f64(length) : heap.f32(length);
}

function advanced(address: Address, bytes: number): Address {
  return { ...address, offset: address.offset + bytes };
}

/**
 * Code on vectors of reals in one precision, of whatever width the back end has. Data lies in records of four reals, one
 * for each particle or table row.
 */
export class Lanes {
  readonly writer: Writer;
  readonly precision: Precision;
  readonly count: number;
  readonly realBytes: 4 | 8;
  readonly recordBytes: number;
  readonly vectorBytes: number;
  private readonly target: Target;
  private readonly lanesPerBlock: number;
  private readonly constants = new Map<number, Value>();
  private readonly factors = new Map<Value, readonly Value[]>();
  private numbers?: Int32Array;
  private selectors?: Int32Array;

  constructor(target: Target, precision: Precision, parameterCount: number) {
    this.writer = new Writer(parameterCount);
    this.target = target;
    this.precision = precision;
    this.realBytes = precision === "mixed" ? 4 : 8;
    this.recordBytes = 4 * this.realBytes;
    this.vectorBytes = BLOCK_BYTES * target.backend.blocks;
    this.lanesPerBlock = BLOCK_BYTES / this.realBytes;
    this.count = this.vectorBytes / this.realBytes;
  }

  program(): Program {
    const { precision, writer } = this;
    return { precision, parameterCount: writer.parameters.length, instructions: writer.instructions() };
  }

  /** A product that is added or subtracted is fused with that, whatever else uses it, so rounding never depends on use. */
  op(name: RealOp | WordOp, ...operands: readonly Value[]): Value {
    const [a, b] = operands;
    const factorsOfA = this.factors.get(a);
    const factorsOfB = this.factors.get(b);
    if (name === "subtract" && factorsOfB) return this.op("multiplySubtract", ...factorsOfB, a);
    if (name === "add" && factorsOfB) return this.op("multiplyAdd", ...factorsOfB, a);
    if (name === "add" && factorsOfA) return this.op("multiplyAdd", ...factorsOfA, b);
    const value = this.writer.value("vector", name, { operands });
    const isSteady = operands.every(({ isVariable }) => !isVariable);
    if (name === "multiply" && isSteady && this.target.backend.fuses()) this.factors.set(value, operands);
    return value;
  }

  squaredLength(components: readonly Value[]): Value {
    return components.map((each) => this.op("multiply", each, each)).reduce((a, b) => this.op("add", a, b));
  }

  shift(name: "shiftLeft" | "shiftRight", vector: Value, bits: number): Value {
    return this.writer.value("vector", name, { operands: [vector], immediate: bits });
  }

  /** Asked for within a loop, it is zero before that loop and keeps its value after it. */
  sumOverLoop(): Value {
    return this.writer.variable(this.constant(0), 1);
  }

  accumulate(sum: Value, value: Value): void {
    const factors = this.factors.get(value);
    if (factors) this.writer.assign(sum, "multiplyAdd", ...factors, sum);
    else this.writer.assign(sum, "add", sum, value);
  }

  /** A copy in the heap, in this precision. */
  table(values: ArrayLike<number>): RealArray {
    const array = realArray(this.target.heap, this.precision, values.length);
    array.set(values);
    return array;
  }

  integers(values: ArrayLike<number>): Int32Array {
    return this.target.heap.copyI32(values);
  }

  constant(value: number): Value {
    const known = this.constants.get(value) ?? this.broadcast({ offset: this.table([value]).byteOffset });
    this.constants.set(value, known);
    return known;
  }

  /** `value` in one lane for each word that `bytes` holds, and 0 in the others. */
  firstLanes(bytes: Value, value: number): Value {
    const { writer, count } = this;
    const table = this.table(Array.from({ length: 2 * count }, (_, k) => (k < count ? value : 0)));
    const unused = writer.op("minus", 4 * count, writer.op("least", bytes, 4 * count));
    return this.load({ index: writer.op("times", unused, this.realBytes / 4), offset: table.byteOffset });
  }

  /** 0, 1, 2… as words. */
  laneNumbers(): Value {
    this.numbers ??= this.integers(Array.from({ length: this.vectorBytes / 4 }, (_, word) => word));
    return this.load({ offset: this.numbers.byteOffset });
  }

  /** From memory that the kernel does not change, as are `broadcast` and `gather`. */
  load(address: Address): Value {
    return this.writer.value("vector", "load", { addresses: [address] });
  }

  /** From memory that it may change. */
  reload(address: Address): Value {
    return this.writer.value("vector", "load", { addresses: [address], isOrdered: true });
  }

  store(address: Address, vector: Value): void {
    this.writer.store("store", [address], vector);
  }

  /** One real, in every lane. */
  broadcast(address: Address): Value {
    return this.writer.value("vector", "broadcast", { addresses: [address] });
  }

  spreadLane(vector: Value, lane: number): Value {
    return this.writer.value("vector", "spreadLane", { operands: [vector], immediate: lane });
  }

  spreadInteger(integer: Value): Value {
    return this.writer.value("vector", "spreadInteger", { operands: [integer] });
  }

  /** The low 32 bits of a lane, as an integer. */
  laneWord(vector: Value, lane: number): Value {
    return this.writer.value("integer", "laneWord", { operands: [vector], immediate: lane });
  }

  /** Stores word k of `words` for each lane k of `mask` that is set, packed, and then junk. Returns the bytes kept. */
  storeSelected(address: Address, words: Value, mask: Value): Value {
    const { writer } = this;
    this.selectors ??= this.selectorTable();
    const bits = writer.value("integer", "signs", { operands: [mask] });
    const selector = this.load({
      index: writer.op("times", bits, this.vectorBytes),
      offset: this.selectors.byteOffset,
    });
    this.store(address, this.op("permute", words, selector));
    return writer.op("times", writer.countBits(bits), 4);
  }

  private selectorTable(): Int32Array {
    const { heap, backend } = this.target;
    const width = this.vectorBytes / 4;
    const table = heap.i32(width * 2 ** this.count);
    for (let bits = 0; bits < 2 ** this.count; bits++) {
      let next = width * bits;
      for (let lane = 0; lane < this.count; lane++) {
        if ((bits & (1 << lane)) === 0) continue;
        table[next] = backend.selectorOf(lane);
        next++;
      }
    }
    return table;
  }

  /** In each block, two words of a and then two of b. */
  private shuffle(a: Value, b: Value, words: readonly number[]): Value {
    const immediate = words.reduce((bits, word, place) => bits | (word << (2 * place)), 0);
    return this.writer.value("vector", "shuffle", { operands: [a, b], immediate });
  }

  private halves(a: Value, b: Value): Value[] {
    return [this.shuffle(a, b, [0, 1, 0, 1]), this.shuffle(a, b, [2, 3, 2, 3])];
  }

  private interleaved(a: Value, b: Value): Value[] {
    return [this.op("interleaveLow", a, b), this.op("interleaveHigh", a, b)];
  }

  /** `bytes` into the record of the lane that has this `place` in each block. */
  private inBlocks(records: Records, place: number, bytes: number): Address[] {
    const length = this.target.backend.blocks;
    return Array.from({ length }, (_, block) => advanced(records(block * this.lanesPerBlock + place), bytes));
  }

  /** The four components of one record for each lane. Those that go unused cost nothing. */
  gather(records: Records): Value[] {
    const load = (place: number, bytes = 0): Value =>
      this.writer.value("vector", "loadBlocks", { addresses: this.inBlocks(records, place, bytes) });
    if (this.precision === "double")
      return [0, BLOCK_BYTES].flatMap((bytes) => this.halves(load(0, bytes), load(1, bytes)));
    return this.transposed([0, 1, 2, 3].map((place) => load(place)));
  }

  /** The reverse of `gather`. */
  scatter(records: Records, components: readonly Value[]): void {
    const store = (vector: Value, place: number, bytes = 0): void =>
      this.writer.store("storeBlocks", this.inBlocks(records, place, bytes), vector);
    if (this.precision === "mixed") {
      for (const [place, vector] of this.transposed(components).entries()) store(vector, place);
      return;
    }
    for (const k of [0, 2]) {
      for (const [place, vector] of this.halves(components[k], components[k + 1]).entries())
        store(vector, place, 8 * k);
    }
  }

  /** In double precision, stores the low word of each of four components as a record of four words. */
  scatterLowWords(records: Records, [a, b, c, d]: readonly Value[]): void {
    const first = this.shuffle(a, b, [0, 2, 0, 2]);
    const second = this.shuffle(c, d, [0, 2, 0, 2]);
    for (const place of [0, 1]) {
      const record = this.shuffle(first, second, [place, place + 2, place, place + 2]);
      this.writer.store("storeBlocks", this.inBlocks(records, place, 0), record);
    }
  }

  /** In each block, four vectors of four words. */
  private transposed([a, b, c, d]: readonly Value[]): Value[] {
    const first = this.interleaved(a, b);
    const second = this.interleaved(c, d);
    return [...this.halves(first[0], second[0]), ...this.halves(first[1], second[1])];
  }

  /** For the lane at `place` in each block, the blocks of a record (x, y, z, anything). One value stands for all three. */
  private toRecord([x, y, z]: readonly Value[], place: number): Value[] {
    if (this.precision === "double")
      return y ? [this.halves(x, y)[place], place ? this.halves(z, z)[1] : z] : [place ? this.halves(x, x)[1] : x];
    if (!y) return [place ? this.shuffle(x, x, [place, place, place, place]) : x];
    const at = 2 * (place % 2);
    return [this.shuffle(this.interleaved(x, y)[place >> 1], z, [at, at + 1, place, place])];
  }

  /** Adds each lane of (x, y, z), or of x alone, to that lane's record. Two lanes may name one record. */
  scatterAdd(records: Records, components: readonly Value[]): void {
    for (let place = 0; place < this.lanesPerBlock; place++) {
      for (const [k, vector] of this.toRecord(components, place).entries())
        this.writer.store("addBlocks", this.inBlocks(records, place, BLOCK_BYTES * k), vector);
    }
  }

  /** Adds all lanes of (x, y, z), or of x alone, to one record, or takes them from it. */
  reduceInto(record: Address, components: readonly Value[], op: "addBlocks" | "subtractBlocks"): void {
    const steady = components.map((value) => (value.isVariable ? this.writer.snapshot(value) : value));
    const records = Array.from({ length: this.lanesPerBlock }, (_, place) => this.toRecord(steady, place));
    const total = records.reduce((a, b) => a.map((vector, k) => this.op("add", vector, b[k])));
    for (const [k, vector] of total.entries()) this.writer.store(op, [advanced(record, BLOCK_BYTES * k)], vector);
  }

  /** Adds the lanes to four f64 values, whose sum is what counts. */
  addToDoubles(address: Address, vector: Value): void {
    this.writer.store("addToDoubles", [address], vector);
  }
}

// Generates the kernel that lists neighbours. A few rows that lie side by side form a block, and share their candidates:
// those are copied once from their many runs into one stretch, which each row then scans in a single long loop.
import { Lanes, type Program, type Target, type Value } from "../code/index.ts";
import { Field, LATTICE } from "./layout.ts";

/** What `planBlocks` writes for each block, in bytes. Its runs are pairs of integers, from one address to another. */
const Block = { firstRow: 0, endRow: 4, runs: 8, runsEnd: 12, bytes: 16 } as const;
/** What it writes for each part, and what the scan then adds. */
export const Part = { blocks: 0, blocksEnd: 1, mostCandidates: 2, rowsListed: 3, entriesUsed: 4, words: 16 } as const;
/** In bytes. */
const ROW_ALIGNMENT = 16;
const AXES = [Field.a, Field.b, Field.c];

class Scan {
  readonly lanes: Lanes;
  private readonly isSkewed: boolean;
  private readonly shape: Value;
  /** The candidates' three coordinates and their numbers, in this part's scratch. */
  private readonly candidates: Value[];

  constructor(target: Target, isSkewed: boolean) {
    this.lanes = new Lanes(target, "mixed", 13);
    const { writer } = this.lanes;
    const [part, , shape, rows, columns, plans, skips, scratch, room, spans, entries, capacity] = writer.parameters;
    this.isSkewed = isSkewed;
    this.shape = shape;
    const scratchArray = (k: number): Value =>
      writer.op("plus", scratch, writer.op("times", room, writer.op("plus", writer.op("times", part, 4), k)));
    this.candidates = [0, 1, 2, 3].map((k) => writer.pointer(scratchArray(k)));

    const own = writer.op("plus", plans, writer.op("times", part, 4 * Part.words));
    const [blocks, blocksEnd] = [Part.blocks, Part.blocksEnd].map((word) => this.word(own, word));
    const start = writer.op("times", part, capacity);
    // No row is longer than the candidates' room, so one that starts below this limit fits.
    const limit = writer.op("minus", writer.op("plus", start, capacity), room);
    const out = writer.variable(start);
    const rowsListed = writer.variable(0);
    writer.forEach(blocks, blocksEnd, Block.bytes, (block) =>
      writer.whenBelow(out, limit, () => {
        const end = this.copyCandidates(block, columns);
        const [firstRow, endRow] = [Block.firstRow, Block.endRow].map((offset) =>
          writer.op("times", writer.loadInteger({ index: block, offset }), 4),
        );
        writer.repeat(firstRow, endRow, 4, (row) =>
          writer.whenBelow(out, limit, () => {
            const span = writer.op("plus", spans, writer.op("times", row, 2));
            const first = writer.loadInteger({ index: writer.op("plus", skips, row), offset: 0 });
            writer.storeInteger({ index: span, offset: 0 }, writer.op("quotient", out, 4));
            this.scanRow(rows, row, [first, end], writer.pointer(entries), out);
            writer.storeInteger({ index: span, offset: 4 }, writer.op("quotient", out, 4));
            closeRow(this.lanes, this.word(columns, Field.count), writer.pointer(entries), out);
            writer.assign(rowsListed, "plus", rowsListed, 1);
          }),
        );
      }),
    );
    writer.storeInteger({ index: own, offset: 4 * Part.rowsListed }, rowsListed);
    writer.storeInteger(
      { index: own, offset: 4 * Part.entriesUsed },
      writer.op("quotient", writer.op("minus", out, start), 4),
    );
  }

  private word(descriptor: Value, index: number): Value {
    return this.lanes.writer.loadInteger({ index: descriptor, offset: 4 * index });
  }

  /** Returns their length in bytes. Negative numbers follow the last. */
  private copyCandidates(block: Value, columns: Value): Value {
    const { lanes, candidates } = this;
    const { writer } = lanes;
    const sources = AXES.map((field) => writer.pointer(this.word(columns, field)));
    const length = writer.variable(0);
    const [runs, runsEnd] = [Block.runs, Block.runsEnd].map((offset) => writer.loadInteger({ index: block, offset }));
    writer.forEach(runs, runsEnd, 8, (run) => {
      const [first, end] = [0, 1].map((k) => this.word(run, k));
      const [from, to] = [first, end].map((point) => writer.op("times", point, 4));
      const shift = writer.op("minus", length, from);
      const numbers = writer.variable(lanes.op("addWords", lanes.spreadInteger(first), lanes.laneNumbers()));
      writer.repeat(from, to, lanes.vectorBytes, (at) => {
        const index = writer.op("plus", at, shift);
        const vectors = [...sources.map((base) => lanes.load({ base, index: at, offset: 0 })), numbers];
        for (const [k, vector] of vectors.entries()) lanes.store({ base: candidates[k], index, offset: 0 }, vector);
        writer.assign(numbers, "addWords", numbers, lanes.spreadInteger(writer.integer(lanes.count)));
      });
      writer.assign(length, "plus", shift, to);
    });
    lanes.store({ base: candidates[3], index: length, offset: 0 }, lanes.spreadInteger(writer.integer(-1)));
    return length;
  }

  /** `row` and the range of candidates are in bytes. */
  private scanRow(rows: Value, row: Value, [first, end]: readonly Value[], entries: Value, out: Value): void {
    const { lanes } = this;
    const { writer } = lanes;
    const own = AXES.map((field) =>
      lanes.broadcast({ index: writer.op("plus", this.word(rows, field), row), offset: 0 }),
    );
    writer.repeat(first, end, lanes.vectorBytes, (index) => {
      const [a, b, c, numbers] = this.candidates.map((base) => lanes.reload({ base, index, offset: 0 }));
      const fractions = [a, b, c].map((each, k) => lanes.op("fromWords", lanes.op("subtractWords", each, own[k])));
      const reachSquared = lanes.broadcast({ index: writer.parameters[12], offset: 0 });
      const isNear = lanes.op("below", this.squaredLength(fractions), reachSquared);
      const kept = lanes.storeSelected(
        { base: entries, index: out, offset: 0 },
        numbers,
        lanes.op("without", isNear, numbers),
      );
      writer.assign(out, "plus", out, kept);
    });
  }

  private squaredLength(fractions: readonly Value[]): Value {
    const { lanes } = this;
    const total = (terms: readonly Value[]): Value => terms.reduce((a, b) => lanes.op("add", a, b));
    const along = (vector: number, k: number): Value =>
      lanes.op(
        "multiply",
        fractions[vector],
        lanes.broadcast({ index: this.shape, offset: LATTICE + 4 * (3 * vector + k) }),
      );
    const components = [0, 1, 2].map((k) =>
      this.isSkewed ? total([along(0, k), along(1, k), along(2, k)]) : along(k, k),
    );
    return lanes.squaredLength(components);
  }
}

/**
 * Follows the list that ends at `out` with the first few columns, and moves `out` to where the next list starts.
 * They differ where they can, since adding to one record in several lanes makes each wait for the last.
 */
export function closeRow(lanes: Lanes, columnCount: Value, entries: Value, out: Value): void {
  const { writer } = lanes;
  const last = lanes.spreadInteger(writer.op("minus", columnCount, 1));
  lanes.store({ base: entries, index: out, offset: 0 }, lanes.op("minWords", lanes.laneNumbers(), last));
  writer.assign(
    out,
    "times",
    writer.op("quotient", writer.op("plus", out, ROW_ALIGNMENT - 1), ROW_ALIGNMENT),
    ROW_ALIGNMENT,
  );
}

/** A kernel of `(part, parts, shape, rows, columns, plans, skips, scratch, room, spans, entries, capacity, limit)`.
 * Sizes are in bytes, and `limit` is the address of the reach squared. */
export function generateScan(target: Target, isSkewed: boolean): Program {
  return new Scan(target, isSkewed).lanes.program();
}

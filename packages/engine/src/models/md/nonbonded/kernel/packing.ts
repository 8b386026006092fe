// Generates the pass that fills a slot's records from the atoms' positions, and in the same sweep watches how far they move.
// A record has fractional coordinates: in [−½, ½] in double precision, and otherwise in 32-bit fixed point (see compute's
// grid.as.ts). Its fourth word is the offset of its kind. The arithmetic is in double precision, a particle in each lane.
import { type Address, Lanes, type Precision, type Program, type Target, type Value } from "@simpipe/compute";

/** What the pass does about moves: nothing, take the present places as their origins, or measure them. */
export type Watching = "none" | "note" | "measure" | "measure strained";

export interface Packing {
  /** Of the records. */
  readonly precision: Precision;
  readonly watching: Watching;
  /** The mean of so many atoms is watched. */
  readonly sites: number;
}

/** The arrays are padded to whole groups of this many particles, by repeating the last. */
export const GROUP = 4;
/** A part's moves are four f64 lanes each of the largest d², Σ d² and Σ d⁴. */
export const MOVES_PER_PART = 16;
/** Added to a fraction, it leaves that in fixed point in the low word. */
const TO_LOW_WORD = 1.5 * 2 ** 20;
const ATOM_BYTES = 24;

/**
 * A kernel of `(part, parts, count, atoms, kinds, positions, reciprocal, records, origins, strain, moves)`. `atoms` and
 * `kinds` are in the records' order, the kinds as 64-bit offsets. A move is from strain · origin, by rows of 3 × 3.
 */
export function generatePacking(target: Target, { precision, watching, sites }: Packing): Program {
  const lanes = new Lanes(target, "double", 11);
  const { writer, count, vectorBytes } = lanes;
  const [part, , particles, atoms, kinds, positions, reciprocal, records, origins, strain, moves] = writer.parameters;
  const inArray = (array: Value, i: Value, bytes: number, offset = 0): Address => ({
    base: writer.pointer(array),
    index: writer.op("times", i, bytes),
    offset,
  });
  const added = (vectors: readonly Value[]): Value => vectors.reduce((a, b) => lanes.op("add", a, b));
  const applied = (matrix: Value, vector: readonly Value[]): Value[] =>
    [0, 1, 2].map((row) =>
      added(
        vector.map((each, k) =>
          lanes.op("multiply", each, lanes.broadcast({ index: matrix, offset: 8 * (3 * row + k) })),
        ),
      ),
    );
  const [furthest, squares, fourthPowers] = [0, 1, 2].map(() => writer.variable(lanes.constant(0)));

  const groups = writer.share(writer.op("quotient", writer.op("plus", particles, GROUP - 1), GROUP));
  const [first, end] = groups.map((group) => writer.op("times", group, GROUP));
  writer.forEach(first, end, count, (i) => {
    const siteAt = (site: number): Value[] =>
      lanes
        .gather((lane) =>
          inArray(positions, writer.loadInteger(inArray(atoms, i, 4, 4 * lane)), ATOM_BYTES, site * ATOM_BYTES),
        )
        .slice(0, 3);
    const fractions = applied(reciprocal, siteAt(0)).map((each) =>
      lanes.op("subtract", each, lanes.op("nearest", each)),
    );
    const kind = lanes.load(inArray(kinds, i, 8));
    if (precision === "double") {
      lanes.scatter((lane) => inArray(records, i, 32, 32 * lane), [...fractions, kind]);
    } else {
      const fixed = fractions.map((each) => lanes.op("add", each, lanes.constant(TO_LOW_WORD)));
      lanes.scatterLowWords((lane) => inArray(records, i, 16, 16 * lane), [...fixed, kind]);
    }
    if (watching === "none") return;

    const all = Array.from({ length: sites }, (_, site) => siteAt(site));
    const totals = [0, 1, 2].map((k) => added(all.map((site) => site[k])));
    const mean = sites === 1 ? totals : totals.map((total) => lanes.op("multiply", total, lanes.constant(1 / sites)));
    const originAt = (k: number): Address => inArray(origins, i, ATOM_BYTES, k * vectorBytes);
    if (watching === "note") {
      for (const [k, component] of mean.entries()) lanes.store(originAt(k), component);
      return;
    }
    const origin = [0, 1, 2].map((k) => lanes.load(originAt(k)));
    const from = watching === "measure" ? origin : applied(strain, origin);
    const squared = lanes.squaredLength(mean.map((component, k) => lanes.op("subtract", component, from[k])));
    writer.assign(furthest, "max", furthest, squared);
    lanes.accumulate(squares, squared);
    lanes.accumulate(fourthPowers, lanes.op("multiply", squared, squared));
  });
  if (watching.startsWith("measure")) {
    for (const [k, each] of [furthest, squares, fourthPowers].entries())
      lanes.store(inArray(moves, part, 8 * MOVES_PER_PART, 32 * k), each);
  }
  return lanes.program();
}

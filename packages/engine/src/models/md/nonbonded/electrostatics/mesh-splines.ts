// Generates the kernels that carry charges to the mesh and its potential back, by B-splines. A charge reaches ORDER points
// along each axis. Those along z lie side by side, so their weights fill the lanes of a vector or a few.
import { type Address, Lanes, type Precision, type Program, type Target, type Value } from "@simpipe/compute";

export const ORDER = 6;
/** A row of the mesh goes on for this many points, which stand for its first ones. */
export const PADDING = 8;

/** Coefficient `power` of the polynomial M(t + ORDER − 1 − j), where M(u) = Σₖ (−1)ᵏ C(n, k) (u − k)₊ⁿ⁻¹/(n − 1)!. */
function splineCoefficient(j: number, power: number): number {
  const factorial = (n: number): number => (n > 1 ? n * factorial(n - 1) : 1);
  const choose = (n: number, k: number): number => factorial(n) / factorial(k) / factorial(n - k);
  const degree = ORDER - 1;
  let total = 0;
  for (let k = 0; k <= degree - j; k++) total += (-1) ** k * choose(ORDER, k) * (degree - j - k) ** (degree - power);
  return (choose(degree, power) * total) / factorial(degree);
}

/** The weights of a charge's points along one axis, and their slopes by t. */
interface Weights {
  readonly values: readonly Value[];
  readonly slopes: readonly Value[];
}

/**
 * A kernel of `(part, parts, count, firsts, records, planes, rows, …)`. For each charge `firsts` has four integers, the
 * bytes of its first point in `planes`, in `rows` and in a row, and `records` has t along each axis and the charge.
 * `planes` gives the address of each plane, and `rows` the offset of each row within one. Both go on around the box.
 */
class Splines {
  readonly lanes: Lanes;
  /** The parameters that follow those. */
  readonly more: readonly Value[];
  /** The coefficients of each vector of weights, lowest power first. */
  private readonly polynomials: Value[][];

  constructor(target: Target, precision: Precision, moreParameters: number) {
    const lanes = new Lanes(target, precision, 7 + moreParameters);
    this.lanes = lanes;
    this.more = lanes.writer.parameters.slice(7);
    const coefficients = (vector: number, power: number): Value => {
      const values = Array.from({ length: lanes.count }, (_, lane) =>
        splineCoefficient(vector * lanes.count + lane, power),
      );
      return lanes.load({ offset: lanes.table(values).byteOffset });
    };
    this.polynomials = Array.from({ length: Math.ceil(ORDER / lanes.count) }, (_, vector) =>
      Array.from({ length: ORDER }, (_, power) => coefficients(vector, power)),
    );
  }

  first(charge: Value, axis: number): Value {
    const { writer } = this.lanes;
    return writer.loadInteger({
      index: writer.op("plus", writer.parameters[3], writer.op("times", charge, 16)),
      offset: 4 * axis,
    });
  }

  component(charge: Value, k: number): Value {
    const { writer, recordBytes, realBytes } = this.lanes;
    const index = writer.op("plus", writer.parameters[4], writer.op("times", charge, recordBytes));
    return this.lanes.broadcast({ index, offset: k * realBytes });
  }

  /** By Horner's rule, which gives the slope on the way. */
  weights(charge: Value, axis: number): Weights {
    const { lanes } = this;
    const t = this.component(charge, axis);
    const step = (higher: Value, term: Value): Value => lanes.op("add", term, lanes.op("multiply", higher, t));
    const pairs = this.polynomials.map((coefficients) => {
      let slope = coefficients[ORDER - 1];
      let value = step(slope, coefficients[ORDER - 2]);
      for (let power = ORDER - 3; power >= 0; power--) {
        slope = step(slope, value);
        value = step(value, coefficients[power]);
      }
      return { value, slope };
    });
    return { values: pairs.map(({ value }) => value), slopes: pairs.map(({ slope }) => slope) };
  }

  /** That of point j, in every lane. */
  weight(vectors: readonly Value[], j: number): Value {
    const { count } = this.lanes;
    return this.lanes.spreadLane(vectors[Math.floor(j / count)], j % count);
  }

  /** A vector of the charge's points in its plane a and its row b. `planes` replaces the parameter. */
  points(charge: Value, a: number, b: number, vector: number, planes = this.lanes.writer.parameters[5]): Address {
    const { writer, vectorBytes } = this.lanes;
    const plane = writer.loadInteger({ index: writer.op("plus", planes, this.first(charge, 0)), offset: 4 * a });
    const row = writer.loadInteger({
      index: writer.op("plus", writer.parameters[6], this.first(charge, 1)),
      offset: 4 * b,
    });
    return {
      base: writer.pointer(writer.op("plus", plane, this.first(charge, 2))),
      index: row,
      offset: vector * vectorBytes,
    };
  }
}

/**
 * Each part fills planes of its own, charge after charge, so that no sum depends on the number of parts. It has a table
 * of planes to itself, in which the others' lead to a spare one. That is followed by a table of 1 for each first plane from
 * which a charge reaches its own. The one more parameter is the bytes of each table.
 */
export function generateSpreading(target: Target, precision: Precision): Program {
  const splines = new Splines(target, precision, 1);
  const { lanes } = splines;
  const { writer } = lanes;
  const [part, , count, , , tables] = writer.parameters;
  const [tableBytes] = splines.more;
  const planes = writer.op("plus", tables, writer.op("times", part, writer.op("times", tableBytes, 2)));
  const reaches = writer.op("plus", planes, tableBytes);
  writer.forEach(0, count, 1, (charge) =>
    writer.whenBelow(
      0,
      writer.loadInteger({ index: writer.op("plus", reaches, splines.first(charge, 0)), offset: 0 }),
      () => {
        const [x, y, z] = [0, 1, 2].map((axis) => splines.weights(charge, axis).values);
        const charged = z.map((weights) => lanes.op("multiply", weights, splines.component(charge, 3)));
        for (let a = 0; a < ORDER; a++) {
          const inPlane = charged.map((weights) => lanes.op("multiply", weights, splines.weight(x, a)));
          for (let b = 0; b < ORDER; b++) {
            for (const [vector, weights] of inPlane.entries()) {
              const points = splines.points(charge, a, b, vector, planes);
              lanes.store(
                points,
                lanes.op("add", lanes.reload(points), lanes.op("multiply", weights, splines.weight(y, b))),
              );
            }
          }
        }
      },
    ),
  );
  return lanes.program();
}

/** Adds to a record for each charge: the potential there, or its slopes by the three t. The one more parameter is those. */
export function generateInterpolation(target: Target, precision: Precision, what: "potential" | "slopes"): Program {
  const splines = new Splines(target, precision, 1);
  const { lanes } = splines;
  const { writer } = lanes;
  const [results] = splines.more;
  const added = (sum: Value | undefined, a: Value, b: Value): Value =>
    sum ? lanes.op("add", sum, lanes.op("multiply", a, b)) : lanes.op("multiply", a, b);
  writer.forEach(...writer.share(writer.parameters[2]), 1, (charge) => {
    const [x, y, z] = [0, 1, 2].map((axis) => splines.weights(charge, axis));
    const totals: Partial<Record<"potential" | "byX" | "byY" | "byZ", Value>> = {};
    for (const vector of z.values.keys()) {
      // Each lane sums over x and y: the potential, and its slopes along those two.
      const line: Partial<Record<"value" | "byX" | "byY", Value>> = {};
      for (let a = 0; a < ORDER; a++) {
        const plane: Partial<Record<"value" | "byY", Value>> = {};
        for (let b = 0; b < ORDER; b++) {
          const points = lanes.load(splines.points(charge, a, b, vector));
          plane.value = added(plane.value, points, splines.weight(y.values, b));
          plane.byY = added(plane.byY, points, splines.weight(y.slopes, b));
        }
        line.value = added(line.value, plane.value as Value, splines.weight(x.values, a));
        line.byX = added(line.byX, plane.value as Value, splines.weight(x.slopes, a));
        line.byY = added(line.byY, plane.byY as Value, splines.weight(x.values, a));
      }
      totals.potential = added(totals.potential, line.value as Value, z.values[vector]);
      totals.byX = added(totals.byX, line.byX as Value, z.values[vector]);
      totals.byY = added(totals.byY, line.byY as Value, z.values[vector]);
      totals.byZ = added(totals.byZ, line.value as Value, z.slopes[vector]);
    }
    const wanted = what === "potential" ? [totals.potential] : [totals.byX, totals.byY, totals.byZ];
    const index = writer.op("plus", results, writer.op("times", charge, lanes.recordBytes));
    lanes.reduceInto({ index, offset: 0 }, wanted as Value[], "addBlocks");
  });
  return lanes.program();
}

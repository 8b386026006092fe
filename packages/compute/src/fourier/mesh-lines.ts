// Generates the transforms of a mesh along each axis. A line is copied into a series of the thread's own, transformed
// there, and copied back in natural order. mesh.ts describes the layouts.
import { type Address, Lanes, type Precision, type Program, type Target, type Value } from "../code/index.ts";
import { type Complex, placesOf, Series } from "./transform.ts";

export interface MeshLayout {
  readonly target: Target;
  readonly precision: Precision;
  readonly sides: readonly number[];
  /** The reals in a row along z, of the values and of the spectrum. */
  readonly valueRow: number;
  readonly spectrumRow: number;
}

/** A kernel of `(part, parts, scratch, scratch's bytes for each part, re, im, values)`. */
class Lines {
  readonly lanes: Lanes;
  readonly series: Series;
  /** The real parts of the spectrum, its imaginary parts, and the values. */
  readonly re: Value;
  readonly im: Value;
  readonly values: Value;
  readonly size: number;
  private readonly places: Int32Array;

  constructor({ target, precision, sides }: MeshLayout, axis: number) {
    this.lanes = new Lanes(target, precision, 7);
    const { writer } = this.lanes;
    const [part, , scratch, bytes, ...arrays] = writer.parameters;
    [this.re, this.im, this.values] = arrays.map((array) => writer.pointer(array));
    this.series = new Series(this.lanes, writer.op("plus", scratch, writer.op("times", part, bytes)));
    this.size = sides[axis];
    // Frequency `size` is frequency 0 again.
    this.places = this.lanes.integers([...placesOf(this.size), 0].map((place) => place * this.series.pointBytes));
  }

  /** Visits this part's share of `outer` × `inner` lines. */
  forEach(outer: number, inner: number, visit: (outer: Value, inner: Value) => void): Program {
    const { writer } = this.lanes;
    writer.forEach(...writer.share(outer * inner), 1, (line) => {
      const whole = writer.op("quotient", line, inner);
      visit(whole, writer.op("minus", line, writer.op("times", whole, inner)));
    });
    return this.lanes.program();
  }

  /** Σ factor × bytes. */
  offset(...terms: readonly (readonly [factor: Value, bytes: number])[]): Value {
    const { writer } = this.lanes;
    return terms.map(([factor, bytes]) => writer.op("times", factor, bytes)).reduce((a, b) => writer.op("plus", a, b));
  }

  /** Visits the first `count` points of a line that starts at the byte `start`. */
  along(count: number, start: Value, stride: number, visit: (n: Value, index: Value) => void): void {
    const { writer } = this.lanes;
    writer.repeat(0, count, 1, (n) => visit(n, writer.op("plus", start, writer.op("times", n, stride))));
  }

  put(n: Value, point: Complex, ahead = 0): void {
    this.series.write(this.offset([n, this.series.pointBytes]), point, ahead);
  }

  /** Frequency k + `ahead`, after the transform. */
  take(k: Value, ahead = 0): Complex {
    const offset = this.places.byteOffset + 4 * ahead;
    return this.series.read(this.lanes.writer.loadInteger({ index: this.offset([k, 4]), offset }));
  }

  readSpectrum(index: Value, offset = 0): Complex {
    const [re, im] = [this.re, this.im].map((base) => this.lanes.reload({ base, index, offset }));
    return { re, im };
  }

  writeSpectrum(index: Value, { re, im }: Complex, offset = 0): void {
    this.lanes.store({ base: this.re, index, offset }, re);
    this.lanes.store({ base: this.im, index, offset }, im);
  }
}

/** Two rows of real values at a time, A and B: Z = A + iB gives A = (Z(k) + Z*(−k))/2 and B = (Z(k) − Z*(−k))/2i. */
export function alongX(layout: MeshLayout, direction: "forward" | "back"): Program {
  const lines = new Lines(layout, 0);
  const { lanes, size, series, values } = lines;
  const { writer, realBytes, vectorBytes } = lanes;
  const [, ny] = layout.sides;
  const [valueRow, spectrumRow] = [layout.valueRow * realBytes, layout.spectrumRow * realBytes];
  const halved = (op: "add" | "subtract", a: Value, b: Value): Value =>
    lanes.op("multiply", lanes.op(op, a, b), lanes.constant(0.5));
  return lines.forEach(ny / 2, spectrumRow / vectorBytes, (rows, column) => {
    const alongValues = (visit: (x: Value, inA: Address, inB: Address) => void): void =>
      lines.along(size, lines.offset([rows, 2 * valueRow], [column, vectorBytes]), ny * valueRow, (x, index) =>
        visit(x, { base: values, index, offset: 0 }, { base: values, index, offset: valueRow }),
      );
    const alongSpectrum = (visit: (k: Value, index: Value) => void): void =>
      lines.along(size / 2 + 1, lines.offset([rows, 2 * spectrumRow], [column, vectorBytes]), ny * spectrumRow, visit);
    if (direction === "forward") {
      alongValues((x, inA, inB) => lines.put(x, { re: lanes.load(inA), im: lanes.load(inB) }));
      series.transform(size);
      alongSpectrum((k, index) => {
        const z = lines.take(k);
        const mirror = lines.take(writer.op("minus", size, k));
        lines.writeSpectrum(index, { re: halved("add", z.re, mirror.re), im: halved("subtract", z.im, mirror.im) });
        const b = { re: halved("add", z.im, mirror.im), im: halved("subtract", mirror.re, z.re) };
        lines.writeSpectrum(index, b, spectrumRow);
      });
      return;
    }
    // Z(k) = A + iB and Z(−k) = A* + iB*, with their parts exchanged. The series has room for a point too many.
    alongSpectrum((k, index) => {
      const [a, b] = [0, spectrumRow].map((offset) => lines.readSpectrum(index, offset));
      lines.put(k, { re: lanes.op("add", a.im, b.re), im: lanes.op("subtract", a.re, b.im) });
      lines.put(writer.op("minus", size, k), { re: lanes.op("subtract", b.re, a.im), im: lanes.op("add", a.re, b.im) });
    });
    series.transform(size);
    alongValues((x, inA, inB) => {
      const { re, im } = lines.take(x);
      lanes.store(inA, im);
      lanes.store(inB, re);
    });
  });
}

export function alongY(layout: MeshLayout): Program {
  const lines = new Lines(layout, 1);
  const { lanes, size } = lines;
  const row = layout.spectrumRow * lanes.realBytes;
  return lines.forEach(layout.sides[0] / 2 + 1, row / lanes.vectorBytes, (plane, column) => {
    const start = lines.offset([plane, size * row], [column, lanes.vectorBytes]);
    lines.along(size, start, row, (y, index) => lines.put(y, lines.readSpectrum(index)));
    lines.series.transform(size);
    lines.along(size, start, row, (k, index) => lines.writeSpectrum(index, lines.take(k)));
  });
}

/** A row in each lane, four points at a time. */
export function alongZ(layout: MeshLayout): Program {
  const lines = new Lines(layout, 2);
  const { lanes, size } = lines;
  const { writer } = lanes;
  const [nx, ny] = layout.sides;
  const row = layout.spectrumRow * lanes.realBytes;
  return lines.forEach(Math.ceil(((nx / 2 + 1) * ny) / lanes.count), 1, (rows) => {
    const byFours = (visit: (z: Value, records: (base: Value) => (lane: number) => Address) => void): void =>
      lines.along(size / 4, lines.offset([rows, lanes.count * row]), lanes.recordBytes, (n, index) =>
        visit(writer.op("times", n, 4), (base) => (lane) => ({ base, index, offset: lane * row })),
      );
    // These reads depend on the loop's counter, so they stay ahead of the writes below.
    byFours((z, records) => {
      const [re, im] = [lines.re, lines.im].map((base) => lanes.gather(records(base)));
      for (let k = 0; k < 4; k++) lines.put(z, { re: re[k], im: im[k] }, k);
    });
    lines.series.transform(size);
    byFours((z, records) => {
      const points = [0, 1, 2, 3].map((k) => lines.take(z, k));
      for (const part of ["re", "im"] as const)
        lanes.scatter(
          records(lines[part]),
          points.map((point) => point[part]),
        );
    });
  });
}

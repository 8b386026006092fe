// Generates the one fast Fourier transform: of a complex series in each lane, whose length has no prime factor above 5.
// A point of a series is a vector of real parts and then one of imaginary parts. Exchanging the two before and after a
// transform turns it into its inverse.
import type { Address, Lanes, Value } from "../code/index.ts";

export interface Complex {
  readonly re: Value;
  readonly im: Value;
}

/** The factors that the passes split off, in their order, and what they leave. */
export function radicesOf(size: number): { radices: number[]; rest: number } {
  const radices: number[] = [];
  let rest = size;
  for (const radix of [5, 3, 4, 2]) {
    for (; rest % radix === 0; rest /= radix) radices.push(radix);
  }
  return { radices, rest };
}

/** Where a transform leaves each frequency: a pass sends k to the stretch k mod radix, where it goes on as k / radix. */
export function placesOf(size: number): Int32Array {
  const { radices } = radicesOf(size);
  return Int32Array.from({ length: size }, (_, frequency) => {
    let place = 0;
    let span = size;
    let rest = frequency;
    for (const radix of radices) {
      span /= radix;
      place += (rest % radix) * span;
      rest = Math.floor(rest / radix);
    }
    return place;
  });
}

/** Series in memory, from `start` on. */
export class Series {
  readonly pointBytes: number;
  private readonly lanes: Lanes;
  private readonly start: Value;

  constructor(lanes: Lanes, start: Value) {
    this.lanes = lanes;
    this.start = lanes.writer.pointer(start);
    this.pointBytes = 2 * lanes.vectorBytes;
  }

  /** The point that lies `ahead` points beyond the byte `index`. */
  read(index: Value, ahead = 0): Complex {
    const [re, im] = this.addresses(index, ahead).map((address) => this.lanes.reload(address));
    return { re, im };
  }

  write(index: Value, { re, im }: Complex, ahead = 0): void {
    const [first, second] = this.addresses(index, ahead);
    this.lanes.store(first, re);
    this.lanes.store(second, im);
  }

  /** In place, by decimation in frequency, and so left in the order of `placesOf`. */
  transform(size: number): void {
    let span = size;
    for (const radix of radicesOf(size).radices) {
      this.pass(size, span, radix);
      span /= radix;
    }
  }

  private addresses(index: Value, ahead: number): Address[] {
    return [0, this.lanes.vectorBytes].map((part) => ({
      base: this.start,
      index,
      offset: ahead * this.pointBytes + part,
    }));
  }

  /** Splits each stretch of `span` points into `radix` shorter series. */
  private pass(size: number, span: number, radix: number): void {
    const { lanes, pointBytes } = this;
    const { writer, realBytes } = lanes;
    const step = span / radix;
    // For each j below `step`, exp(−2πi jk/span) for each k from 1 on.
    const roots = lanes.table(new Float64Array(2 * (radix - 1) * step));
    for (let n = 0; 2 * n < roots.length; n++) {
      const angle = (-2 * Math.PI * Math.floor(n / (radix - 1)) * (1 + (n % (radix - 1)))) / span;
      roots[2 * n] = Math.cos(angle);
      roots[2 * n + 1] = Math.sin(angle);
    }
    writer.repeat(0, size * pointBytes, span * pointBytes, (stretch) =>
      writer.repeat(0, step, 1, (j) => {
        const index = writer.op("plus", stretch, writer.op("times", j, pointBytes));
        const row = writer.op("times", j, 2 * (radix - 1) * realBytes);
        const root = (word: number): Value =>
          lanes.broadcast({ index: row, offset: roots.byteOffset + word * realBytes });
        const points = Array.from({ length: radix }, (_, k) => this.read(index, k * step));
        for (const [k, point] of this.butterfly(points).entries()) {
          const isTurned = k > 0 && step > 1;
          this.write(
            index,
            isTurned ? this.product(point, { re: root(2 * k - 2), im: root(2 * k - 1) }) : point,
            k * step,
          );
        }
      }),
    );
  }

  /** The transform of 2, 3, 4 or 5 points. */
  private butterfly(points: readonly Complex[]): Complex[] {
    const [a, b, c, d] = points;
    if (points.length === 2) return [this.each("add", a, b), this.each("subtract", a, b)];
    if (points.length === 4) {
      const [even, evenLess] = this.butterfly([a, c]);
      const [odd, oddLess] = this.butterfly([b, d]);
      const [first, last] = this.mirrored(evenLess, oddLess);
      return [this.each("add", even, odd), first, this.each("subtract", even, odd), last];
    }
    // Points j and −j enter frequency k as their sum times a cosine, and −i times their difference times a sine.
    const radix = points.length;
    const pairs = points.slice(1, (radix + 1) / 2).map((point, n) => this.butterfly([point, points[radix - 1 - n]]));
    const total = (terms: readonly Complex[]): Complex => terms.reduce((x, y) => this.each("add", x, y));
    const result = [total([a, ...pairs.map(([sum]) => sum)])];
    for (let k = 1; 2 * k < radix; k++) {
      const angle = (n: number): number => (2 * Math.PI * (((n + 1) * k) % radix)) / radix;
      const even = total([a, ...pairs.map(([sum], n) => this.scaled(sum, Math.cos(angle(n))))]);
      const odd = total(pairs.map(([, difference], n) => this.scaled(difference, Math.sin(angle(n)))));
      [result[k], result[radix - k]] = this.mirrored(even, odd);
    }
    return result;
  }

  /** a − i b, and a + i b. */
  private mirrored(a: Complex, b: Complex): Complex[] {
    const { lanes } = this;
    return [
      { re: lanes.op("add", a.re, b.im), im: lanes.op("subtract", a.im, b.re) },
      { re: lanes.op("subtract", a.re, b.im), im: lanes.op("add", a.im, b.re) },
    ];
  }

  private each(op: "add" | "subtract" | "multiply", a: Complex, b: Complex): Complex {
    return { re: this.lanes.op(op, a.re, b.re), im: this.lanes.op(op, a.im, b.im) };
  }

  private scaled(a: Complex, factor: number): Complex {
    const constant = this.lanes.constant(factor);
    return this.each("multiply", a, { re: constant, im: constant });
  }

  private product(a: Complex, b: Complex): Complex {
    const { lanes } = this;
    return {
      re: lanes.op("subtract", lanes.op("multiply", a.re, b.re), lanes.op("multiply", a.im, b.im)),
      im: lanes.op("add", lanes.op("multiply", a.re, b.im), lanes.op("multiply", a.im, b.re)),
    };
  }
}

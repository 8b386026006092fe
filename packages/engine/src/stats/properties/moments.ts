import { Blocks } from "./blocks.ts";

/** Of named variables, over some rows. */
export interface Averages {
  readonly rows: number;
  mean(name: string): number;
  covariance(a: string, b: string): number;
}

/** Each block holds its number of rows, the sum of each variable, and the sum of each product of two. */
export class Moments {
  readonly blocks = new Blocks();
  private readonly names: readonly string[];
  /** The first row. It is taken off every row, so that a small variance is not lost beside a large mean. */
  private origin?: readonly number[];

  constructor(names: readonly string[]) {
    this.names = names;
  }

  add(row: number, values: readonly number[]): void {
    this.origin ??= values;
    const { origin } = this;
    const count = values.length;
    this.blocks.reach(row);
    const sums = this.blocks.at(row, 1 + count + count * count);
    sums[0] += 1;
    for (let i = 0; i < count; i++) {
      const shifted = values[i] - origin[i];
      sums[1 + i] += shifted;
      for (let j = 0; j < count; j++) sums[1 + count * (i + 1) + j] += shifted * (values[j] - origin[j]);
    }
  }

  averages(sums: Float64Array): Averages {
    const { names, origin = [] } = this;
    const [rows] = sums;
    const shiftedMean = (name: string): number => sums[1 + names.indexOf(name)] / rows;
    const product = (a: string, b: string): number =>
      sums[1 + names.length * (names.indexOf(a) + 1) + names.indexOf(b)] / rows;
    return {
      rows,
      mean: (name) => origin[names.indexOf(name)] + shiftedMean(name),
      covariance: (a, b) => product(a, b) - shiftedMean(a) * shiftedMean(b),
    };
  }
}

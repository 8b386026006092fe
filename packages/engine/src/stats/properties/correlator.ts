// The autocorrelation of a flux and its running integral at lags of any length, in bounded memory.
// Level ℓ correlates means of 2^ℓ rows. Such averaging keeps the area under the correlation, also where that oscillates,
// so each level's own lags give the integral, and no error builds up from level to level.
import { Blocks } from "./blocks.ts";

/** The longest lag of a level, in its own samples. */
const LAGS = 32;
/** A level's place in a block: for each lag from 0, the sum of the products and their number. */
const LEVEL_SIZE = 2 * (LAGS + 1);

interface Level {
  /** The latest samples, oldest first. */
  readonly samples: (readonly number[])[];
  /** How many older ones there were. */
  done: number;
  /** Waits for its neighbour, with which it makes a sample of the next level. */
  unpaired?: readonly number[];
}

export interface LagCurves {
  /** In rows. */
  readonly lags: number[];
  /** ⟨J(0) J(t)⟩, as a mean over the components. */
  readonly correlation: number[];
  /** By the trapezoid rule, with a row as the unit of time. */
  readonly integral: number[];
}

export class Correlator {
  /** A product belongs to the block of its earlier row, so that dropping the first blocks drops all that they touch. */
  readonly blocks = new Blocks();
  private readonly levels: Level[] = [];

  add(row: number, flux: readonly number[]): void {
    this.blocks.reach(row);
    let sample = flux;
    for (let depth = 0; ; depth++) {
      this.levels[depth] ??= { samples: [], done: 0 };
      const level = this.levels[depth];
      if (level.samples.push(sample) > LAGS) this.retireOldest(depth);
      const { unpaired } = level;
      level.unpaired = unpaired ? undefined : sample;
      if (!unpaired) return;
      sample = sample.map((value, k) => (value + unpaired[k]) / 2);
    }
  }

  /** After the last row. */
  finish(): void {
    this.levels.forEach(({ samples }, depth) => {
      while (samples.length > 0) this.retireOldest(depth);
    });
  }

  private retireOldest(depth: number): void {
    const level = this.levels[depth];
    const { samples } = level;
    const [origin] = samples;
    const sums = this.blocks.at(level.done * 2 ** depth, (depth + 1) * LEVEL_SIZE);
    for (let lag = 0, at = depth * LEVEL_SIZE; lag < samples.length; lag++, at += 2) {
      const later = samples[lag];
      for (let k = 0; k < origin.length; k++) sums[at] += origin[k] * later[k];
      sums[at + 1] += origin.length;
    }
    samples.shift();
    level.done += 1;
  }
}

/** From the sums of some blocks, up to the lag `longest`. */
export function lagCurves(sums: Float64Array, longest: number): LagCurves {
  const curves: LagCurves = { lags: [], correlation: [], integral: [] };
  for (let depth = 0; ; depth++) {
    const width = 2 ** depth;
    const at = (lag: number): number => sums[depth * LEVEL_SIZE + 2 * lag] / sums[depth * LEVEL_SIZE + 2 * lag + 1];
    let integral = 0;
    for (let lag = 0; lag <= LAGS; lag++) {
      if (lag * width > longest) return curves;
      if (lag > 0) integral += (width * (at(lag - 1) + at(lag))) / 2;
      // The level below has the shorter half.
      if (depth > 0 && lag <= LAGS / 2) continue;
      curves.lags.push(lag * width);
      curves.correlation.push(at(lag));
      curves.integral.push(integral);
    }
  }
}

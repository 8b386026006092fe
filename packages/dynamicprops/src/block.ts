import { type Fourier, SeriesSet, transformSize } from "@simpipe/compute";
import type { Expansion } from "./correlation.ts";
import type { Track } from "./store/track.ts";

/** What is multiplied with what. */
export interface Recipe extends Omit<Expansion, "expand"> {
  readonly expand?: Expansion["expand"];
  readonly width: number;
  readonly displacement: boolean;
}

/** Some tracks of one cohort, in one channel, cut into blocks of `frames` frames. */
export interface Bundle {
  readonly tracks: readonly Track[];
  readonly channel: number;
  readonly frames: number;
}

/** The first of a track's runs that ends after `frame`. */
function firstRunAfter({ runs }: Track, frame: number): number {
  let low = 0;
  let high = runs.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (runs[middle].firstFrame + runs[middle].length > frame) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The transforms of one block of frames. Where an object is absent, all its series are 0. */
export class TransformedBlock {
  readonly values: SeriesSet;
  /** One series: 1 where the objects are present. */
  readonly presence: SeriesSet;
  /** One series: the sum of the squares of the values. */
  readonly squares: SeriesSet;
  private readonly fourier: Fourier;
  private readonly recipe: Recipe;
  /** Subtracted from an object's values. */
  private readonly reference: Float64Array;

  constructor(fourier: Fourier, recipe: Recipe) {
    this.fourier = fourier;
    this.recipe = recipe;
    this.reference = new Float64Array(recipe.features);
    this.values = new SeriesSet(fourier.heap);
    this.presence = new SeriesSet(fourier.heap);
    this.squares = new SeriesSet(fourier.heap);
  }

  /** `from` counts from each track's first frame. */
  load(bundle: Bundle, from: number): void {
    const { fourier, recipe } = this;
    const size = transformSize(bundle.frames);
    this.values.clear(recipe.features * bundle.tracks.length, size);
    this.presence.clear(1, size);
    this.squares.clear(1, size);
    for (let n = 0; n < bundle.tracks.length; n++) this.loadTrack(bundle, n, from);
    fourier.transform(this.values);
    fourier.transform(this.presence);
    if (recipe.displacement) fourier.transform(this.squares);
  }

  private loadTrack({ tracks, channel, frames }: Bundle, n: number, from: number): void {
    const { width, features, expand, displacement } = this.recipe;
    const { runs } = tracks[n];
    // A displacement is a small difference of large products; measuring from the start keeps them small.
    if (displacement) {
      const { segment, at } = runs[0];
      const index = segment.locate(at, width);
      const initial = segment.values.subarray(index, index + width);
      this.reference.set(expand?.(initial, channel) ?? initial);
    }
    const start = runs[0].firstFrame + from;
    for (let r = firstRunAfter(tracks[n], start); r < runs.length && runs[r].firstFrame < start + frames; r++) {
      const { firstFrame, length, segment, at } = runs[r];
      const first = Math.max(firstFrame, start);
      const count = Math.min(firstFrame + length, start + frames) - first;
      const index = segment.locate(at + width * (first - firstFrame), width * count);
      const expanded = expand?.(segment.values.subarray(index, index + width * count), channel);
      this.place(expanded ?? segment.values, expanded ? 0 : index, features * n, first - start, count);
      if (n > 0) continue;
      for (let t = first - start; t < first - start + count; t++) this.presence.data[4 * t] = 1;
    }
  }

  private place(values: Float64Array, from: number, firstSeries: number, time: number, count: number): void {
    const { features } = this.recipe;
    const { data } = this.values;
    const squares = this.squares.data;
    for (let feature = 0; feature < features; feature++) {
      const start = this.values.start(firstSeries + feature);
      const reference = this.reference[feature];
      for (let k = 0, at = 4 * time; k < count; k++, at += 4) {
        const value = values[from + features * k + feature] - reference;
        data[start + at] = value;
        squares[at] += value * value;
      }
    }
  }
}

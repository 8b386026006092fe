import { type Fourier, SeriesSet, transformSize } from "@simpipe/compute";
import { type Channel, ONE } from "../recipe.ts";
import type { Run } from "../store/track.ts";
import type { Pairing } from "./pairings.ts";

/** Some objects of one cohort, in one channel, cut into blocks of `frames` frames. */
export interface Bundle {
  readonly pairings: readonly Pairing[];
  /** For each, what is subtracted from its values. */
  readonly references: readonly Float64Array[];
  readonly channel: Channel;
  readonly frames: number;
}

/** The first run that ends after `frame`. */
function firstRunAfter(runs: readonly Run[], frame: number): number {
  let low = 0;
  let high = runs.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (runs[middle].firstFrame + runs[middle].length > frame) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Some frames of one object on their way into a block. */
interface Stretch {
  readonly values: Float64Array;
  readonly from: number;
  readonly count: number;
  readonly reference: Float64Array;
  readonly firstSeries: number;
  /** Of its first frame, in the block. */
  readonly time: number;
}

/** The transforms of one block of frames, as origins or as ends. Where an object is absent, all its series are 0. */
export class TransformedBlock {
  readonly values: SeriesSet;
  /** One series: 1 where the objects are present. */
  readonly presence: SeriesSet;
  /** One series: the sum of the squares of the values. */
  readonly squares: SeriesSet;
  isEmpty = true;
  private readonly fourier: Fourier;
  private readonly side: "earlier" | "later";
  private readonly stride: number;
  private readonly row: Float64Array;
  private features = new Float64Array(0);

  constructor(fourier: Fourier, side: "earlier" | "later", stride: number) {
    this.fourier = fourier;
    this.side = side;
    this.stride = stride;
    this.row = new Float64Array(stride);
    this.values = new SeriesSet(fourier.heap);
    this.presence = new SeriesSet(fourier.heap);
    this.squares = new SeriesSet(fourier.heap);
  }

  /** `from` counts from each object's first origin. */
  load(bundle: Bundle, from: number): void {
    const { fourier } = this;
    const { channel, pairings } = bundle;
    const size = transformSize(bundle.frames);
    if (this.features.length < channel.features) this.features = new Float64Array(channel.features);
    this.isEmpty = true;
    fourier.clear(this.values, channel.features * pairings.length, size);
    fourier.clear(this.presence, 1, size);
    fourier.clear(this.squares, 1, size);
    for (let n = 0; n < pairings.length; n++) this.loadObject(bundle, n, from);
    if (this.isEmpty) return;
    fourier.transform(this.values);
    fourier.transform(this.presence);
    if (channel.isDisplacement) fourier.transform(this.squares);
  }

  private loadObject({ pairings, references, channel, frames }: Bundle, n: number, offset: number): void {
    const { stride } = this;
    const runs = pairings[n][this.side];
    const features = channel[this.side] ?? channel.earlier;
    const start = pairings[n].earlier[0].firstFrame + offset;
    for (let r = firstRunAfter(runs, start); r < runs.length && runs[r].firstFrame < start + frames; r++) {
      const { firstFrame, length, segment, at } = runs[r];
      const first = Math.max(firstFrame, start);
      const count = Math.min(firstFrame + length, start + frames) - first;
      const from = segment.locate(at + stride * (first - firstFrame), stride * count);
      const time = first - start;
      const firstSeries = channel.features * n;
      const stretch = { values: segment.values, from, count, reference: references[n], firstSeries, time };
      if (typeof features === "function") this.placeComputed(stretch, features, channel.features);
      else if (features.length === 3 && !features.includes(ONE)) this.placeVector(stretch, features);
      else this.placePicked(stretch, features);
      this.isEmpty = false;
      if (n > 0) continue;
      for (let t = time; t < time + count; t++) this.presence.data[4 * t] = 1;
    }
  }

  private placePicked({ values, from, count, reference, firstSeries, time }: Stretch, places: readonly number[]): void {
    const { stride } = this;
    const { data } = this.values;
    const squares = this.squares.data;
    for (let feature = 0; feature < places.length; feature++) {
      const start = this.values.start(firstSeries + feature);
      const place = places[feature];
      for (let k = 0, at = 4 * time; k < count; k++, at += 4) {
        const value = place === ONE ? 1 : values[from + stride * k + place] - reference[place];
        data[start + at] = value;
        squares[at] += value * value;
      }
    }
  }

  /** As `placePicked` for three places, in one pass over the values. */
  private placeVector({ values, from, count, reference, firstSeries, time }: Stretch, places: readonly number[]): void {
    const { stride } = this;
    const { data } = this.values;
    const squares = this.squares.data;
    const xPlace = places[0];
    const yPlace = places[1];
    const zPlace = places[2];
    const x0 = reference[xPlace];
    const y0 = reference[yPlace];
    const z0 = reference[zPlace];
    const xStart = this.values.start(firstSeries);
    const yStart = this.values.start(firstSeries + 1);
    const zStart = this.values.start(firstSeries + 2);
    for (let row = from, at = 4 * time, end = 4 * (time + count); at < end; row += stride, at += 4) {
      const x = values[row + xPlace] - x0;
      const y = values[row + yPlace] - y0;
      const z = values[row + zPlace] - z0;
      data[xStart + at] = x;
      data[yStart + at] = y;
      data[zStart + at] = z;
      squares[at] = squares[at] + x * x + y * y + z * z;
    }
  }

  private placeComputed(
    { values, from, count, reference, firstSeries, time }: Stretch,
    compute: (values: Float64Array, out: Float64Array) => void,
    length: number,
  ): void {
    const { stride, row, features } = this;
    const { data } = this.values;
    const squares = this.squares.data;
    for (let k = 0, at = 4 * time; k < count; k++, at += 4) {
      for (let place = 0; place < stride; place++) row[place] = values[from + stride * k + place] - reference[place];
      compute(row, features);
      for (let feature = 0; feature < length; feature++) {
        data[this.values.start(firstSeries + feature) + at] = features[feature];
        squares[at] += features[feature] ** 2;
      }
    }
  }
}

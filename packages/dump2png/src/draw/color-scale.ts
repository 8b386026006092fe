import { type Color, GREY, mixColors } from "./colors.ts";

/** Evenly spaced stops. The first three follow Smith and van der Walt's maps, and coolwarm follows Moreland's. */
export const COLOR_MAPS = {
  viridis: [0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725],
  plasma: [0x0d0887, 0x4c02a1, 0x7e03a8, 0xaa2395, 0xcc4778, 0xe66c5c, 0xf89540, 0xfdc527, 0xf0f921],
  magma: [0x000004, 0x1c1044, 0x4f127b, 0x812581, 0xb5367a, 0xe55064, 0xfb8761, 0xfec287, 0xfcfdbf],
  coolwarm: [0x3b4cc0, 0x6788ee, 0x9abbff, 0xdddddd, 0xf7a889, 0xe26952, 0xb40426],
  grey: [0x000000, 0xffffff],
} as const;
export type ColorMapName = keyof typeof COLOR_MAPS;

const LEVELS = 256;

/** The least and the greatest value seen so far. */
export interface ValueRange {
  min: number;
  max: number;
}

export function emptyRange(): ValueRange {
  return { min: Infinity, max: -Infinity };
}

/** Values that are not finite are passed over. */
export function widenRange(range: ValueRange, values: ArrayLike<number>): void {
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (!Number.isFinite(value)) continue;
    if (value < range.min) range.min = value;
    if (value > range.max) range.max = value;
  }
}

/** What the user may say about a colour scale. */
export interface ColorChoice {
  readonly colormap?: ColorMapName;
  readonly range?: Readonly<ValueRange>;
}

export interface ColorScale extends Readonly<ValueRange> {
  /** Values beyond the range get the colour of its end, and NaN is grey. */
  colorOf(value: number): Color;
}

function usableRange({ min, max }: ValueRange): ValueRange {
  if (min > max) return { min: 0, max: 1 };
  const isFlat = max - min <= 1e-9 * Math.abs(max);
  return isFlat ? { min, max: min + (Math.abs(min) || 1) } : { min, max };
}

/** A scale over the values `seen`, unless the user has chosen otherwise. */
export function colorScale(seen: ValueRange, choice: ColorChoice, usualMap: ColorMapName = "viridis"): ColorScale {
  const { min, max } = choice.range ?? usableRange(seen);
  const stops = COLOR_MAPS[choice.colormap ?? usualMap];
  const levels = Uint32Array.from({ length: LEVELS }, (_, level) => {
    const place = (level / (LEVELS - 1)) * (stops.length - 1);
    const below = Math.min(Math.floor(place), stops.length - 2);
    return mixColors(stops[below], stops[below + 1], place - below);
  });
  const perValue = LEVELS / (max - min);
  const colorOf = (value: number): Color =>
    Number.isNaN(value) ? GREY : levels[Math.max(0, Math.min(LEVELS - 1, Math.floor((value - min) * perValue)))];
  return { min, max, colorOf };
}

/** 0xRRGGBB. */
export type Color = number;

export const WHITE: Color = 0xffffff;
export const BLACK: Color = 0x000000;
/** For a value that is not known. */
export const GREY: Color = 0x9a9a9a;

/** From channels between 0 and 255. */
export function rgb(red: number, green: number, blue: number): Color {
  return (Math.round(red) << 16) | (Math.round(green) << 8) | Math.round(blue);
}

/** `a` at share 0, `b` at share 1. */
export function mixColors(a: Color, b: Color, share: number): Color {
  const channel = (shift: number): number => ((a >> shift) & 255) * (1 - share) + ((b >> shift) & 255) * share;
  return rgb(channel(16), channel(8), channel(0));
}

/** A colour for text and rules that stands out from `background`. */
export function inkOn(background: Color): Color {
  const luma = 0.3 * (background >> 16) + 0.59 * ((background >> 8) & 255) + 0.11 * (background & 255);
  return luma > 128 ? 0x24292f : 0xf0f0f0;
}

const CATEGORIES: readonly Color[] = [
  0x4c8fd6, 0xf29a38, 0x57b868, 0xe0575b, 0xa27fd4, 0x45c2c9, 0xe9cf4a, 0xee8fc0, 0xa9795c, 0x9fb4c7,
];

/** Colours that tell kinds apart. After the first ten they return in other shades. */
export function categoryColor(index: number): Color {
  const whole = Math.abs(Math.trunc(index));
  const round = Math.floor(whole / CATEGORIES.length) % 3;
  return mixColors(CATEGORIES[whole % CATEGORIES.length], round === 1 ? BLACK : WHITE, round ? 0.35 : 0);
}

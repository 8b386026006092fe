export const FONT_FAMILY = "DejaVu Sans";

/** A generous mean width of a character in that font, as a share of the font's size. */
export const CHARACTER_WIDTH = 0.62;

export function shorten(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}

/** For a tick or a label: no rounding noise, a true minus sign, and an exponent where zeros would pile up. */
export function displayNumber(value: number, digits = 10): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const text = size >= 1e7 || (size < 1e-4 && size > 0) ? rounded.toExponential().replace("e+", "e") : String(rounded);
  return text.replaceAll("-", "−");
}

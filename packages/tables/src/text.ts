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

/** The error to two digits, and the value to the same place. */
export function withError(value: number, error: number): string {
  if (!(error > 1e-13 * Math.abs(value))) return String(Number(value.toPrecision(12)));
  const rounded = Number(error.toPrecision(2));
  const place = Math.floor(Math.log10(rounded)) - 1;
  if (place > -13 && place <= 0) return `${value.toFixed(-place)} ± ${rounded.toFixed(-place)}`;
  return `${Number((Math.round(value / 10 ** place) * 10 ** place).toPrecision(15))} ± ${rounded}`;
}

/** For print: as "(2.66 ± 0.12) × 10⁻⁵" where the value is far from 1. Without an error it has four digits. */
export function inPowers(value: number, error: number): string {
  const power = Math.floor(Math.log10(Math.max(Math.abs(value), error || 0)));
  const isPlain = !Number.isFinite(power) || (power >= -2 && power <= 5);
  const scale = isPlain ? 1 : 10 ** power;
  const hasError = error > 1e-13 * Math.abs(value);
  const figures = hasError
    ? withError(value / scale, error / scale).replace(/^-/, "−")
    : displayNumber(value / scale, 4);
  if (isPlain) return figures;
  const exponent = String(power).replace(/./g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)] ?? "⁻");
  return `${hasError ? `(${figures})` : figures} × 10${exponent}`;
}

import * as Plot from "@observablehq/plot";
import { escapeXml, printable } from "@simpipe/core";
import { parseHTML } from "linkedom";
import { CHARACTER_WIDTH, displayNumber, shorten } from "../text.ts";

export const PAGE_WIDTH = 760;
export const FONT_SIZE = 13;
export const MARGIN_TOP = 10;
export const MARGIN_LEFT = 104;
export const MARGIN_RIGHT = 32;
/** Under an x axis with ticks and a label. */
export const MARGIN_BOTTOM = 46;

/** A strip of the page, as SVG with its own top left corner at the origin. */
export interface Strip {
  readonly svg: string;
  readonly height: number;
}

export function textAt(x: number, y: number, text: string, attributes = ""): string {
  return `<text x="${x}" y="${y}" ${attributes}>${escapeXml(text)}</text>`;
}

/** Centred on (x, y) and reading upwards, a line under the other, each cut to `room` pixels. */
export function uprightText(x: number, y: number, lines: readonly string[], room: number): string {
  const longest = Math.floor(room / (0.9 * CHARACTER_WIDTH * FONT_SIZE));
  const texts = lines.map((line, i) => textAt(0, 1.2 * FONT_SIZE * i, shorten(line, longest)));
  return `<g transform="translate(${x},${y}) rotate(-90)" text-anchor="middle">${texts.join("")}</g>`;
}

/** The options of a numeric axis. Its label is drawn apart. */
export function numericAxis(ticks: number): Plot.ScaleOptions {
  return { type: "linear", label: null, ticks, tickFormat: (value: number) => displayNumber(value, 12) };
}

export function categoryAxis(names: readonly string[]): Plot.ScaleOptions {
  const every = Math.ceil(names.length / 8);
  const ticks = [...names.keys()].filter((row) => row % every === 0);
  return { type: "linear", label: null, ticks, inset: 24, tickFormat: (row) => printable(shorten(names[row], 10)) };
}

/** What Observable Plot draws for these options, without its outer element and style sheet. */
export function plotted(options: Plot.PlotOptions): string {
  const { document } = parseHTML("<html></html>");
  const root = Plot.plot({ document, width: PAGE_WIDTH, marginLeft: MARGIN_LEFT, ...options });
  root.querySelector("style")?.remove();
  return `<g text-anchor="middle">${root.innerHTML}</g>`;
}

/** The least and the greatest finite value; [0, 1] if there is none. */
export function spanOf(values: ArrayLike<number>): [number, number] {
  let least = Infinity;
  let most = -Infinity;
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i])) continue;
    least = Math.min(least, values[i]);
    most = Math.max(most, values[i]);
  }
  return least > most ? [0, 1] : [least, most];
}

/** A span that a scale can be laid on: a constant, or one up to rounding, gets some room either side. */
export function domainOf(values: ArrayLike<number>): [number, number] {
  const [least, most] = spanOf(values);
  const room = most - least > 1e-10 * Math.abs(most) ? 0 : Math.abs(most) / 20 || 1;
  return [least - room, most + room];
}

/** NaN stands for text. */
export function numbersOf(values: ArrayLike<number> | readonly string[]): Float64Array {
  return Float64Array.from(values as ArrayLike<number | string>, (value) =>
    typeof value === "number" ? value : Number.NaN,
  );
}

import { CHARACTER_WIDTH, displayNumber, shorten } from "@simpipe/tables";
import { type Area, type Canvas, fillArea, paintArea } from "./canvas.ts";
import type { ColorScale } from "./color-scale.ts";
import type { Color } from "./colors.ts";
import { strokeLine } from "./strokes.ts";

export interface ColorBar {
  readonly title: string;
  readonly unit?: string;
  readonly scale: ColorScale;
}

export interface Legend {
  readonly entries: readonly { readonly name: string; readonly color: Color }[];
}

/** Says, beside the picture, what its colours mean. */
export type Key = ColorBar | Legend;

// Sizes are in units of the font's size.
const LINE_HEIGHT = 1.5;
const KEY_INDENT = 1.5;
const BAR_HEIGHT = 14;
const LONGEST_NAME = 18;

/** The largest of 1, 2 or 5 times a power of ten that is no more than `limit`. */
function roundBelow(limit: number): number {
  const decade = 10 ** Math.floor(Math.log10(limit));
  return decade * ([5, 2].find((factor) => factor * decade <= limit) ?? 1);
}

function ticksOf({ min, max }: ColorScale): number[] {
  const step = roundBelow((max - min) / 3);
  const first = Math.ceil(min / step - 1e-9);
  return Array.from({ length: Math.floor(max / step + 1e-9) - first + 1 }, (_, i) => (first + i) * step);
}

function titleLines({ title, unit }: ColorBar): string[] {
  return [title, ...(unit ? [`(${unit})`] : [])].map((line) => shorten(line, LONGEST_NAME));
}

/** The width that the keys need, in units of the font's size. */
export function keysWidth(keys: readonly Key[]): number {
  const widthOf = (text: string): number => CHARACTER_WIDTH * Math.min(text.length, LONGEST_NAME);
  const widths = keys.flatMap((key) =>
    "entries" in key
      ? key.entries.map(({ name }) => KEY_INDENT + widthOf(name))
      : [...titleLines(key).map(widthOf), ...ticksOf(key.scale).map((at) => KEY_INDENT + widthOf(displayNumber(at)))],
  );
  return widths.reduce((widest, width) => Math.max(widest, width), 0);
}

function drawColorBar(canvas: Canvas, bar: ColorBar, { left, top, height }: Area): void {
  const { fontSize: em, labels } = canvas;
  const { min, max, colorOf } = bar.scale;
  const titles = titleLines(bar);
  labels.push(...titles.map((text, line) => ({ text, x: left, y: top + (1 + 1.25 * line) * em })));
  const start = Math.round(top + (1 + 1.25 * titles.length) * em);
  const length = Math.round(Math.min(BAR_HEIGHT * em, top + height - start - em));
  const strip = { left, top: start, width: em, height: length };
  paintArea(canvas, strip, (_, y) => colorOf(max - ((y + 0.5) / length) * (max - min)));
  for (const tick of ticksOf(bar.scale)) {
    const y = start + ((max - tick) / (max - min)) * (length - 1);
    fillArea(canvas, { left: left + em, top: y, width: em / 4, height: Math.max(1, em / 16) }, canvas.ink);
    labels.push({ text: displayNumber(tick), x: left + KEY_INDENT * em, y: y + 0.38 * em });
  }
}

function drawLegend(canvas: Canvas, { entries }: Legend, area: Area): void {
  const { fontSize: em, labels } = canvas;
  const room = Math.max(1, Math.floor(area.height / (LINE_HEIGHT * em)));
  const shown = entries.length > room ? entries.slice(0, room - 1) : entries;
  const middleOf = (line: number): number => area.top + (line + 0.5) * LINE_HEIGHT * em;
  shown.forEach(({ name, color }, line) => {
    const centre = [area.left + 0.55 * em, middleOf(line)] as const;
    strokeLine(canvas, centre, centre, em, canvas.ink, area);
    strokeLine(canvas, centre, centre, em - Math.max(1.5, em / 12), color, area);
    labels.push({ text: shorten(name, LONGEST_NAME), x: area.left + KEY_INDENT * em, y: centre[1] + 0.36 * em });
  });
  const hidden = entries.length - shown.length;
  if (hidden) labels.push({ text: `+${hidden}`, x: area.left, y: middleOf(shown.length) + 0.36 * em });
}

/** Stacks the keys from the top of `area`. */
export function drawKeys(canvas: Canvas, keys: readonly Key[], area: Area): void {
  let top = area.top;
  keys.forEach((key, index) => {
    const share = Math.floor((area.top + area.height - top) / (keys.length - index));
    const place = { ...area, top, height: share };
    if ("entries" in key) drawLegend(canvas, key, place);
    else drawColorBar(canvas, key, place);
    const wanted = "entries" in key ? (key.entries.length + 1) * LINE_HEIGHT : BAR_HEIGHT + 5;
    top += Math.min(share, Math.ceil(wanted * canvas.fontSize));
  });
}

/** A bar of a round length that ends at (`right`, `baseline`), with that length written before it. */
export function drawScaleBar(canvas: Canvas, right: number, baseline: number, pixelsPerUnit: number, unit = ""): void {
  const em = canvas.fontSize;
  const length = roundBelow(canvas.width / 5 / pixelsPerUnit);
  const width = Math.round(length * pixelsPerUnit);
  fillArea(canvas, { left: right - width, top: baseline - em / 2, width, height: em / 4 }, canvas.ink);
  const text = `${displayNumber(length)} ${shorten(unit, LONGEST_NAME)}`.trim();
  canvas.labels.push({ text, x: right - width - em / 2, y: baseline, anchor: "end" });
}

import { type Frame, type Header, LIMITS, timeKind, UsageError } from "@simpipe/core";
import { displayNumber, shorten } from "@simpipe/tables";
import { drawKeys, drawScaleBar, keysWidth } from "./draw/annotations.ts";
import { type Area, type Canvas, type Color, clearCanvas, createCanvas, fontSizeFor, WHITE } from "./draw/index.ts";
import { drawLabels } from "./draw/labels.ts";
import type { Painter } from "./view.ts";

export interface PageOptions {
  /** In pixels. A side that is not given follows from the shape of what is drawn. */
  readonly width?: number;
  readonly height?: number;
  readonly background?: Color | "transparent";
  /** These three are drawn unless they are false. */
  readonly legend?: boolean;
  readonly scaleBar?: boolean;
  readonly timeLabel?: boolean;
}

/** The canvas, with the view's area at its left, the keys at its right, and a footer for the time and the scale. */
export interface Page {
  readonly canvas: Canvas;
  readonly area: Area;
  readonly options: PageOptions;
}

export const LEAST_SIDE = 64;
// In units of the font's size.
const MARGIN = 1;
const FOOTER = 1.6;
/** A picture of a very long or very flat thing still needs room for its labels. */
const ASPECT_BOUNDS = [0.6, 3];

/** What the margins, the keys and the footer take from the width and the height, in units of the font's size. */
function border(painter: Painter, { legend, scaleBar, timeLabel }: PageOptions): [number, number] {
  const keys = legend === false ? 0 : keysWidth(painter.keys ?? []);
  const footer = scaleBar === false && timeLabel === false ? 0 : FOOTER;
  return [2 * MARGIN + (keys ? keys + MARGIN : 0), 2 * MARGIN + footer];
}

function sizeOf(painter: Painter, options: PageOptions, usualSide: number): [number, number] {
  const aspect = Math.max(ASPECT_BOUNDS[0], Math.min(ASPECT_BOUNDS[1], painter.aspect || 1));
  const [across, down] = border(painter, options);
  const em = fontSizeFor(usualSide, usualSide);
  const shape = (aspect * (usualSide - down * em) + across * em) / usualSide;
  // Video encoders want even sides.
  const even = (side: number): number => Math.max(LEAST_SIDE, Math.min(LIMITS.pictureSide, 2 * Math.round(side / 2)));
  const height = options.height ?? even(options.width ? options.width / shape : usualSide / Math.sqrt(shape));
  return [options.width ?? even(height * shape), height];
}

/** Unless the options say otherwise, the picture has as many pixels as a square of `usualSide`. */
export function createPage(painter: Painter, options: PageOptions, usualSide: number): Page {
  const [width, height] = sizeOf(painter, options, usualSide);
  if (![width, height].every((side) => Number.isInteger(side) && side >= LEAST_SIDE && side <= LIMITS.pictureSide)) {
    const remedy = `Give whole sides from ${LEAST_SIDE} to ${LIMITS.pictureSide}.`;
    throw new UsageError(`a picture cannot be ${width} × ${height} pixels`, remedy);
  }
  const { background } = options;
  const color = typeof background === "number" ? background : (painter.background ?? WHITE);
  const canvas = createCanvas(width, height, color, background === "transparent");
  const [across, down] = border(painter, options).map((size) => size * canvas.fontSize);
  const margin = MARGIN * canvas.fontSize;
  const room = { width: Math.round(Math.max(width / 2, width - across)), height: Math.round(height - down) };
  return { canvas, options, area: { left: margin, top: margin, ...room } };
}

const LONGER_TIMES: readonly (readonly [unit: string, femtoseconds: number])[] = [
  ["ns", 1e6],
  ["ps", 1e3],
];

function timeLabel({ time }: Frame, { units }: Header): string {
  if (timeKind(units) === "count") return `${units.time} ${time}`;
  const longer = units.time === "fs" ? LONGER_TIMES.find(([, size]) => Math.abs(time) >= size) : undefined;
  const [unit, size] = longer ?? [units.time ?? "", 1];
  return `t = ${displayNumber(time / size, 7)} ${shorten(unit, 20)}`.trim();
}

/** Replaces what the page's canvas holds by a picture of `frame`. */
export async function drawPage(page: Page, painter: Painter, frame: Frame, header: Header): Promise<void> {
  const { canvas, area, options } = page;
  const margin = MARGIN * canvas.fontSize;
  clearCanvas(canvas);
  const pixelsPerUnit = painter.draw(frame, canvas, area);
  const left = area.left + area.width + margin;
  if (options.legend !== false) drawKeys(canvas, painter.keys ?? [], { ...area, left, width: canvas.width - left });
  const baseline = canvas.height - margin;
  if (options.timeLabel !== false) canvas.labels.push({ text: timeLabel(frame, header), x: margin, y: baseline });
  if (options.scaleBar !== false && pixelsPerUnit) {
    drawScaleBar(canvas, canvas.width - margin, baseline, pixelsPerUnit, header.units.length);
  }
  await drawLabels(canvas);
}

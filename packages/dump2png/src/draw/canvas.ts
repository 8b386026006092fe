import { type Color, inkOn } from "./colors.ts";

/** In whole pixels, from the top left corner. */
export interface Area {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

export interface Label {
  readonly text: string;
  readonly x: number;
  /** Of the baseline. */
  readonly y: number;
  readonly anchor?: "start" | "middle" | "end";
  readonly color?: Color;
}

/** A picture in the making. Pixel (i, j) covers the square from (i, j) to (i + 1, j + 1). */
export interface Canvas {
  readonly width: number;
  readonly height: number;
  /** Red, green, blue and alpha, row after row from the top. */
  readonly pixels: Uint8ClampedArray;
  readonly background: Color;
  readonly transparent: boolean;
  /** For text and rules. */
  readonly ink: Color;
  /** In pixels. It grows with the picture, so margins and line widths are best given as shares of it. */
  readonly fontSize: number;
  /** Text to draw over the finished picture. Push to it. */
  readonly labels: Label[];
}

export function fontSizeFor(width: number, height: number): number {
  return Math.max(9, Math.round(Math.min(Math.sqrt(width * height) / 38, width / 16, height / 16)));
}

export function createCanvas(width: number, height: number, background: Color, transparent = false): Canvas {
  const pixels = new Uint8ClampedArray(4 * width * height);
  const ink = inkOn(background);
  const fontSize = fontSizeFor(width, height);
  const canvas = { width, height, pixels, background, transparent, ink, fontSize, labels: [] };
  clearCanvas(canvas);
  return canvas;
}

export function clearCanvas({ pixels, background, transparent, labels }: Canvas): void {
  const pixel = Uint8Array.of(background >> 16, background >> 8, background, transparent ? 0 : 255);
  new Uint32Array(pixels.buffer).fill(new Uint32Array(pixel.buffer)[0]);
  labels.length = 0;
}

/** Lays `color` over a pixel, with an opacity from 0 to 1. The pixel must be on the canvas. */
export function blendPixel({ pixels, width }: Canvas, x: number, y: number, color: Color, opacity: number): void {
  const at = 4 * (y * width + x);
  const alpha = opacity + (pixels[at + 3] / 255) * (1 - opacity);
  const share = opacity / alpha;
  pixels[at] += ((color >> 16) - pixels[at]) * share;
  pixels[at + 1] += (((color >> 8) & 255) - pixels[at + 1]) * share;
  pixels[at + 2] += ((color & 255) - pixels[at + 2]) * share;
  pixels[at + 3] = 255 * alpha;
}

/** Gives each pixel of `area` the colour for its place, counted from the area's top left corner. */
export function paintArea(canvas: Canvas, area: Area, colorAt: (x: number, y: number) => Color): void {
  const left = Math.round(area.left);
  const top = Math.round(area.top);
  const right = Math.min(canvas.width, left + Math.round(area.width));
  const bottom = Math.min(canvas.height, top + Math.round(area.height));
  for (let y = Math.max(0, top); y < bottom; y++) {
    for (let x = Math.max(0, left); x < right; x++) blendPixel(canvas, x, y, colorAt(x - left, y - top), 1);
  }
}

export function fillArea(canvas: Canvas, area: Area, color: Color): void {
  paintArea(canvas, area, () => color);
}

import { type Area, blendPixel, type Canvas } from "./canvas.ts";
import type { Color } from "./colors.ts";

/** x and y in pixels. What `project` returns will do. */
export type Point = readonly [number, number, ...number[]];

/**
 * Calls `visit` with each row of pixels in `clip` that comes within `reach` of the segment, and the columns that do.
 * A long slanted segment thus costs its length, not the area of its bounding box.
 */
export function forRowsNear(
  a: Point,
  b: Point,
  reach: number,
  clip: Area,
  visit: (y: number, first: number, last: number) => void,
): void {
  const dx = b[0] - a[0];
  const perRow = 1 / (b[1] - a[1] || 1e-9);
  const top = Math.max(clip.top, Math.ceil(Math.min(a[1], b[1]) - reach - 0.5));
  const bottom = Math.min(clip.top + clip.height - 1, Math.floor(Math.max(a[1], b[1]) + reach - 0.5));
  for (let y = top; y <= bottom; y++) {
    const x0 = a[0] + dx * Math.max(0, Math.min(1, (y + 0.5 - reach - a[1]) * perRow));
    const x1 = a[0] + dx * Math.max(0, Math.min(1, (y + 0.5 + reach - a[1]) * perRow));
    const first = Math.max(clip.left, Math.ceil(Math.min(x0, x1) - reach - 0.5));
    const last = Math.min(clip.left + clip.width - 1, Math.floor(Math.max(x0, x1) + reach - 0.5));
    visit(y, first, last);
  }
}

/** A flat, anti-aliased line with round ends, `width` pixels wide and cut off at `clip`. If a = b it is a disc. */
export function strokeLine(canvas: Canvas, a: Point, b: Point, width: number, color: Color, clip: Area): void {
  const dx = b[0] - a[0];
  const dy = b[1] - a[1];
  const inverse = 1 / (dx * dx + dy * dy || 1);
  // A line thinner than a pixel is drawn a pixel wide, and fainter.
  const reach = Math.max(1, width) / 2 + 0.5;
  const strength = Math.min(1, width);
  forRowsNear(a, b, reach, clip, (y, first, last) => {
    const py = y + 0.5 - a[1];
    for (let x = first; x <= last; x++) {
      const px = x + 0.5 - a[0];
      const along = Math.max(0, Math.min(1, (px * dx + py * dy) * inverse));
      const cover = reach - Math.sqrt((px - along * dx) ** 2 + (py - along * dy) ** 2);
      if (cover > 0) blendPixel(canvas, x, y, color, strength * Math.min(1, cover));
    }
  });
}

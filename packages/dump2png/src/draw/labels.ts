import { escapeXml } from "@simpipe/core";
import { CHARACTER_WIDTH, FONT_FAMILY, loadSharp } from "@simpipe/tables";
import { blendPixel, type Canvas, type Label } from "./canvas.ts";

/** The coverage of a label's pixels, and where in them its anchor lies. */
interface Mask {
  readonly coverage: Uint8Array;
  readonly width: number;
  readonly x: number;
  readonly y: number;
}

/** Most labels are the same in every frame of a film. */
const masks = new Map<string, Promise<Mask>>();
const KEPT_MASKS = 128;

async function rasterise({ text, anchor = "start" }: Label, size: number): Promise<Mask> {
  const sharp = await loadSharp();
  const width = 2 * Math.ceil(size * CHARACTER_WIDTH * (text.length + 1));
  const x = { start: 2, middle: width / 2, end: width - 2 }[anchor];
  const font = `font-family="${FONT_FAMILY}" font-size="${size}" text-anchor="${anchor}"`;
  const content = `<text x="${x}" y="${size}" ${font}>${escapeXml(text)}</text>`;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${Math.ceil(1.4 * size)}">${content}</svg>`;
  const coverage = await sharp(Buffer.from(svg)).extractChannel("alpha").raw().toBuffer();
  return { coverage, width, x, y: size };
}

function maskOf(label: Label, size: number): Promise<Mask> {
  const key = `${size} ${label.anchor} ${label.text}`;
  const mask = masks.get(key) ?? rasterise(label, size);
  if (masks.size >= KEPT_MASKS) masks.clear();
  masks.set(key, mask);
  return mask;
}

function stamp(canvas: Canvas, label: Label, mask: Mask): void {
  const left = Math.round(label.x) - mask.x;
  const top = Math.round(label.y) - mask.y;
  for (let i = 0; i < mask.coverage.length; i++) {
    if (mask.coverage[i] === 0) continue;
    const x = left + (i % mask.width);
    const y = top + Math.floor(i / mask.width);
    if (x < 0 || y < 0 || x >= canvas.width || y >= canvas.height) continue;
    blendPixel(canvas, x, y, label.color ?? canvas.ink, mask.coverage[i] / 255);
  }
}

/** Draws the text that has gathered in `canvas.labels`. */
export async function drawLabels(canvas: Canvas): Promise<void> {
  const all = await Promise.all(canvas.labels.map((label) => maskOf(label, canvas.fontSize)));
  for (const [i, mask] of all.entries()) stamp(canvas, canvas.labels[i], mask);
}

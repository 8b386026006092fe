import { loadSharp } from "./sharp.ts";
import type { Table } from "./table.ts";

/** Twice the 72 dots an inch at which an SVG's units are pixels. */
const PNG_DENSITY = 144;

async function svgOf(table: Table): Promise<string> {
  const { plotSvg } = await import("./plot/page.ts");
  return plotSvg(table);
}

export async function* encodeSvg(table: Table): AsyncGenerator<string> {
  yield await svgOf(table);
}

export async function* encodePng(table: Table): AsyncGenerator<Uint8Array> {
  const [sharp, svg] = await Promise.all([loadSharp(), svgOf(table)]);
  yield await sharp(Buffer.from(svg), { density: PNG_DENSITY, unlimited: true }).removeAlpha().png().toBuffer();
}

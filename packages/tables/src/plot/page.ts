import { escapeXml } from "@simpipe/core";
import { version } from "@simpipe/host";
import { inWords, notesInWords } from "../caption.ts";
import { plottedColumns, rowCount } from "../cells.ts";
import type { Table } from "../table.ts";
import { FONT_FAMILY, shorten } from "../text.ts";
import { gridOf } from "./grid.ts";
import { heatMapStrip } from "./heat-map.ts";
import { lineStrips } from "./lines.ts";
import { FONT_SIZE, MARGIN_LEFT, PAGE_WIDTH, type Strip, textAt } from "./panel.ts";

const CAPTION_SIZE = 11;
const CAPTION_COLUMNS = 100;
const CAPTION_LINES = 12;
const SEPARATOR = "  ·  ";

function titleStrip(title: string): Strip {
  return { svg: textAt(MARGIN_LEFT, 28, shorten(title, 66), 'font-size="17"'), height: 36 };
}

/** As many parts to a line as fit. */
function filledLines(parts: readonly string[], separator: string): string[] {
  const lines: string[] = [];
  for (const part of parts) {
    const joined = `${lines.at(-1)}${separator}${part}`;
    if (lines.length && joined.length <= CAPTION_COLUMNS) lines[lines.length - 1] = joined;
    else lines.push(shorten(part, CAPTION_COLUMNS));
  }
  return lines;
}

function captionStrip(results: readonly string[], notes: readonly string[]): Strip {
  const lines = [...results.flatMap((result) => filledLines(result.split(" "), " ")), ...filledLines(notes, SEPARATOR)];
  const shown = lines.length > CAPTION_LINES ? [...lines.slice(0, CAPTION_LINES), "…"] : lines;
  const texts = shown.map((line, i) => textAt(MARGIN_LEFT, 18 + 1.4 * CAPTION_SIZE * i, line));
  return {
    svg: `<g font-size="${CAPTION_SIZE}" fill="#57606a" xml:space="preserve">${texts.join("")}</g>`,
    height: 18 + 1.4 * CAPTION_SIZE * shown.length,
  };
}

function stripsOf(table: Table): Strip[] {
  const isMap = table.axes >= 2 && rowCount(table) > 0 && plottedColumns(table).length > 0;
  const grid = isMap ? gridOf(table) : undefined;
  const notes = [...(grid?.slice ? [`Slice at ${grid.slice}`] : []), ...notesInWords(table), `simpipe ${version()}`];
  return [
    titleStrip(table.title),
    ...(grid ? [heatMapStrip(grid)] : lineStrips(table)),
    captionStrip(table.figure?.results ?? [], notes),
  ];
}

/** A whole SVG file: the title, the curves or the heat map, and a caption made of the notes. */
export function plotSvg(given: Table): string {
  const table = {
    ...given,
    columns: given.columns.map((each) => ({ ...each, label: each.label ?? inWords(each.name) })),
  };
  let top = 0;
  const groups = stripsOf(table).map(({ svg, height }) => {
    top += height;
    return `<g transform="translate(0,${top - height})">${svg}</g>`;
  });
  const size = `width="${PAGE_WIDTH}" height="${Math.ceil(top)}"`;
  const look = `font-family="${FONT_FAMILY}, Verdana, sans-serif" font-size="${FONT_SIZE}" color="#24292f" fill="currentColor"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="0 0 ${PAGE_WIDTH} ${Math.ceil(top)}" ${look}>`,
    `<title>${escapeXml(table.title)}</title>`,
    `<rect ${size} fill="white"/>`,
    ...groups,
    "</svg>\n",
  ].join("\n");
}

import * as Plot from "@observablehq/plot";
import { labelWithUnit } from "../cells.ts";
import { shorten } from "../text.ts";
import type { Grid, GridAxis } from "./grid.ts";
import {
  domainOf,
  MARGIN_BOTTOM,
  MARGIN_LEFT,
  MARGIN_TOP,
  numericAxis,
  PAGE_WIDTH,
  plotted,
  type Strip,
  textAt,
  uprightText,
} from "./panel.ts";

/** Room at the right for the colour bar, its ticks and its label. */
const BAR_ROOM = 140;
const BAR_GAP = 18;
const BAR_WIDTH = 16;
const BAR_STEPS = 96;
const SHARP_EDGES = { inset: 0, shapeRendering: "crispEdges" };

/** Values of both signs get a diverging scheme with zero in its middle. */
function colorScale(values: Float64Array): Plot.ScaleOptions & { domain: [number, number] } {
  const [least, most] = domainOf(values);
  const reach = Math.max(-least, most);
  const isSigned = values.some((value) => value < 0) && most > 0;
  return { type: "linear", scheme: isSigned ? "burd" : "viridis", domain: isSigned ? [-reach, reach] : [least, most] };
}

function scaleOf({ edges }: GridAxis): Plot.ScaleOptions {
  return { ...numericAxis(7), domain: [edges[0], edges[edges.length - 1]] };
}

function cellsMark({ across, up, values }: Grid): Plot.Markish {
  const height = up.edges.length - 1;
  const edge = (cell: number, side: number): number => across.edges[Math.floor(cell / height) + side];
  return Plot.rect([...values.keys()], {
    x1: (cell) => edge(cell, 0),
    x2: (cell) => edge(cell, 1),
    y1: (cell) => up.edges[cell % height],
    y2: (cell) => up.edges[(cell % height) + 1],
    fill: (cell) => values[cell],
    ...SHARP_EDGES,
  });
}

/** Plot's own ramp needs a browser's canvas, so the bar is a narrow plot of rectangles. */
function colorBar(color: ReturnType<typeof colorScale>, height: number): string {
  const [least, most] = color.domain;
  const level = (step: number): number => least + ((most - least) * step) / BAR_STEPS;
  const steps = Plot.rect([...Array(BAR_STEPS).keys()], {
    y1: (step) => level(step),
    y2: (step) => level(step + 1),
    fill: (step) => level(step + 0.5),
    ...SHARP_EDGES,
  });
  const marginRight = BAR_ROOM - BAR_GAP - BAR_WIDTH;
  return plotted({
    height,
    color,
    marginTop: MARGIN_TOP,
    marginBottom: MARGIN_BOTTOM,
    marginLeft: PAGE_WIDTH - marginRight - BAR_WIDTH,
    marginRight,
    y: { ...numericAxis(7), domain: color.domain, axis: "right" },
    marks: [steps, Plot.frame()],
  });
}

export function heatMapStrip(grid: Grid): Strip {
  const { across, up, shown, values } = grid;
  const width = PAGE_WIDTH - MARGIN_LEFT - BAR_ROOM;
  // Axes of one unit, as in a slice through space, get a square.
  const inner = across.column.unit === up.column.unit ? width : 380;
  const height = MARGIN_TOP + inner + MARGIN_BOTTOM;
  const color = colorScale(values);
  const map = plotted({
    height,
    color,
    marginTop: MARGIN_TOP,
    marginRight: BAR_ROOM,
    marginBottom: MARGIN_BOTTOM,
    x: scaleOf(across),
    y: scaleOf(up),
    marks: [cellsMark(grid), Plot.frame()],
  });
  const labels = [
    textAt(MARGIN_LEFT + width / 2, height - 6, shorten(labelWithUnit(across.column), 60), 'text-anchor="middle"'),
    uprightText(36, MARGIN_TOP + inner / 2, [labelWithUnit(up.column)], inner),
    uprightText(PAGE_WIDTH - 28, MARGIN_TOP + inner / 2, [labelWithUnit(shown)], inner),
  ];
  return { svg: map + colorBar(color, height) + labels.join(""), height };
}

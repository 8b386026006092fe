import * as Plot from "@observablehq/plot";
import { labelWithUnit, rowCount } from "../cells.ts";
import type { Table } from "../table.ts";
import { CHARACTER_WIDTH, displayNumber, shorten } from "../text.ts";
import { guideMarks, OVERLAY_COLOR, rightAxisMarks } from "./overlays.ts";
import {
  categoryAxis,
  domainOf,
  FONT_SIZE,
  MARGIN_BOTTOM,
  MARGIN_LEFT,
  MARGIN_RIGHT,
  MARGIN_TOP,
  numbersOf,
  numericAxis,
  PAGE_WIDTH,
  plotted,
  type Strip,
  spanOf,
  textAt,
  uprightText,
} from "./panel.ts";
import { panelsOf, type Series, thinnedRows } from "./series.ts";

/** Okabe and Ito's colours, which colour-blind readers can tell apart. */
const COLORS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
const MOST_DOTS = 40;
/** More would only blacken a scatter plot. */
const MOST_SCATTERED = 2500;
/** Room for a second axis. */
const WIDE_MARGIN = 76;

interface Abscissa {
  readonly label: string;
  readonly x: Float64Array;
  readonly scale: Plot.ScaleOptions;
  /** Whether the rows are points of one curve, rather than separate things. */
  readonly joined: boolean;
  /** The x values fluctuate, as those of a stat do. */
  readonly isScatter?: boolean;
}

/** A cycle of loading turns back a few times, and is still a curve. */
function fluctuates(x: Float64Array): boolean {
  const turns = x.filter((value, row) => (value - x[row - 1]) * (x[row + 1] - value) < 0).length;
  return turns > Math.min(20, x.length / 10);
}

/** Long times read better in ps or ns. `size` is in the column's own unit. */
function readableUnit(unit: string | undefined, largest: number): { unit?: string; size: number } {
  if (unit !== "fs" || largest < 1e4) return { unit, size: 1 };
  return largest < 1e7 ? { unit: "ps", size: 1e3 } : { unit: "ns", size: 1e6 };
}

function abscissaOf(table: Table): Abscissa {
  const [first] = table.columns;
  const isText = typeof first?.values[0] === "string";
  if ((table.axes > 0 || table.figure?.isScatter) && !isText) {
    const x = numbersOf(first.values);
    const [least, most] = domainOf(x);
    if (table.figure?.isScatter || fluctuates(x)) {
      const scale = { ...numericAxis(6), domain: [least, most], inset: 8 };
      return { label: labelWithUnit(first), x, scale, joined: false, isScatter: true };
    }
    // Bins that start at zero are given by their centres.
    const domain = [least > 0 && least < most / 20 ? 0 : least, most];
    const { unit, size } = readableUnit(first.unit, most);
    const tickFormat = (value: number): string => displayNumber(value / size, 12);
    return {
      label: labelWithUnit({ ...first, unit }),
      x,
      scale: { ...numericAxis(8), domain, tickFormat },
      joined: true,
    };
  }
  const x = new Float64Array(rowCount(table)).map((_, row) => row);
  const names = Array.from(x, (row) => String(isText ? first.values[row] : row));
  const scale = { ...categoryAxis(names), domain: domainOf(x) };
  return { label: isText ? labelWithUnit(first) : "row", x, scale, joined: false };
}

function marksOf({ y, error }: Series, { x, joined, isScatter }: Abscissa, color: string): Plot.Markish[] {
  const curve = { x: (row: number) => x[row], y: (row: number) => y[row] };
  if (isScatter && y.length > MOST_DOTS) {
    const every = Math.ceil(y.length / MOST_SCATTERED);
    const sample = [...y.keys()].filter((row) => row % every === 0);
    return [Plot.dot(sample, { ...curve, fill: color, fillOpacity: 0.45, r: 2 })];
  }
  const rows = thinnedRows(y);
  const band = error && {
    x: curve.x,
    y1: (row: number) => y[row] - error[row],
    y2: (row: number) => y[row] + error[row],
  };
  const hasDots = !joined || y.filter(Number.isFinite).length <= MOST_DOTS;
  return [
    band && joined ? Plot.areaY(rows, { ...band, fill: color, fillOpacity: 0.22 }) : null,
    band && hasDots ? Plot.ruleX(rows, { ...band, stroke: color }) : null,
    joined ? Plot.line(rows, { ...curve, stroke: color, strokeWidth: rows.length > 600 ? 1 : 1.8 }) : null,
    hasDots ? Plot.dot(rows, { ...curve, fill: color, r: 2.6 }) : null,
  ];
}

function legendOf(panel: readonly Series[]): Strip {
  let x = MARGIN_LEFT;
  let y = FONT_SIZE + 2;
  let svg = "";
  panel.forEach(({ column }, i) => {
    const name = shorten(column.label ?? column.name, 40);
    const width = 40 + CHARACTER_WIDTH * FONT_SIZE * name.length;
    if (x + width > PAGE_WIDTH) [x, y] = [MARGIN_LEFT, y + 1.4 * FONT_SIZE];
    svg += `<path d="M${x},${y - 4}h18" stroke="${COLORS[i % COLORS.length]}" stroke-width="3"/>`;
    svg += textAt(x + 24, y, name);
    x += width;
  });
  return { svg, height: y };
}

/** With several curves the legend names them, and the axis needs only their unit. */
function ordinateLines(panel: readonly Series[], isAlone: boolean, shared?: string): string[] {
  if (panel.length === 0) return [];
  const [{ column }] = panel;
  if (shared) return [labelWithUnit({ ...column, label: shared })];
  const names = panel.map((series) => series.column.label ?? series.column.name).join(", ");
  if (!column.unit) return [names];
  if (panel.length > 1) return [column.unit];
  return isAlone ? [labelWithUnit(column)] : [names, `(${column.unit})`];
}

function panelStrip(
  table: Table,
  panel: readonly Series[],
  abscissa: Abscissa,
  isLast: boolean,
  isAlone: boolean,
): Strip {
  const inner = isAlone ? 360 : 170;
  const marginBottom = isLast ? MARGIN_BOTTOM : 8;
  const height = MARGIN_TOP + inner + marginBottom;
  const extremes = panel.flatMap(({ y, error }) =>
    [-1, 1].flatMap((sign) => spanOf(y.map((value, row) => value + sign * (error?.[row] || 0)))),
  );
  const [least, most] = domainOf(extremes);
  // An error band that only grazes zero must not add a negative tick.
  const domain = [least < 0 && -least < most / 100 ? 0 : least, most] as const;
  const { figure = {} } = table;
  const second = isAlone ? table.columns.find(({ name }) => name === figure.rightAxis?.of) : undefined;
  const marginRight = second ? WIDE_MARGIN : MARGIN_RIGHT;
  const names = panel.map(({ column }) => column.name);
  const plot = plotted({
    height,
    marginTop: MARGIN_TOP,
    marginRight,
    marginBottom,
    x: { ...abscissa.scale, grid: true, ...(isLast ? {} : { tickFormat: () => "" }) },
    y: { ...numericAxis(isAlone ? 7 : 4), domain, nice: isAlone, inset: 8, grid: true },
    marks: [
      Plot.frame(),
      ...panel.flatMap((series, i) => marksOf(series, abscissa, COLORS[i % COLORS.length])),
      ...guideMarks(figure, names, (y) => y < (domain[0] + domain[1]) / 2),
      ...(second ? rightAxisMarks(table, abscissa.x, domain) : []),
    ],
  });
  const ordinate = uprightText(
    isAlone ? 36 : 18,
    MARGIN_TOP + inner / 2,
    ordinateLines(panel, isAlone, figure.ordinate),
    inner + 16,
  );
  const middle = (MARGIN_LEFT + PAGE_WIDTH - marginRight) / 2;
  const label = isLast ? textAt(middle, height - 6, shorten(abscissa.label, 70), 'text-anchor="middle"') : "";
  const right = second ? uprightText(PAGE_WIDTH - 18, MARGIN_TOP + inner / 2, [labelWithUnit(second)], inner) : "";
  return { svg: `${plot}${ordinate}${label}<g fill="${OVERLAY_COLOR}">${right}</g>`, height };
}

/** Panels of curves, one above the other, over a common x axis. */
export function lineStrips(table: Table): Strip[] {
  const abscissa = abscissaOf(table);
  const panels = panelsOf(table);
  return panels.flatMap((panel, i) => [
    ...(panel.length > 1 ? [legendOf(panel)] : []),
    panelStrip(table, panel, abscissa, i === panels.length - 1, panels.length === 1),
  ]);
}

// What a table's figure draws over a panel's own curves.
import * as Plot from "@observablehq/plot";
import type { Figure, Table } from "../table.ts";
import { displayNumber } from "../text.ts";
import { numbersOf } from "./panel.ts";

export const OVERLAY_COLOR = "#d55e00";
const DASHED = { stroke: OVERLAY_COLOR, strokeWidth: 2, strokeDasharray: "7 4" };
const RIGHT_TICKS = 6;

/** The lines over these columns. Each has its label under its last point, where a curve that rises leaves room. */
export function guideMarks(
  { guides = [] }: Figure,
  names: readonly string[],
  isLow: (y: number) => boolean,
): Plot.Markish[] {
  return guides
    .filter((guide) => names.includes(guide.of))
    .flatMap(({ from, to, label }) => {
      const isLevel = from[1] === to[1];
      const place = isLevel
        ? ({ textAnchor: "end", dy: isLow(to[1]) ? -16 : 18, dx: -6 } as const)
        : ({ textAnchor: "end", dy: -10, dx: -12 } as const);
      const look = { fill: OVERLAY_COLOR, stroke: "white", strokeWidth: 4 };
      return [
        Plot.line([[...from], [...to]], { ...DASHED, clip: false }),
        Plot.text([[...to]], { text: () => label, ...place, ...look }),
      ];
    });
}

/** A curve on its own axis at the right, whose 0 and `max` lie level with the ends of `domain`. */
export function rightAxisMarks(table: Table, x: Float64Array, [low, high]: readonly [number, number]): Plot.Markish[] {
  const { of, max = 0 } = table.figure?.rightAxis ?? {};
  const column = table.columns.find(({ name }) => name === of);
  if (!column || !(max > 0)) return [];
  const y = numbersOf(column.values);
  const level = (value: number): number => low + ((high - low) * value) / max;
  const power = 10 ** Math.floor(Math.log10(max / RIGHT_TICKS));
  const step = power * ([1, 2, 5].find((factor) => max / (factor * power) <= RIGHT_TICKS + 2) ?? 10);
  const ticks = Array.from({ length: Math.floor(max / step) + 1 }, (_, k) => k * step);
  const rows = [...y.keys()].filter((row) => y[row] <= max);
  return [
    Plot.line(rows, { x: (row) => x[row], y: (row) => level(y[row]), ...DASHED }),
    Plot.text(ticks, {
      y: level,
      text: (tick) => `– ${displayNumber(tick)}`,
      frameAnchor: "right",
      textAnchor: "start",
      fill: OVERLAY_COLOR,
    }),
  ];
}

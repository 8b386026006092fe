// The coordination number in a plot of g(r).
import { displayNumber, type Table } from "@simpipe/tables";

/** A lower peak is no shell of neighbours. */
const LEAST_PEAK = 1.3;
/** The first minimum is looked for up to this multiple of the peak's distance. */
const REACH = 1.6;

/** For a table of r, g and coordination. The coordination's axis is cut so that the first shell can be read off. */
export function withFirstShell(table: Table): Table {
  const [r, g, coordination] = table.columns.map(({ values }) =>
    Array.from(values as ArrayLike<number>, (v) => v || 0),
  );
  const peak = g.reduce((best, value, bin) => (value > g[best] ? bin : best), 0);
  const after = [...g.keys()].filter((bin) => bin >= peak && r[bin] <= REACH * r[peak]);
  const least = after.reduce((value, bin) => Math.min(value, g[bin]), g[peak]);
  // Around an ion g is zero over many bins.
  const lowest = after.filter((bin) => g[bin] === least);
  const dip = lowest[lowest.length >> 1];
  const most = coordination.reduce((a, b) => Math.max(a, b));
  if (g[peak] < LEAST_PEAK || g[dip] >= 1 || dip === g.length - 1) {
    return { ...table, figure: { rightAxis: { of: "coordination", max: most } } };
  }
  const at = (bin: number): string => `${displayNumber(r[bin], 3)} ${table.columns[0].unit ?? ""}`.trimEnd();
  const results = [
    `Highest peak ${displayNumber(g[peak], 3)} at ${at(peak)}; ${displayNumber(coordination[dip], 3)} neighbours up to the minimum at ${at(dip)}`,
  ];
  return {
    ...table,
    figure: { results, rightAxis: { of: "coordination", max: Math.min(most, 3 * coordination[dip]) } },
  };
}

// The diffusion constant in a plot: a sentence, and the fitted line on the mean square displacement.
import { fitLine } from "@simpipe/core";
import { displayNumber, type Guide, inPowers, type Table } from "@simpipe/tables";

/** The least-squares line through the second column, between two lags. */
function fittedLine({ columns: [time, curve] }: Table, first: number, last: number, label: string): Guide {
  const [lags, values] = [time, curve].map((column) => Array.from(column.values as ArrayLike<number>));
  const slack = 1e-7 * last;
  const rows = [...lags.keys()].filter(
    (row) => lags[row] >= first - slack && lags[row] <= last + slack && Number.isFinite(values[row]),
  );
  const [xs, ys] = [lags, values].map((all) => rows.map((row) => all[row]));
  const { at } = fitLine(xs, ys);
  return { of: curve.name, label, from: [first, at(first)], to: [last, at(last)] };
}

export function withDiffusionFigure(table: Table): Table {
  const { notes, columns } = table;
  if (notes.diffusion === undefined) return table;
  const [value, error, unit] =
    notes.diffusionCm2PerS === undefined
      ? [notes.diffusion, notes.diffusionError, notes.diffusionUnit]
      : [notes.diffusionCm2PerS, notes.diffusionErrorCm2PerS, "cm²/s"];
  const constant = `D = ${inPowers(Number(value), Number(error))} ${unit}`;
  const [first, last] = [Number(notes.fitFrom), Number(notes.fitTo)];
  const isFit = columns[1].name === "msd";
  const lags = `lags from ${displayNumber(first, 4)} to ${displayNumber(last, 4)} ${columns[0].unit ?? ""}`.trimEnd();
  const figure = {
    ...table.figure,
    results: [`${constant}, from the ${isFit ? "slope" : "integral"} at ${lags}`],
    told: Object.keys(notes).filter((name) => /^(diffusion|fitFrom|fitTo)/.test(name)),
    guides: isFit ? [fittedLine(table, first, last, constant)] : [],
  };
  return { ...table, figure };
}

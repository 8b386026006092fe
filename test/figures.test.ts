// What plots draw and say beyond their curves.
import { expect, test } from "vitest";
import { withDiffusionFigure } from "../packages/dynamicprops/src/fit-figure.ts";
import { withFirstShell } from "../packages/staticprops/src/analyses/first-shell.ts";
import { notesInWords } from "../packages/tables/src/caption.ts";
import { plotSvg } from "../packages/tables/src/plot/page.ts";

const tableOf = (columns, notes = {}) => ({ title: "", axes: 1, columns, notes });

test("a displacement has its fitted line, and its constant in words", () => {
  const time = { name: "time", unit: "fs", values: [0, 1, 2, 3, 4] };
  const notes = { diffusion: 1, diffusionCm2PerS: 0.000026634, diffusionErrorCm2PerS: 1.23e-6, fitFrom: 1, fitTo: 3 };
  const table = withDiffusionFigure(tableOf([time, { name: "msd", values: [0, 3, 5, 7, 20] }], notes));
  expect(table.figure.guides).toMatchObject([{ from: [1, 3], to: [3, 7] }]);
  const svg = plotSvg(table);
  expect(svg).toContain("D = (2.66 ± 0.12) × 10⁻⁵ cm²/s, from the slope at lags from 1 to 3 fs");
  expect(svg).toContain("stroke-dasharray");
  expect(svg).not.toMatch(/Cm2|fitFrom/i);
});

test("g(r) has the coordination number at its first minimum", () => {
  const r = { name: "r", unit: "Å", values: [2, 3, 4, 4.5, 6] };
  const g = { name: "g", values: [0, 3, 0.5, 1.2, 0.4] };
  const svg = plotSvg(withFirstShell(tableOf([r, g, { name: "coordination", values: [0, 8, 12, 20, 90] }])));
  expect(svg).toContain("12 neighbours up to the minimum at 4 Å");
  expect(svg).toContain(">coordination<");
});

test("a mean is rounded to its error, and has its column's label and unit", () => {
  const notes = {
    sele1: "O",
    sele2: "O",
    nbins: 9,
    "mean rg": 12.34567,
    "error of mean rg": 0.0312,
    fitExponent: 1 / 3,
  };
  expect(notesInWords(tableOf([{ name: "rg", label: "radius", unit: "Å", values: [] }], notes))).toEqual([
    "Selection: O",
    "Mean radius: 12.346 ± 0.031 Å",
    "Fit exponent: 0.3333",
  ]);
});

test("an abscissa that fluctuates gives points, and a cycle a curve", () => {
  const svgOf = (period) => {
    const values = Array.from({ length: 100 }, (_, k) => Math.sin((2 * Math.PI * k) / period));
    return plotSvg(tableOf(["x", "y"].map((name) => ({ name, values }))));
  };
  const marks = (svg) => ["dot", "line"].filter((mark) => svg.includes(`aria-label="${mark}"`));
  expect([svgOf(3.3), svgOf(50)].map(marks)).toEqual([["dot"], ["line"]]);
});

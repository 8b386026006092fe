import { expect, test } from "vitest";
import { sideTablesOf } from "./side-files.ts";

test("printPressureTensor adds nine columns to the .stat file, in OpenMD's amu/(Å fs²)", () => {
  const atm = 1.63882576e8;
  const tensor = Object.fromEntries(["XX", "YY", "ZZ", "XY", "XZ", "YZ"].map((axes) => [`pressure${axes}`, 2 * atm]));
  const frame = { step: 0, time: 5, box: null, stats: { pressure: 7, ...tensor }, columns: {} };
  const metadata = { keywords: [{ key: "printPressureTensor", text: "true" }] };
  const [[, table]] = sideTablesOf({ units: {} }, metadata, frame);
  expect(table().rows(frame).trim().split("\t").map(Number)).toEqual([5, 7, ...Array(9).fill(2)]);
});

test.each([
  ["accumulateBoxDipole", "dipoleY", "Dipole Y(C*m)", 3.33564e-30],
  ["accumulateBoxQuadrupole", "quadrupoleZZ", "Quadrupole ZZ(C*m^2)", 3.33564e-40],
  ["printTaggedPairDistance", "taggedPairDistance", "Tagged Pair Distance(ours)", 1],
  ["printBox", "area", "Area(ours)", 1],
  ["printCurrent", "currentX", "Current X(ours)", 1],
])("%s adds its stats to the .stat file", (key, stat, heading, factor) => {
  const frame = { step: 0, time: 5, box: null, stats: { [stat]: 2 }, columns: {} };
  const [[, table]] = sideTablesOf({ units: { [stat]: "ours" } }, { keywords: [{ key, text: "true" }] }, frame);
  expect(table().title).toContain(heading);
  expect(Number(table().rows(frame).split("\t")[2]) / factor).toBeCloseTo(2, 5);
});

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

import { expect, test } from "vitest";
import { ARGON } from "./testing/samples.ts";
import { frameAfter, start } from "./testing/simulate.ts";

test("a skewed box has its density, lengths and area", async () => {
  const keywords = "printBox = true; skipPairLoop = true; privilegedAxis = y;";
  const simulation = await start({ counts: { argon: 27 }, spacing: 4, skew: 0.75, keywords });
  // Its vectors are (12, 0, 0), (9, 12, 0) and (0, 9, 12).
  const { density, ...others } = simulation.frame().stats;
  expect(density).toBeCloseTo((27 * ARGON.mass) / 6.02214076e23 / 12e-8 ** 3, 6);
  expect(others).toMatchObject({ lengthA: 12, lengthB: 15, lengthC: 15, area: 180 });
  expect(simulation.header.units).toMatchObject({ density: "g/cm³", area: "Å²" });
});

test.each([
  ["dipole", 1.5],
  ["rod", 0.2 * Math.hypot(0.8, 0.5, 0.6) * 4.80320471],
])("the box of one %s has its dipole", async (name, debye) => {
  const { stats } = (await start({ counts: { [name]: 1 }, keywords: "accumulateBoxDipole = true;" })).frame();
  expect(Math.hypot(stats.dipoleX, stats.dipoleY, stats.dipoleZ)).toBeCloseTo(debye, 5);
});

test("the current of free ions is the rate at which their dipole grows", async () => {
  const keywords = "accumulateBoxDipole = true; printCurrent = true; skipPairLoop = true;";
  const simulation = await start({ counts: { cation: 5, argon: 5 }, keywords });
  const [before, after] = [0, 50].map((steps) => frameAfter(simulation, steps).stats);
  expect((after.dipoleY - before.dipoleY) / 4.80320471 / 100 / before.currentY).toBeCloseTo(1, 5);
});

test("among ions, the molecules' own dipoles leave the ions' places out", async () => {
  const { stats } = (
    await start({ counts: { cation: 3, dipole: 1 }, keywords: "accumulateBoxDipole = true;" })
  ).frame();
  expect(Math.hypot(stats.molecularDipoleX, stats.molecularDipoleY, stats.molecularDipoleZ)).toBeCloseTo(1.5, 5);
});

import { quaternionAt, rotate, subtract, sum, vectorAt } from "@simpipe/core";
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

test("the quadrupole of ions that have left the box is that of their images in it", async () => {
  const keywords = "accumulateBoxQuadrupole = true; skipPairLoop = true; dt = 100; statusTime = 100;";
  const { stats, columns, box } = frameAfter(await start({ counts: { cation: 8 }, keywords }), 100);
  expect(Math.max(...columns.position)).toBeGreaterThan(box[0] / 2);
  const image = (atom, axis) => {
    const x = columns.position[3 * atom + axis];
    return x - box[0] * Math.round(x / box[0]);
  };
  const moment = (a, b) => 4.80320471 * sum(Array.from({ length: 8 }, (_, k) => 0.1 * image(k, a) * image(k, b)));
  expect(stats.quadrupoleXX).toBeCloseTo(moment(0, 0), 4);
  expect(stats.quadrupoleYZ).toBeCloseTo(moment(1, 2), 4);
});

test("point dipoles add μ ⊗ r to the quadrupole", async () => {
  const keywords = "accumulateBoxQuadrupole = true; usePeriodicBoundaryConditions = false;";
  const { stats, columns } = (await start({ counts: { dipole: 8 }, keywords })).frame();
  const parts = Array.from({ length: 8 }, (_, k) => {
    const [mu, r] = [rotate(quaternionAt(columns.quaternion, k), [0, 0, 1.5]), vectorAt(columns.position, k)];
    return (mu[0] * r[2] + r[0] * mu[2]) / 2;
  });
  expect(stats.quadrupoleXZ).toBeCloseTo(sum(parts), 6);
});

test("a tagged pair has the distance of its nearest images", async () => {
  const sample = { counts: { argon: 27 }, keywords: "printTaggedPairDistance = true; taggedAtomPair = (0, 26);" };
  const { stats, columns, box } = (await start(sample)).frame();
  const apart = subtract(vectorAt(columns.position, 26), vectorAt(columns.position, 0));
  expect(stats.taggedPairDistance).toBeCloseTo(Math.hypot(...apart.map((x) => x - box[0] * Math.round(x / box[0]))), 9);
  expect(stats.taggedPairDistance).toBeLessThan(Math.hypot(...apart));
  await expect(start(sample, { set: ["taggedAtomPair=0,27"] })).rejects.toThrow(/no object 27/);
});

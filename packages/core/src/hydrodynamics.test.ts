import { expect, it } from "vitest";
import { ellipsoidResistance, KCAL_FS_PER_A3_PER_POISE, sphereResistance } from "./index.ts";

/** The diagonal, in units of the viscosity. */
const drags = ({ resistanceTensor }) => resistanceTensor.map((row, i) => row[i] / KCAL_FS_PER_A3_PER_POISE);
const near = (values) => values.map((value) => expect.closeTo(value, 4));

it("gives Stokes's drag for a sphere", () => {
  expect(drags(sphereResistance(2, 1))).toEqual(near([12, 12, 12, 64, 64, 64].map((n) => n * Math.PI)));
});

it("gives the drag on a thin disc", () => {
  expect(drags(ellipsoidResistance(1e-7, 1, 1))).toEqual(near([32 / 3, 32 / 3, 16, 32 / 3, 32 / 3, 32 / 3]));
});

it.each([1.0004, 1.01, 3])("follows Perrin's formulas for a prolate spheroid of ratio %f", (a) => {
  const c2 = a * a - 1;
  const S = (2 / Math.sqrt(c2)) * Math.log(a + Math.sqrt(c2));
  const along = (16 * c2) / ((2 * a * a - 1) * S - 2 * a);
  const across = (32 * c2) / ((2 * a * a - 3) * S + 2 * a);
  const tumble = ((32 / 3) * (a ** 4 - 1)) / ((2 * a * a - 1) * S - 2 * a);
  const spin = ((32 / 3) * c2) / (2 * a - S);
  const expected = [across, across, along, tumble, tumble, spin].map((value) => Math.PI * value);
  expect(drags(ellipsoidResistance(a, 1, 1))).toEqual(near(expected));
});

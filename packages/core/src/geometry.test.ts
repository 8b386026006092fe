import fc from "fast-check";
import { expect, test } from "vitest";
import {
  boxVolume,
  boxWidths,
  fromAxes,
  fromAxisAngle,
  fromEulerAngles,
  minimumImageOf,
  multiply,
  Random,
  rotate,
  weightedMean,
  ZERO,
} from "./index.ts";

const between = (min, max) => fc.noBias(fc.integer({ min: 100 * min, max: 100 * max })).map((n) => n / 100);
const vectors = fc.tuple(between(-50, 50), between(-50, 50), between(-50, 50));
const rotations = fc.nat().map((seed) => new Random(seed).orientation());
const expectClose = (a, b) => expect(Math.hypot(...a.map((value, k) => value - b[k]))).toBeLessThan(1e-10);

test("a sheared box keeps its volume and loses width", () => {
  const box = [10, 0, 0, 10, 10, 0, 0, 0, 10];
  expect(boxVolume(box)).toBeCloseTo(1000, 9);
  expectClose(boxWidths(box), [10 / Math.SQRT2, 10, 10]);
});

test("the minimum image is the shortest of all images, however skewed the box", () => {
  fc.assert(
    fc.property(between(-15, 15), between(-15, 15), between(-15, 15), vectors, (xy, xz, yz, d) => {
      const image = [...d];
      minimumImageOf([10, 0, 0, xy, 11, 0, xz, yz, 12])(image);
      let shortest = Infinity;
      for (let c = -6; c <= 6; c++) {
        for (let b = -14; b <= 14; b++) {
          const x = d[0] + b * xy + c * xz;
          shortest = Math.min(shortest, Math.hypot(x - 10 * Math.round(x / 10), d[1] + 11 * b + c * yz, d[2] + 12 * c));
        }
      }
      expect(Math.hypot(...image)).toBeCloseTo(shortest, 9);
    }),
  );
});

test("rotations are right-handed, and Euler's angles are Goldstein's", () => {
  expectClose(rotate(fromAxisAngle([0, 0, 1], Math.PI / 2), [1, 0, 0]), [0, 1, 0]);
  const [phi, theta] = [0.4, 1.1];
  const bodyZ = [Math.sin(theta) * Math.sin(phi), -Math.sin(theta) * Math.cos(phi), Math.cos(theta)];
  expectClose(rotate(fromEulerAngles(phi, theta, 2), [0, 0, 1]), bodyZ);
});

test("products compose rotations, and a rotation is recovered from its axes", () => {
  fc.assert(
    fc.property(rotations, rotations, vectors, (a, b, v) => {
      expectClose(rotate(multiply(a, b), v), rotate(a, rotate(b, v)));
      const recovered = fromAxes(rotate(a, [1, 0, 0]), rotate(a, [0, 1, 0]), rotate(a, [0, 0, 1]));
      expectClose(rotate(recovered, v), rotate(a, v));
    }),
  );
});

test("a weighted mean obeys the lever rule", () => {
  expectClose(weightedMean([ZERO, [4, 8, -4]], [3, 1]), [1, 2, -1]);
});

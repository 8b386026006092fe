import fc from "fast-check";
import { expect, test } from "vitest";
import { bestFit, outerProductSum } from "./best-fit.ts";
import { normalizeQuaternion, rotate } from "./quaternion.ts";

const POINTS = [
  [1, 0, 0],
  [-1, 2, 0],
  [0, -2, 3],
  [0, 0, -3],
];

test("the fit finds the turn that was made, a half turn too", () => {
  const turns = fc
    .array(fc.integer({ min: -3, max: 3 }), { minLength: 4, maxLength: 4 })
    .filter((q) => q.some(Boolean));
  const holds = fc.property(turns, (q) => {
    const turned = POINTS.flatMap((point) => rotate(normalizeQuaternion(q), point));
    const { turn, overlap } = bestFit(outerProductSum(POINTS.flat(), turned));
    expect(POINTS.flatMap((point) => rotate(turn, point))).toEqual(turned.map((x) => expect.closeTo(x, 10)));
    expect(overlap).toBeCloseTo(28, 10);
  });
  fc.assert(holds, { seed: 1 });
});

test("a flat figure fits its mirror image only by leaving the plane", () => {
  const products = outerProductSum([2, 0, 0, 0, 1, 0], [2, 0, 0, 0, -1, 0]);
  expect([bestFit(products, 3).overlap, bestFit(products, 2).overlap]).toEqual([5, 3]);
});

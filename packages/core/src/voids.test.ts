import { expect, test } from "vitest";
import { boxVolume, minimumImageOf } from "./box.ts";
import { Random } from "./random.ts";
import { withoutVoids } from "./voids.ts";

function closePairs(box, points) {
  const shorten = minimumImageOf(box);
  const found = [];
  for (let i = 0; i < points.length; i += 3) {
    for (let j = 0; j < i; j += 3) {
      const d = Float64Array.from([0, 1, 2], (axis) => points[i + axis] - points[j + axis]);
      shorten(d);
      if (Math.hypot(...d) < 1.5) found.push([i, j, ...d.map((part) => Math.round(1e6 * part))]);
    }
  }
  return found;
}

test("a skewed box loses its voids, and its points keep their neighbours, also across its faces", () => {
  const box = [1000, 0, 0, 400, 900, 0, -300, 450, 800];
  const random = new Random(1);
  const cloud = Array.from({ length: 180 }, () => 6 * random.uniform() - 3);
  const points = Float64Array.from([...cloud.map((x, k) => x + (k % 6 < 3 ? box[6 + (k % 3)] : 0)), 500, 400, 300]);
  const dense = withoutVoids(box, [points], 1.5);
  expect(boxVolume(dense.box)).toBeLessThan(25 ** 3);
  expect(closePairs(box, points).length).toBeGreaterThan(40);
  expect(closePairs(dense.box, dense.sets[0])).toEqual(closePairs(box, points));
});

import { describe, expect, test } from "vitest";
import { rotate } from "../quaternion.ts";
import { Random } from "../random.ts";
import { cross, dot, subtract, type Vec3, vectorAt } from "../vector.ts";
import { alphaHull } from "./alpha-hull.ts";
import { convexHull, markOnConvexHull } from "./convex-hull.ts";
import type { Hull } from "./hull.ts";

const flat = (points: Vec3[]) => Float64Array.from(points.flat());
const count = (marks?: Uint8Array) => marks?.filter(Boolean).length;
const block = (n: number) =>
  Array.from({ length: n ** 3 }, (_, i): Vec3 => [i % n, Math.floor(i / n) % n, Math.floor(i / n / n)]);
const cloud = (n: number, random: Random) => Float64Array.from({ length: 3 * n }, () => random.gaussian());

function turned(points: Vec3[], seed: number) {
  const turn = new Random(seed).orientation();
  return flat(seed === 0 ? points : points.map((point) => rotate(turn, point)));
}

describe("the convex hull", () => {
  test.each([1, 2, 3, 4])("of a cloud has the triangles that leave all points on one side, seed %d", (seed) => {
    const points = cloud(30, new Random(seed));
    const at = (i: number) => vectorAt(points, i);
    const all = [...Array(30).keys()];
    const expected = [];
    for (const a of all) {
      for (const b of all.slice(a + 1)) {
        for (const c of all.slice(a + 1).filter((each) => each !== b)) {
          const normal = cross(subtract(at(b), at(a)), subtract(at(c), at(a)));
          if (all.every((d) => dot(normal, subtract(at(d), at(a))) < 1e-12)) expected.push([a, b, c].join());
        }
      }
    }
    const { facets } = convexHull(points) as Hull;
    const found = Array.from({ length: facets.length / 3 }, (_, n) => {
      const corners = [...facets.subarray(3 * n, 3 * n + 3)];
      const first = corners.indexOf(Math.min(...corners));
      return [0, 1, 2].map((k) => corners[(first + k) % 3]).join();
    });
    expect(found.sort()).toEqual(expected.sort());
  });

  test.each([0, 1, 2, 3, 4, 5])("of a lattice with every point twice is its block, in orientation %d", (seed) => {
    const points = turned([...block(6), ...block(6)], seed);
    const hull = convexHull(points) as Hull;
    expect([hull.volume, hull.area]).toEqual([expect.closeTo(125, 9), expect.closeTo(150, 9)]);
    expect(count(markOnConvexHull(points, hull))).toBe(2 * (6 ** 3 - 4 ** 3));
  });

  test("has a corner that lies in the middle of the points' bounding box", () => {
    const points = flat([
      [0, 0, 0],
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
      [0.5, 0.5, 0.5],
    ]);
    expect(convexHull(points)?.volume).toBeCloseTo(1 / 4, 12);
  });
});

test("points in a plane, on a line or in one place have neither hull", () => {
  for (const length of [0, 1, 3, 4, 16]) {
    const points = turned(block(4).slice(0, length), 1);
    expect([convexHull(points), alphaHull(points, 5)]).toEqual([undefined, undefined]);
  }
});

describe("the alpha hull", () => {
  test("is the convex one where α is large", () => {
    const points = cloud(300, new Random(7));
    const { volume, area } = convexHull(points) as Hull;
    expect(alphaHull(points, 1e300)).toMatchObject({
      volume: expect.closeTo(volume, 8),
      area: expect.closeTo(area, 8),
    });
  });

  // A cell's sphere has the radius √3/2.
  test.each([0, 1, 2, 3])("leaves out the gap between two blocks and a stray point, in orientation %d", (seed) => {
    const second = block(4).map(([x, y, z]): Vec3 => [x + 7, y, z]);
    const points = turned([...block(4), ...second, [5, 9, 0], [1, 1, 1]], seed);
    const hull = alphaHull(points, 0.9);
    expect(hull).toMatchObject({ volume: expect.closeTo(54, 9), area: expect.closeTo(108, 9) });
    expect(count(hull?.exposed)).toBe(2 * (4 ** 3 - 2 ** 3) + 1);
    expect(alphaHull(points, 0.8)).toBeUndefined();
  });

  test("counts a closed cavity as inside", () => {
    const shell = block(7).filter((point) => point.some((value) => Math.abs(value - 3) > 1));
    expect(alphaHull(flat(shell), 0.9)?.volume).toBeCloseTo(216, 9);
  });
});

import { minimumImageOf, Random } from "@simpipe/core";
import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { defaultBackend } from "../code/index.ts";
import { KernelPool } from "../kernel-pool.ts";
import { CellGrid, GridShape, NeighbourList, openedBox, packExclusionSets } from "./index.ts";
import { Part } from "./scan.ts";

const pool = new KernelPool(2, defaultBackend());
const shape = new GridShape(pool.heap);
const [rows, columns] = [new CellGrid(pool, shape), new CellGrid(pool, shape)];
const list = new NeighbourList(pool);
afterAll(() => pool.close());

function scattered(seed, count, spread) {
  const random = new Random(seed);
  return pool.heap.copyF64(Array.from({ length: 3 * count }, () => (random.uniform() - 0.5) * spread));
}

function listed(from, to, idOfRow = (n) => n, idOfColumn = (n) => n) {
  const pairs = [];
  for (let i = 0; i < from.count; i++) {
    for (const j of list.entries.subarray(list.spans[2 * i], list.spans[2 * i + 1])) {
      pairs.push([idOfRow(from.order[i]), idOfColumn(to.order[j])]);
    }
  }
  return pairs;
}

const unordered = (pairs) => pairs.map((pair) => pair.toSorted((a, b) => a - b).join());

function bruteForce(positions, box, reach) {
  const nearest = box ? minimumImageOf(box) : () => {};
  const pairs = [];
  for (let i = 0; i < positions.length / 3; i++) {
    for (let j = 0; j < i; j++) {
      const d = [0, 1, 2].map((k) => positions[3 * i + k] - positions[3 * j + k]);
      nearest(d);
      if (Math.hypot(...d) < reach) pairs.push([j, i]);
    }
  }
  return pairs;
}

const between = (min, max) => fc.noBias(fc.integer({ min: 100 * min, max: 100 * max })).map((n) => n / 100);
const tilt = fc.oneof(fc.constant(0), between(-4, 4));
const boxes = fc
  .tuple(between(5, 30), between(5, 30), between(5, 30), tilt, tilt, tilt)
  .map(([x, y, z, xy, xz, yz]) => [x, 0, 0, xy, y, 0, xz, yz, z]);

test("every pair within reach is listed exactly once, in any box and at any reach", () => {
  fc.assert(
    fc.property(fc.nat(), boxes, between(1, 7), (seed, box, reach) => {
      const positions = scattered(seed, 90, 200);
      // Few points fold the grid, and many cut it finely.
      shape.fit(box, reach, [1, 90, 9000][(seed % 5) % 3], { axis: seed % 3, start: (seed % 7) / 7 });
      rows.sort(positions, 90);
      list.build(rows);
      const found = unordered(listed(rows, rows));
      const distinct = new Set(found);
      expect(distinct.size).toBe(found.length);
      expect(unordered(bruteForce(positions, box, reach)).filter((pair) => !distinct.has(pair))).toEqual([]);
    }),
  );
});

test("points without a box meet no images, and nothing out of reach is listed", () => {
  const positions = scattered(1, 400, 20);
  shape.fit(openedBox(positions, 3), 3, 400);
  rows.sort(positions, 400);
  list.build(rows);
  expect(unordered(listed(rows, rows)).sort()).toEqual(unordered(bruteForce(positions, null, 3)).sort());
});

test("half lists between blocks of points add up to each pair once", () => {
  const box = [20, 0, 0, 0, 20, 0, 0, 0, 20];
  const positions = scattered(2, 400, 20);
  const ids = pool.heap.copyI32([...Array(400).keys()]);
  shape.fit(box, 4, 400);
  const found = [];
  for (const r of [0, 200]) {
    for (const c of [0, 100, 200, 300]) {
      rows.sort(positions.subarray(3 * r), 200, ids.subarray(r));
      columns.sort(positions.subarray(3 * c), 100, ids.subarray(c));
      list.build(rows, columns, { half: true });
      found.push(
        ...listed(
          rows,
          columns,
          (n) => n + r,
          (n) => n + c,
        ),
      );
    }
  }
  expect(unordered(found).sort()).toEqual(unordered(bruteForce(positions, box, 4)).sort());
});

test("excluded pairs are left out", () => {
  const positions = scattered(3, 90, 6);
  const setOfPoint = pool.heap.copyI32(Array.from({ length: 90 }, (_, n) => n % 3));
  const sets = packExclusionSets(pool.heap, [[2], [], [-2]]);
  shape.fit(openedBox(positions, 5), 5, 90);
  rows.sort(positions, 90);
  list.build(rows, rows, { exclusions: { setOfPoint, sets } });
  const expected = bruteForce(positions, null, 5).filter(([a, b]) => !(a % 3 === 0 && b === a + 2));
  expect(unordered(listed(rows, rows)).sort()).toEqual(unordered(expected).sort());
});

test("one far point leaves the cells as fine as they were, and every pair is still found", () => {
  const positions = scattered(4, 600, 20);
  positions.set([9000, -7000, 10000]);
  shape.fit(openedBox(positions, 3), 3, 600);
  rows.sort(positions, 600);
  list.build(rows);
  expect(unordered(listed(rows, rows)).sort()).toEqual(unordered(bruteForce(positions, null, 3)).sort());
  // Coarse cells would make every point a candidate of the first. 27 cubes of the reach hold a tenth of them.
  expect(Math.max(...[0, 1].map((part) => list.plans[Part.words * part + Part.mostCandidates]))).toBeLessThan(150);
});

test("a list may reach less far than its grid", () => {
  const box = [20, 0, 0, 0, 20, 0, 0, 0, 20];
  const positions = scattered(5, 300, 20);
  shape.fit(box, 6, 300);
  rows.sort(positions, 300);
  list.build(rows, rows, { reach: 2.5 });
  expect(unordered(listed(rows, rows)).sort()).toEqual(unordered(bruteForce(positions, box, 2.5)).sort());
});

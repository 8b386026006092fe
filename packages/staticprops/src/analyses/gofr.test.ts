import { boxWidths, minimumImageOf, orthogonalBox } from "@simpipe/core";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { warnings } from "../../../../test/warnings.ts";
import { countDistances } from "../../../analysis/src/pairs/distances.ts";
import { pairsOf } from "../../../analysis/src/pairs/stages.ts";
import { forEachPair } from "../../../analysis/src/pairs/visit.ts";
import { Snapshots } from "../../../analysis/src/snapshots.ts";
import { cube, frameOf, gas, LOOSE, largestGap, lattice, run } from "../testing/systems.ts";

const SKEWED = [20, 0, 0, 17, 18, 0, -15, 14, 19];
const shell = (from, to) => (4 / 3) * Math.PI * (to ** 3 - from ** 3);

describe("counting pairs", () => {
  const tilt = fc.oneof(fc.constant(0), fc.integer({ min: -25, max: 25 }));
  const boxes = fc.tuple(tilt, tilt, tilt).map(([xy, xz, yz]) => [21, 0, 0, xy, 26, 0, xz, yz, 30]);
  const settings = fc.record({
    sele1: fc.constantFrom("all", "0 to 30"),
    sele2: fc.constantFrom("all", "20 to 50", "30 to 50"),
    exclude: fc.constantFrom(undefined, undefined, "molecule"),
    "unique-pairs": fc.boolean(),
  });

  it("gives what a loop over all pairs gives, in the kernel and in its reference", () => {
    const property = fc.property(
      fc.nat(),
      boxes,
      fc.constantFrom(0.15, 0.3, 0.5),
      settings,
      (seed, box, share, chosen) => {
        const p = gas(seed, 150, cube(300));
        const molecule = Array.from({ length: 150 }, (_, i) => i % 50);
        const snapshot = new Snapshots(LOOSE).of(frameOf(p, box, { molecule }), 0);
        const pairs = pairsOf(snapshot, chosen);
        const width = (share * Math.min(...boxWidths(box))) / 4;
        const shorten = minimumImageOf(box);
        const [expected, reference] = [new Float64Array(4), new Float64Array(4)];
        let total = 0;
        for (const i of pairs.first) {
          for (const j of pairs.second) {
            if (i === j || (chosen.exclude && molecule[i] === molecule[j])) continue;
            if (chosen["unique-pairs"] && j < i && pairs.first.includes(j) && pairs.second.includes(i)) continue;
            const d = [0, 1, 2].map((k) => p[3 * j + k] - p[3 * i + k]);
            shorten(d);
            expected[Math.floor(Math.hypot(...d) / width)] += 1;
            total += 1;
          }
        }
        forEachPair(snapshot, pairs, 4 * width, (_i, _j, _x, _y, _z, r) => reference[Math.floor(r / width)]++);
        expect([pairs.count, reference]).toEqual([total, expected]);
        // Single precision may put one pair, counted for both partners, across an edge.
        expect(largestGap([...countDistances(snapshot, pairs, width, 4)], [...expected])).toBeLessThanOrEqual(2);
      },
    );
    fc.assert(property, { numRuns: 30 });
  });

  it("leaves out self pairs, puts a distance on an edge in the upper bin, and copes with over 46,340 objects", async () => {
    const { g, coordination } = await run("gofr", { length: 1.9, nrbins: 19 }, [lattice(37)]);
    expect(coordination).toEqual([...Array(10).fill(0), 6, 6, 6, 6, 18, 18, 18, 26, 26]);
    expect(g[10]).toBeCloseTo(((6 / shell(1, 1.1)) * 37 ** 3) / (37 ** 3 - 1), 10);
  });
});

describe("random points give 1", () => {
  const frames = (box, ownBox = box) => [1, 2, 3].map((seed) => frameOf(gas(seed, 1200, box), ownBox));
  it.each([
    ["in a strongly skewed box", {}, frames(SKEWED), LOOSE],
    ["for selections that overlap in part", { sele1: "0 to 800", sele2: "300 to 1200" }, frames(cube(20)), LOOSE],
    ["when the volume changes", { length: 10 }, [...frames(cube(20)), ...frames(cube(26))], LOOSE],
    ["when the box shrinks below the default length", {}, [...frames(cube(20)), ...frames(cube(16))], LOOSE],
    ["between two walls", { length: 9 }, frames(orthogonalBox(20, 20, 6)), { ...LOOSE, periodic: [true, true, false] }],
    ["without a box", {}, frames(cube(20), null), LOOSE],
    ["in two dimensions", {}, frames(orthogonalBox(50, 40, 0), orthogonalBox(50, 40, 1)), { ...LOOSE, dimensions: 2 }],
  ])("%s", async (_, options, given, header) => {
    const { g } = await run("gofr", { ...options, nrbins: 4 }, given, header);
    expect(largestGap(g, 1)).toBeLessThan(0.05);
  });
});

describe("refusals and gaps", () => {
  it("takes its default length from the first frame with objects, where there is no box", async () => {
    const told = warnings();
    const { r } = await run("gofr", { nrbins: 1 }, [frameOf([], null), { ...lattice(5), box: null }]);
    expect([r, told]).toEqual([[1], [expect.stringContaining("1 of 2 frames")]]);
  });

  it("refuses a length beyond half the box, in whichever frame", async () => {
    const pair = (box) => frameOf([0, 0, 0, 1, 1, 1], box);
    await expect(run("gofr", { length: 9 }, [pair(SKEWED)])).rejects.toThrow(/--length 9 reaches beyond half the box/);
    await expect(run("gofr", { length: 9 }, [pair(cube(18)), pair(cube(17))])).rejects.toThrow(
      /time 10\n.*8.5 or less/,
    );
  });

  it("averages over the frames in which the selection holds something, and says so", async () => {
    const told = warnings();
    const at = (z) => frameOf([0, 0, z, 1.5, 0, z], cube(10));
    const options = { sele1: "z > 0", length: 2, nrbins: 2 };
    const { g, coordination } = await run("gofr", options, [at(-1), at(1), frameOf([], cube(10))]);
    expect([g, coordination]).toEqual([
      [0, expect.closeTo(1000 / shell(1, 2), 9)],
      [0, 1],
    ]);
    expect(told).toEqual([expect.stringContaining("2 of 3 frames")]);
    await expect(run("gofr", options, [at(-1)])).rejects.toThrow(/no pairs in any frame/);
  });
});

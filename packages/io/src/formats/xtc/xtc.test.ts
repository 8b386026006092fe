import { leadingPositions, objectCount } from "@simpipe/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { withinRange } from "../../frame-range.ts";
import { readTrajectory } from "../../trajectory.ts";
import { saltWater, sourceOfBytes, written } from "../testing/memory.ts";
import { pack, unpack } from "./codec.ts";

test("any grid comes back exactly, whole or as far as it is asked for", () => {
  // The widths reach triples of under 32, under 56 and up to 72 bits, and integers that are stored one by one.
  const walks = fc.record({
    width: fc.constantFrom(5, 1e3, 2e5, 8e6, 9e8),
    stride: fc.constantFrom(2, 100, 3e4),
    draws: fc.array(
      fc.tuple(fc.boolean(), fc.array(fc.double({ min: -1, max: 1, noNaN: true }), { minLength: 3, maxLength: 3 })),
      { minLength: 10, maxLength: 80 },
    ),
  });
  const holds = fc.property(walks, ({ width, stride, draws }) => {
    let point = [0, 0, 0];
    const points = draws.flatMap(([jumps, draw]) => {
      point = draw.map((x, k) => Math.round(jumps ? x * width : point[k] + x * stride) + 0);
      return point;
    });
    const packed = pack(Float64Array.from(points), 1);
    for (const wanted of [draws.length, 4]) {
      expect([...unpack(packed, draws.length, wanted, 1)]).toEqual(points.slice(0, 3 * wanted));
    }
  });
  fc.assert(holds, { seed: 1, numRuns: 150 });
});

test("a frame is unpacked only when, and as far as, it is used", async () => {
  const position = Float64Array.from({ length: 600 }, (_, k) => (k * k) % 97);
  const frame = (k) => written("xtc", [saltWater(k, { position, kind: new Int32Array(200) })]);
  const [first, second, third] = await Promise.all([0, 1, 2].map(frame));
  second.fill(255, second.length - 100);
  const open = async () => readTrajectory(await sourceOfBytes(Buffer.concat([first, second, third]), 100));
  for await (const { columns } of withinRange(await open(), { step: 2 }).frames) {
    expect(structuredClone(columns).position[599]).toBeCloseTo(position[599], 9);
  }
  const frames = [];
  for await (const each of (await open()).frames) frames.push(each);
  expect(objectCount(frames[1])).toBe(200);
  expect(leadingPositions(frames[1].columns, 2)[5]).toBeCloseTo(25, 9);
  expect(() => frames[1].columns.position).toThrow(`damaged before byte ${first.length + second.length}`);
});

test("damage after the wanted frames costs none of them", async () => {
  const bytes = Buffer.concat([await written("xtc", [saltWater(0), saltWater(1)]), Buffer.alloc(99)]);
  const timesTo = async (to) => {
    const times = [];
    for await (const { time } of withinRange(await readTrajectory(await sourceOfBytes(bytes)), { to }).frames)
      times.push(time);
    return times;
  };
  expect(await timesTo(300)).toEqual([200, 300]);
  await expect(timesTo(301)).rejects.toThrow("no frame starts here");
});

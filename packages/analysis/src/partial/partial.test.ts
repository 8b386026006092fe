import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { sourceOfBytes } from "../../../io/src/formats/testing/memory.ts";
import { completeSet } from "./complete-set.ts";
import { partialLines, partialsIn } from "./partial.ts";

const partialLine = (partial, sizes?) => [...partialLines(partial, sizes)].join("");
const state = { sum: Float64Array.of(0.1 + 0.2, -0, Number.NaN), frames: 1 / 3 };
const shard = (index: number, changes = {}) =>
  partialLine({
    command: "staticprops",
    shard: { index, count: 3 },
    input: "a",
    options: { sele1: "O*", to: undefined },
    state,
    ...changes,
  });
const merge = async (...lines: string[]) =>
  completeSet(await partialsIn(await sourceOfBytes(lines.join(""))), "staticprops");

test("numbers come back exactly, and shards in order", async () => {
  const partials = await merge(shard(3), shard(1), shard(2));
  expect(partials.map(({ shard }) => shard.index)).toEqual([1, 2, 3]);
  expect(partials[0].state).toEqual(state);
});

test("version 1 stays readable", async () => {
  const [partial] = await merge(readFileSync(new URL("fixtures/version-1.partial", import.meta.url), "utf8"));
  expect(partial).toMatchObject({ options: { sele1: "O*" }, state: { sum: Float64Array.of(1, 2.5), frames: 4 } });
});

test.each([
  [[shard(2, { input: "b" })], /in:2: it does not belong with in:1: .* another input/],
  [[shard(2, { options: { sele1: "H*" } })], /sele1 is "H\*", not "O\*"/],
  [[shard(2, { options: { sele1: "O*", to: 5 } })], /to is 5, not absent/],
  [[shard(2, { shard: { index: 2, count: 2 } })], /another number of shards/],
  [[shard(2, { command: "dynamicprops" })], /dynamicprops wrote it/],
  [[shard(2), shard(2), shard(3)], /in:3: shard 2\/3 is also in in:2/],
  [[shard(3)], /gap: 2\/3 is missing/],
  [[shard(2).slice(0, -9)], /cut off or damaged/],
  [[shard(2).replace("0.333", "0.334")], /cut off or damaged/],
  [[shard(2).replace('"version":1', '"version":2')], /newer simpipe/],
  [["r,g\n"], /not a partial result/],
])("what does not belong is refused: %#", (others, message) =>
  expect(merge(shard(1), ...others)).rejects.toThrow(message),
);

test("a partial result that is too long for a line goes in pieces, and a lost piece is noticed", async () => {
  const large = { bins: Float64Array.from({ length: 1000 }, (_, k) => k / 7) };
  const partial = { command: "staticprops", shard: { index: 1, count: 1 }, input: "a", options: {}, state: large };
  const lines = [...partialLines(partial, { line: 2000, piece: 1000 })];
  expect(Math.max(...lines.map((line) => line.length))).toBeLessThan(2000);
  expect((await partialsIn(await sourceOfBytes(lines.join(""))))[0].state).toEqual(large);
  await expect(partialsIn(await sourceOfBytes(lines.toSpliced(2, 1).join("")))).rejects.toThrow(/damaged/);
});

import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { read } from "../testing/memory.ts";

// Written by the Python package gsd. The second frame stores only what differs from the first.
const sample = gunzipSync(readFileSync(fileURLToPath(new URL("fixtures/pair.gsd.gz", import.meta.url))));

test("GSD gives types, bonds, orientations and unwrapped positions", async () => {
  const { header, frames, positions } = await read(sample);
  expect(header.units).toEqual({ time: "step" });
  expect(header.topology.atomTypes.map(({ name, mass }) => `${name} ${mass}`)).toEqual(["head 2", "tail 1"]);
  expect(frames[1]).toMatchObject({ step: 100, box: [10, 0, 0, 4, 8, 0, 0, 0, 6] });
  expect(positions).toEqual([
    [1, 2, 0, -1, 0, 0],
    [5, 10, 0, -1, 0, 0],
  ]);
  expect(frames.map(({ columns }) => columns.quaternion.join(""))).toEqual(["10001000", "10000100"]);
  expect([...frames[1].columns.type, ...frames[1].columns.links]).toEqual([1, 0, 0, 1]);
});

test("a frame that is cut off is left out", async () => {
  const { frames, warnings } = await read(sample.subarray(0, -4));
  expect([frames.length, warnings]).toEqual([1, [expect.stringContaining("ended early")]]);
});

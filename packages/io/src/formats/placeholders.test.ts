// What other programs write where they know no time or step, and cpptraj's box.
import { expect, test } from "vitest";
import { read, saltWater, written } from "./testing/memory.ts";

/** Two frames that are one step of `fs` apart, under another program's title. */
async function dcdBy(title, fs) {
  const bytes = await written(
    "dcd",
    [0, 1].map((step) => saltWater(step, { step, time: step * fs })),
  );
  bytes.write(title.padEnd(80), 100);
  return bytes;
}

test("cpptraj's 1 fs is no time, and MDAnalysis's 1 ps is in doubt", async () => {
  expect((await read(await dcdBy("Cpptraj Generated dcd file.", 1))).header.units.time).toBe("frame");
  expect((await read(await dcdBy("Cpptraj Generated dcd file.", 2))).header.units.time).toBe("fs");
  expect((await read(await dcdBy("", 1000))).warnings).toEqual([expect.stringContaining("--timestep")]);
  expect((await read(await dcdBy("", 1000), { timestep: 5 })).warnings).toEqual([]);
  expect((await read(await dcdBy("simpipe", 1000))).warnings).toEqual([]);
});

test("frames that all have step 0 count as steps", async () => {
  const trr = await written(
    "trr",
    [0, 1, 2].map((frame) => saltWater(frame, { step: 0 })),
  );
  expect((await read(trr, { timestep: 50 })).frames.map(({ time }) => time)).toEqual([0, 50, 100]);
});

test("the box in cpptraj's XYZ comment is read", async () => {
  const { frames } = await read(
    "1\nConf 1. Box X: 9.000 0.000 0.000 Y: -2.000 8.000 0.000 Z: 0.000 0.000 7.000\nAr 1 1 1\n",
  );
  expect(frames[0].box).toEqual([9, 0, 0, -2, 8, 0, 0, 0, 7]);
});

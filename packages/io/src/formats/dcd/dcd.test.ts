import { expect, test } from "vitest";
import { scratch } from "../../../../../test/shell.ts";
import { read, SALT_WATER_PSF, saltWater, written } from "../testing/memory.ts";

const frames = [0, 1, 2].map((frame) => saltWater(frame));

test("what is written reads back", async () => {
  const back = await read(await written("dcd", frames));
  expect(back.frames.map(({ step, time }) => [step, time])).toEqual(frames.map(({ step, time }) => [step, time]));
  expect(back.positions).toEqual(frames.map(({ position }) => [...position]));
  for (const [i, value] of frames[0].box.entries()) expect(back.frames[2].box[i]).toBeCloseTo(value, 10);
  expect(back.header).toMatchObject({ wrapped: false, units: { time: "fs" } });
});

test("positions turn with a box that is not in the standard orientation", async () => {
  const sites = saltWater(0, { box: [0, 20, 0, -18, 0, 0, 0, 0, 16] });
  const back = await read(await written("dcd", [sites]));
  expect(back.frames[0].box.map(Math.abs)).toEqual([20, 0, 0, 0, 18, 0, 0, 0, 16]);
  expect(back.positions[0].slice(9)).toEqual([4.25, 31.5, 120.125]);
});

test("a big-endian file with its angles in degrees", async () => {
  const record = (content: Buffer) => {
    const marker = Buffer.from([0, 0, 0, content.length]);
    return [marker, content, marker];
  };
  const control = Buffer.alloc(84);
  control.write("CORD");
  for (const [at, value] of [
    [8, 10],
    [12, 10],
    [44, 1],
    [80, 24],
  ])
    control.writeInt32BE(value, at);
  control.writeFloatBE(2 / 48.88821, 40);
  const cell = Buffer.from(Float64Array.of(30, 90, 31, 90, 90, 32).buffer).swap64();
  const axes = [1.5, 2.5, 3.5].map((value) => Buffer.from(Float32Array.of(value).buffer).swap32());
  const back = await read(
    Buffer.concat([control, Buffer.alloc(4), Buffer.from([0, 0, 0, 1]), cell, ...axes].flatMap(record)),
  );
  expect(back.frames).toMatchObject([{ step: 10, time: 20, box: [30, 0, 0, 0, 31, 0, 0, 0, 32] }]);
  expect(back.positions).toEqual([[1.5, 2.5, 3.5]]);
});

test("files may be joined, or cut off", async () => {
  const [first, second] = [await written("dcd", frames), await written("dcd", [saltWater(3), saltWater(4)])];
  const back = await read(Buffer.concat([first, second.subarray(0, -5)]));
  expect(back.frames.map(({ time }) => time)).toEqual([200, 300, 400, 500]);
  expect(back.warnings).toEqual([expect.stringMatching(/ended early/)]);
});

test("a PSF file, or any trajectory, names the atoms", async () => {
  const { path } = scratch({
    "a.psf": SALT_WATER_PSF,
    "a.xyz": await written("xyz", frames),
    "b.xyz": "1\n\nO 0 0 0\n",
  });
  const dcd = await written("dcd", frames);
  const named = await read(dcd, { topology: path("a.psf") });
  expect(named.header.topology.molecules).toMatchObject([
    {
      name: "TIP3",
      bonds: [
        [0, 1],
        [0, 2],
      ],
    },
    { name: "SOD" },
  ]);
  expect(named.header.topology.atomTypes.at(-1)).toMatchObject({ element: "Na", charge: 1, mass: 22.9898 });
  expect([...named.frames[1].columns.links]).toEqual([0, 3]);
  expect([...(await read(dcd, { topology: path("a.xyz") })).frames[2].columns.type]).toEqual([2, 0, 0, 1]);
  await expect(read(dcd, { topology: path("b.xyz") })).rejects.toThrow(/it has 1 atoms, but in has 4/);
});

test("a changing count is refused", async () => {
  const fewer = saltWater(1, { kind: Int32Array.of(0), position: new Float64Array(3) });
  await expect(written("dcd", [frames[0], fewer])).rejects.toThrow(/4 atoms become 1/);
});

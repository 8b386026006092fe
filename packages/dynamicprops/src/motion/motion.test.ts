import { looseTopology, orthogonalBox } from "@simpipe/core";
import { expect, test } from "vitest";
import { correlateFrames, frameAt } from "../testing/direct.ts";

const TIMES = [0, 1, 2, 3];
const near = (values: number[]) => values.map((value) => expect.closeTo(value, 8));
const ballistic = (speedSquared: number) => near(TIMES.map((t) => speedSquared * t * t));
const msdOf = async (frames, own, header = {}) => (await correlateFrames("rcorr", frames, { own }, header)).columns.msd;

const FLIGHT = TIMES.map((t) => frameAt(t, { position: [t, 2 * t, 3 * t], velocity: [1, 2, 3] }));

test("--axes counts some components, and sets the number of dimensions", async () => {
  expect(await msdOf(FLIGHT, { axes: "xz" })).toEqual(ballistic(10));
  const { columns, notes } = await correlateFrames("vcorr", FLIGHT, { own: { axes: "xy" } });
  expect(columns.vcorr).toEqual(near([5, 5, 5, 5]));
  // The running integral is 5 and 10 at the two lags, over two dimensions.
  expect(notes.diffusion).toBeCloseTo(7.5 / 2, 6);
});

test("--dimensions is refused where the objects move in more", async () => {
  for (const name of ["rcorr", "vcorr"]) {
    await expect(correlateFrames(name, FLIGHT, { own: { dimensions: 2 } })).rejects.toThrow(/move along x, y, z/);
  }
  const rising = TIMES.map((t) => frameAt(t, { position: [0, 0, t] }));
  await expect(msdOf(rising, { dimensions: 2 })).rejects.toThrow(/move along z/);
  const flat = TIMES.map((t) => frameAt(t, { position: [t, 1, t, t, 5, t] }));
  expect(await msdOf(flat, { dimensions: 2 })).toEqual(ballistic(2));
});

const topology = looseTopology([
  { name: "Light", element: "X", mass: 1 },
  { name: "Heavy", element: "X", mass: 3 },
]);
const PAIR = TIMES.map((t) =>
  frameAt(t, { position: [4 * t, 0, 0, 1, 0, 0], velocity: [4, 0, 0, 0, 0, 0], type: [0, 1], molecule: [7, 7] }),
);

test("a light atom at speed 4 and a heavy one at rest have a centre of mass at speed 1", async () => {
  expect(await msdOf(PAIR, { centers: "molecules" }, { topology })).toEqual(ballistic(1));
  expect(await msdOf(PAIR, { "remove-drift": true }, { topology })).toEqual(ballistic((9 + 1) / 2));
  const options = { selection: "Light", own: { "remove-drift": true } };
  expect((await correlateFrames("vcorr", PAIR, options, { topology })).columns.vcorr).toEqual(near([9, 9, 9, 9]));
});

test("an object that appears does not count as drift", async () => {
  const frames = TIMES.map((t) =>
    frameAt(t, t < 2 ? { id: [1], position: [t, 0, 0] } : { id: [2, 1], position: [50 + t, 0, 0, t, 0, 0] }),
  );
  expect(await msdOf(frames, { "remove-drift": true }, { topology })).toEqual(ballistic(0));
});

test("both schemes follow an object through a growing box, whether or not it is stored wrapped", async () => {
  const sides = [10, 11, 12, 13];
  const framesOf = (xs: number[]) =>
    xs.map((x, t) => frameAt(t, { position: [x, 0, 0] }, { box: orthogonalBox(sides[t], 10, 10) }));
  // It takes one step of 3, across the face, and then rests in its box.
  const wrapped = framesOf([4, -4, -4, -4]);
  const unwrapped = framesOf([4, 7, 8, 9]);
  const toroidal = near([0, 9 / 3, 9 / 2, 9]);
  const lattice = near([0, (9 + 1 + 1) / 3, (16 + 4) / 2, 25]);
  expect(await msdOf(wrapped, {}, { wrapped: true })).toEqual(toroidal);
  expect(await msdOf(unwrapped, {})).toEqual(toroidal);
  expect(await msdOf(wrapped, { unwrap: "lattice" }, { wrapped: true })).toEqual(lattice);
  expect(await msdOf(unwrapped, { unwrap: "lattice" })).toEqual(lattice);
});

import { dot, orthogonalBox, positionsOf, Random, rotate, subtract, velocitiesOf } from "@simpipe/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { defineCorrelation, lagTable } from "./correlation.ts";
import { correlateFrames, directMeans, frameAt, legendre } from "./testing/direct.ts";

const range = (count: number) => Array.from({ length: count }, (_, i) => i);
const squaredDistance = (a, b) => dot(subtract(a, b), subtract(a, b));

function expectClose(got: number[], expected: number[]) {
  expect(got.map(Number.isNaN)).toEqual(expected.map(Number.isNaN));
  const gaps = got.map((value, i) => Math.abs(value - expected[i]) / Math.max(1, Math.abs(expected[i])) || 0);
  expect(Math.max(...gaps)).toBeLessThan(1e-9);
}

/** Objects far from the origin, in a new order in every frame, each there with the chance `presence`. */
function randomHistory(seed: number, frames: number, objects: number, presence: number) {
  const random = new Random(seed);
  const state = () => ({
    position: random.direction().map((x) => x + 1e4),
    velocity: random.direction(),
    quaternion: random.orientation(),
  });
  const history = range(frames).map(() => {
    const ids = range(objects).filter((id) => id === 0 || random.uniform() < presence);
    const turn = random.below(ids.length);
    return new Map([...ids.slice(turn), ...ids.slice(0, turn)].map((id) => [7 * id, state()]));
  });
  const columnsOf = (present) =>
    Object.fromEntries(
      ["position", "velocity", "quaternion"].map((name) => [name, [...present.values()].flatMap((each) => each[name])]),
    );
  return {
    history,
    frames: history.map((present, t) => frameAt(t, { id: [...present.keys()], ...columnsOf(present) })),
  };
}

const cosine = (axis) => (a, b) => dot(rotate(a.quaternion, axis), rotate(b.quaternion, axis));
const DEFINITIONS = [
  ["rcorr", "msd", () => (a, b) => squaredDistance(a.position, b.position)],
  ["vcorr", "vcorr", () => (a, b) => dot(a.velocity, b.velocity)],
  ["dcorr", "dcorr", () => cosine([0, 0, 1])],
  ["lcorr", "y", (order) => (a, b) => legendre(order, cosine([0, 1, 0])(a, b))],
] as const;

test.each(DEFINITIONS)(
  "%s equals its definition, whatever the blocks, as objects come and go",
  async (name, column, product) => {
    const cases = fc.record({
      seed: fc.nat(),
      count: fc.integer({ min: 2, max: 24 }),
      presence: fc.constantFrom(1, 0.9, 0.3),
      order: fc.integer({ min: 1, max: 20 }),
      blockFrames: fc.constantFrom(undefined, 1, 3, 8),
      maxLag: fc.constantFrom(undefined, 1, 10),
      memory: fc.constantFrom(undefined, 500, 8000),
    });
    const agrees = async ({ seed, count, presence, order, ...options }) => {
      const { history, frames } = randomHistory(seed, count, 6, presence);
      const { columns } = await correlateFrames(name, frames, { ...options, own: name === "lcorr" ? { order } : {} });
      expectClose(columns[column], directMeans(history, product(order)).slice(0, (options.maxLag ?? count) + 1));
    };
    await fc.assert(fc.asyncProperty(cases, agrees), { numRuns: 20 });
  },
);

const plain = { summary: "", options: {}, table: (curves) => lagTable("", curves, [{ name: "c", label: "c" }]) };

test.each([undefined, 1, 4])(
  "two observables are correlated in their order of time, in blocks of %s",
  async (blockFrames) => {
    const part = (first) => (values) => values.filter((_, k) => k % 6 >= first && k % 6 < first + 3);
    const velocityThenPosition = defineCorrelation({
      ...plain,
      name: "cross",
      width: 6,
      values: (all, frame, indices) =>
        Float64Array.from(
          [...indices].flatMap((i) => [...velocitiesOf(all, frame, [i]), ...positionsOf(all, frame, [i])]),
        ),
      expansion: () => ({ channels: 1, features: 3, expand: part(0), expandLater: part(3) }),
    });
    const { history, frames } = randomHistory(3, 14, 5, 0.8);
    const { columns } = await correlateFrames(velocityThenPosition, frames, { blockFrames });
    expectClose(
      columns.c,
      directMeans(history, (a, b) => dot(a.velocity, b.position)),
    );
  },
);

test("a collective quantity is one series, whichever objects make it up", async () => {
  const total = (vectors) =>
    [0, 1, 2].map((axis) => vectors.reduce((sum, value, k) => sum + (k % 3 === axis ? value : 0), 0));
  const current = defineCorrelation({
    ...plain,
    name: "current",
    width: 3,
    isCollective: true,
    values: (all, frame, indices) => Float64Array.from(total(velocitiesOf(all, frame, indices))),
  });
  const { frames } = randomHistory(4, 14, 5, 0.7);
  const totals = frames.map(({ columns }) => new Map([[0, total(columns.velocity)]]));
  expectClose((await correlateFrames(current, frames)).columns.c, directMeans(totals, dot));
});

test("error bars are the standard error of independent objects", async () => {
  // v(0)·v(t) of independent random directions has variance 1/3.
  const { frames } = randomHistory(5, 101, 200, 1);
  const { columns, notes } = await correlateFrames("vcorr", frames, { errors: true, maxLag: 40 });
  const scaled = columns.vcorr_error.slice(1).map((error, k) => 3 * 200 * (100 - k) * error ** 2);
  expect(notes.groups).toBe(8);
  expect(scaled.reduce((a, b) => a + b) / scaled.length).toBeCloseTo(1, 0.4);
});

test("memory and threads change no bit", async () => {
  const { frames } = randomHistory(1, 300, 100, 1);
  const ample = await correlateFrames("rcorr", frames);
  expect(await correlateFrames("rcorr", frames, { memory: 2 ** 16, threads: 2 })).toEqual(ample);
});

test("a selection by coordinates counts the objects that it holds at both times", async () => {
  const { history, frames } = randomHistory(2, 12, 5, 1);
  const upper = history.map((present) => new Map([...present].filter(([, { position }]) => position[2] > 1e4)));
  const { columns } = await correlateFrames("vcorr", frames, { selection: "z > 10000" });
  expectClose(
    columns.vcorr,
    directMeans(upper, (a, b) => dot(a.velocity, b.velocity)),
  );
});

test("wrapped coordinates under a barostat add up the steps, also while an object is not selected", async () => {
  // Each frame moves it by 3 and then wraps it into that frame's box.
  let x = 0;
  const frames = range(60).map((t) => {
    const side = 10 + Math.sin(t);
    x += 3;
    if (x >= side) x -= side;
    return frameAt(t, { position: [x, 0, t % 20 < 10 ? 1 : 1 - 1e-12] }, { box: orthogonalBox(side, side, side) });
  });
  for (const selection of ["all", "z >= 1"]) {
    const { columns } = await correlateFrames("rcorr", frames, { selection }, { wrapped: true });
    expect(columns.msd[41]).toBeCloseTo(123 ** 2, 5);
  }
});

test("a box's open axis is not unwrapped", async () => {
  const frames = range(3).map((t) => frameAt(t, { position: [0, 0, 9 * t] }, { box: orthogonalBox(10, 10, 10) }));
  const { columns } = await correlateFrames("rcorr", frames, {}, { wrapped: true, periodic: [true, true, false] });
  expect(columns.msd).toEqual([0, 81, 324]);
});

test("objects that cannot be followed are refused", async () => {
  const changing = [frameAt(0, { position: [0, 0, 0] }), frameAt(1, { position: range(6) })];
  await expect(correlateFrames("rcorr", changing)).rejects.toThrow(/at time 1: it has 2 after 1/);
  const twins = range(2).map((t) => frameAt(t, { position: range(6), id: [4, 4] }));
  await expect(correlateFrames("rcorr", twins)).rejects.toThrow(/share an id/);
  await expect(correlateFrames("vcorr", changing)).rejects.toThrow(/no "velocity" column/);
});

test("a selection that stays empty is refused", async () => {
  const { frames } = randomHistory(3, 3, 2, 1);
  await expect(correlateFrames("rcorr", frames, { selection: "z < 0" })).rejects.toThrow(/empty in every frame/);
});

test.each([
  ["all stay", 400],
  ["one leaves in the last frame", 399],
])("large frames give the direct sum, whatever the memory and the blocks, when %s", async (_, lastCount) => {
  const random = new Random(4);
  const ids = range(400).reverse();
  const history = range(9).map(
    (t) => new Map(ids.slice(0, t === 8 ? lastCount : 400).map((id) => [id, { position: random.direction() }])),
  );
  const frames = history.map((present, t) =>
    frameAt(t, { id: [...present.keys()], position: [...present.values()].flatMap(({ position }) => position) }),
  );
  const expected = directMeans(history, (a, b) => squaredDistance(a.position, b.position));
  for (const options of [{}, { blockFrames: 2 }, { memory: 200_000 }]) {
    expectClose((await correlateFrames("rcorr", frames, options)).columns.msd, expected);
  }
});

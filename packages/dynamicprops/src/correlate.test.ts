import { dot, orthogonalBox, Random, rotate, subtract, velocitiesOf } from "@simpipe/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { correlationOf } from "./own.ts";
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

const own = (definition) => correlationOf({ name: "c", summary: "", options: {}, width: 3, ...definition });
const storedVelocities = ({ all, frame }, indices) => velocitiesOf(all, frame, indices);

test.each([undefined, 1, 4])(
  "two quantities are correlated in their order of time, about their means, in blocks of %s",
  async (blockFrames) => {
    const { history, frames } = randomHistory(3, 14, 5, 0.8);
    const { columns } = await correlateFrames("corr", frames, {
      blockFrames,
      own: { quantity: "velocity.x", quantity2: "y" },
    });
    const [[a], [b]] = [(s) => s.velocity[0], (s) => s.position[1]].map((of) => directMeans(history, of));
    expectClose(
      columns.product,
      directMeans(history, (s, t) => s.velocity[0] * t.position[1]),
    );
    expectClose(
      columns.covariance,
      directMeans(history, (s, t) => (s.velocity[0] - a) * (t.position[1] - b)),
    );
  },
);

test("a collective quantity is one series, whichever objects make it up", async () => {
  const total = (vectors) =>
    [0, 1, 2].map((axis) => vectors.reduce((sum, value, k) => sum + (k % 3 === axis ? value : 0), 0));
  const { frames } = randomHistory(4, 14, 5, 0.7);
  const expected = directMeans(
    frames.map(({ columns }) => new Map([[0, total(columns.velocity)]])),
    dot,
  );
  const current = own({ isCollective: true, measure: (...given) => total(storedVelocities(...given)) });
  expectClose((await correlateFrames(current, frames)).columns.c, expected);
  expectClose(
    (await correlateFrames("corr", frames, { own: { quantity: "velocity", sum: true } })).columns.product,
    expected,
  );
});

test("a stat that alternates about a large mean is correlated about that mean", async () => {
  const frames = range(8).map((t) => frameAt(t, { position: [0, 0, 0] }, { stats: { volume: 100 + 2 * (-1) ** t } }));
  const { columns } = await correlateFrames("corr", frames, { own: { quantity: "volume" } });
  expectClose(
    columns.covariance,
    range(8).map((t) => 4 * (-1) ** t),
  );
  expectClose(
    columns.normalized,
    range(8).map((t) => (-1) ** t),
  );
});

test("bins, windows, a later selection and restarts pick the pairs of times that they say", async () => {
  const cases = fc.record({
    seed: fc.nat(),
    blockFrames: fc.constantFrom(undefined, 2, 5),
    memory: fc.constantFrom(undefined, 500),
    windows: fc.constantFrom({}, { tcorr: 6 }, { tcorr: 4, tsep: 1 }, { tcorr: 5, tsep: -3, nstart: 2 }),
    sele2: fc.constantFrom(undefined, "y > 10000"),
    selectionMode: fc.constantFrom(undefined, "restart"),
    name: fc.constantFrom("rcorrZ", "lcorrZ", "direct"),
  });
  async function agrees({ seed, windows, name, ...options }) {
    const count = 17;
    const { history, frames } = randomHistory(seed, count, 6, 0.9);
    const boxed = frames.map((frame) => ({ ...frame, box: orthogonalBox(4, 4, 4) }));
    const direct = own({ measure: storedVelocities, product: (a, b) => a[0] * b[1] ** 3 });
    const given = { ...options, ...windows, selection: "x > 9999.3", own: name === "direct" ? {} : { nzbins: 2 } };
    const { columns } = await correlateFrames(name === "direct" ? direct : name, boxed, given);
    const [values, product] = {
      rcorrZ: [columns.msd, (a, b) => squaredDistance(a.position, b.position)],
      lcorrZ: [columns.body_x, (a, b) => legendre(2, cosine([1, 0, 0])(a, b))],
      direct: [columns.c, (a, b) => a.velocity[0] * b.velocity[1] ** 3],
    }[name];
    const bins = name === "direct" ? 1 : 2;
    const binOf = ({ position }) => Number(bins === 2 && position[2] >= 1e4);
    const isOrigin = (state) => state?.position[0] > 9999.3;
    const isEnd = (state) => (options.sele2 ? state?.position[1] > 1e4 : isOrigin(state));
    const { tcorr = count, tsep, nstart = 0 } = windows;
    const origins = range(count).filter(
      (t) => !tsep || (t >= nstart && (t - nstart) % (tcorr + tsep) === 0 && t + tcorr <= count),
    );
    function meanAt(lag, bin) {
      const terms = origins.flatMap((t) =>
        [...history[t]].flatMap(([id, a]) => {
          const b = history[t + lag]?.get(id);
          if (!isOrigin(a) || !isEnd(b) || binOf(a) !== bin || (name === "rcorrZ" && binOf(b) !== bin)) return [];
          const hasStayed = history.slice(t, t + lag).every((each) => isOrigin(each.get(id)) || isEnd(each.get(id)));
          return hasStayed || !options.selectionMode ? [product(a, b)] : [];
        }),
      );
      return terms.reduce((x, y) => x + y, 0) / terms.length;
    }
    const expected = range(tcorr * bins).map((row) => meanAt(Math.floor(row / bins), row % bins));
    expectClose(values, expected.slice(0, values.length));
    expect(expected.slice(values.length).every(Number.isNaN)).toBe(true);
  }
  await fc.assert(fc.asyncProperty(cases, agrees), { numRuns: 60, seed: 1 });
});

test("error bars are the standard error of independent objects", async () => {
  // v(0)·v(t) of independent random directions has variance 1/3.
  const { frames } = randomHistory(5, 101, 200, 1);
  const { columns, notes } = await correlateFrames("vcorr", frames, { errors: true, maxLag: 40 });
  const scaled = columns.vcorr_error.slice(1).map((error, k) => 3 * 200 * (100 - k) * error ** 2);
  expect(notes.groups).toBe(8);
  expect(scaled.reduce((a, b) => a + b) / scaled.length).toBeCloseTo(1, 0.4);
});

test("memory and threads change no bit, over several batches of objects", async () => {
  const { frames } = randomHistory(1, 3, 9000, 1);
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

import { framePass, WHOLE_JOB } from "@simpipe/analysis";
import { expect, test } from "vitest";
import { registry } from "./registry.ts";
import { frameOf, near, POINTS, run } from "./testing/systems.ts";

test.each([60, 120])("a spherical cap of %d° has that contact angle", async (angle) => {
  const centre = -6 * Math.cos((angle * Math.PI) / 180);
  const position: number[] = [];
  // One heavy point in each ring and layer stands for it.
  for (let z = 0.1; z < 10; z += 0.2) {
    for (let r = 0.025; Math.hypot(r + 0.05, z - centre) < 6; r += 0.05) position.push(r + 1, 2, z - 3);
  }
  const options = { referenceZ: -3, centroidX: 1, centroidY: 2, threshDens: 0.5, bufferLength: 0.5, nbins: 400 };
  expect(Math.abs((await run("ca2", options, [frameOf(position)])).angle[0] - angle)).toBeLessThan(1);
});

test("a volume has the order of the one tetrahedral centre near it", async () => {
  const frames = [frameOf([0, 0, 0, 1, 1, 1, 1, -1, -1, -1, 1, -1, -1, -1, 1])];
  const found = await run("qsurf", { rcut: 2, gaussWidth: 1, voxelSize: 5 }, frames);
  expect([...found.q, ...found.min]).toEqual(near([1, 1]));
});

test("rows that have gone to their outputs are not kept", async () => {
  async function* frames() {
    for (let step = 0; step < 5; step++) yield { ...frameOf([step, 0, 0]), step, time: step };
  }
  const pass = framePass(registry, { count: {}, com: {} }, { threads: 1 });
  const xs: number[] = [];
  const onRows = [undefined, async ({ columns }) => void xs.push(...columns[1].values)];
  const { tallies } = await pass.gather(
    { name: "test", header: POINTS, frames: frames() },
    { shard: WHOLE_JOB, rank: 0, ranks: 1, onRows },
  );
  expect(xs).toEqual([0, 1, 2, 3, 4]);
  expect(tallies.map(({ blocks }) => blocks[0].state.length)).toEqual([5, 0]);
});

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { framePass, WHOLE_JOB } from "@simpipe/analysis";
import { expect, onTestFinished, test } from "vitest";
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

test("rank 0 writes the rows of all ranks in order, some of them before the last frame", async () => {
  let read = 0;
  async function* frames() {
    for (read = 0; read < 61; read++) yield { ...frameOf([read, 0, 0]), step: read, time: read };
  }
  // The other ranks go first, and what they hand over waits for rank 0's turn.
  const handed = [[], [], []];
  const xs: number[] = [];
  const readAtWrites: number[] = [];
  async function write({ columns }) {
    xs.push(...columns[1].values);
    readAtWrites.push(read);
  }
  for (const rank of [2, 1, 0]) {
    const collect = (own) => {
      handed[rank].push(own);
      return rank === 0 ? handed.map((rounds) => rounds.shift()) : [];
    };
    const share = { shard: WHOLE_JOB, rank, ranks: 3, onRows: [write], collect };
    await framePass(registry, { com: {} }, { threads: 1 }).gather(
      { name: "test", header: POINTS, frames: frames() },
      share,
    );
  }
  expect(xs).toEqual([...Array(61).keys()]);
  expect(readAtWrites[0]).toBeLessThan(30);
  expect(handed.flat()).toEqual([]);
});

test("--rmsd compares with a reference file, which must have as many objects", async () => {
  const folder = mkdtempSync(join(tmpdir(), "simpipe-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const reference = join(folder, "pair.xyz");
  writeFileSync(reference, "2\n\nC 0 0 0\nC 0 0 1\n");
  expect((await run("rmsd", { reference }, [frameOf([5, 5, 5, 8, 5, 5])])).rmsd).toEqual(near([1], 6));
  await expect(run("rmsd", { reference }, [frameOf([0, 0, 0])])).rejects.toThrow(/2 objects here, but 1/);
});

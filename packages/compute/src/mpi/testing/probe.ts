// A program for real ranks, which verify/mpi.ts bundles and launches. Its argument names what it does.
import { deepStrictEqual } from "node:assert";
import { RunError, setWarningHandler, warn } from "@simpipe/core";
import { Heap } from "../../heap.ts";
import { type Communicator, withWorld } from "../index.ts";

function checkReductions(world: Communicator, heap: Heap): void {
  const { rank, size } = world;
  const values = heap.copyF64([rank + 1, -rank]);
  world.max(values);
  deepStrictEqual([...values].map(Math.abs), [size, 0]);
  world.sum(values);
  deepStrictEqual(values[0], size * size);
}

/** Rank r has r values, so rank 0 has none. Each rank's own values are a part of `all`. */
function checkStretches(world: Communicator, heap: Heap): void {
  const { rank, size } = world;
  const counts = Array.from({ length: size }, (_, r) => r);
  const expected = counts.flatMap((r) => Array(r).fill(r));
  const all = heap.f64(expected.length);
  const own = all.subarray((rank * (rank - 1)) / 2, (rank * (rank + 1)) / 2).fill(rank);
  world.allGather(own, all, counts);
  deepStrictEqual([...all], expected);
  world.reduceScatter(all, own, counts);
  deepStrictEqual([...own], Array(rank).fill(rank * size));
}

function checkBytes(world: Communicator): void {
  const bytesOf = (rank: number): Uint8Array => new Uint8Array(rank % 2 ? 0 : 100_000 + rank).fill(rank + 1);
  const everyRank = Array.from({ length: world.size }, (_, rank) => bytesOf(rank));
  deepStrictEqual(world.gather(bytesOf(world.rank)), world.rank === 0 ? everyRank : []);
  deepStrictEqual(world.broadcast(bytesOf(world.rank)), bytesOf(0));
}

function collectives(world: Communicator): void {
  const heap = new Heap();
  const half = world.split(world.rank % 2);
  deepStrictEqual(half.rank, world.rank >> 1);
  for (const each of [world, half]) {
    checkReductions(each, heap);
    checkStretches(each, heap);
    checkBytes(each);
  }
  warn("from every rank");
  if (world.rank === world.size - 1) warn("from the last rank");
}

/** The ranks in the list fail, while the others wait for them in a collective. */
function fail(world: Communicator, ranks: string): void {
  if (ranks.split(",").map(Number).includes(world.rank)) throw new RunError("the probe failed", "As it was asked to.");
  world.sum(new Float64Array(1));
}

const [action, ranks] = process.argv.slice(2);
setWarningHandler((message) => console.error(`probe: ${message}`));
try {
  await withWorld(async (world) => (action === "fail" ? fail(world, ranks) : collectives(world)));
} catch (error) {
  console.error(`probe: ${(error as Error).message}`);
  process.exitCode = 3;
}

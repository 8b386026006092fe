import { setTimeout } from "node:timers/promises";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { defaultBackend, Heap, Lanes } from "./index.ts";
import { KernelPool } from "./kernel-pool.ts";

test("arrays start as zeros and never overlap, whatever is released between", () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(5000), fc.nat(3)), { maxLength: 40 }), (actions) => {
      const heap = new Heap();
      const live = [];
      actions.forEach(([length, release], n) => {
        if (release === 0 && live.length) heap.release(live.splice(length % live.length, 1)[0].array);
        const array = heap.i32(length);
        expect(array.some(Boolean)).toBe(false);
        live.push({ array: array.fill(n + 1), mark: n + 1 });
      });
      for (const { array, mark } of live) expect(array.every((value) => value === mark)).toBe(true);
    }),
    { numRuns: 30 },
  );
});

test("more than 4 GB is refused", () => {
  expect(() => new Heap().f64(2 ** 30)).toThrow(/4 GB/);
});

/** A kernel in which each part adds 2 to a number of its own. */
function counter(pool) {
  const lanes = new Lanes(pool, "double", 2);
  const counts = pool.heap.f64(4 * pool.threads);
  const own = { index: lanes.writer.op("times", lanes.writer.parameters[0], 32), offset: counts.byteOffset };
  lanes.store(own, lanes.op("add", lanes.reload(own), lanes.constant(2)));
  return { counts, run: pool.compile(lanes.program()) };
}

test("each part of each call runs exactly once, before and after the workers have started", async () => {
  const pool = new KernelPool(4, defaultBackend());
  onTestFinished(() => pool.close());
  const { counts, run } = counter(pool);
  for (let call = 0; call < 5000; call++) {
    if (call % 500 === 499) await setTimeout(20);
    run();
  }
  expect([...counts].filter((_, k) => k % 4 === 0)).toEqual(Array(4).fill(10000));
});

test("a worker that dies ends the run with a message", async () => {
  const pool = new KernelPool(2);
  onTestFinished(() => pool.close());
  const { run } = counter(pool);
  await pool.workers[0].worker.terminate();
  expect(() => run()).toThrow(/a worker thread died/);
});

import { addStates, defineAnalysis } from "@simpipe/analysis";
import { objectCount, option } from "@simpipe/core";
import { expect, it } from "vitest";
import { analyse, registerAnalysis } from "./index.ts";
import { columnsIn, cube, frameOf, gas, trajectoryOf } from "./testing/systems.ts";

let statesMade = 0;
registerAnalysis(
  defineAnalysis({
    name: "census",
    summary: "The mean number of objects",
    options: { factor: option.number("Multiplies it", { default: 1 }) },
    start: () => ({ total: 0, frames: 0, made: ++statesMade }),
    accumulate(state, { frame }, { factor }) {
      state.total += factor * objectCount(frame);
      state.frames += 1;
    },
    merge: addStates,
    finish: ({ total, frames }) => ({
      title: "Census",
      axes: 0,
      columns: [{ name: "n", values: [total / frames] }],
      notes: {},
    }),
  }),
);
const growing = (frames) =>
  trajectoryOf(Array.from({ length: frames }, (_, n) => frameOf(gas(n, n, cube(9)), cube(9))));

it("runs an analysis of the user's, with error bars from consecutive blocks", async () => {
  const { census } = await analyse(growing(16), { census: { factor: 2 } }, { blocks: 2, threads: 2 });
  // The four blocks have the means 3, 11, 19 and 27.
  expect(columnsIn(census)).toEqual({ n: [15], n_error: [expect.closeTo(Math.sqrt(320 / 12), 12)] });
  expect(census.notes).toEqual({ factor: 2, "frames used": 16, blocks: 4 });
});

it("keeps a bounded number of blocks, however many frames come", async () => {
  statesMade = 0;
  const { census } = await analyse(growing(200), { census: {} }, { blocks: 3 });
  expect(census.notes.blocks).toBe(4);
  expect(statesMade).toBeLessThan(25);
});

it("names what it does not know", async () => {
  await expect(analyse(growing(1), { gofR: {} })).rejects.toThrow(/Did you mean "gofr"/);
  await expect(analyse(growing(1), { gofr: { lenght: 2 } })).rejects.toThrow(/Did you mean "length"/);
  await expect(analyse(growing(1), { gofr: { nrbins: 2.5 } })).rejects.toThrow(/--nrbins must be a whole number/);
  await expect(analyse(growing(0), { gofr: {} })).rejects.toThrow(/no frame/);
});

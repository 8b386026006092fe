import { describe, expect, test } from "vitest";
import { FEATURES } from "./testing/samples.ts";
import { frameAfter, resume, start } from "./testing/simulate.ts";

// Step 16 is on the schedule and step 7 is not. A thin skin has the neighbour lists rebuilt between frames.
const set = ["sampleTime=32", "statusTime=6", "skinThickness=0.1", "outputForceVector=true"];

describe.each(Object.entries(FEATURES))("%s", (name, sample) => {
  test("goes on bit for bit from any frame, and taking a frame changes nothing", async () => {
    const options = { set: name.startsWith("minimization") ? set.slice(2) : set, precision: "mixed" } as const;
    const { series: _rows, ...unbroken } = frameAfter(await start(sample, options), 29);
    const simulation = await start(sample, options);
    for (const frame of [7, 9].map((steps) => frameAfter(simulation, steps))) {
      const continued = await resume(simulation, frame, { precision: "mixed" });
      expect(continued.frame()).toEqual({ ...frame, series: undefined });
      expect({ ...frameAfter(continued, 29 - frame.step), series: undefined }).toEqual(unbroken);
    }
    expect({ ...frameAfter(simulation, 13), series: undefined }).toEqual(unbroken);
  });
});

test.each([
  "NPTi with RATTLE",
  "Langevin dynamics",
  "the Langevin hull",
  "RNEMD to an alpha hull",
  "readjusting metals in regions",
])("%s gives the same on three threads, to rounding", async (name) => {
  const [one, three] = await Promise.all(
    [1, 3].map(async (threads) => frameAfter(await start(FEATURES[name], { threads }), 10)),
  );
  expect(three.stats.conservedQuantity).toBeCloseTo(one.stats.conservedQuantity, 8);
  expect([...three.columns.velocity]).toEqual([...one.columns.velocity].map((value) => expect.closeTo(value, 11)));
});

test("time goes on from where it was when dt changes", async () => {
  const simulation = await start({ counts: { argon: 27 }, keywords: "useInitialTime = true; runTime = 600;" });
  const continued = await resume(simulation, frameAfter(simulation, 10), { set: ["dt=4"] });
  expect([simulation.lastStep, continued.lastStep, frameAfter(continued, 5).time]).toEqual([50, 30, 540]);
});

test("the snapshot's thermostat counts only with useInitialExtendedSystemState", async () => {
  const thermostat = async (use: boolean) =>
    (
      await start({ counts: { argon: 27 }, keywords: `ensemble = NVT; useInitialExtendedSystemState = ${use};` })
    ).frame().state?.thermostat;
  expect([await thermostat(true), await thermostat(false)]).toEqual([
    [0.001, 0.5],
    [0, 0],
  ]);
});

test("the mesh and the stochastic baths go on bit for bit on three threads", async () => {
  const sample = FEATURES["the mesh and the tail in a changing box"];
  const baths = ["ensemble=NPTsz", "thermostat=langevin", "barostat=cell_rescaling"];
  const simulation = await start(sample, { set: baths, threads: 3 });
  const continued = await resume(simulation, frameAfter(simulation, 7), { threads: 3 });
  expect(frameAfter(continued, 9)).toEqual(frameAfter(simulation, 9));
});

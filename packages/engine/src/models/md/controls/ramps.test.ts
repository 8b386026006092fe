import { mean } from "@simpipe/core";
import { expect, test } from "vitest";
import { warnings } from "../../../../../../test/warnings.ts";
import { frameAfter, resume, start, statsOver, variance } from "../testing/simulate.ts";

const GAS = { counts: { argon: 125 }, spacing: 6 };
const IDEAL = "skipPairLoop = true; dt = 10; statusTime = 100; tauThermostat = 100;";

test("the target runs from corner to corner, jumps, and repeats or stays", async () => {
  const keywords = `${IDEAL} ensemble = NVT; temperatureRamp = (100, 50, 300, 150, 300, 20, 400, 30);`;
  const targets = async (set: string[]) => statsOver(await start({ ...GAS, keywords }, { set }), 60).targetTemp;
  expect(await targets([])).toEqual([50, 50, 100, 20, 30, 30, 30]);
  expect(await targets(["repeatTemperatureRamp=true"])).toEqual([50, 50, 100, 20, 50, 50, 100]);
});

test.each([
  "ensemble = NVT;",
  "ensemble = NVT; thermostat = velocity_rescaling;",
  "ensemble = NVT; thermostat = langevin;",
  "ensemble = LD; viscosity = 0.003;",
  "tempSet = true; thermalTime = 100;",
])("the temperature follows its ramp: %s", async (bath) => {
  const keywords = `${IDEAL} ${bath} temperatureRamp = (0, 150, 20000, 600);`;
  const { temperature, targetTemp } = statsOver(await start({ ...GAS, keywords }), 2000);
  expect(Math.abs(mean(temperature.slice(100)) / mean(targetTemp.slice(100)) - 1)).toBeLessThan(0.03);
});

test.each([
  "ensemble = NPTi;",
  "ensemble = NPTf; thermostat = langevin;",
  "ensemble = NPTsz; thermostat = velocity_rescaling; barostat = cell_rescaling;",
])("the conserved quantity stays under ramps: %s", async (baths) => {
  const keywords = `${baths} dt = 0.5; statusTime = 5; temperatureRamp = (0, 150, 300, 500); pressureRamp = (0, 1, 300, 3000);`;
  const stats = statsOver(await start({ counts: { argon: 9, hook: 9, hinge: 9 }, spacing: 5.6, keywords }), 400);
  expect(stats.targetPressure.at(-1)).toBeCloseTo(1 + (2 / 3) * 2999, 9);
  expect(Math.sqrt(variance(stats.conservedQuantity) / variance(stats.totalEnergy))).toBeLessThan(0.002);
});

test("a ramp that cannot act is refused", async () => {
  const sample = { counts: { argon: 8 }, keywords: "ensemble = NVT;" };
  const startWith = (setting: string) => start(sample, { set: [setting] });
  await expect(startWith("temperatureRamp=0 300 100")).rejects.toThrow(/each followed by its value in K/);
  await expect(startWith("temperatureRamp=300 0 200 1000")).rejects.toThrow(/do not rise/);
  await expect(startWith("temperatureRamp=0 300 100 0")).rejects.toThrow(/above 0 K/);
  await expect(startWith("pressureRamp=0 1 100 2")).rejects.toThrow(/no effect/);
  const simulation = await startWith("temperatureRamp=0 300 100 400");
  const frame = frameAfter(simulation, 10);
  await expect(resume(simulation, frame, { set: ["temperatureRamp=0 300 10 400"] })).rejects.toThrow(/add 20 to each/);
  await expect(resume(simulation, frame, { set: ["targetTemp=10"] })).rejects.toThrow(/no effect/);
  const steady = await resume(simulation, frame, { set: ["temperatureRamp=", "targetTemp=10"] });
  expect(steady.frame().stats.targetTemp).toBeUndefined();
});

test("a ramp that no bath follows brings a warning", async () => {
  const told = warnings();
  const keywords = "ensemble = NVT; temperatureRamp = (0, 90, 100, 95); pressureRamp = (0, 1, 100, 50);";
  await start({ counts: { argon: 27 }, keywords });
  expect(told).toEqual([expect.stringMatching(/main\.omd:\d+: pressureRamp has no effect, since NVT has no barostat/)]);
});

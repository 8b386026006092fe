import { BOLTZMANN_KCAL, mean } from "@simpipe/core";
import { expect, test } from "vitest";
import { frameAfter, start, statsOver, variance } from "../testing/simulate.ts";

const ATM_PER_KCAL_PER_A3 = 4184 / 6.02214076e23 / 1e-30 / 101325;
const KT = BOLTZMANN_KCAL * 150;
const GAS = "skipPairLoop = true; dt = 10; statusTime = 50; tauThermostat = 50;";

test.each(["velocity_rescaling", "langevin"])("%s gives the canonical kinetic energy", async (method) => {
  const keywords = `${GAS} ensemble = NVT; thermostat = ${method};`;
  const { kineticEnergy } = statsOver(await start({ counts: { hook: 2, rod: 2, hinge: 2 }, keywords }), 15_000);
  const halfFreedom = (2 * 6 + 2 * 5 + 2 * 7 - 3) / 2;
  expect(Math.abs(mean(kineticEnergy) / (halfFreedom * KT) - 1)).toBeLessThan(0.02);
  expect(Math.abs(variance(kineticEnergy) / (halfFreedom * KT ** 2) - 1)).toBeLessThan(0.1);
});

// With its centre of mass at rest, an ideal gas of N atoms has the weight V^(N − 1) exp(−P V/kT).
test.each(["NPTi", "NPAT"])("cell rescaling gives an ideal gas its spread of volumes in %s", async (ensemble) => {
  const keywords = `${GAS} ensemble = ${ensemble}; thermostat = langevin; barostat = cell_rescaling;
    targetPressure = 100; compressibility = 0.01; tauBarostat = ${ensemble === "NPTi" ? 1500 : 1000};`;
  const { volume } = statsOver(await start({ counts: { argon: 200 }, spacing: 5.75, keywords }), 15_000);
  const perAtom = (KT * ATM_PER_KCAL_PER_A3) / 100;
  expect(Math.abs(mean(volume) / (200 * perAtom) - 1)).toBeLessThan(0.015);
  expect(Math.abs(variance(volume) / (200 * perAtom ** 2) - 1)).toBeLessThan(0.2);
});

test.each([
  "ensemble = NVT; thermostat = velocity_rescaling;",
  "ensemble = NVT; thermostat = langevin;",
  "ensemble = NPTf; thermostat = velocity_rescaling;",
  "ensemble = NPTi; barostat = cell_rescaling;",
  "ensemble = NPTsz; thermostat = velocity_rescaling; barostat = cell_rescaling;",
  "ensemble = NPrT; thermostat = langevin; barostat = cell_rescaling;",
])("the conserved quantity stays while the energy changes: %s", async (baths) => {
  const keywords = `${baths} dt = 0.5; statusTime = 5;`;
  const stats = statsOver(await start({ counts: { argon: 9, hook: 9, hinge: 9 }, spacing: 5.6, keywords }), 600);
  expect(Math.sqrt(variance(stats.conservedQuantity) / variance(stats.totalEnergy))).toBeLessThan(0.002);
});

test("semi-isotropic cell rescaling keeps the sides alike, and refuses to shear", async () => {
  const sample = { counts: { argon: 27 }, keywords: "barostat = cell_rescaling; privilegedAxis = y;" };
  const { box = [] } = frameAfter(await start(sample, { set: ["ensemble=NPTsz"] }), 20);
  expect(box[0]).toBe(box[8]);
  expect(box[4]).not.toBe(box[0]);
  await expect(start(sample, { set: ["ensemble=NPTf"] })).rejects.toThrow(/box that shears/);
});

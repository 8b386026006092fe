import { BOLTZMANN_KCAL, mean } from "@simpipe/core";
import { expect, test } from "vitest";
import { frameAfter, start, statsOver } from "../testing/simulate.ts";

const PISTON = "ensemble = LangevinPiston; tauBarostat = 1000; langevinPistonDrag = 0.2; dt = 5;";

test("the piston has kT/2 of kinetic energy", async () => {
  const simulation = await start({ counts: { argon: 8 }, keywords: `${PISTON} skipPairLoop = true;` });
  const rates = Array.from(
    { length: 1500 },
    () => (frameAfter(simulation, 1).state as { barostat: number[] }).barostat[0],
  );
  const kT = BOLTZMANN_KCAL * 150;
  const mass = 3 * 8 * kT * 1000 ** 2;
  expect(Math.abs((mass * mean(rates.map((rate) => rate ** 2))) / kT - 1)).toBeLessThan(0.12);
});

test("the enthalpy with the piston's energy, less the heat, is conserved", async () => {
  const keywords = `${PISTON} langevinPistonDrag = 0.002; statusTime = 20;`;
  const { conservedQuantity, totalEnergy } = statsOver(await start({ counts: { argon: 27 }, keywords }), 300);
  const spread = (values: readonly number[]) => Math.max(...values) - Math.min(...values);
  expect(spread(conservedQuantity)).toBeLessThan(0.005 * spread(totalEnergy));
});

test("it needs its drag", () =>
  expect(start({ counts: { argon: 8 }, keywords: "ensemble = LangevinPiston;" })).rejects.toThrow(
    /needs langevinPistonDrag/,
  ));

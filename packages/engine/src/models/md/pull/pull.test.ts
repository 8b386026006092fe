import { BOLTZMANN_KCAL, mean, sum } from "@simpipe/core";
import { expect, test } from "vitest";
import { warnings } from "../../../../../../test/warnings.ts";
import { profileOf } from "../../../umbrella/profile.ts";
import { lennardJones } from "../nonbonded/testing/scalar-reference.ts";
import { ARGON, FEATURES } from "../testing/samples.ts";
import { frameAfter, start, variance } from "../testing/simulate.ts";

const BETWEEN = 'selection1 = "select 0"; selection2 = "select 1";';

test("the conserved quantity leaves out the work of pulling, and the barostat feels the springs", async () => {
  const simulation = await start(FEATURES["pulling in a changing box"], {
    set: ["dt=0.5", "statusTime=5", "tauBarostat=500"],
  });
  const { stats, pull } = frameAfter(simulation, 500).series;
  expect(sum(pull.work.slice(-2).map(Math.abs))).toBeGreaterThan(1);
  expect(Math.sqrt(variance(stats.conservedQuantity) / variance(stats.totalEnergy))).toBeLessThan(0.001);
});

test("a group's centre does not depend on the images of its atoms", async () => {
  const keywords = `skipPairLoop = true; tempSet = false;
    pull{ selection1 = "select 0"; selection2 = "select 1 or 2"; direction = (1, 0, 0); springConstant = 2; target = 3; }`;
  const places = [
    [5, 0, 0],
    [9, 1, 0],
    [-49, 0, 2],
  ];
  const { series, stats } = (await start({ counts: { argon: 3 }, spacing: 10, places, keywords })).frame();
  expect(series.pull.coordinate[0]).toBeCloseTo(5, 12);
  expect(stats.pullPotential).toBeCloseTo(4, 12);
});

test.each([
  [`${BETWEEN} springConstant = 1;`, /no target or speed/],
  [`${BETWEEN} target = 1;`, /no springConstant/],
  [`${BETWEEN} springConstant = 1; target = 40;`, /more than half the box/],
  ['selection1 = "select 0"; selection2 = "select x > 99"; force = 1;', /selects no atom/],
])("pull{ %s } is refused", (block, message) =>
  expect(start({ counts: { argon: 27 }, keywords: `pull{ ${block} }` })).rejects.toThrow(message),
);

test("a selection that fills the box brings a warning", async () => {
  const told = warnings();
  const places = Array.from({ length: 27 }, (_, k) => [0.45 * k, 0, 0]);
  const keywords = 'skipPairLoop = true; pull{ selection1 = "select 0"; selection2 = "all"; force = 1; }';
  await start({ counts: { argon: 27 }, spacing: 4, places, keywords });
  expect(told).toEqual([expect.stringMatching(/selection2 fills the box/)]);
});

test("windows on two argon atoms give back their potential, within the errors", async () => {
  const windowAt = async (target, seed) => {
    const keywords = `ensemble = NVT; thermostat = langevin; tauThermostat = 300; dt = 20; targetTemp = 40; seed = ${seed};
      usePeriodicBoundaryConditions = false; conserveAngularMomentum = false; cutoffMethod = hard; cutoffRadius = 20;
      pullTime = 100; pull{ ${BETWEEN} springConstant = 1; target = ${target}; }`;
    const places = [
      [0, 0, 0],
      [Math.max(target, 3.6), 0, 0],
    ];
    const { coordinate } = frameAfter(await start({ counts: { argon: 2 }, places, keywords }), 8000).series.pull;
    return {
      file: "",
      springConstant: 1,
      target,
      constantForce: 0,
      dimensions: 3,
      targetTemp: 40,
      others: "",
      samples: coordinate,
    };
  };
  const windows = await Promise.all([3, 3.7, 4.4, 5.1, 5.8].map(windowAt));
  const [r, pmf, error] = profileOf(windows, { bins: 40, blocks: 10 }).columns.map(({ values }) => values);
  const misses = r.map((x, bin) => pmf[bin] - lennardJones(ARGON.epsilon, ARGON.sigma)(x));
  expect(Math.sqrt(variance(misses))).toBeLessThan(0.25 * BOLTZMANN_KCAL * 40);
  expect(Math.sqrt(variance(misses))).toBeLessThan(1.5 * mean(error));
  expect(() => profileOf([windows[0], windows[4]], { bins: 40, blocks: 10 })).toThrow(/3 and 5.8 Å do not overlap/);
});

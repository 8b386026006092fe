import { norm, Random, subtract, vectorAt } from "@simpipe/core";
import { expect, test } from "vitest";
import { ARGON } from "../testing/samples.ts";
import { frameAfter, start } from "../testing/simulate.ts";
import { MINIMIZERS } from "./index.ts";
import { searchLine } from "./line-search.ts";

const METHODS = MINIMIZERS.map(({ names }) => names[0]);
const CLUSTER = `usePeriodicBoundaryConditions = false; cutoffMethod = "hard"; cutoffRadius = 30; outputForceVector = true;
  minimizer{ useMinimizer = true; functionEpsilon = 0; rootEpsilon = 0; }`;

function roughIcosahedron() {
  const [random, golden] = [new Random(3), (1 + Math.sqrt(5)) / 2];
  const corners = [1, -1].flatMap((a) =>
    [golden, -golden].flatMap((b) => [
      [0, a, b],
      [a, b, 0],
      [b, 0, a],
    ]),
  );
  return [[0, 0, 0], ...corners].map((corner) => corner.map((value) => 2 * value + 0.3 * random.gaussian()));
}

test.each(METHODS)("%s finds the 13-atom Lennard-Jones minimum", async (method) => {
  const sample = { counts: { argon: 13 }, places: roughIcosahedron(), keywords: CLUSTER };
  const simulation = await start(sample, { set: [`minimizer.method=${method}`] });
  const { stats, series } = frameAfter(simulation, 1000);
  expect(stats.potentialEnergy / ARGON.epsilon).toBeCloseTo(-44.326801, 5);
  expect(simulation.summary?.().stoppedBy).toBe("gradientNormEpsilon");
  const energies = series?.stats.potentialEnergy ?? [];
  expect(energies.every((energy, i) => i === 0 || energy <= energies[i - 1] + 1e-10)).toBe(true);
});

test.each(METHODS)("%s turns bodies and dipoles into a field", async (method) => {
  const keywords = `${CLUSTER} skipPairLoop = true; uniformField = (0, 0, 1); minimizer{ method = ${method}; }`;
  const { stats } = frameAfter(await start({ counts: { rod: 2, dipole: 2 }, keywords }), 1000);
  const moments = 2 * 0.2 * Math.hypot(0.8, 0.5, 0.6) + (2 * 1.5) / 4.8032047;
  expect(stats.potentialEnergy / ((-moments * 96485.33) / 4184)).toBeCloseTo(1, 5);
});

test("fixed distances and z-constraints hold while the energy falls", async () => {
  const simulation = await start({
    counts: { hinge: 3, argon: 1 },
    spacing: 5,
    keywords: `${CLUSTER} zconstraint{ molIndex = 3; }`,
  });
  const [first, last] = [0, 2000].map((steps) => frameAfter(simulation, steps));
  const { position } = last.columns;
  expect(norm(subtract(vectorAt(position, 4), vectorAt(position, 3)))).toBeCloseTo(1.5, 7);
  expect(position[29]).toBeCloseTo(first.columns.position[29], 12);
  expect(last.stats.potentialEnergy).toBeLessThan(first.stats.potentialEnergy);
  expect(last.stats.gradientNorm).toBeLessThan(1e-3);
});

test("OOPSE's keywords switch it on", async () => {
  const simulation = await start({ counts: { argon: 27 }, keywords: 'minimizer = "CG"; minimizerMaxIter = 7;' });
  expect([simulation.lastStep, simulation.summary?.().method]).toEqual([7, "conjugate gradient"]);
});

test("a step that reaches the limit to within rounding is not tried again", () => {
  const tried = [];
  const downhill = (at) => ({ at, energy: -at, slope: -1, trial: tried.push(at) });
  searchLine({ at: 0, energy: 0, slope: -1 }, downhill, { flatness: 0.5, furthest: 1 + Number.EPSILON, noise: 0 });
  expect(tried).toEqual([1]);
});

import { BOLTZMANN_KCAL, mean, vectorAt } from "@simpipe/core";
import { expect, test } from "vitest";
import { warnings } from "../../../../../../test/warnings.ts";
import { ATM_PER_KCAL_PER_A3 } from "../pressure.ts";
import { frameAfter, resume, start, statsOver } from "../testing/simulate.ts";

const HULL = "ensemble = LangevinHull; usePeriodicBoundaryConditions = false;";
const OCTAHEDRON = [3, -3].flatMap((r) => [0, 1, 2].map((axis) => [0, 0, 0].with(axis, r)));

// V = 4r³/3, so each of the six corners has ∂V/∂r = 2r²/3.
test.each(["", "HULL_Method = AlphaShape; alpha = 9;"])(
  "the bath presses on an octahedron's corners %s",
  async (kind) => {
    const keywords = `${HULL} ${kind} skipPairLoop = true; outputForceVector = true;`;
    const places = [...OCTAHEDRON, [0.2, 0.1, 0]];
    const { stats, columns } = (await start({ counts: { argon: 7 }, places, keywords })).frame();
    const push = (500 / ATM_PER_KCAL_PER_A3) * 6;
    expect([stats.volume, stats.hullArea]).toEqual([expect.closeTo(36, 10), expect.closeTo(36 * Math.sqrt(3), 10)]);
    expect([...columns.force]).toEqual(
      [...OCTAHEDRON.flat().map((x) => (-push * x) / 3), 0, 0, 0].map((f) => expect.closeTo(f, 12)),
    );
  },
);

// Without drift or rotation, N points have 3N − 6 degrees of freedom.
test("the facets give an ideal gas the bath's temperature, from rest", async () => {
  const keywords = `${HULL} skipPairLoop = true; tempSet = false; dt = 40; statusTime = 200; viscosity = 0.01;`;
  const simulation = await start({ counts: { argon: 5 }, places: OCTAHEDRON, keywords });
  statsOver(simulation, 100);
  const { kineticEnergy, temperature } = statsOver(simulation, 1500);
  expect(Math.abs(mean(kineticEnergy) / (4.5 * BOLTZMANN_KCAL * 150) - 1)).toBeLessThan(0.1);
  expect(mean(temperature)).toBeCloseTo(mean(kineticEnergy) / (4.5 * BOLTZMANN_KCAL), 9);
});

test("a gas that only the pressure holds together obeys the virial theorem, 3 P ⟨V⟩ = 2 ⟨K⟩", async () => {
  const keywords = `${HULL} skipPairLoop = true; dt = 80; statusTime = 400; viscosity = 0;`;
  const { volume, kineticEnergy } = statsOver(await start({ counts: { argon: 12 }, keywords }), 1000);
  expect(Math.abs((3 * 500 * mean(volume)) / ATM_PER_KCAL_PER_A3 / (2 * mean(kineticEnergy)) - 1)).toBeLessThan(0.03);
});

test.each(["viscosity = 0;", "", "HULL_Method = AlphaShape; alpha = 4.2;"])(
  "E + PV less the heat is conserved: %s",
  async (more) => {
    const keywords = `${HULL} ${more} targetPressure = 2000; statusTime = 20;`;
    const { conservedQuantity, totalEnergy } = statsOver(
      await start({ counts: { argon: 18, hook: 9 }, keywords }),
      300,
    );
    const spread = (values: readonly number[]) => Math.max(...values) - Math.min(...values);
    expect(spread(conservedQuantity)).toBeLessThan(0.02 * spread(totalEnergy));
  },
);

// A regular tetrahedron of edge a drifts. Each facet's mobility is Σ (1 + r̂r̂)/8πηr over three arms of r = a/3√3:
// 3/8πηr across it and 4.5/8πηr along it. The mean of its drag over all directions is 8πηr (1/3 + 2/4.5)/3.
test("the facets' drag slows a tetrahedron", async () => {
  const places = [
    [1, 1, 1],
    [1, -1, -1],
    [-1, 1, -1],
    [-1, -1, 1],
  ];
  const keywords = `${HULL} skipPairLoop = true; targetPressure = 0; targetTemp = 0; tempSet = false;
    conserveLinearMomentum = false; dt = 0.1;`;
  const simulation = await start({ counts: { argon: 4 }, places, keywords });
  const frame = simulation.frame();
  const velocity = Float64Array.from(places.flatMap(() => [1e-3, 0, 0]));
  const moving = await resume(simulation, { ...frame, columns: { ...frame.columns, velocity } });
  const after = frameAfter(moving, 1).columns.velocity;
  const arm = Math.sqrt(8 / 27) * 1e-10;
  const drag = (4 * 8 * Math.PI * 5e-5 * arm * (1 / 3 + 2 / 4.5)) / 3;
  const rate = (1e-15 * drag) / (4 * 39.948 * 1.66053907e-27);
  const slowed = 1 - mean([0, 1, 2, 3].map((i) => vectorAt(after, i)[0])) / 1e-3;
  expect(slowed / (rate * 0.1)).toBeCloseTo(1, 3);
});

test.each([
  [{ argon: 9 }, "", /main\.omd:\d+: the hull is flat: the centres of all 9 objects lie in one plane/],
  [{ argon: 3 }, "", /the hull is flat: 3 of the 4 objects/],
  [{ argon: 27 }, "HULL_Method = AlphaShape; alpha = 1;", /an alpha of 1 Å leaves nothing/],
  [{ argon: 27 }, "HULL_Method = AlphaShape;", /an AlphaShape needs alpha/],
])("%o %s is refused", (counts, more, message) => {
  const places = Array.from({ length: 9 }, (_, i) => [4 * (i % 3), 4 * Math.floor(i / 3), 1e-5 * (i % 2)]);
  return expect(start({ counts, places, keywords: `${HULL} ${more}` })).rejects.toThrow(message);
});

test("a bath without a viscosity says that it holds no temperature", async () => {
  const told = warnings();
  await start({ counts: { argon: 27 }, keywords: HULL, without: "viscosity" });
  expect(told).toEqual([expect.stringMatching(/without viscosity, the hull does not hold the temperature/)]);
});

test("RNEMD without a box takes its sphere and its area from hulls", async () => {
  const described = async (more: string) => {
    const keywords = `usePeriodicBoundaryConditions = false; skipPairLoop = true;
      RNEMD{ useRNEMD = true; fluxType = KE; kineticFlux = 1e-6; exchangeTime = 2; ${more} }`;
    const places = [...OCTAHEDRON, ...OCTAHEDRON.map((place) => place.map((x) => x / 30))];
    return (await start({ counts: { argon: 12 }, places, keywords })).frame().state?.rnemd;
  };
  const radiusA = 0.1 * Math.cbrt(27 / Math.PI);
  expect(await described("")).toMatchObject({
    measures: { radiusA: expect.closeTo(radiusA, 12), area: expect.closeTo(4 * Math.PI * radiusA ** 2, 12) },
  });
  expect(await described('selectionA = "select r < 1";')).toMatchObject({
    measures: { area: expect.closeTo(0.04 * Math.sqrt(3), 12) },
  });
  await expect(described('selectionA = "select 6 to 9";')).rejects.toThrow(/3 objects .* span no volume/);
});

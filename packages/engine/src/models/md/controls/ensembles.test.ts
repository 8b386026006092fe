import { BOLTZMANN_KCAL, mean, norm, quaternionAt, rotate, subtract, vectorAt } from "@simpipe/core";
import { describe, expect, test } from "vitest";
import { ENSEMBLES } from "../ensembles.ts";
import { RESTRAINTS, type Sample } from "../testing/samples.ts";
import { frameAfter, resume, start, statsOver, variance } from "../testing/simulate.ts";

const ATM_PER_KCAL_PER_A3 = 4184 / 6.02214076e23 / 1e-30 / 101325;
const MIXTURE: Sample = { counts: { argon: 9, hook: 6, rod: 6, dipole: 6 }, skew: 0.1 };
const HINGES: Sample = { counts: { hinge: 27 }, spacing: 5.6 };

/** The root-mean-square error of the conserved quantity over 200 fs, and how much the potential energy varied. */
async function errors(sample: Sample, dt: number, set: string[]) {
  const stats = statsOver(await start(sample, { set: [...set, `dt=${dt}`, "statusTime=4"] }), 200 / dt);
  const [first] = stats.conservedQuantity;
  const error = Math.sqrt(mean(stats.conservedQuantity.map((value) => (value - first) ** 2)));
  return { error, swing: Math.sqrt(variance(stats.potentialEnergy)) };
}

async function expectSecondOrder(sample: Sample, ...set: string[]) {
  const [coarse, fine] = [await errors(sample, 1, set), await errors(sample, 0.5, set)];
  expect(fine.error).toBeLessThan(2e-3 * fine.swing);
  expect(coarse.error / fine.error).toBeGreaterThan(3.6);
  expect(coarse.error / fine.error).toBeLessThan(4.4);
}

describe("the error of the conserved quantity falls as dt²", () => {
  const deterministic = ENSEMBLES.map(({ names }) => names[0]);
  test.each(deterministic)("%s", (ensemble) => expectSecondOrder(MIXTURE, `ensemble=${ensemble}`));
  test.each(["NVE", "NVT", "NPTi", "NPTf"])("%s with RATTLE", (name) => expectSecondOrder(HINGES, `ensemble=${name}`));
  test("in a field", () => expectSecondOrder(MIXTURE, "uniformField=(0.1, 0, 0.2)"));
  test("with restraints", () => expectSecondOrder({ ...MIXTURE, keywords: RESTRAINTS }, "Restraint_file=main.omd"));
  test("with a fixed z-constraint", () => expectSecondOrder(HINGES, "zconstraint.molIndex=3"));
  // Each dt draws other noise, so the solvent is thin enough to leave the path nearly as it is.
  test("Langevin dynamics, less the heat from the solvent", () =>
    expectSecondOrder({ counts: { argon: 18, dipole: 9 } }, "ensemble=LD", "viscosity=1e-7"));
});

test("NVT gives the canonical mean and variance of the kinetic energy", async () => {
  const simulation = await start({ counts: { argon: 27 }, keywords: "ensemble = NVT; dt = 10; statusTime = 100;" });
  const { kineticEnergy } = statsOver(simulation, 40_000);
  const [halfFreedom, kT] = [(3 * 27 - 3) / 2, BOLTZMANN_KCAL * 150];
  expect(mean(kineticEnergy) / (halfFreedom * kT)).toBeCloseTo(1, 2);
  expect(Math.abs(variance(kineticEnergy) / (halfFreedom * kT ** 2) - 1)).toBeLessThan(0.1);
});

test("NPTi holds the pressure, with the forces of fixed distances in it", async () => {
  const keywords =
    "ensemble = NPTi; dt = 5; statusTime = 25; targetTemp = 400; targetPressure = 800; tauBarostat = 1000;";
  const { pressure, volume } = statsOver(await start({ ...HINGES, keywords }), 2500);
  // The barostat makes the mean of V (P − P₀) vanish.
  expect(Math.abs(mean(volume.map((each, i) => each * pressure[i])) / mean(volume) - 800)).toBeLessThan(8);
});

test("a stretched bond lowers the pressure by dU/dV, which OpenMD's figure lacks", async () => {
  const { stats } = (await start({ counts: { spring: 1 }, keywords: "tempSet = false;" })).frame();
  // A bond of stiffness 10 that is 0.5 Å too long, at the length 2 Å.
  expect((stats.pressure * stats.volume) / ATM_PER_KCAL_PER_A3).toBeCloseTo((-10 * 0.5 * 2) / 3, 4);
  expect(stats.openmdPressure).toBe(0);
});

test.each([
  ["spring", 2],
  ["hinge", 7 / 3],
])("an ideal gas of %s molecules has P V = N kT, and not %d times that", async (name, openmd) => {
  const keywords =
    "skipPairLoop = true; ensemble = LD; conserveLinearMomentum = false; viscosity = 0.001; statusTime = 20;";
  const simulation = await start({ counts: { [name]: 200 }, keywords });
  statsOver(simulation, 500);
  const { pressure, openmdPressure, volume } = statsOver(simulation, 3000);
  const ideal = (200 * BOLTZMANN_KCAL * 150 * ATM_PER_KCAL_PER_A3) / volume[0];
  expect(Math.abs(mean(pressure) / ideal - 1)).toBeLessThan(0.03);
  expect(Math.abs(mean(openmdPressure) / (openmd * ideal) - 1)).toBeLessThan(0.03);
});

test("rigid bodies without forces have the pressure of an ideal gas of their centres", async () => {
  const { stats } = (await start({ counts: { hook: 27 }, keywords: "skipPairLoop = true;" })).frame();
  expect(stats.pressure / (((2 / 3) * stats.translationalKinetic * ATM_PER_KCAL_PER_A3) / stats.volume)).toBeCloseTo(
    1,
    5,
  );
  expect((stats.pressureXX + stats.pressureYY + stats.pressureZZ) / 3).toBeCloseTo(stats.pressure, 9);
});

test.each(["hook", "rod"])("a free %s keeps its angular momentum in the lab", async (name) => {
  const simulation = await start({ counts: { [name]: 1 }, keywords: "skipPairLoop = true;" });
  const [before, after] = [0, 2000].map((steps) => frameAfter(simulation, steps));
  const inLab = ({ columns }) => rotate(quaternionAt(columns.quaternion, 0), vectorAt(columns.angularMomentum, 0));
  expect(norm(subtract(inLab(after), inLab(before)))).toBeLessThan(1e-11 * norm(inLab(before)));
  expect(after.stats.rotationalKinetic / before.stats.rotationalKinetic).toBeCloseTo(1, 3);
  expect(after.columns.quaternion).not.toEqual(before.columns.quaternion);
});

test("reversing the momenta retraces the path", async () => {
  const simulation = await start({ ...MIXTURE, keywords: "ensemble = NPTf;" });
  const [first, turning] = [0, 50].map((steps) => frameAfter(simulation, steps));
  const reversed = (values) => values.map((value) => -value);
  const { velocity, angularMomentum } = turning.columns;
  const { thermostat, barostat } = turning.state as Record<string, number[]>;
  const columns = { ...turning.columns, velocity: reversed(velocity), angularMomentum: reversed(angularMomentum) };
  const state = { ...turning.state, thermostat: reversed(thermostat), barostat: reversed(barostat) };
  const back = frameAfter(await resume(simulation, { ...turning, columns, state }), 50);
  for (const name of ["position", "quaternion"]) {
    expect([...back.columns[name]]).toEqual([...first.columns[name]].map((value) => expect.closeTo(value, 9)));
  }
});

test("RATTLE holds distances across the box's edge", async () => {
  const simulation = await start({ counts: { hinge: 1 }, keywords: "skipPairLoop = true;" });
  const frame = simulation.frame();
  const position = frame.columns.position.map((value, i) => value + (i === 3 ? 13.2 : 0));
  const { columns } = frameAfter(await resume(simulation, { ...frame, columns: { ...frame.columns, position } }), 500);
  const bond = subtract(vectorAt(columns.position, 1), vectorAt(columns.position, 0));
  expect(norm(subtract(bond, [13.2, 0, 0]))).toBeCloseTo(1.5, 8);
});

test("a spinning pair at a fixed distance reports the centripetal force, and has no pressure", async () => {
  const { columns, series, stats } = frameAfter(
    await start({ counts: { pair: 1 }, keywords: "statusTime = 200;" }),
    100,
  );
  const speed = norm(subtract(vectorAt(columns.velocity, 0), vectorAt(columns.velocity, 1)));
  expect(series?.constraint.force[1]).toBeCloseTo((-7 * speed ** 2) / 1.5 / 4.184e-4, 7);
  expect(stats.pressure).toBeCloseTo(0, 7);
});

test("RATTLE holds every edge of a cluster with rings", async () => {
  const { position } = frameAfter(
    await start({ counts: { tetrahedron: 1 }, keywords: "skipPairLoop = true;" }),
    500,
  ).columns;
  const edges = [1, 2, 3].flatMap((a) =>
    [0, 1, 2].slice(0, a).map((b) => subtract(vectorAt(position, a), vectorAt(position, b))),
  );
  expect(edges.map(norm)).toEqual(new Array(6).fill(expect.closeTo(1.5, 8)));
});

test("tempSet draws from Maxwell's distribution, with no drift", async () => {
  const keywords = "skipPairLoop = true; thermalTime = 2; statusTime = 2;";
  const simulation = await start({ counts: { argon: 5, hook: 5, rod: 5, dipole: 5, hinge: 5 }, keywords });
  const { series, columns } = frameAfter(simulation, 2000);
  const freedom = 5 * (3 + 6 + 5 + 5 + 7) - 3;
  const { kineticEnergy, temperature } = series?.stats ?? {};
  const kT = BOLTZMANN_KCAL * 150;
  expect(Math.abs(mean(temperature) / 150 - 1)).toBeLessThan(0.01);
  expect(Math.abs(mean(kineticEnergy) / ((freedom / 2) * kT) - 1)).toBeLessThan(0.01);
  expect(Math.abs(variance(kineticEnergy) / ((freedom / 2) * kT ** 2) - 1)).toBeLessThan(0.1);
  const masses = [39.948, 42, 28, 20]
    .flatMap((mass) => new Array(5).fill(mass))
    .concat(new Array(5).fill([14, 39.948, 14]).flat());
  expect(masses.reduce((total, mass, i) => total + mass * columns.velocity[3 * i], 0)).toBeCloseTo(0, 12);
});

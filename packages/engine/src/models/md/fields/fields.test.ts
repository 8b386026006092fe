import {
  add,
  cross,
  type Frame,
  KCAL_PER_EV,
  norm,
  quaternionAt,
  rotate,
  scale,
  subtract,
  type Vec3,
  vectorAt,
} from "@simpipe/core";
import { describe, expect, test } from "vitest";
import type { Sample } from "../testing/samples.ts";
import { frameAfter, resume, start, statsOver } from "../testing/simulate.ts";

const E = 1.602176634e-19;
const AMU = 1.66053907e-27;
const ALONE = "skipPairLoop = true; usePeriodicBoundaryConditions = false; outputForceVector = true;";
const MIXTURE = { cation: 6, hook: 6, rod: 6, dipole: 6, tetrahedron: 3 };
const spread = (values: readonly number[]) => Math.max(...values) - Math.min(...values);
const near = (values: readonly number[], digits: number) => values.map((value) => expect.closeTo(value, digits));
const cation = (keywords: string, place = [0, 0, 0]): Sample => ({
  counts: { cation: 1 },
  places: [place],
  keywords: `${ALONE} ${keywords}`,
});

describe("a field gradient", () => {
  const GRADIENT =
    "uniformGradientStrength = 0.03; uniformGradientDirection1 = (0, 0, 2); uniformGradientDirection2 = (0, 0, 1);";

  // G = g diag(−1, −1, 2)/3, so φ = g (x² + y² − 2z²)/6.
  test("gives a charge the energy qφ and the force qE, at its image in the box", async () => {
    const periodic = "usePeriodicBoundaryConditions = true;";
    const { stats, columns } = (await start(cation(`${GRADIENT} ${periodic}`, [1 + 13.2, 2, 3]))).frame();
    expect(stats.potentialEnergy).toBeCloseTo((0.2 * 0.03 * KCAL_PER_EV * (1 + 4 - 18)) / 6, 10);
    expect([...columns.force]).toEqual(near(scale([-1, -2, 6], 0.2 * 0.01 * KCAL_PER_EV), 10));
  });

  test("conserves the energy of charges and dipoles", async () => {
    const { totalEnergy, gradientPotential } = statsOver(
      await start({
        counts: MIXTURE,
        keywords: `${ALONE} ${GRADIENT} uniformGradientDirection2 = (1, 2, 1); dt = 0.5; statusTime = 10;`,
      }),
      200,
    );
    expect(spread(totalEnergy)).toBeLessThan(1e-3 * spread(gradientPotential));
  });

  // Q = ½ Σ q d ⊗ d, here of +q at ±d along the body's z and −2q between them.
  test("acts on a point quadrupole as on the charges that it stands for", async () => {
    const [point, charges] = await Promise.all(
      [{ quadrupole: 1 }, { triad: 1 }].map(async (counts) =>
        (await start({ counts, keywords: `${ALONE} ${GRADIENT}` })).frame(),
      ),
    );
    expect(Math.abs(point.stats.potentialEnergy)).toBeGreaterThan(1e-3);
    expect([point.stats.potentialEnergy, ...point.columns.torque]).toEqual(
      near([charges.stats.potentialEnergy, ...charges.columns.torque], 8),
    );
  });
});

describe("a magnetic field", () => {
  test("turns an ion clockwise at the cyclotron frequency", async () => {
    const simulation = await start(cation("magneticField = (0, 0, 2e5);"));
    const [[x, y, z], after] = [0, 200].map((steps) => vectorAt(frameAfter(simulation, steps).columns.velocity, 0));
    const angle = ((0.2 * E * 2e5) / (12 * AMU)) * 400e-15;
    expect(after).toEqual(
      near([x * Math.cos(angle) + y * Math.sin(angle), y * Math.cos(angle) - x * Math.sin(angle), z], 8),
    );
  });

  test.each(["hook", "dipole"])("does no work on a %s, and keeps its pseudomomentum M v + B × μ", async (name) => {
    const field: Vec3 = [1e5, 0, 2e5];
    const keywords = `${ALONE} magneticField = (${field}); accumulateBoxDipole = true; dt = 0.2;`;
    const simulation = await start({ counts: { [name]: 1 }, keywords });
    const [before, after] = [0, 300].map((steps) => frameAfter(simulation, steps));
    const momentum = ({ columns }: Frame) =>
      scale(vectorAt(columns.velocity, 0), 1e5 * AMU * (name === "hook" ? 42 : 20));
    const pseudomomentum = (frame: Frame) => {
      const { dipoleX, dipoleY, dipoleZ } = frame.stats;
      return add(momentum(frame), cross(field, scale([dipoleX, dipoleY, dipoleZ], 3.33564095e-30)));
    };
    expect(after.stats.kineticEnergy).toBeCloseTo(before.stats.kineticEnergy, 6);
    expect(norm(subtract(pseudomomentum(after), pseudomomentum(before)))).toBeLessThan(
      1e-4 * norm(subtract(momentum(after), momentum(before))),
    );
  });

  test("turns a point quadrupole as it does the charges that it stands for", async () => {
    const spins = [];
    for (const counts of [{ quadrupole: 1 }, { triad: 1 }]) {
      const simulation = await start({ counts, keywords: `${ALONE} magneticField = (1e5, 0, 2e5);` });
      const frame = simulation.frame();
      const angularMomentum = Float64Array.of(0.1, 0.05, 0);
      const { columns } = frameAfter(
        await resume(simulation, { ...frame, columns: { ...frame.columns, angularMomentum } }),
        50,
      );
      spins.push(rotate(quaternionAt(columns.quaternion, 0), vectorAt(columns.angularMomentum, 0)));
    }
    expect(spins[0]).toEqual(near(spins[1], 9));
  });
});

describe("light", () => {
  const block = (more: string) => `light{ useLight = true; intensity = 1e10; ${more} }`;
  /** On the cation, in kcal/(mol Å): I = ½ ε₀ c E₀². */
  const FORCE = 0.2 * KCAL_PER_EV * 1e-10 * Math.sqrt(2e14 / (8.8541878e-12 * 299792458));

  // Each has a period of 80 fs, and is looked at after 0 and 20 fs.
  test.each([
    ['polarization = "X"; frequency = 1.25e13; propagationDirection = (0, 0, 3);', [1, 0, 0], [0, 0, 0]],
    ['polarization = "Y"; wavelength = 23983.39664; propagationDirection = (1, 0, 0);', [0, 1, 0], [0, 0, 0]],
    ['polarization = "+"; waveVector = (0, 0, 2.6198063e-5);', [Math.SQRT1_2, 0, 0], [0, Math.SQRT1_2, 0]],
    ['polarization = "-"; waveVector = (0, 2.6198063e-5, 0);', [Math.SQRT1_2, 0, 0], [0, 0, Math.SQRT1_2]],
  ])("%s", async (more, first, second) => {
    const simulation = await start(cation(`tempSet = false; ${block(more)}`));
    const forces = [0, 10].flatMap((steps) => [...frameAfter(simulation, steps).columns.force].map((f) => f / FORCE));
    expect(forces).toEqual(near([...first, ...second], 4));
  });

  // A charge that starts at rest in a plane wave keeps K − c p along the wave.
  test("pushes a charge forwards with the momentum K/c", async () => {
    const simulation = await start(
      cation(
        `tempSet = false; dt = 0.2; ${block('polarization = "X"; frequency = 1.25e13; propagationDirection = (0, 0, 1);')}`,
      ),
    );
    const [x, , z] = frameAfter(simulation, 100).columns.velocity;
    expect((z * 2997.92458) / (x ** 2 / 2)).toBeCloseTo(1, 3);
  });

  test("does the work that it reports", async () => {
    const keywords = `${ALONE} dt = 0.5; statusTime = 10; ${block('intensity = 1e12; polarization = "+"; wavelength = 5e4; propagationDirection = (1, 1, 0);')}`;
    const { conservedQuantity, lightWork } = statsOver(await start({ counts: MIXTURE, keywords }), 200);
    expect(spread(conservedQuantity)).toBeLessThan(2e-3 * spread(lightWork));
  });

  test.each([
    ['polarization = "X"; wavelength = 500; frequency = 1e14;', /both wavelength and frequency/],
    ['polarization = "X"; propagationDirection = (0, 0, 1);', /no colour/],
    ['polarization = "X"; wavelength = 500; propagationDirection = (0, 0, 0);', /has no length/],
    ["waveVector = (0, 0, 1e-5);", /needs polarization/],
  ])("%s is refused", (more, message) => expect(start(cation(block(more)))).rejects.toThrow(message));
});

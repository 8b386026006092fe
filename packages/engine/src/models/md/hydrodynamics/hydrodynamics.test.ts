import {
  add,
  BOLTZMANN_KCAL,
  dot,
  GOLDEN_ANGLE,
  mean,
  norm,
  scale,
  strainMobility,
  subtract,
  type Vec3,
  vectorAt,
} from "@simpipe/core";
import { expect, test } from "vitest";
import { ARGON } from "../testing/samples.ts";
import { frameAfter, resume, start, statsOver } from "../testing/simulate.ts";

const FREE = `ensemble = LHD; skipPairLoop = true; usePeriodicBoundaryConditions = false;
  conserveLinearMomentum = false; conserveAngularMomentum = false;`;

// Two beads of radius a that overlap at the distance r have, for both together along their axis, the mobility
// (2 − 3r/16a)/6πηa of each, and across it (2 − 9r/32a)/6πηa. A push of p on each takes them p times that far.
test("a pair of beads coasts as far as Rotne and Prager's mobility says", async () => {
  const keywords = `${FREE} targetTemp = 0; tempSet = false; viscosity = 0.01;`;
  const simulation = await start({ counts: { pair: 1 }, places: [[0, 0, 0]], keywords });
  const frame = simulation.frame();
  const velocity = Float64Array.of(1e-3, 1e-3, 0, 1e-3, 1e-3, 0);
  const pushed = await resume(simulation, { ...frame, columns: { ...frame.columns, velocity } });
  const [along, across] = vectorAt(frameAfter(pushed, 200).columns.position, 0);
  const stokes = (1e15 * 14 * 1.66053907e-27) / (6 * Math.PI * 1e-3 * 1.3e-10);
  // The first step, of 2 fs, comes before any friction. Half of it is more than the friction's mean allows.
  expect((along - 1e-3) / (1e-3 * stokes)).toBeCloseTo(2 - (3 * 1.5) / (16 * 1.3), 4);
  expect((across - 1e-3) / (1e-3 * stokes)).toBeCloseTo(2 - (9 * 1.5) / (32 * 1.3), 4);
});

test("coupled beads of unlike sizes take the solvent's temperature, from rest", async () => {
  const keywords = `${FREE} tempSet = false; viscosity = 0.005; dt = 10; statusTime = 20;`;
  const simulation = await start({ counts: { cloud: 20 }, keywords });
  statsOver(simulation, 30);
  const { kineticEnergy } = statsOver(simulation, 400);
  expect(Math.abs(mean(kineticEnergy) / (120 * BOLTZMANN_KCAL * 150) - 1)).toBeLessThan(0.03);
});

test("a bead follows a shear flow, and has no temperature in it", async () => {
  const keywords = `${FREE} targetTemp = 0; tempSet = false; viscosity = 0.01; velocityField{ useVelocityField = true;
    strainRate = 1e-4; strainDirection1 = (2, 0, 0); strainDirection2 = (0, 1, 0); vorticity = (0, 0, -1e-4);
    backgroundVelocity = (0, 0, 2e-4); }`;
  const simulation = await start({ counts: { argon: 1 }, places: [[3, 10, 0]], keywords });
  const [before, after] = [0, 300].map((steps) => frameAfter(simulation, steps));
  expect([...after.columns.velocity]).toEqual([1e-3, 0, 2e-4].map((v) => expect.closeTo(v, 12)));
  expect(before.stats.kineticEnergy).toBeCloseTo((ARGON.mass * 1.04e-6) / 2 / 4.184e-4, 12);
  expect([after.stats.temperature, after.stats.conservedQuantity]).toEqual([
    expect.closeTo(0, 9),
    expect.closeTo(0, 9),
  ]);
});

// Around a rigid sphere in a straining flow, the disturbance is Batchelor's. Within it, it is minus the flow.
test.each([0.3, 1.2, 2.1, 4])("a bead at %d from another feels its disturbance, averaged over its own surface", (r) => {
  const strained = ([x, y, z]: Vec3): Vec3 => [x + 0.5 * y, 0.5 * x - 3 * y, 2 * z];
  const centre = scale([2, 1, 2], r / 3);
  for (const [a, b] of [
    [1, 1.5],
    [1.5, 1],
  ]) {
    const samples = Array.from({ length: 2000 }, (_, k) => {
      const z = 1 - (2 * k + 1) / 2000;
      const ring = Math.sqrt(1 - z * z);
      const x = add(centre, scale([ring * Math.cos(k * GOLDEN_ANGLE), ring * Math.sin(k * GOLDEN_ANGLE), z], a));
      const s = Math.min(1, b / norm(x));
      return subtract(
        scale(x, (2.5 * (s ** 5 - s ** 3) * dot(x, strained(x))) / dot(x, x)),
        scale(strained(x), s ** 5),
      );
    });
    const out = new Float64Array(2);
    strainMobility(a, b, r * r, out);
    const found = add(scale(strained(centre), out[0]), scale(centre, out[1] * dot(centre, strained(centre))));
    expect(found).toEqual([0, 1, 2].map((axis) => expect.closeTo(mean(samples.map((u) => u[axis])), 2.7)));
  }
});

test("skipIntermolecularForces leaves each molecule its own energy", async () => {
  const energy = async (count: number, more = "") => {
    const places = Array.from({ length: count }, (_, m) => [m, m, m]);
    return (await start({ counts: { cloud: count }, places, keywords: more })).frame().stats.potentialEnergy;
  };
  expect(await energy(3, "skipIntermolecularForces = true;")).toBeCloseTo(3 * (await energy(1)), 10);
});

test.each([
  [{ hook: 1 }, "ensemble = LHD;", /"hook_RB_0" is a rigid body/],
  [{ argon: 1 }, "ensemble = LD; velocityField{ useVelocityField = true; }", /acts only in LangevinHydrodynamics/],
  [{ argon: 1 }, "ensemble = LHD; velocityField{ useVelocityField = true; }", /describes no flow/],
  [{ argon: 1 }, "ensemble = LHD; velocityField{ useVelocityField = true; strainRate = 1; }", /needs strainDirection1/],
  [{ cation: 2 }, "skipIntermolecularForces = true; cutoffMethod = pme;", /out of a lattice sum/],
])("%o with %s is refused", (counts, keywords, message) =>
  expect(start({ counts, keywords })).rejects.toThrow(message),
);

import {
  BOLTZMANN_KCAL,
  dot,
  fromAxisAngle,
  mean,
  multiply,
  quaternionAt,
  Random,
  sum,
  type Vec3,
  vectorAt,
} from "@simpipe/core";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { RESTRAINTS, type Sample } from "../testing/samples.ts";
import { frameAfter, resume, start, statsOver } from "../testing/simulate.ts";
import { twistSwingOf } from "./twist-swing.ts";

const ALONE = "skipPairLoop = true; outputForceVector = true;";
const STEP = 1e-5;

/** Along a random move of all centres, and then a random turn of all bodies. */
async function expectGradient(sample: Sample) {
  const simulation = await start(sample);
  const frame = frameAfter(simulation, 200);
  const { position, quaternion, force, torque } = frame.columns;
  const random = new Random(5);
  const ways = Array.from({ length: position.length / 3 }, () => random.direction());
  const expectWork = async (loads, changed: (by: number) => object) => {
    const energy = async (by: number) =>
      (await resume(simulation, { ...frame, columns: { ...frame.columns, ...changed(by) } })).frame().stats
        .potentialEnergy;
    const work = sum(ways.map((way, i) => dot(way, vectorAt(loads, i))));
    expect(Math.abs(work)).toBeGreaterThan(0.01);
    expect(work).toBeCloseTo(((await energy(-STEP)) - (await energy(STEP))) / (2 * STEP), 6);
  };
  await expectWork(force, (by) => ({ position: position.map((value, i) => value + by * ways.flat()[i]) }));
  if (!quaternion) return;
  const turned = (by: number) =>
    ways.flatMap((way, i) => multiply(fromAxisAngle(way, by), quaternionAt(quaternion, i)));
  await expectWork(torque, (by) => ({ quaternion: Float64Array.from(turned(by)) }));
}

describe("forces and torques are the energy's gradient", () => {
  test("in a field", () =>
    expectGradient({
      counts: { hook: 1, dipole: 1, cloud: 1 },
      keywords: `${ALONE} uniformField = (0.1, -0.3, 0.2);`,
    }));
  test("for object restraints", () => expectGradient({ counts: { hook: 3 }, keywords: `${ALONE} ${RESTRAINTS}` }));
  test("for a molecular restraint", () => {
    const block = RESTRAINTS.replace('"object"', '"molecular"; molIndex = 0');
    return expectGradient({ counts: { cloud: 1 }, keywords: `${ALONE} ${block}` });
  });
  test("in thermodynamic integration", () => {
    const coupled =
      "useThermodynamicIntegration = true; thermodynamicIntegrationLambda = 0.7; thermodynamicIntegrationK = 3;";
    return expectGradient({ counts: { hook: 2 }, keywords: `outputForceVector = true; ${RESTRAINTS} ${coupled}` });
  });
});

test("a field of 1 V/Å pulls a charge with 1 eV/Å, and leaves the pressure of neutral bodies alone", async () => {
  const field = `${ALONE} uniformField = (0, 0, 1);`;
  const { columns } = (await start({ counts: { cloud: 1 }, keywords: field })).frame();
  expect(columns.force[2]).toBeCloseTo((0.2 * 96485.33) / 4184, 4);
  const [free, pulled] = await Promise.all([ALONE, field].map((keywords) => start({ counts: { hook: 4 }, keywords })));
  expect(pulled.frame().stats.pressure).toBeCloseTo(free.frame().stats.pressure, 8);
});

test("twist and swing are recovered from their product", () => {
  const angle = (most: number) => fc.double({ min: -most, max: most, noNaN: true });
  fc.assert(
    fc.property(angle(3), angle(3), angle(3), (twist, swing, azimuth) => {
      const axis: Vec3 = [Math.cos(azimuth), Math.sin(azimuth), 0];
      const angles = twistSwingOf(multiply(fromAxisAngle([0, 0, 1], twist), fromAxisAngle(axis, swing)));
      expect(angles).toEqual([swing * axis[0], swing * axis[1], twist].map((value) => expect.closeTo(value, 9)));
    }),
  );
});

test("the free energy between two Einstein crystals is (3N/2) kT ln(k₁/k₀)", async () => {
  // The restraints have the weight 1 − λ, so λ = 0 and λ = ¾ are crystals of springs k and k/4.
  const keywords = `skipPairLoop = true; ensemble = LD; conserveLinearMomentum = false; dt = 10; statusTime = 100;
    useSolidThermInt = true; thermIntDistSpringConst = 8; Restraint_file = "reference.omd"; viscosity = 0.002;`;
  const gauss = [
    [-Math.sqrt(0.6), 5 / 9],
    [0, 8 / 9],
    [Math.sqrt(0.6), 5 / 9],
  ];
  let difference = 0;
  for (const [node, weight] of gauss) {
    const set = [`thermodynamicIntegrationLambda=${0.375 * (1 + node)}`];
    const simulation = await start({ counts: { argon: 400 }, keywords }, { set });
    statsOver(simulation, 200);
    difference += 0.375 * weight * mean(statsOver(simulation, 3000).dUdLambda);
  }
  expect(Math.abs(difference / (1.5 * 400 * BOLTZMANN_KCAL * 150 * Math.log(1 / 4)) - 1)).toBeLessThan(0.015);
});

describe("a z-constraint", () => {
  const LIQUID = { counts: { argon: 27 }, keywords: "outputForceVector = true; zconsTime = 2;" };
  const heights = ({ columns }) => [...columns.position].filter((_, i) => i % 3 === 2);

  test("holds its molecule and the centre of mass, and reports the force that it cancels", async () => {
    const simulation = await start(LIQUID, { set: ["zconstraint.molIndex=5"] });
    const [first, last] = [0, 300].map((steps) => frameAfter(simulation, steps));
    expect(heights(last)[5]).toBeCloseTo(heights(first)[5], 10);
    expect(sum(heights(last))).toBeCloseTo(sum(heights(first)), 9);
    expect(heights(last)[6]).not.toBeCloseTo(heights(first)[6], 2);
    expect(last.series?.zconstraint.time).toHaveLength(300);
    expect(first.series?.zconstraint.force[0]).toBeCloseTo((await start(LIQUID)).frame().columns.force[17], 12);
  });

  test("steers its molecule to zPos, and on by zconsGap after zconsFixtime", async () => {
    const block = "zconstraint{ molIndex = 5; zPos = 1; kRatio = 5000; cantVel = 0.002; }";
    const keywords = `${block} zconsUsingSMD = true; zconsTime = 2; zconsGap = 0.5; zconsFixtime = 100;`;
    const { z, target, time } = frameAfter(await start({ ...LIQUID, keywords }), 600).series?.zconstraint ?? {};
    expect([...new Set(target)].slice(0, 2)).toEqual([1, 1.5]);
    expect(time[0]).toBeGreaterThan(250);
    expect(target.filter((value) => value === 1)).toHaveLength(50);
    expect(Math.max(...z.map((value, row) => Math.abs(value - target[row])))).toBeLessThanOrEqual(0.01);
  });
});

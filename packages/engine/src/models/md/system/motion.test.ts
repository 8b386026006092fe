import {
  AMU_A2_PER_FS2_PER_KCAL,
  add,
  BOLTZMANN_KCAL,
  conjugate,
  cross,
  fromAxisAngle,
  multiply,
  type Quaternion,
  quaternionAt,
  rotate,
  scale,
  sum,
  type Vec3,
  vectorAt,
} from "@simpipe/core";
import { expect, test } from "vitest";
import { frameAfter, start } from "../testing/simulate.ts";

const AXES: Vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** The scalar reference of `spin`: turns about x, y, z, y and x, each at the rate J/I of its axis. */
function freeRotation(q: Quaternion, momentum: Vec3, moments: Vec3, dt: number): [Quaternion, Vec3] {
  const stages = [
    [0, dt / 2],
    [1, dt / 2],
    [2, dt],
    [1, dt / 2],
    [0, dt / 2],
  ];
  return stages.reduce(
    ([orientation, j], [axis, time]) => {
      const turn = fromAxisAngle(AXES[axis], moments[axis] && (time * j[axis]) / moments[axis]);
      return [multiply(orientation, turn), rotate(conjugate(turn), j)];
    },
    [q, momentum],
  );
}

const near = (values: readonly number[], digits: number) => values.map((value) => expect.closeTo(value, digits));

test("the kernels take the step that plain velocity Verlet takes, for an odd number of objects", async () => {
  const [dt, simulation] = [
    2,
    await start({ counts: { dipole: 14, argon: 13 }, keywords: "outputForceVector = true;" }),
  ];
  const [before, after] = [20, 1].map((steps) => frameAfter(simulation, steps).columns);
  const halfKick = (dt / 2) * AMU_A2_PER_FS2_PER_KCAL;
  for (let i = 0; i < 27; i++) {
    const kicked = (v: Vec3, force) => add(v, scale(vectorAt(force, i), halfKick / (i < 14 ? 20 : 39.948)));
    const midway = kicked(vectorAt(before.velocity, i), before.force);
    expect(vectorAt(after.position, i)).toEqual(near(add(vectorAt(before.position, i), scale(midway, dt)), 13));
    expect(vectorAt(after.velocity, i)).toEqual(near(kicked(midway, after.force), 15));
    if (i >= 14) continue;
    const spun = (j: Vec3, { quaternion, torque }) =>
      add(j, scale(rotate(conjugate(quaternionAt(quaternion, i)), vectorAt(torque, i)), halfKick));
    const [q, j] = freeRotation(
      quaternionAt(before.quaternion, i),
      spun(vectorAt(before.angularMomentum, i), before),
      [8, 8, 0],
      dt,
    );
    expect(quaternionAt(after.quaternion, i)).toEqual(near(q, 9));
    expect(vectorAt(after.angularMomentum, i)).toEqual(near(spun(j, after), 9));
  }
  for (const name of ["quaternion", "angularMomentum", "torque"])
    expect(after[name].slice(-39).every((value) => value === 0)).toBe(true);
});

test("without a box, tempSet leaves the centres no angular momentum", async () => {
  const { position, velocity } = (
    await start({ counts: { argon: 10 }, keywords: "usePeriodicBoundaryConditions = false;" })
  ).frame().columns;
  const each = Array.from({ length: 10 }, (_, i) => cross(vectorAt(position, i), vectorAt(velocity, i)));
  expect(each.reduce(add)).toEqual(near([0, 0, 0], 9));
});

test("drawn velocities are normal, out into the tails", async () => {
  const keywords = "skipPairLoop = true; thermalTime = 2; conserveLinearMomentum = false;";
  const simulation = await start({ counts: { argon: 1000 }, keywords });
  const spread = Math.sqrt((BOLTZMANN_KCAL * 150 * AMU_A2_PER_FS2_PER_KCAL) / 39.948);
  const draws = Array.from({ length: 300 }, () => frameAfter(simulation, 1).columns.velocity);
  // The normal distribution's share beyond each number of standard deviations.
  for (const [edge, share] of [
    [0, 0.5],
    [0.2, 0.42074],
    [1, 0.158655],
    [2, 0.02275],
    [3, 1.3499e-3],
    [3.6, 1.591e-4],
  ]) {
    for (const sign of [1, -1]) {
      const count = sum(draws.map((each) => each.filter((v) => sign * v > edge * spread).length));
      expect(Math.abs(count - 9e5 * share)).toBeLessThan(4 * Math.sqrt(9e5 * share * (1 - share)));
    }
  }
});

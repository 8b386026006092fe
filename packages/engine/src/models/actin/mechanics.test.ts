import { vectorAt, ZERO } from "@simpipe/core";
import { describe, expect, test } from "vitest";
import type { Comet } from "./comet.ts";
import { addNodes, cloud, cometOf, run, STEP_PER_FORCE } from "./testing/comets.ts";

const gap = ({ nodes }: Comet, a = 0, b = 1) => Math.sqrt(nodes.squaredDistance(a, b));
const largestDifference = (a: ArrayLike<number>, b: ArrayLike<number>) =>
  Math.max(...Array.from(a, (value, at) => Math.abs(value - b[at])));

describe.each(["double", "mixed"] as const)("in %s precision", (precision) => {
  test.each([
    [0.4, 2, 0.06 * 2 * (6.25 - 1)],
    [0.8, 1.9, 0.06 * 2 * (1.25 ** 1.9 - 1)],
    [0.01, 2, 0.06 * 2 * (400 - 1)],
    [1.05, 2, 0],
  ])("two nodes %f apart repel by the power %f", (distance, power, force) => {
    const comet = cometOf({ NODE_REPULSIVE_MAG: 2, NODE_REPULSIVE_POWER: power }, precision);
    addNodes(comet, [0, 0, 2], [distance, 0, 2]);
    expect((gap(run(comet, 1)) - distance) / (2 * STEP_PER_FORCE)).toBeCloseTo(force, 4);
  });

  test("a stretched link relaxes as its recurrence says", () => {
    const values = { NODE_REPULSIVE_MAG: 0, LINK_FORCE: 3, LINK_POWER_SCALE: 1, DASHPOT_IMPEDANCE: 0.1 };
    const comet = cometOf({ ...values, LINK_BREAKAGE_FORCE: 9 }, precision);
    addNodes(comet, [0, 0, 2], [0, 0.7, 2]);
    comet.links.add(1, 0, 0.5, 0.7);
    let [length, last] = [0.7, 0.7];
    for (let step = 0; step < 20; step++) {
      [length, last] = [length - (2 * STEP_PER_FORCE * 3 * (length - 0.5)) / 0.25 - 0.2 * (length - last), length];
    }
    expect(gap(run(comet, 20))).toBeCloseTo(length, 6);
  });

  test("a link breaks above its strength, without a last pull, and never in compression", () => {
    const comet = cometOf({ NODE_REPULSIVE_MAG: 0, LINK_FORCE: 3, LINK_BREAKAGE_FORCE: 1.5 }, precision);
    addNodes(comet, [0, 0, 2], [0.76, 0, 2], [0, 0, 4], [0.74, 0, 4], [0, 0, 6], [0.1, 0, 6]);
    for (const node of [1, 3, 5]) comet.links.add(node, node - 1, 0.5);
    run(comet, 1);
    expect([comet.links.broken, comet.links.count, gap(comet)]).toEqual([1, 2, 0.76]);
  });

  test("a frozen node stays, and still holds and repels an active one", () => {
    const comet = cometOf({ NODE_REPULSIVE_POWER: 2, LINK_FORCE: 3, DASHPOT_IMPEDANCE: 0 }, precision);
    addNodes(comet, [0, 0, 2], [0.5, 0, 2]);
    comet.links.add(1, 0, 0.4);
    comet.nodes.firstActive = 1;
    run(comet, 1);
    expect(vectorAt(comet.nodes.position, 0)).toEqual([0, 0, 2]);
    expect(gap(comet)).toBeCloseTo(0.5 + STEP_PER_FORCE * (0.06 * 1.5 * 3 - 0.75), 8);
  });
});

test.each([
  [2, 1],
  [1.9, 3],
  [5, 1],
])("the kernels give the reference's forces and pressures, for the power %f on %i threads", (power, threads) => {
  const [plain, simd] = (["double", "mixed"] as const).map((precision) => {
    const comet = cometOf({ NODE_REPULSIVE_POWER: power, LINK_FORCE: 0.5 }, precision, threads);
    const points = cloud(420, 3);
    addNodes(comet, ...points.slice(20));
    for (let node = 7; node < 400; node++) {
      for (let back = 1; back <= node % 7; back++) comet.links.add(node, node - back, 0.5);
    }
    for (const [age, point] of points.slice(0, 20).entries()) comet.nodes.addHarbinger(point, ZERO, 5 * age - 100);
    return run(comet, 1);
  });
  expect(simd.links.broken).toBe(plain.links.broken);
  expect(plain.links.broken).toBeGreaterThan(0);
  for (let at = 0; at < 4 * 420; at++) {
    if (at % 4 === 3 && at < 4 * 400) continue;
    const size = 1 + plain.nodes.lastForce[at | 3];
    expect(Math.abs(simd.nodes.lastForce[at] - plain.nodes.lastForce[at]) / size).toBeLessThan(1e-4);
  }
});

test("a cloud swells as in the reference: closely with every pair at every step, and less than one hold behind otherwise", () => {
  const swollen = (precision: "double" | "mixed", MAX_FAR_FORCE_STEPS: number) => {
    const comet = cometOf({ NODE_REPULSIVE_POWER: 2, MAX_FAR_FORCE_STEPS }, precision);
    addNodes(comet, ...cloud(200, 2.4));
    return run(comet, 400).nodes.position.slice(0, 600);
  };
  const exact = swollen("double", 1);
  expect(largestDifference(swollen("mixed", 1), exact)).toBeLessThan(1e-4);
  const travel = Math.hypot(
    ...cloud(200, 2.4)
      .flat()
      .map((value, at) => value - exact[at]),
  );
  expect(Math.hypot(...swollen("mixed", 16).map((value, at) => value - exact[at])) / travel).toBeLessThan(16 / 400);
});

test("under the law of chance, an overloaded link lasts √(π/2p) steps on average", () => {
  const values = { NODE_REPULSIVE_MAG: 0, LINK_FORCE: 1e-3, LINK_BREAKAGE_FORCE: 1e-4, LINK_BREAKAGE_LAW: "chance" };
  const comet = cometOf(values, "mixed");
  addNodes(comet, ...cloud(2000, 50, [40, 0, 0]));
  for (let node = 1; node < 2000; node += 2) comet.links.add(node, node - 1, 0.1);
  let steps = 0;
  for (; comet.links.count > 0; run(comet, 1)) steps += comet.links.count;
  expect(Math.abs(steps / 1000 - Math.sqrt(Math.PI / (2 * 0.25 * 0.01)))).toBeLessThan(1.5);
});

test("Brownian forces spread free nodes by (λ B Δt)²/12 a step and axis", () => {
  const comet = cometOf({ NODE_REPULSIVE_MAG: 0, USE_BROWNIAN_FORCES: true, BROWNIANFORCESCALE: 300 }, "mixed");
  const start = cloud(1000, 30, [30, 0, 0]);
  addNodes(comet, ...start);
  run(comet, 20);
  const squares = start.flat().reduce((sum, value, at) => sum + (comet.nodes.position[at] - value) ** 2, 0);
  expect(squares / 3000 / ((20 * (STEP_PER_FORCE * 3) ** 2) / 12)).toBeCloseTo(1, 1);
});

import { describe, expect, test } from "vitest";
import { FREE } from "./network.ts";
import { nodeForces } from "./testing/reference.ts";
import { build, curve, type Keywords, SMALL, simulate } from "./testing/setup.ts";

const KT = 4.14194556e-3;
const wormLike = (t: number) => (KT / 0.1) * (t + 1 / (4 * (1 - t) ** 2) - 1 / 4);

/** One square cell: two chains of length 100 join the plates, 50 apart. */
const SQUARE = {
  ...{ MAXBOUND_X: 50, MAXBOUND_Y: 50, mesh_spacing: 50, mesh_elements: "quadrangles" },
  ...{ weight_goal: 0, L_MEAN: 100, L_STD: 0 },
};

describe("a single chain", () => {
  test("pulls with the worm-like force, and with 1000 pN once it is taut", () => {
    const { plateForceY, plateForceX, strain, time } = curve({ ...SQUARE, ae: 0 }, 495);
    expect(-plateForceY[0] / 2).toBeCloseTo((1.25 * KT) / 0.1, 14);
    for (const step of [1, 250, 489]) expect(-plateForceY[step] / 2 / wormLike(0.5 + step / 1000)).toBeCloseTo(1, 10);
    expect(plateForceY[495]).toBeCloseTo(-2000, 10);
    expect([plateForceX[250], strain[250], time[250]]).toEqual([0, 0.5, 0.25]);
  });

  test.each([100, 60, 55])("of length %i lives for 1/(a exp(f x/kT)) at constant load", (L_MEAN) => {
    const lifetime = 1 / (0.1 * Math.exp((wormLike(50 / L_MEAN) * 0.005) / KT));
    const { links, plateForceY } = curve({ ...SQUARE, L_MEAN, vel_y: 0 }, 10_000);
    const broken = links.indexOf(0);
    // Step 0 adds damage too, and a chain pulls in the step that breaks it.
    expect(broken + 1).toBe(Math.ceil(lifetime / 0.001));
    expect([plateForceY[broken], plateForceY[broken + 1]]).toEqual([plateForceY[0], 0]);
  });

  test("breaks at a stretch of 0.9 under the threshold law, after work that is the integral of its force", () => {
    const simulation = simulate({ ...SQUARE, RATE_DAMAGE: false, TIME_STEP: 0.00007 });
    simulation.advance(10_000);
    const energy = (t: number) => (KT / 0.1) * 100 * (t ** 2 / 2 + 1 / (4 * (1 - t)) - t / 4);
    const { peakForce, strainAtFailure, toughness, linksLeft } = simulation.summary() as Record<string, number>;
    expect(peakForce / (2 * wormLike(0.9))).toBeCloseTo(1, 2);
    expect(strainAtFailure).toBeCloseTo(0.8, 3);
    expect((toughness * 50 * 50) / (2 * (energy(0.9) - energy(0.5)))).toBeCloseTo(1, 2);
    expect([linksLeft, simulation.step, simulation.stopped]).toEqual([2, 5800, true]);
  });

  test("opens its sacrificial bonds one by one, and ends at the mean length", () => {
    const simulation = simulate({ ...SQUARE, L_MEAN: 200, SACBONDS: true, RATE_DAMAGE: false });
    expect(Math.max(...simulation.frame().columns.linkContour)).toBeLessThan(200 * (1 - 4 * 0.08));
    simulation.advance(1250);
    const { linkContour, linkBonds, linkStretch } = simulation.frame().columns;
    const pulled = [...linkStretch.keys()].filter((link) => linkStretch[link] > 0.8);
    expect(pulled.map((link) => [linkContour[link], linkBonds[link]])).toEqual([
      [200, 0],
      [200, 0],
    ]);
  });
});

describe("relaxation", () => {
  // Two cells, one above the other, with chains so long that they are springs of stiffness k = 3 kT/(2 b L).
  const LADDER = { ...SQUARE, MAXBOUND_Y: 100, mesh_disorder: 0, L_MEAN: 1e8, vel_y: 0 };

  test.each([
    ["quasi-dynamic", 1e-3],
    ["implicit", 5e-3],
  ])("%s lets free sides draw in as exp(−4 k t n/C)", (relaxation, tolerance) => {
    const simulation = simulate({ ...LADDER, relaxation, C: 2.5e-9, max_iter: 10 });
    simulation.advance(99);
    const { position, type } = simulation.frame().columns;
    const rate = (4 * ((1.5 * KT) / 0.1 / 1e8) * 10) / 2.5e-9;
    expect(Math.abs(position[3 * type.indexOf(FREE)] / (12.5 * (1 - Math.exp(-rate * 0.1))) - 1)).toBeLessThan(
      tolerance,
    );
  });

  const bothSolvers = (keywords: Keywords, steps: number) =>
    ["implicit", "quasi-dynamic"].map((relaxation) => {
      const simulation = simulate({ ...SMALL, C: 0.0025, max_iter: 40, vel_y: 30, ...keywords, relaxation });
      simulation.advance(steps);
      const summary = simulation.summary() as Record<string, number>;
      return { force: simulation.frame().stats.plateForceY, summary, work: simulation.mechanics.evaluations };
    });

  test("the two solvers of the damped motion differ by an error of first order in the time step", () => {
    const errors = [100, 200].map((steps) => {
      const [implicit, explicit] = bothSolvers({ TIME_STEP: 0.05 / steps }, steps);
      return Math.abs(implicit.force / explicit.force - 1);
    });
    expect(errors[0]).toBeLessThan(0.005);
    expect(errors[0] / errors[1]).toBeGreaterThan(1.7);
  });

  test("the implicit solver follows the quasi-dynamic one through fracture, with far less work", () => {
    const [implicit, explicit] = bothSolvers({ ae: 1.5 }, 700);
    for (const name of ["peakForce", "strainAtFailure", "toughness"]) {
      expect(Math.abs(implicit.summary[name] / explicit.summary[name] - 1)).toBeLessThan(0.01);
    }
    expect(implicit.work).toBeLessThan(explicit.work / 10);
  });

  test.each([
    { relaxation: "rmsprop", eta: 0.001, max_iter: 20_000 },
    { relaxation: "implicit", C: 1e-9 },
  ])("%j finds the equilibrium", (keywords) => {
    const network = simulate({ ...SMALL, ...keywords }).mechanics.collect();
    const force = nodeForces(network, build(SMALL).settings);
    const unbalanced = force.filter((_, i) => network.specimen.roles[i >> 1] === FREE);
    expect(Math.max(...unbalanced.map(Math.abs))).toBeLessThan(1e-3 * Math.max(...force));
  });

  test("RMSProp stops when the free nodes are balanced, whatever the plates feel", () => {
    expect(simulate({ ...LADDER, relaxation: "rmsprop" }).mechanics.evaluations).toBeLessThan(5);
  });

  test("the quasi-dynamic scheme is refused just where it is unstable: at κ λ = 1, with λ = 4 k", () => {
    const limit = 0.001 * 4 * ((1.5 * KT) / 0.1 / 1e8);
    const start = (C: number) => simulate({ ...LADDER, relaxation: "quasi-dynamic", C });
    expect(start(1.02 * limit).step).toBe(0);
    expect(() => start(0.98 * limit)).toThrow(/time step is unstable at step 0.* is 1\.02/);
  });

  test("the implicit solver takes steps that throw chains past their length", () => {
    const { links, plateForceY } = curve({ ...SMALL, TIME_STEP: 0.3 }, 8);
    expect(plateForceY.every(Number.isFinite)).toBe(true);
    expect(links[8]).toBeLessThan(links[0]);
  });

  test("threads change nothing but rounding", () => {
    const [one, three] = [1, 3].map((threads) => curve({ ...SMALL, IMPLEMENT_PBC: true }, 50, threads).plateForceY);
    expect(three[50] / one[50]).toBeCloseTo(1, 10);
  });
});

test.each([
  [{ ae: 2, stop_force: 0, stop_severed: false }, "few links are left"],
  [{ ae: 2, stop_links: 0 }, "the plate force has fallen"],
  [{ RATE_DAMAGE: false, stop_force: 0 }, "the specimen is in two"],
])("with %j the run stops as %s", (keywords, rule) => {
  const simulation = simulate({ ...SMALL, ...keywords });
  simulation.advance(5000);
  expect([simulation.summary().stopRule, simulation.step % 100, simulation.step < 5000]).toEqual([rule, 0, true]);
});

import { add, KJ_PER_KCAL, orthogonalBox, Random, scale, sum } from "@simpipe/core";
import { describe, expect, test } from "vitest";
import { warnings } from "../../../../../../test/warnings.ts";
import { frameAfter, resume, start } from "../testing/simulate.ts";
import { molecules, rig, section } from "./testing/rig.ts";

const FRC =
  section("BaseAtomTypes", "A 40", "O 16", "H 1") +
  section("LennardJonesAtomTypes", "A 0.24 3.4", "O 0.15 3.1") +
  section("ChargeAtomTypes", "O -0.8", "H 0.4");
const SITES = [
  ["O", 0, 0, -0.06],
  ["H", 0, 0.8, 0.5],
  ["H", 0, -0.8, 0.5],
];
const WATER = molecules("W", 216, SITES, "rigidBody[0]{ members(0, 1, 2); }");
const ENDS = [-2.5, 2.5].map((z) => ["A", 0, 0, z]);
const RODS = molecules("R", 125, ENDS, "rigidBody[0]{ members(0, 1); } cutoffGroup{ members(0, 1); }");
const DT = 4;

describe("verletBufferTolerance", () => {
  /** Particles that fly straight on, at Gaussian speeds. Returns what the lists lacked, each time that they were rebuilt. */
  function flight(omd, side, tolerance) {
    const scene = { frc: FRC, omd, box: orthogonalBox(side, side, side) };
    const exact = rig(scene);
    const tolerant = rig({ ...scene, omd: `${omd} verletBufferTolerance = ${tolerance}; skinThickness = 0.1;` });
    const random = new Random(3);
    const speeds = exact.sites.map(() => [0, 1, 2].map(() => 0.01 * random.gaussian()));
    const missed = [];
    let lacking = 0;
    const steps = 60;
    for (let step = 0; step <= steps; step++) {
      // The lattice that the sites start on has long melted.
      const placed = exact.sites.map((site) => ({
        ...site,
        position: add(site.position, scale(speeds[site.molecule], step + 40)),
      }));
      tolerant.term.noteStep(DT);
      const error = tolerant.compute(placed).energy - exact.compute(placed).energy;
      if (tolerant.term.listOrigin().age.steps === 0) {
        // Fresh lists lack nothing, tight ones included.
        expect(Math.abs(error)).toBeLessThan(1e-6);
        if (step > 0) missed.push(Math.abs(lacking));
      }
      lacking = error;
    }
    const perAtomAndPs = (sum(missed) * KJ_PER_KCAL) / exact.sites.length / ((steps * DT) / 1000);
    return { rebuilds: missed.length, drift: perAtomAndPs };
  }

  test.each([
    ["atoms", `${molecules("A", 343, ["A"])} cutoffMethod = shifted_potential; cutoffRadius = 8;`, 32],
    ["small molecules", `${WATER} cutoffMethod = shifted_force; cutoffRadius = 7;`, 27],
    ["wide cutoff groups", `${RODS} cutoffMethod = switched; cutoffRadius = 9;`, 38],
  ])("bounds the energy that the lists miss, and is used: %s", (_, omd, side) => {
    const [strict, loose] = [0.0005, 0.02].map((tolerance) => {
      const result = flight(omd, side, tolerance);
      expect(result.drift).toBeLessThan(tolerance);
      return result;
    });
    expect(loose.drift).toBeGreaterThan(1e-6);
    expect(loose.rebuilds).toBeLessThan(strict.rebuilds);
  });

  test("lets no fast atom come deep within the cutoff unseen", () => {
    const omd = `${molecules("A", 2, ["A"])} cutoffMethod = hard; cutoffRadius = 8; verletBufferTolerance = 1e9;`;
    const { sites, term, compute } = rig({ frc: FRC, omd, box: orthogonalBox(40, 40, 40) });
    const energies = [10, 8.5, 7, 5.9].map((distance) => {
      term.noteStep(DT);
      return compute(sites.map((site, i) => ({ ...site, position: [i * distance, 0, 0] }))).energy;
    });
    expect(energies[3]).toBeCloseTo(4 * 0.24 * ((3.4 / 5.9) ** 12 - (3.4 / 5.9) ** 6), 10);
  });

  test.each([{ argon: 27 }, { triad: 36 }, { dipole: 9, quadrupole: 9, cation: 2, hook: 7 }, { polar: 27 }])(
    "a run of %o goes on bit for bit from between two builds",
    async (counts) => {
      const sample = { counts, spacing: 5.6, keywords: "verletBufferTolerance = 0.001; skinThickness = 0.02;" };
      const simulation = await start(sample, { precision: "mixed" });
      const continued = await resume(simulation, frameAfter(simulation, 7), { precision: "mixed" });
      expect(frameAfter(continued, 30)).toEqual(frameAfter(simulation, 30));
    },
  );

  test("says that it leaves the lists of metals whole", async () => {
    const told = warnings();
    await start({ counts: { gold: 27 }, keywords: "verletBufferTolerance = 0.005;" });
    expect(told).toEqual([expect.stringMatching(/with metals the lists miss no pair/)]);
  });
});

test.each([
  ["mixed", 1e4, 0],
  ["mixed", 1e7, 1],
  ["double", 1e7, 0],
])("without a box, in %s precision, an atom %d Å away brings %d warning(s)", (precision, far, count) => {
  const told = warnings();
  const omd = `${molecules("A", 3, ["A"])} cutoffMethod = hard; cutoffRadius = 8;`;
  const { sites, compute } = rig({ frc: FRC, omd, box: orthogonalBox(40, 40, 40), periodic: false }, { precision });
  for (const x of [20, far, 2 * far]) compute(sites.map((site, i) => ({ ...site, position: [[0, 4, x][i], 0, 0] })));
  expect(told).toEqual(Array(count).fill(expect.stringMatching(/The atoms span 1.0e\+7 Å.*--precision double/)));
});

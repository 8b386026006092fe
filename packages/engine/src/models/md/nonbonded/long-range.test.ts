import { orthogonalBox, scale, sum } from "@simpipe/core";
import { describe, expect, test } from "vitest";
import { warnings } from "../../../../../../test/warnings.ts";
import { start } from "../testing/simulate.ts";
import { dampingFor } from "./electrostatics/damping.ts";
import { molecules, rig, section } from "./testing/rig.ts";
import { COULOMB } from "./testing/scalar-reference.ts";

const size = (values) => Math.hypot(...values);
const gap = (a, b) => size([...a].map((value, i) => value - b[i]));
const IONS = section("BaseAtomTypes", "Na 23", "Cl 35") + section("ChargeAtomTypes", "Na 1", "Cl -1");
const salt = (cations, anions) => molecules("Na", cations, ["Na"]) + molecules("Cl", anions, ["Cl"]);

describe("particle-mesh Ewald", () => {
  const box = [17, 0, 0, 3, 19, 0, -2, 4, 24];
  const melt = (keywords) => rig({ frc: IONS, omd: `${salt(60, 57)} cutoffRadius = 8; ${keywords}`, box });

  test.each(["", "useSurfaceTerm = true; useSlabGeometry = true;"])(
    "follows the plain sum to its tolerance, for a net charge in a skewed box %s",
    (more) => {
      const exact = melt(`cutoffMethod = ewald_full; ewaldTolerance = 1e-9; ${more}`).compute();
      for (const tolerance of [1e-4, 1e-5, 1e-7]) {
        const mesh = melt(`cutoffMethod = pme; ewaldTolerance = ${tolerance}; ${more}`).compute();
        expect(gap(mesh.force, exact.force)).toBeLessThan(6 * tolerance * size(exact.force));
        expect(gap(mesh.virial, exact.virial)).toBeLessThan(6 * tolerance * size(exact.virial));
        expect(Math.abs(mesh.energy / exact.energy - 1)).toBeLessThan(6 * tolerance);
      }
    },
  );

  test("with the slab correction, charged slabs push each other as lone sheets do, wherever the origin is", () => {
    const omd = `${salt(2, 1)} cutoffMethod = pme; cutoffRadius = 4.9; ewaldTolerance = 1e-8; useSurfaceTerm = true; useSlabGeometry = true;`;
    const { sites, compute } = rig({ frc: IONS, omd, box: [10, 0, 0, 0, 10, 0, 4, 3, 160] });
    const at = (origin) => compute(sites.map((site, i) => ({ ...site, position: [i, 0, origin + 30 * i] })));
    // The charges are +, + and −, and a sheet's field is 2πσ at any distance.
    const push = (2 * Math.PI * COULOMB) / 100;
    expect([2, 5, 8].map((k) => at(0).force[k])).toEqual([0, 2 * push, -2 * push].map((f) => expect.closeTo(f, 4)));
    expect(at(-47).energy).toBeCloseTo(at(0).energy, 4);
  });

  test("forgets the meshes of earlier boxes", () => {
    const { sites, compute } = melt("cutoffMethod = pme;");
    const first = compute();
    compute(sites, orthogonalBox(40, 17, 30));
    expect(gap(compute().force, first.force)).toBeLessThan(1e-12 * size(first.force));
  });

  test("gives the Madelung constant of rock salt", () => {
    const omd = `${salt(32, 32)} cutoffMethod = pme; cutoffRadius = 5.5; ewaldTolerance = 1e-8;`;
    const { sites, compute } = rig({ frc: IONS, omd, box: orthogonalBox(11.28, 11.28, 11.28) });
    const lattice = [...Array(64).keys()]
      .map((n) => [n % 4, (n >> 2) % 4, n >> 4] as const)
      .sort((a, b) => (sum(a) % 2) - (sum(b) % 2));
    const { energy } = compute(sites.map((site, i) => ({ ...site, position: scale(lattice[i], 2.82) })));
    expect((-energy * 2.82) / (32 * COULOMB)).toBeCloseTo(1.747564594633, 6);
  });

  test("the damping inverts erfc, and a weak one gets a warning", () => {
    expect(dampingFor(2.209049699858544e-5, 10)).toBeCloseTo(0.3, 10);
    const told = warnings();
    melt("cutoffMethod = pme; dampingAlpha = 0.25;");
    expect(told).toEqual([expect.stringMatching(/damping is weak.*0\.47%/)]);
  });
});

describe("the dispersion tail", () => {
  const frc = section("BaseAtomTypes", "A 1", "B 1") + section("LennardJonesAtomTypes", "A 0.2 3", "B 0.45 2");
  const [cutoff, volume] = [7, 16 ** 3];
  /** Σ Nₐ N_b 4ε [σ¹² f(12) − σ⁶ f(6)] 2π/V, for 30 A and 20 B. */
  const overPairs = (f) =>
    sum(
      [
        [900, 0.2, 3],
        [1200, 0.3, 2.5],
        [400, 0.45, 2],
      ].map(([pairs, epsilon, sigma]) => pairs * 4 * epsilon * (sigma ** 12 * f(12) - sigma ** 6 * f(6))),
    ) *
    ((2 * Math.PI) / volume);
  const beyond = (n) => cutoff ** (3 - n) / (n - 3);
  const shift = (n) => cutoff ** (3 - n) / 3;
  const tilt = (n) => (n * cutoff ** (3 - n)) / 12;
  /** ∫ r²⁻ⁿ (1 − S) dr from 6 to 7, where 1 − S = 3t² − 2t³ = 540 − 252 r + 39 r² − 2 r³. */
  const faded = (n) =>
    sum(
      [540, -252, 39, -2].map((c, k) => {
        const p = k + 3 - n;
        return c * (p === 0 ? Math.log(7 / 6) : (7 ** p - 6 ** p) / p);
      }),
    );

  test.each<[string, (n: number) => number, ((n: number) => number)?]>([
    ["hard", beyond, (n) => (n * beyond(n)) / 3],
    ["shifted_potential", (n) => beyond(n) + shift(n)],
    ["shifted_force", (n) => beyond(n) + shift(n) + tilt(n)],
    ["switched", (n) => beyond(n) + faded(n)],
  ])("of a mixture has its closed form: %s", (method, energy, virial = energy) => {
    const omd = `${molecules("A", 30, ["A"])}${molecules("B", 20, ["B"])}
      cutoffMethod = ${method}; cutoffRadius = ${cutoff}; switchingRadius = 6;`;
    const [cut, whole] = [false, true].map((use) =>
      rig({ frc, omd: `${omd} useLongRangeCorrections = ${use};`, box: orthogonalBox(16, 16, 16) }).compute(),
    );
    expect((whole.energy - cut.energy) / overPairs(energy)).toBeCloseTo(1, 8);
    expect((whole.virial[4] - cut.virial[4]) / overPairs(virial)).toBeCloseTo(1, 8);
  });
});

test.each([
  [{ dipole: 4 }, "cutoffMethod = pme;", /particle-mesh Ewald for point dipoles.*type D/],
  [{ ellipsoid: 4 }, "useLongRangeCorrections = true;", /tail of the Gay-Berne potential/],
  [{ argon: 4 }, "useLongRangeCorrections = true; usePeriodicBoundaryConditions = false;", /needs a periodic box/],
])("%o with %s is refused", (counts, keywords, message) =>
  expect(start({ counts, keywords })).rejects.toThrow(message),
);

// Beyond 64 types the kernel applies the mixing rule itself. The expected values come from a plain sum over pairs.
import { norm, orthogonalBox, Random, subtract, sum } from "@simpipe/core";
import { describe, expect, test } from "vitest";
import { start } from "../gromacs/testing/run.ts";
import { groOf } from "../gromacs/testing/samples.ts";
import { resume } from "../testing/simulate.ts";
import { mixedTypes } from "./mixed-types.ts";
import { molecules, rig, section } from "./testing/rig.ts";
import { COULOMB, lennardJones, overPairs, shiftedForce, shiftedPotential } from "./testing/scalar-reference.ts";

const COUNT = 72;
const range = (count) => [...Array(count).keys()];
const random = new Random(11);
const TYPES = range(COUNT).map((k) => ({
  name: `T${k}`,
  sigma: k === 20 ? 0 : 2.5 + random.uniform(),
  epsilon: k === 21 ? 0 : 0.1 + 0.2 * random.uniform(),
  charge: 0.4 * (random.uniform() - 0.5),
}));
const typeOf = ({ name }) => TYPES[Number(name.slice(1))];
const geometric = (a, b) => Math.sqrt(a * b);
const arithmetic = (a, b) => (a + b) / 2;

test("only one type of each explicit pair is left to the tables, and a hub goes in place of its partners", () => {
  const partners = range(1000).map(() => new Set());
  for (const [a, b] of [[1, 2], [3, 3], ...range(500).map((k) => [999, 10 + k])]) {
    partners[a].add(b);
    partners[b].add(a);
  }
  const rule = { own: range(1000).map((type) => (type === 5 ? undefined : {})), exceptions: () => partners };
  const mixed = mixedTypes(rule, range(1000));
  expect(range(1000).filter((type) => !mixed.has(type))).toEqual([1, 3, 5, 999]);
  expect(mixedTypes(rule, range(64)).size).toBe(0);
});

describe("from an .omd", () => {
  const CUTOFF = 7;
  const box = orthogonalBox(18, 18.5, 19);
  const MEANS = {
    arithmetic,
    geometric,
    cubic: (a, b) => (a + b ? (a ** 3 + b ** 3) / (a ** 2 + b ** 2) : 0),
    hhg: (a, b) => (a + b ? (4 * a * b) / (Math.sqrt(a) + Math.sqrt(b)) ** 2 : 0),
  };
  // T22 has no Lennard-Jones parameters. T4 and T5 have the base type B.
  const frcOf = (distance, energy) =>
    section("Options", `DistanceMixingRule ${distance}`, `EnergyMixingRule ${energy}`) +
    section("BaseAtomTypes", "B 12", ...TYPES.filter((_, k) => k !== 4 && k !== 5).map(({ name }) => `${name} 12`)) +
    section("AtomTypes", "T4 B", "T5 B") +
    section(
      "LennardJonesAtomTypes",
      ...TYPES.filter((_, k) => k !== 22).map(({ name, epsilon, sigma }) => `${name} ${epsilon} ${sigma}`),
    ) +
    section("ChargeAtomTypes", ...TYPES.map(({ name, charge }) => `${name} ${charge}`)) +
    section("NonBondedInteractions", "T1 T0 LennardJones 3.6 2", "T2 T2 LennardJones 3.6 2", "B T3 LennardJones 3.6 2");
  const potentialOf = (distance, energy) => (a, b) => {
    const pair = [a.name, b.name].sort().join(" ");
    if (["T0 T1", "T2 T2", "T3 T4", "T3 T5"].includes(pair)) return lennardJones(2, 3.6);
    if (a.name === "T22" || b.name === "T22") return () => 0;
    const [first, second] = [a, b].map(typeOf);
    return lennardJones(MEANS[energy](first.epsilon, second.epsilon), MEANS[distance](first.sigma, second.sigma));
  };
  const atoms = TYPES.map(({ name }, k) => molecules(name, k < 6 ? 8 : 1, [name])).join("");
  const report = () => ({ energies: {}, virial: new Float64Array(9) });

  test.each([
    ["arithmetic", "geometric", "shifted_force", "mixed"],
    ["geometric", "arithmetic", "shifted_potential", "double"],
    ["cubic", "hhg", "shifted_force", "double"],
  ])("%s and %s means, %s, in %s precision", (distance, energy, method, precision) => {
    const omd = `${atoms} cutoffMethod = ${method}; cutoffRadius = ${CUTOFF}; dampingAlpha = 0;`;
    const { sites, compute } = rig({ frc: frcOf(distance, energy), omd, box }, { precision });
    const ended = method === "shifted_force" ? shiftedForce : shiftedPotential;
    const between = potentialOf(distance, energy);
    const energyOf = (placed, potential) =>
      overPairs(placed, box, (a, b, r) => (r < CUTOFF ? ended(potential(a, b), CUTOFF)(r) : 0));
    const found = report();
    const { force } = compute(sites, box, found);
    const digits = precision === "double" ? 7 : 4;
    expect(found.energies.vanderWaalsPotential / energyOf(sites, between)).toBeCloseTo(1, digits);

    const whole = (a, b) => (r) => between(a, b)(r) + (COULOMB * typeOf(a).charge * typeOf(b).charge) / r;
    const ways = sites.map(() => random.direction());
    const moved = (h) =>
      sites.map((site, i) => ({ ...site, position: site.position.map((x, k) => x + h * ways[i][k]) }));
    const slope = (energyOf(moved(1e-5), whole) - energyOf(moved(-1e-5), whole)) / 2e-5;
    expect(-sum(ways.flat().map((way, i) => way * force[i])) / slope).toBeCloseTo(1, digits - 1);
  });

  test("the tail is the sum of each two types' closed forms", () => {
    const omd = `${atoms} cutoffMethod = hard; cutoffRadius = ${CUTOFF}; useLongRangeCorrections = true;`;
    const { sites, compute } = rig({ frc: frcOf("arithmetic", "geometric"), omd, box });
    const found = report();
    compute(sites, box, found);
    // With u(1) = c12 − c6 and u(2) = c12/4096 − c6/64, ∫ r² u dr = c12/9r⁹ − c6/3r³.
    const beyond = (u) => {
      const c6 = (u(1) - 4096 * u(2)) / 63;
      return (u(1) + c6) / (9 * CUTOFF ** 9) - c6 / (3 * CUTOFF ** 3);
    };
    const between = potentialOf("arithmetic", "geometric");
    const total = sum(sites.flatMap((a) => sites.map((b) => beyond(between(a, b)))));
    expect(found.energies.tailPotential / ((2 * Math.PI * total) / (18 * 18.5 * 19))).toBeCloseTo(1, 9);
  });
});

test.each([1, 2, 3])("from a topology with the combination rule %i, and again from its dump", async (rule) => {
  // In nm and kJ/mol. A negative σ stands for repulsion alone.
  const own = TYPES.map(({ sigma, epsilon }, k) => [(k === 9 && rule > 1 ? -sigma : sigma) / 10, epsilon]);
  const powers = ([sigma, epsilon]) => [sigma < 0 ? 0 : 4 * epsilon * sigma ** 6, 4 * epsilon * sigma ** 12];
  const written = (each) => (rule === 1 ? powers(each) : each).join(" ");
  const top = `[ defaults ]\n1 ${rule}\n[ atomtypes ]\n${own.map((each, k) => `T${k} 12 0 A ${written(each)}`).join("\n")}
[ nonbond_params ]\nT1 T0 1 ${written([0.36, 2])}\n[ moleculetype ]\nM 0\n[ atoms ]
${own.map((_, k) => `${k + 1} T${k} 1 M A 1`).join("\n")}\n[ system ]\ns\n[ molecules ]\nM 1\n`;
  const places = range(COUNT).map((k) => [k % 4, Math.floor(k / 4) % 4, Math.floor(k / 16)].map((n) => 0.37 * n));
  const pairs = range(COUNT).flatMap((b) => range(b).map((a) => [a, b]));
  const coefficients = pairs.map(([a, b]) => {
    if (b === 1) return powers([0.36, 2]);
    const sigma = (rule === 2 ? arithmetic : geometric)(Math.abs(own[a][0]), Math.abs(own[b][0]));
    return powers([own[a][0] < 0 || own[b][0] < 0 ? -sigma : sigma, geometric(own[a][1], own[b][1])]);
  });
  const energies = pairs.map(([a, b], k) => {
    const r = norm(subtract(places[a], places[b]));
    return r < 1 ? coefficients[k][1] / r ** 12 - coefficients[k][0] / r ** 6 : 0;
  });
  const meanC6 = sum(coefficients.map(([c6]) => c6)) / pairs.length;

  const files = { "topol.top": top, "conf.gro": groOf(places, "4 4 4") };
  const run = await start(files, { set: ["vdw-modifier=None", "DispCorr=Ener"] });
  for (const { stats } of [run.frame(), (await resume(run, run.frame())).frame()]) {
    expect((4.184 * stats.vanderWaalsPotential) / sum(energies)).toBeCloseTo(1, 5);
    expect((4.184 * stats.tailPotential) / ((-2 * Math.PI * COUNT ** 2 * meanC6) / (3 * 64))).toBeCloseTo(1, 9);
  }
});

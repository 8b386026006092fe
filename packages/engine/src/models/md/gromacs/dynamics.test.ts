import { mean } from "@simpipe/core";
import { expect, test } from "vitest";
import { warnings } from "../../../../../../test/warnings.ts";
import { frameAfter, resume, statsOver, variance } from "../testing/simulate.ts";
import { start } from "./testing/run.ts";
import { EVERY_FUNCTION, groOf, helix, topOf } from "./testing/samples.ts";

const GAS = {
  "topol.top": topOf(["C 0"], "").replace(/MOL 1\n$/, "MOL 80\n"),
  "conf.gro": groOf(Array.from({ length: 80 }, (_, k) => [0.03 * k, 0, 0])),
  "index.ndx": [0, 1]
    .map((half) => `[ ${"AB"[half]} ]\n${Array.from({ length: 40 }, (_, k) => 40 * half + k + 1).join(" ")}\n`)
    .join(""),
  "grompp.mdp":
    "dt = 0.01\nnstenergy = 5\ngen-vel = yes\ngen-seed = 3\ntc-grps = A b\ntau-t = 0.4 0.5\nref-t = 200 500",
};
const IDEAL = "skipPairLoop=true";

test.each(["tcoupl=V-rescale", "tcoupl=Nose-Hoover", "integrator=sd"])(
  "each group follows its own bath: %s",
  async (bath) => {
    const annealing = ["annealing=no single", "annealing-npoints=0 2", "annealing-time=0 2", "annealing-temp=500 600"];
    const stats = statsOver(await start(GAS, { set: [IDEAL, bath, ...annealing] }), 3000);
    expect(mean(stats.temperature_A.slice(100)) / 200).toBeCloseTo(1, 1);
    expect(mean(stats.temperature_b.slice(100)) / 600).toBeCloseTo(1, 1);
    expect(Math.sqrt(variance(stats.conservedQuantity) / variance(stats.totalEnergy))).toBeLessThan(0.03);
  },
);

test.each([
  ["md", 1],
  ["md-vv", 4 / 3],
])("under %s, oscillators with ω dt = 1 have %f times their share of potential energy", async (integrator, factor) => {
  const top = topOf(["C 0"], "[ position_restraints ]\n1 1 120000 120000 120000").replace(/MOL 1\n$/, "MOL 80\n");
  const set = [
    IDEAL,
    `integrator=${integrator}`,
    "tcoupl=v-rescale",
    "ref-t=300 300",
    "tau-t=0.1 0.1",
    "comm-mode=none",
  ];
  const stats = statsOver(await start({ ...GAS, "topol.top": top }, { set }), 3000);
  expect(mean(stats.tetherPotential.slice(200)) / (120 * 0.0019872 * 300)).toBeCloseTo(factor, 1);
  expect(mean(stats.temperature.slice(200)) / 300).toBeCloseTo(1, 1);
});

test("each group of comm-grps loses its drift", async () => {
  const { velocity } = frameAfter(await start(GAS, { set: [IDEAL, "comm-grps=A"] }), 1).columns;
  for (const half of [0, 1])
    expect(mean(velocity.slice(120 * half, 120 * half + 120).filter((_, i) => i % 3 === 0))).toBeCloseTo(0, 14);
});

test("md takes the starting velocities as leap-frog does", async () => {
  const files = {
    "topol.top": topOf(["C 0", "C 0"], "[ bonds ]\n1 2 1 0.1 1200"),
    "conf.gro": groOf([
      [0, 0, 0],
      [0.2, 0, 0],
    ]),
  };
  // From rest, the first step is a dt², with a = 120/12 nm/ps².
  const { position } = frameAfter(await start(files, { set: [IDEAL, "integrator=md"] }), 1).columns;
  expect(position[0]).toBeCloseTo(10 * 10 * 0.001 ** 2, 12);
});

test("a run goes on bit for bit from its dump alone", async () => {
  const baths = [
    "integrator=md",
    "tcoupl=nose-hoover",
    "tc-grps=A B",
    "tau-t=1 1",
    "ref-t=300 200",
    "nstcomm=3",
    "gen-vel=yes",
    "gen-seed=1",
  ];
  const pressure = ["pcoupl=Parrinello-Rahman", "pcoupltype=semiisotropic", "ref-p=1 1", "compressibility=1e-4 1e-4"];
  const files = { ...EVERY_FUNCTION, "index.ndx": "[ A ]\n1 2 3 4\n[ B ]\n5 6 7 8 9 10 11 12 13 14 15 16 17 18 19" };
  const simulation = await start(files, { set: [...baths, ...pressure] });
  const continued = await resume(simulation, frameAfter(simulation, 13));
  expect(frameAfter(continued, 9)).toEqual(frameAfter(simulation, 9));
  await expect(resume(simulation, simulation.frame(), { set: ["define=-DA"] })).rejects.toThrow(/cannot change/);
});

test.each([
  ["gen-seed", ["gen-seed=-1"]],
  ["ld-seed", ["integrator=sd"]],
])("a %s of -1 is drawn, told and kept in the dump", async (name, settings) => {
  const told = warnings();
  const mdp = name === "ld-seed" ? GAS["grompp.mdp"].replace("gen-vel = yes", "") : GAS["grompp.mdp"];
  const run = (...more) => start({ ...GAS, "grompp.mdp": mdp }, { set: [IDEAL, ...settings, ...more] });
  const [first, second] = [await run(), await run()];
  const frame = frameAfter(first, 2);
  expect(frameAfter(second, 2).columns.velocity).not.toEqual(frame.columns.velocity);
  const [, seed] = new RegExp(`${name} is -1.*--set (seed=\\d+)`).exec(told[0]);
  expect(frameAfter(await run(seed), 2).columns).toEqual(frame.columns);
  expect(frameAfter(await resume(first, frame), 3)).toEqual(frameAfter(first, 3));
  expect(told).toHaveLength(2);
});

test("steep stops when no force is above emtol", async () => {
  const files = {
    "topol.top": topOf(["C 0", "C 0", "C 0"], "[ bonds ]\n1 2 1 0.1 900\n2 3 1 0.3 200"),
    "conf.gro": groOf(helix(3)),
  };
  const simulation = await start(files, { set: [IDEAL, "integrator=steep", "nsteps=500", "emtol=0.01"] });
  expect(frameAfter(simulation, 500).stats.potentialEnergy).toBeLessThan(1e-6);
  expect(simulation.summary().stoppedBy).toBe("largestForce");
  const unfinished = await start(files, { set: [IDEAL, "integrator=steep", "nsteps=1"] });
  const dynamics = await resume(
    unfinished,
    { ...frameAfter(unfinished, 1), end: "finished" },
    { set: ["integrator=md"] },
  );
  expect(frameAfter(dynamics, 1).stats.kineticEnergy).toBeGreaterThan(0);
});

test("a triangle of fixed distances holds, and one that cannot ends the run with a message", async () => {
  const triangle = (base) => ({
    "topol.top": topOf(["C 0", "N 0", "C 0"], `[ constraints ]\n1 2 1 0.17\n2 3 1 0.18\n1 3 1 ${base}`),
    "conf.gro": groOf(helix(3)),
  });
  const set = [IDEAL, "gen-vel=yes", "gen-seed=1", "dt=0.004"];
  const { position } = frameAfter(await start(triangle(0.29), { set }), 50).columns;
  const distance = (a, b) => Math.hypot(...[0, 1, 2].map((axis) => position[3 * a + axis] - position[3 * b + axis]));
  expect([distance(0, 1), distance(1, 2), distance(0, 2)]).toEqual([1.7, 1.8, 2.9].map((r) => expect.closeTo(r, 8)));
  await expect(async () => frameAfter(await start(triangle(0.4), { set }), 1)).rejects.toThrow(/cannot be held fixed/);
});

test("one large molecule keeps its bonds and its energy, and moves alike on three threads", async () => {
  const count = 1300;
  const rows = (size, tail) =>
    Array.from(
      { length: count - size + 1 },
      (_, k) => `${Array.from({ length: size }, (_, n) => k + n + 1).join(" ")} ${tail}`,
    ).join("\n");
  const sections = `[ bonds ]\n${rows(2, "1 0.172 1")}\n[ angles ]\n${rows(3, "1 110 300")}\n[ dihedrals ]\n${rows(4, "1 30 2 2")}`;
  const files = { "topol.top": topOf(new Array(count).fill("C 0"), sections), "conf.gro": groOf(helix(count)) };
  const set = [IDEAL, "constraints=all-bonds", "nstenergy=1"];
  const [one, three] = [
    frameAfter(await start(files, { set }), 10),
    frameAfter(await start(files, { set, threads: 3 }), 10),
  ];
  const { position } = one.columns;
  const lengthAt = (k) => Math.hypot(...[0, 1, 2].map((axis) => position[3 * k + 3 + axis] - position[3 * k + axis]));
  expect(Math.max(...Array.from({ length: count - 1 }, (_, k) => Math.abs(lengthAt(k) - 1.72)))).toBeLessThan(1e-8);
  expect(Math.max(...position.map((x, i) => Math.abs(x - three.columns.position[i])))).toBeLessThan(1e-9);
  const { totalEnergy, kineticEnergy } = one.series.stats;
  expect(Math.abs(totalEnergy.at(-1) - totalEnergy[0])).toBeLessThan(0.005 * kineticEnergy.at(-1));
});

test.each([
  ["free_energy = yes", /grompp.mdp:1: free-energy = yes asks for free-energy perturbation/],
  ["pull-ncoords = 1\npull = yes", /grompp.mdp:2: .* pulling/],
  ["nwall = 2", /walls/],
  ["vdwtype = PME", /particle-mesh Ewald for Lennard-Jones/],
  ["rcoulumb = 1", /Did you mean "rcoulomb"/],
  ["dt = 0.002\nDT = 0.001", /grompp.mdp:2: DT is set twice/],
  ["tcoupl = v-rescale\ntc-grps = A\ntau-t = 1\nref-t = 300", /40 atoms, from atom 41 on, are in no group/],
  ["tcoupl = v-rescale\ntc-grps = Protein non-Protein", /no group "Protein"/],
  ["tcoupl = v-rescale\ntc-grps = A B\ntau-t = 1", /grompp.mdp:3: tau-t has 1 value/],
  ["rvdw = 2\nrcoulomb = 2", /grompp.mdp:2: .* more than half the box.*\n.*rcoulomb/],
])("an .mdp is refused: %s", (text, message) => expect(start({ ...GAS, "grompp.mdp": text })).rejects.toThrow(message));

test.each(["ref-t=310 310", "nstlist=20"])("--set %s is refused where it has no effect", (setting) =>
  expect(start(GAS, { set: [setting] })).rejects.toThrow(/has no effect/),
);

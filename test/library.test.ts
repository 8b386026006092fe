// The built library, as a program sees it. manual.test.ts runs the examples of its pages.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { lammpsFrame } from "../packages/io/src/formats/testing/memory.ts";
import { ARGON } from "./argon.ts";
import { DIMER } from "./dimer.ts";
import { frameOf, headerOf, trajectoryOf } from "./molecules.ts";
import { root, scratch } from "./shell.ts";

const simpipe = await import(join(root, "dist/library/index.js"));

/** An ion that moves 1 Å along x every 10 fs, and warms. */
const drifting = () =>
  trajectoryOf(headerOf("Sodium"), ...[0, 1, 2, 3].map((x) => frameOf([x, 0, 0], {}, { stats: { temperature: x } })));

const FILES = {
  "dimer.omd": DIMER,
  "Own.frc": `begin BaseAtomTypes\nAr 40\nend BaseAtomTypes\nbegin LennardJonesAtomTypes\nAr 0.25 3\nend LennardJonesAtomTypes\n`,
};

async function framesIn({ frames }) {
  const all = [];
  for await (const frame of frames) all.push(frame);
  return all;
}

const valuesOf = ({ columns }, name) => Array.from(columns.find((column) => column.name === name).values);

test("minimize finds the bottom of the Lennard-Jones well", async () => {
  const { stats, columns } = (await framesIn(await simpipe.minimize(scratch(FILES).path("dimer.omd")))).at(-1);
  expect(stats.potentialEnergy).toBeCloseTo(-0.25, 6);
  expect(columns.position[3] - columns.position[0]).toBeCloseTo(3 * 2 ** (1 / 6), 2);
});

test("a sphere has Stokes's drag: rotation over translation is 4a²/3", async () => {
  const { bodies } = await simpipe.readBodies(scratch(FILES).path("dimer.omd"));
  const { resistanceTensor } = await simpipe.hydroProperties(bodies[0]);
  expect(resistanceTensor[3][3] / resistanceTensor[0][0]).toBeCloseTo((4 * 1.5 ** 2) / 3, 9);
});

test("frames are picked, correlated and tabulated", async () => {
  const table = await simpipe.statsTable(simpipe.withinRange(drifting(), { from: 10, step: 2 }));
  expect(valuesOf(table, "temperature")).toEqual([1, 3]);
  const warnings = [];
  const previous = simpipe.setWarningHandler((message) => warnings.push(message));
  onTestFinished(() => void simpipe.setWarningHandler(previous));
  const msd = await simpipe.correlate(drifting(), "rcorr");
  expect(valuesOf(msd, "msd")).toEqual([0, 1, 4, 9].map((squared) => expect.closeTo(squared, 9)));
  expect(warnings).toContainEqual(expect.stringContaining("not diffusive"));
});

test("a Potts lattice holds as many sites of each cell as its volume", async () => {
  const [frame] = await framesIn(await simpipe.openTrajectory(join(root, "test/fixtures/dump-version-1/potts.ndjson")));
  const { owners } = simpipe.latticeOf(frame);
  const volumes = Array.from(frame.columns.id, (_, row) => owners.filter((owner) => owner === row + 1).length);
  expect(volumes).toEqual([...frame.columns.volume]);
});

test.each(["a.ndjson.gz", "a.xyz", "a.dcd", "a.pdb"])("%s is written alone, and reads back", async (name) => {
  const { path, folder } = scratch();
  await simpipe.writeTrajectory(drifting(), path(name));
  const frames = await framesIn(await simpipe.openTrajectory(path(name)));
  expect(frames.map(({ time, columns }) => [time, columns.position[0]])).toEqual([0, 1, 2, 3].map((x) => [10 * x, x]));
  expect(readdirSync(folder)).toEqual([name]);
});

test("a type that comes late is in the frames from then on, and the header stays as it was read", async () => {
  const late = lammpsFrame(0, "type x y z", ["1 0 0 0"]) + lammpsFrame(5, "type x y z", ["3 1 1 1"]);
  const { path, folder } = scratch({ late });
  const writing = simpipe.writeTrajectory(await simpipe.openTrajectory(path("late")), path("a.dump"));
  await expect(writing).rejects.toThrow(/by step 5 a new type, 3, has come/);
  expect(readdirSync(folder)).toEqual(["late"]);
  await simpipe.writeTrajectory(await simpipe.openTrajectory(path("late")), path("a.ndjson"));
  const dump = await simpipe.openTrajectory(path("a.ndjson"));
  const { select } = simpipe.compileSelection("type == 3", dump.header);
  expect((await framesIn(dump)).map((frame) => select(frame).length)).toEqual([0, 1]);
  expect([dump.header.topology.atomTypes.length, dump.header.topology.atomTypes[1].number]).toEqual([1, 3]);
});

test("a visitor replaces and renames sites", async () => {
  const { path, read } = scratch();
  const twins = (kind) => [-1, 1].map((z) => ({ ...kind, offset: [0, 0, z] }));
  const change = (layout) => simpipe.renameSites(simpipe.replaceSites(layout, twins), ({ name }) => `half_${name}`);
  onTestFinished(simpipe.registerVisitor({ name: "twins", priority: 650, start: () => simpipe.rearranging(change) }));
  await simpipe.writeSiteFile(drifting(), path("a.xyz"));
  const rows = read("a.xyz").split("\n").slice(2, 4);
  expect(rows.map((row) => row.split(/ +/).slice(3, 5).join(" "))).toEqual(["-1.000000 half_Na+", "1.000000 half_Na+"]);
});

test("a picture has the size that is asked for", async () => {
  const { path } = scratch();
  expect(await simpipe.writePictures(drifting(), path("a.png"), { width: 96, height: 64, camera: [30, 20] })).toBe(1);
  const png = readFileSync(path("a.png"));
  expect([png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([96, 64]);
});

test.each([
  ["InputError", () => simpipe.openTrajectory("missing.ndjson")],
  ["RunError", () => simpipe.analyse(drifting(), { gofr: {} })],
  ["UsageError", () => simpipe.correlate(drifting(), "rcor")],
])("a failure is a SimpipeError: %s", async (kind, fail) => {
  const error = await fail().catch((thrown) => thrown);
  expect([error.name, error instanceof simpipe[kind], error instanceof simpipe.SimpipeError]).toEqual([
    kind,
    true,
    true,
  ]);
});

test.each([
  ["steps of simulate must be a whole number", () => simpipe.simulate("a.omd", { steps: Number.NaN })],
  ["threads of simulate must be", () => simpipe.simulate("a.omd", { threads: 0 })],
  ['precision of simulate cannot be "single"', () => simpipe.simulate("a.omd", { precision: "single" })],
  ["set of simulate must be keywords", () => simpipe.simulate("a.omd", { set: ["dt=2"] })],
  ['minimize has no option "steps"', () => simpipe.minimize("a.omd", { steps: 5 })],
  ['Did you mean "timestep"', () => simpipe.openTrajectory("a.xyz", { timeStep: 2 })],
  ["step of withinRange", async () => simpipe.withinRange(drifting(), { step: 0 })],
  ['Did you mean "blocks"', () => simpipe.analyse(drifting(), { gofr: {} }, { block: 5 })],
  ['Did you mean "selection"', () => simpipe.correlate(drifting(), "rcorr", { selction: "0" })],
  ["columns of statsTable must be a list", () => simpipe.statsTable(drifting(), { columns: "temperature" })],
  ["viscosity of hydroProperties", () => simpipe.hydroProperties({}, { viscosity: -1 })],
  ["encoding of writeTrajectory", () => simpipe.writeTrajectory(drifting(), "-", { encoding: "f16" })],
  ['Did you mean "repeatX"', () => simpipe.writeSiteFile(drifting(), "-", { repeatx: 1 })],
  ["camera of writePictures", () => simpipe.writePictures(drifting(), "-", { camera: "z" })],
])("a bad option is refused: %s", async (message, call) => {
  await expect(call()).rejects.toMatchObject({ name: "UsageError", message: expect.stringContaining(message) });
});

test("frames that have been read cannot be read again", async () => {
  const trajectory = await simpipe.openTrajectory(join(root, "test/fixtures/dump-version-1/md.ndjson"));
  await simpipe.statsTable(trajectory);
  await expect(simpipe.statsTable(trajectory)).rejects.toThrow("have been read already");
});

test.runIf(process.platform === "linux")(
  "a simulation that is left alone frees its threads, and can still go on",
  () => {
    const program = `import { readdirSync } from "node:fs";
    import { setTimeout } from "node:timers/promises";
    const { simulate } = await import(${JSON.stringify(join(root, "dist/library/index.js"))});
    const threads = () => readdirSync("/proc/self/task").length;
    const last = async ({ frames }) => { let frame; for await (frame of frames); return frame.stats.totalEnergy; };
    await last(await simulate("argon.omd", { steps: 1, threads: 1 }));
    const before = threads();
    const left = await simulate("argon.omd", { steps: 20, threads: 3 });
    const busy = threads() - before;
    while (threads() > before) await setTimeout(50);
    console.log(busy, (await last(left)) === (await last(await simulate("argon.omd", { steps: 20, threads: 3 }))));`;
    expect(scratch({ "argon.omd": ARGON, "p.mjs": program }).run("timeout 60 node p.mjs").stdout).toBe("2 true\n");
  },
);

import { existsSync, readdirSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { chargesOf, siteValuesOf, stuntDoublesOf } from "@simpipe/core";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { scratch } from "../../../../../test/shell.ts";
import { warnings } from "../../../../../test/warnings.ts";
import { noteInput, protectInputs } from "../../bytes/inputs.ts";
import { formatOmd, loadOpenMdInput } from "./index.ts";
import { writeOpenMdRun } from "./run-files.ts";
import { dumpOf, FORCE_FIELD, METADATA, oopseFrame, readAll } from "./testing/samples.ts";

const besideForceField = (files = {}) => scratch({ "Sample.frc": FORCE_FIELD, ...files });
const times = ({ frames }: Awaited<ReturnType<typeof readAll>>) => frames.map(({ time }) => time);
const NOBLE =
  '#include "lj.inc"\ncomponent{ type = "Ar"; nMol = 1; } component{ type = "Ne"; nMol = 1; } forceField = "LJ";';

test("an input gives its last snapshot, and a topology with bodies about their centres of mass", async () => {
  const { path } = besideForceField({ "in.dump": dumpOf([0, 10]) });
  const { frame, topology, system } = await loadOpenMdInput(path("in.dump"));
  expect(frame).toMatchObject({
    step: 5,
    time: 10,
    box: [20, 0, 0, 3, 21, 0, 1, 2, 22],
    state: { thermostat: [0.001, 0.5] },
  });
  expect([...frame.columns.position]).toEqual([10, 2, 3, 4, 5, 6, 7, 8, 9]);
  expect([...frame.columns.quaternion]).toEqual([0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 1, 0]);
  expect([...frame.columns.particlePotential]).toEqual([0, -1.25, 0]);
  const [body] = topology.molecules[0].rigidBodies;
  expect(body).toMatchObject({
    name: "mixed_RB_0",
    mass: 13,
    sites: [
      [0, 0, -1],
      [0, 0, 12],
    ],
  });
  expect(body.inertia).toEqual([156, 0, 0, 0, 156, 0, 0, 0, 0]);
  expect(system.forceField.atomTypes.map(({ name }) => name)).toEqual(topology.atomTypes.map(({ name }) => name));
  expect(system.forceField.pairs.map(({ form }) => form)).toEqual(["InversePowerSeries"]);
});

test.each([
  ["nMol = 1", "nMol = 2", /in.omd:\d+: the snapshot has 3 objects, but the components make 6/],
  ["   0      pv", "   5      pv", /a row for object 5/],
  ["   0      pv", "   1      pv", /object 1 can turn/],
  ["0 0 2 0", "0 0 0 0", /quaternion is missing or zero/],
  ["7 8 9", "7 8,5 9", /in.omd:34: .*decimal comma/],
  ["pvqju", "pvqj", /in.omd:\d+: the row has more values than its fields take/],
  ["pvqju", "pvqjz", /fields are "pvqjz"/],
  ["{ 1, 2, 22 }", "{ 3, 21, 0 }", /no volume/],
  ['"CT3"', '"CT4"', /in.omd:11: the atom type "CT4" is not in .*Sample.frc\n.*Did you mean/],
  ['"Sample"', '"Absent"', /cannot find the force field "Absent.frc"/],
])("%j written as %j is refused", async (good, bad, message) => {
  const { path } = besideForceField({ "in.omd": dumpOf([0]).replace(good, bad) });
  await expect(loadOpenMdInput(path("in.omd"))).rejects.toThrow(message);
});

test("files are found as Windows spells them, unless two differ only in letter case", async () => {
  const input = '#include ".\\parts\\Mixed.INC"\nforceField = "SAMPLE.frc";';
  const { path, write } = besideForceField({ "parts/mixed.inc": METADATA, "in.omd": input });
  expect((await loadOpenMdInput(path("in.omd"))).system.forceField.file).toBe(path("Sample.frc"));
  write("sample.frc", FORCE_FIELD);
  const isCaseSensitive = readdirSync(path(".")).includes("sample.frc");
  if (isCaseSensitive) await expect(loadOpenMdInput(path("in.omd"))).rejects.toThrow(/cannot find the force field/);
});

test("a dump reads the same however it was saved", async () => {
  const [text, file] = [dumpOf([0, 10]), besideForceField().path("in.dump")];
  const { frames } = await readAll(text, file);
  const variants = [
    gzipSync(text),
    `\uFEFF${text.replaceAll("\n", "\r\n")}`,
    Buffer.from(`\uFEFF${text}`, "utf16le"),
    Buffer.from(text.replace("// fs", "// Å").replaceAll("\n", "\n\n").replaceAll("  ", "\t").trim(), "latin1"),
    text.replace(/<.*>|Hmat/g, (tag) => tag.toUpperCase()),
  ];
  for (const variant of variants) expect((await readAll(variant, file)).frames).toEqual(frames);
});

test("a dump that is cut anywhere keeps its whole frames, also with another appended", async () => {
  const [text, file, told] = [dumpOf([0, 10]), besideForceField().path("in.dump"), warnings()];
  const [from, to] = [text.lastIndexOf("<Snapshot>") + 1, text.lastIndexOf("</Snapshot>") + 10];
  await fc.assert(
    fc.asyncProperty(fc.integer({ min: from, max: to }), async (end) => {
      told.length = 0;
      expect(times(await readAll(text.slice(0, end), file))).toEqual([0]);
      expect(told).toEqual([expect.stringMatching(/ended early/)]);
      expect(times(await readAll(text.slice(0, end) + dumpOf([20]), file))).toEqual([0, 20]);
    }),
  );
  expect(times(await readAll(text.trim() + dumpOf([20]) + dumpOf([30]), file))).toEqual([0, 10, 20, 30]);
  const other = dumpOf([20], METADATA.replace("nMol = 1", "nMol = 2"));
  await expect(readAll(text + other, file)).rejects.toThrow(/different system/);
});

test("without its force field or an include, a dump is read as far as it can be", async () => {
  const told = warnings();
  const guessed = await readAll(dumpOf([0]));
  expect(guessed.header.topology.atomTypes.map(({ element }) => element)).toEqual(["C", "H", "C", "X"]);
  expect(told).toEqual([expect.stringMatching(/cannot find the force field.*masses are guessed/s)]);
  const lacking = (count: number) =>
    dumpOf([0, 1], `#include "absent.inc"\ncomponent{ type = "Au"; nMol = ${count}; }\n`);
  expect((await readAll(lacking(3))).header.topology.atomTypes).toMatchObject([{ name: "Au" }]);
  expect(await readAll(lacking(1))).toMatchObject({ header: { topology: { components: [] } }, frames: { length: 2 } });
});

test("OOPSE's .md and .in find each other, and a lone dump names its atoms by its rows", async () => {
  const { path } = scratch({ "gas.md": `${NOBLE}\ninitialConfig = "./start.in";`, "start.in": oopseFrame(7) });
  const input = await loadOpenMdInput(path("gas.md"));
  expect(input.frame).toMatchObject({ time: 7, box: [20, 0, 0, 3, 21, 0, 1, 2, 22] });
  expect(Object.keys(input.frame.columns)).toEqual(["position", "velocity"]);
  expect(input.system.metadata.version).toBe(0);
  expect(await loadOpenMdInput(path("start.in"))).toEqual(input);
  expect((await readAll(oopseFrame(1) + oopseFrame(2), path("gas.dump"))).header.topology).toEqual(input.topology);
  warnings();
  const lone = await readAll(oopseFrame(1) + oopseFrame(2) + oopseFrame(3).slice(0, -9));
  expect([times(lone), lone.header.topology.atomTypes.map(({ element }) => element)]).toEqual([
    [1, 2],
    ["Ar", "Ne"],
  ]);
});

test("a written snapshot keeps ten digits of numbers of any size", async () => {
  const { path } = besideForceField({ "in.omd": dumpOf([0]) });
  const { system, topology, frame } = await loadOpenMdInput(path("in.omd"));
  const size = fc.double({ min: 1e-90, max: 1e90, noNaN: true });
  await fc.assert(
    fc.asyncProperty(fc.array(size, { minLength: 9, maxLength: 9 }), async (sizes) => {
      const velocity = Float64Array.from(sizes, (value, i) => (i % 2 ? -value : value));
      const omd = formatOmd(system.metadata, topology, { ...frame, columns: { ...frame.columns, velocity } });
      const [back] = (await readAll(omd, path("out.omd"))).frames;
      expect(back).toMatchObject({
        box: frame.box,
        state: frame.state,
        columns: { quaternion: frame.columns.quaternion },
      });
      for (const [i, value] of velocity.entries()) expect(back.columns.velocity[i] / value).toBeCloseTo(1, 8);
    }),
  );
});

test("a .dump has its .stat, .fz and .eor beside it, and spares an .eor that was the input", async () => {
  const { path, read } = besideForceField({ "run.eor": dumpOf([0, 10]) });
  const { header, frames } = await readAll(read("run.eor"), path("run.eor"));
  const told = warnings();
  onTestFinished(protectInputs());
  noteInput(path("run.eor"));
  const writer = await writeOpenMdRun(path("run.dump"), header);
  for (const { time, ...frame } of frames) {
    const zconstraint = { time: [time], molecule: [0], force: [-1.5], z: [2], target: [3] };
    await writer.write({ ...frame, time, stats: { temperature: 300, totalEnergy: -time }, series: { zconstraint } });
  }
  await writer.close();
  expect(times(await readAll(read("run.dump"), path("run.dump")))).toEqual([0, 10]);
  expect(read("run.stat")).toMatch(
    /#\tTime\(fs\)\tTotal Energy\(kcal\/mol\)\tTemperature\(K\)\n\t0\t0\t300\n\t10\t-10\t300\n$/,
  );
  expect(read("run.fz")).toMatch(/\n10\n1\n0\t-1.5\t2\t3\n$/);
  expect([read("run.eor"), existsSync(path("run.next.eor")), told.length]).toEqual([dumpOf([0, 10]), true, 1]);
  expect((await loadOpenMdInput(path("run.next.eor"))).frame?.time).toBe(10);
});

test("site data go to the atom that they name, also inside a rigid body", async () => {
  const sites = "0 0 d 0.25\n2\n2 u 7\n2 0 ce 0.5 1 2 3\n2 1 ce -0.125 4 5 6";
  const { path } = besideForceField({ "in.dump": dumpOf([0]).replace("2 0 s 1.5", sites) });
  const { frame, topology } = await loadOpenMdInput(path("in.dump"));
  const all = stuntDoublesOf(topology, frame);
  const [c, h, bead, body] = [0, 1, 2, 4];
  expect([...siteValuesOf(all, frame, "electronDensity", [bead, body])]).toEqual([0.25, 0]);
  expect([...siteValuesOf(all, frame, "particlePotential", [body])]).toEqual([7]);
  expect([...siteValuesOf(all, frame, "electricField", [h, c])]).toEqual([4, 5, 6, 1, 2, 3]);
  const gained = chargesOf(all, frame, [c, h, body]).map((q, n) => q - all.kinds[[c, h, body][n]].charge);
  expect([...gained]).toEqual([0.5, -0.125, 0.375].map((q) => expect.closeTo(q, 12)));
  const bad = besideForceField({ "in.dump": dumpOf([0]).replace("2 0 s 1.5", "2 0 z 1.5") });
  await expect(loadOpenMdInput(bad.path("in.dump"))).rejects.toThrow(/the site's fields are "z"/);
});

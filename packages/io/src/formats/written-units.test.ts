import { looseTopology, orthogonalBox, setWarningHandler, unitOf } from "@simpipe/core";
import { expect, test } from "vitest";
import { FORMATS, WRITABLE_FORMATS } from "./registry.ts";
import { lammpsFrame, read } from "./testing/memory.ts";

/** In Å and fs, from the SI brochure and CODATA 2018. */
const SIZES = { Å: 1, bohr: 0.529177211, nm: 10, µm: 1e4, cm: 1e8, m: 1e10 };
const DURATIONS = { fs: 1, atu: 0.024188843, ps: 1e3, ns: 1e6, µs: 1e9, s: 1e15 };
const STYLES = [
  ["real", "Å", "fs", "fs"],
  ["metal", "Å", "ps", "ps"],
  ["si", "m", "s", "s"],
  ["cgs", "cm", "s", "s"],
  ["electron", "bohr", "fs", "atu"],
  ["micro", "µm", "µs", "µs"],
  ["nano", "nm", "ns", "ns"],
];

const readerOf = ({ name }) => FORMATS.find((format) => format.name === (name === "omd" ? "openmd" : name));
const formats = WRITABLE_FORMATS.filter((format) => readerOf(format).read && format.carries.includes("box"));

async function through(format, { header, frames }, options = {}) {
  const pieces = [];
  const warnings = [];
  const handler = setWarningHandler((message) => warnings.push(message));
  const sink = { name: "out", write: async (data) => void pieces.push(Buffer.from(data)), close: async () => {} };
  const writer = await format.write(sink, header, {});
  for (const frame of frames) await writer.write(frame);
  await writer.close();
  setWarningHandler(handler);
  return { ...(await read(Buffer.concat(pieces), options)), warnings };
}

/** An atom at x = 5 Å in a box of 20 Å, at 0.02 Å/fs, at 1000 and 2000 fs. */
function dumpIn([style, length, time, velocityTime]) {
  const row = `1 Ar ${5 / SIZES[length]} 0 0 ${(0.02 * DURATIONS[velocityTime]) / SIZES[length]} 0 0`;
  const bounds = `pp pp pp${`\n0 ${20 / SIZES[length]}`.repeat(3)}`;
  const frame = (n) =>
    `ITEM: TIME\n${(1000 * n) / DURATIONS[time]}\n${lammpsFrame(n, "id element xu yu zu vx vy vz", [row], bounds)}`;
  return `ITEM: UNITS\n${style}\n${frame(1)}${frame(2)}`;
}

function expectTheSameAtom({ header: { units }, frames }, carried) {
  const { time, box, columns } = frames.at(-1);
  expect(columns.position[0] * SIZES[units.length]).toBeCloseTo(5, 3);
  expect(box[0] * SIZES[units.length]).toBeCloseTo(20, 3);
  if (carried("time")) expect(time * DURATIONS[units.time]).toBeCloseTo(2000, 2);
  if (!carried("velocities")) return;
  const [length, per] = unitOf(units, "velocity").split("/");
  expect((columns.velocity[0] * SIZES[length]) / DURATIONS[per]).toBeCloseTo(0.02, 6);
}

/** A LAMMPS dump states no units: it keeps those of LAMMPS's own files, and is otherwise in real ones. */
function styleFor({ name }, { header: { units } }) {
  if (name !== "lammps") return {};
  return { units: STYLES.find(([, length, , per]) => `${length}/${per}` === unitOf(units, "velocity"))?.[0] };
}

test.each(formats)(
  "$name keeps lengths, times and velocities, from every style and into every format",
  async (first) => {
    for (const style of STYLES) {
      const source = await read(dumpIn(style));
      const stored = await through(first, source, styleFor(first, source));
      expectTheSameAtom(stored, (content) => first.carries.includes(content));
      if (style[0] !== "nano" || !first.carries.includes("time")) continue;
      for (const second of formats) {
        const units = second.name === "lammps" && { units: stored.header.units.energy === "zJ" ? "nano" : "real" };
        const again = await through(second, stored, { ...units });
        expectTheSameAtom(again, (content) => first.carries.includes(content) && second.carries.includes(content));
      }
    }
  },
);

test.each(formats)("$name keeps reduced units, or says that it cannot", async (format) => {
  const topology = looseTopology([{ name: "Ar", element: "Ar" }]);
  const header = { model: "md", units: { length: "σ", time: "τ" }, topology, settings: {} };
  const frame = {
    step: 1,
    time: 1,
    box: orthogonalBox(9, 9, 9),
    stats: {},
    columns: { position: new Float64Array(3) },
  };
  const writing = through(format, { header, frames: [frame] });
  if (format.needsUnits) return expect(writing).rejects.toThrow("these are in σ");
  const { header: back, warnings } = await writing;
  expect(["σ", undefined].includes(back.units.length) || warnings.join().includes("σ")).toBe(true);
  if (format.carries.includes("time")) expect(back.units.time === "τ" || warnings.join().includes("τ")).toBe(true);
});

test("forces in eV/Å reach OpenMD's dump in kcal/(mol Å)", async () => {
  const source = await read(lammpsFrame(0, "id element xu yu zu fx fy fz", ["1 Ar 0 0 0 1 0 0"]), { units: "metal" });
  const { frames, warnings } = await through(readerOf({ name: "openmd" }), source);
  expect(frames[0].columns.force[0]).toBeCloseTo(23.0605, 3);
  expect(warnings).toEqual([expect.stringMatching(/counted by the step.*--timestep/)]);
});

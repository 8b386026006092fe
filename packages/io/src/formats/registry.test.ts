import { looseTopology, moleculeNumbers, orthogonalBox, residueOfAtoms, stuntDoublesOf } from "@simpipe/core";
import { expect, test } from "vitest";
import { lostIn } from "./contents.ts";
import { CONTENTS } from "./format.ts";
import { FORMATS, WRITABLE_FORMATS } from "./registry.ts";
import { read } from "./testing/memory.ts";

const PEPTIDE = `TITLE     t= 4 fs step= 2
CRYST1   20.000   20.000   20.000  90.00  90.00  90.00 P 1           1
ATOM      1  N   GLY B  -2       0.000   0.000   0.000  1.00  0.00      PROT N  
ATOM      2  CA  GLY B  -2       1.500   0.000   0.000  1.00  0.00      PROT C  
ATOM      3  N   GLY B  -2A      3.000   0.000   0.000  1.00  0.00      PROT N  
ATOM      4  OW  HOH   700       6.000   0.000   0.000  1.00  0.00           O  
CONECT    1    2
`;

async function roundTrip(format, header, frames) {
  const pieces = [];
  const sink = { name: "out", write: async (data) => void pieces.push(Buffer.from(data)), close: async () => {} };
  const writer = await format.write(sink, header, {});
  for (const frame of frames) await writer.write(frame);
  await writer.close();
  return { text: Buffer.concat(pieces).toString(), ...(await read(Buffer.concat(pieces))) };
}

test("names and extensions tell the formats apart", () => {
  const labels = FORMATS.flatMap(({ name, extensions }) => [name, ...extensions]);
  expect(new Set(labels).size).toBe(labels.length);
});

test("a structure file's atoms, residues, chains and segments are kept, and written again", async () => {
  const { header, frames } = await read(PEPTIDE);
  const { hierarchy } = header.topology;
  expect(hierarchy).toEqual({
    atomNames: ["N", "CA", "N", "OW"],
    residues: [
      { name: "GLY", number: -2, firstAtom: 0, chain: 0 },
      { name: "GLY", number: -2, insertion: "A", firstAtom: 2, chain: 0 },
      { name: "HOH", number: 700, firstAtom: 3, chain: 1 },
    ],
    chains: [
      { name: "B", segment: 0 },
      { name: "", segment: 1 },
    ],
    segments: ["PROT", ""],
  });
  expect([...residueOfAtoms(hierarchy)]).toEqual([0, 0, 1, 2]);
  const stored = await roundTrip(WRITABLE_FORMATS[0], header, frames);
  const { text } = await roundTrip(
    FORMATS.find(({ name }) => name === "pdb"),
    stored.header,
    stored.frames,
  );
  expect(text.match(/^ATOM.*/gm)).toEqual(PEPTIDE.match(/^ATOM.*/gm));
});

/** All that a trajectory holds, which is what a format that carries nothing would lose. */
function contentsOf({ header, frames }) {
  const found = frames.flatMap((frame, index) => lostIn({ carries: [] }, header, frame, index));
  return CONTENTS.filter((content) => found.includes(content));
}

test.each(WRITABLE_FORMATS.filter((format) => format.read))("$name carries what it declares", async (format) => {
  const {
    header,
    frames: [bare],
  } = await read(PEPTIDE);
  const atomTypes = header.topology.atomTypes.map((type) => ({ ...type, mass: 12, inertia: [1, 1, 1] }));
  const columns = {
    ...bare.columns,
    velocity: new Float64Array(12).fill(0.5),
    quaternion: new Float64Array(16).fill(0.5),
    angularMomentum: new Float64Array(12),
  };
  const frames = [1, 2].map((n) => ({ ...bare, step: 2 * n, time: 4 * n, stats: { temperature: 3 }, columns }));
  const given = { header: { ...header, topology: { ...header.topology, atomTypes } }, frames };
  const back = await roundTrip(format, given.header, frames);
  const kept = contentsOf(back);
  expect(format.carries.filter((content) => !kept.includes(content))).toEqual(
    format.carries.filter((content) => !contentsOf(given).includes(content)),
  );
});

const forLateTypes = WRITABLE_FORMATS.filter(({ carries, read }) => read && carries.includes("late types"));

test.each(forLateTypes)("$name carries a type that comes late", async (format) => {
  const atomTypes = [1, 2].map((number) => ({ name: String(number), number, element: "X" }));
  const header = { model: "md", units: {}, topology: looseTopology(atomTypes.slice(0, 1)), settings: {} };
  const frames = [0, 1].map((type) => ({
    step: type,
    time: type,
    box: orthogonalBox(9, 9, 9),
    stats: {},
    columns: { position: new Float64Array(3), type: Int32Array.of(type) },
    ...(type > 0 && { atomTypes }),
  }));
  const back = await roundTrip(format, header, frames);
  const { kinds, kind } = stuntDoublesOf(back.header.topology, back.frames[1]);
  expect([back.header.topology.atomTypes.length, kinds[kind[0]].name]).toEqual([1, "2"]);
});

test("a table of objects has a row for each, and keeps text from being run", async () => {
  const { header, frames } = await read(PEPTIDE.replace("HOH", "=A1"));
  const pieces = [];
  const sink = { name: "out", write: async (data) => void pieces.push(data) };
  const writer = await FORMATS.find(({ name }) => name === "csv").write(sink, header, {});
  await writer.write({ ...frames[0], columns: { ...frames[0].columns, velocity: new Float64Array(12).fill(-0.5) } });
  const lines = pieces.join("").split("\n");
  expect(lines[0]).toBe("time,id,type,resname,resid,x,y,z,velocity.x,velocity.y,velocity.z");
  expect(lines.slice(4)).toEqual(["4,3,OW,'=A1,700,6,0,0,-0.5,-0.5,-0.5", ""]);
});

test("bonds join residues into molecules, and a format that cannot hold them says so", async () => {
  const { header, frames } = await read(`${PEPTIDE}CONECT    2    3\n`);
  expect([...moleculeNumbers(stuntDoublesOf(header.topology, frames[0]), frames[0])]).toEqual([0, 0, 0, 1]);
  const charged = { ...frames[0], columns: { ...frames[0].columns, charge: Float64Array.of(1, 0, 0, -1) } };
  const omd = FORMATS.find(({ name }) => name === "omd");
  expect(lostIn(omd, header, charged, 0)).toEqual(["residues", "charges"]);
  const acrossOthers = { ...frames[0], columns: { ...frames[0].columns, links: Int32Array.of(0, 3) } };
  expect(lostIn(omd, header, acrossOthers, 0)).toContainEqual(expect.stringContaining("bonds between residues"));
});

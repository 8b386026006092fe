// A gas of diatomic molecules, with any number of frames, written without simpipe.
import { appendFileSync, writeFileSync } from "node:fs";

const MOLECULES = 1000;
export const ATOMS = 2 * MOLECULES;
const SIDE = 40;

function positionsAt(frame: number): number[][] {
  return Array.from({ length: ATOMS }, (_, atom) => {
    const molecule = Math.floor(atom / 2);
    const place = [molecule % 10, Math.floor(molecule / 10) % 10, Math.floor(molecule / 100)];
    return place.map((cell, axis) => 4 * cell + 1 + (atom % 2) / 2 + Math.sin(frame + molecule + axis) / 2);
  });
}

const rowsAt = (frame: number, unit = 1): string[] =>
  positionsAt(frame).map((point) => point.map((x) => (x / unit).toFixed(4)).join(" "));

/** The text formats that simpipe does not write, and the dump that those it does write are made from. */
const TEXT_FORMATS: Readonly<Record<string, { opening: string; frame(index: number): string }>> = {
  ndjson: {
    opening: JSON.stringify({
      ...{ type: "header", format: "simpipe-dump", version: 1, units: { length: "Å", time: "fs" } },
      topology: {
        atomTypes: ["C", "O"].map((name) => ({ name, element: name, mass: 14 })),
        molecules: [{ name: "CO", atoms: [{ type: 0 }, { type: 1 }], bonds: [[0, 1]], rigidBodies: [] }],
        components: [{ molecule: 0, count: MOLECULES }],
      },
    }),
    frame(step) {
      const base64 = Buffer.from(Float32Array.from(positionsAt(step).flat()).buffer).toString("base64");
      const box = [SIDE, 0, 0, 0, SIDE, 0, 0, 0, SIDE];
      return JSON.stringify({
        type: "frame",
        step,
        time: 100 * step,
        box,
        columns: { position: { dtype: "f32", base64 } },
      });
    },
  },
  xdatcar: {
    opening: `gas\n1\n${SIDE} 0 0\n0 ${SIDE} 0\n0 0 ${SIDE}\nC\n${ATOMS}`,
    frame: (index) => [`Direct configuration= ${index + 1}`, ...rowsAt(index, SIDE)].join("\n"),
  },
  mdcrd: {
    opening: "gas",
    frame: (index) =>
      positionsAt(index)
        .flat()
        .map((x) => x.toFixed(3).padStart(8))
        .join("")
        .replace(/.{80}(?=.)/g, "$&\n"),
  },
  cif: {
    opening: `data_gas\nloop_\n${"id type_symbol label_atom_id label_comp_id label_seq_id Cartn_x Cartn_y Cartn_z pdbx_PDB_model_num".replace(/(\S+) ?/g, "_atom_site.$1\n")}`,
    frame: (index) =>
      rowsAt(index)
        .map((row, atom) => `${atom + 1} C C GAS ${atom + 1} ${row} ${index + 1}`)
        .join("\n"),
  },
};

/** GSD 2.0 in HOOMD's schema: a header of 256 bytes, the names, an index of 32 bytes an entry, and the chunks. */
function writeGsd(path: string, frames: number): void {
  const [UINT32, FLOAT] = [3, 9];
  const names = ["particles/N", "configuration/box", "configuration/step", "particles/position"];
  const chunksAt = (index: number) => [
    { type: UINT32, width: 1, values: Uint32Array.of(ATOMS) },
    { type: FLOAT, width: 1, values: Float32Array.of(SIDE, SIDE, SIDE, 0, 0, 0) },
    { type: UINT32, width: 1, values: Uint32Array.of(index) },
    { type: FLOAT, width: 3, values: Float32Array.from(positionsAt(index).flat()) },
  ];
  const [namesStart, indexStart, entries] = [256, 384, names.length * frames];
  const opening = Buffer.alloc(indexStart + 32 * entries);
  for (const [k, value] of [0x65df65df65df65dfn, indexStart, entries, namesStart, 2].entries()) {
    opening.writeBigUInt64LE(BigInt(value), 8 * k);
  }
  opening.writeUInt16LE(2, 46);
  opening.write("hoomd", 112);
  opening.write(names.join("\0"), namesStart);
  const chunks: Buffer[] = [];
  let start = opening.length;
  for (let frame = 0; frame < frames; frame++) {
    for (const [name, { type, width, values }] of chunksAt(frame).entries()) {
      const entry = opening.subarray(indexStart + 32 * chunks.length);
      for (const [k, value] of [frame, values.length / width, start].entries())
        entry.writeBigUInt64LE(BigInt(value), 8 * k);
      entry.writeUInt32LE(width, 24);
      entry.writeUInt16LE(name, 28);
      entry.writeUInt8(type, 30);
      chunks.push(Buffer.from(values.buffer));
      start += values.byteLength;
    }
  }
  writeFileSync(path, Buffer.concat([opening, ...chunks]));
}

export const GAS_FORMATS = [...Object.keys(TEXT_FORMATS), "gsd"];

export function writeGas(path: string, format: string, frames: number): void {
  if (format === "gsd") {
    writeGsd(path, frames);
    return;
  }
  const { opening, frame } = TEXT_FORMATS[format];
  writeFileSync(path, `${opening}\n`);
  for (let index = 0; index < frames; index++) appendFileSync(path, `${frame(index)}\n`);
}

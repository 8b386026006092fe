// Peak memory is flat in the number of frames, for every reader, writer and step.
// After a build:  npx tsx bench/memory-of-formats.ts [readers] [steps] [--frames 1000]
import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { inScratch } from "./measure.ts";

const MOLECULES = 1000;
const SIDE = 40;
/** Garbage collection makes peaks vary by about this much. */
const FLAT_RATIO = 1.25;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { frames: { type: "string", default: "1000" } },
});
const wants = (part: string): boolean => positionals.length === 0 || positionals.includes(part);
/** The shorter is long enough for the garbage collector to have settled. */
const LENGTHS = [1, 10].map((times) => times * Number(values.frames));

const WRITTEN = ["xtc", "trr", "nc", "dcd", "gro", "pdb", "xyz", "lammpstrj", "dump", "trr.gz"];
const STEPS = [
  "--select O",
  "--whole",
  "--wrap molecules",
  "--unwrap",
  "--center 0",
  "--align O",
  "--translate 1,2,3 --rotate z,30 --scale 2 --box 90",
  "--replicate 2,1,1",
  "--centers molecules",
  "--smooth 5",
  "--column mass",
];

function positionsAt(frame: number): number[][] {
  return Array.from({ length: 2 * MOLECULES }, (_, atom) => {
    const molecule = Math.floor(atom / 2);
    const place = [molecule % 10, Math.floor(molecule / 10) % 10, Math.floor(molecule / 100)];
    return place.map((cell, axis) => 4 * cell + 1 + (atom % 2) / 2 + Math.sin(frame + molecule + axis) / 2);
  });
}

const rowsAt = (frame: number, unit = 1): string[] =>
  positionsAt(frame).map((point) => point.map((x) => (x / unit).toFixed(4)).join(" "));

/** How to write the formats that simpipe does not, and the dump that the others are made from. */
const MADE_HERE: Readonly<Record<string, { opening: string; frame(index: number): string }>> = {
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
    opening: `gas\n1\n${SIDE} 0 0\n0 ${SIDE} 0\n0 0 ${SIDE}\nC\n${2 * MOLECULES}`,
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

await inScratch({}, ({ folder, measure }) => {
  function check(what: string, line: (frames: number) => string): void {
    const [short, long] = LENGTHS.map((frames) => measure(line(frames)).megabytes);
    const holds = long < FLAT_RATIO * short;
    console.log(
      `${holds ? "ok  " : "FAIL"} ${what}: ${short.toFixed(0)} MB, and ${long.toFixed(0)} MB for ten times the frames`,
    );
    if (!holds) process.exitCode = 1;
  }

  function make(extension: string): void {
    const { opening, frame } = MADE_HERE[extension];
    for (const frames of LENGTHS) {
      const path = join(folder, `${frames}.${extension}`);
      appendFileSync(path, `${opening}\n`);
      for (let index = 0; index < frames; index++) appendFileSync(path, `${frame(index)}\n`);
    }
  }

  make("ndjson");
  for (const steps of wants("steps") ? STEPS : []) {
    check(steps, (frames) => `simpipe transform ${frames}.ndjson ${steps} > /dev/null`);
  }
  if (!wants("readers")) return;
  for (const extension of WRITTEN) {
    check(`writing ${extension}`, (frames) => `simpipe convert ${frames}.ndjson -o ${frames}.${extension}`);
  }
  for (const extension of [...WRITTEN, "xdatcar", "mdcrd", "cif"]) {
    if (extension in MADE_HERE) make(extension);
    const names = extension === "mdcrd" ? `--topology ${LENGTHS[0]}.ndjson` : "";
    check(`reading ${extension}`, (frames) => `simpipe convert ${frames}.${extension} ${names} > /dev/null`);
  }
});

// dump2xyz and dump2png on boxes of rigid water: their times, and their memory at ten times the frames.
import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inScratch, race } from "./measure.ts";

const SPACING = 3.1;
const TOPOLOGY = {
  atomTypes: [
    { name: "O_SPCE", element: "O", mass: 15.9994 },
    { name: "H_SPCE", element: "H", mass: 1.0079 },
  ],
  molecules: [
    {
      name: "SPCE",
      atoms: [{ type: 0 }, { type: 1 }, { type: 1 }],
      bonds: [],
      rigidBodies: [
        {
          name: "SPCE_RB_0",
          members: [0, 1, 2],
          sites: [
            [0, 0, -0.065],
            [0, 0.816, 0.513],
            [0, -0.816, 0.513],
          ],
          orientations: Array(3).fill([1, 0, 0, 0]),
          mass: 18.0152,
          inertia: [1.94, 0, 0, 0, 0.6, 0, 0, 0, 1.34],
        },
      ],
    },
  ],
};

function packed(length: number, valueAt: (index: number) => number): { dtype: string; base64: string } {
  const values = new Float64Array(length).map((_, i) => valueAt(i));
  return { dtype: "f64", base64: Buffer.from(values.buffer).toString("base64") };
}

/** side³ molecules, shaken about the points of a cubic lattice. */
function writeWater(path: string, side: number, frames: number): void {
  const count = side ** 3;
  const topology = { ...TOPOLOGY, components: [{ molecule: 0, count }] };
  const units = { length: "Å", time: "fs" };
  const header = { type: "header", format: "simpipe-dump", version: 1, model: "md", units, topology, settings: {} };
  writeFileSync(path, `${JSON.stringify(header)}\n`);
  const box = [1, 0, 0, 0, 1, 0, 0, 0, 1].map((entry) => entry * side * SPACING);
  for (let step = 0; step < frames; step++) {
    const shake = (i: number): number => Math.sin(i * i + 0.2 * step);
    const cell = (i: number): number => Math.floor(i / 3 / side ** (i % 3)) % side;
    const position = packed(3 * count, (i) => SPACING * (cell(i) + 0.5 - side / 2) + 0.6 * shake(i));
    const columns = { position, quaternion: packed(4 * count, shake) };
    appendFileSync(path, `${JSON.stringify({ type: "frame", step, time: step, box, stats: {}, columns })}\n`);
  }
}

await inScratch({}, ({ folder, measure }) => {
  writeWater(join(folder, "rows.ndjson"), 14, 268);
  writeWater(join(folder, "large.ndjson"), 33, 1);
  writeWater(join(folder, "short.ndjson"), 14, 30);
  writeWater(join(folder, "long.ndjson"), 14, 300);
  const seconds = race(measure, {
    "dump2xyz, 2.2 million rows": "dump2xyz rows.ndjson > /dev/null",
    "dump2xyz -m, 2.2 million rows": "dump2xyz rows.ndjson -m > /dev/null",
    "dump2png, 108,000 atoms": "dump2png large.ndjson -o large.png",
    "dump2png, a film of 30 frames": "dump2png short.ndjson -o short.webp",
  });
  for (const [name, time] of Object.entries(seconds)) console.log(`${name}: ${time.toFixed(2)} s`);

  for (const line of ["dump2png IN -o x.webp", "cat IN | dump2png -o x.gif"]) {
    const [short, long] = ["short", "long"].map((name) => measure(line.replace("IN", `${name}.ndjson`)).megabytes);
    console.log(`${line}: ${short.toFixed(0)} MB for 30 frames, ${long.toFixed(0)} MB for 300`);
  }
  // A few dozen frames are over before the garbage collector has reached its working size.
  const [once, tenTimes] = [1, 10].map((n) => measure(`dump2xyz ${"long.ndjson ".repeat(n)} > /dev/null`).megabytes);
  console.log(`dump2xyz: ${once.toFixed(0)} MB for 300 frames, ${tenTimes.toFixed(0)} MB for 3000`);
});

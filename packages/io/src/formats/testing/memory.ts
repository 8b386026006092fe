// Files in memory, for the tests of the formats.
import { type Frame, setWarningHandler } from "@simpipe/core";
import { sourceOf } from "../../bytes/source.ts";
import { readTrajectory } from "../../trajectory.ts";
import type { ReadOptions } from "../format.ts";
import { SITE_FORMATS, type Sites, type SitesHeader } from "../index.ts";

export function sourceOfBytes(content: string | Buffer, chunkBytes = 1 << 20) {
  const bytes = Buffer.from(content);
  async function* chunks() {
    for (let at = 0; at < bytes.length; at += chunkBytes) yield bytes.subarray(at, at + chunkBytes);
  }
  return sourceOf(chunks(), "in", "in");
}

export async function read(content: string | Buffer, options: ReadOptions = {}) {
  const warnings: string[] = [];
  const handler = setWarningHandler((message) => warnings.push(message));
  try {
    const trajectory = await readTrajectory(await sourceOfBytes(content), options);
    const frames: Frame[] = [];
    for await (const frame of trajectory.frames) frames.push(frame);
    return {
      header: trajectory.header,
      frames,
      warnings,
      positions: frames.map(({ columns }) => [...(columns.position ?? [])]),
    };
  } finally {
    setWarningHandler(handler);
  }
}

const MOLECULAR: SitesHeader = { units: { length: "Å", time: "fs" }, wrapped: false };

export async function written(name: string, frames: readonly Sites[], header = MOLECULAR) {
  const pieces: Buffer[] = [];
  const sink = {
    name: "out",
    write: async (data) => void pieces.push(Buffer.from(data)),
    close: async () => {},
    abort() {},
  };
  const writer = await SITE_FORMATS.find((format) => format.name === name).writeSites(sink, header);
  for (const sites of frames) await writer.write(sites);
  await writer.close();
  return Buffer.concat(pieces);
}

/** A water molecule and a sodium ion in a skewed box, which drift along x. */
export function saltWater(frame: number, changes: Partial<Sites> = {}): Sites {
  return {
    step: 100 + 50 * frame,
    time: 200 + 100 * frame,
    box: [20, 0, 0, 4, 18, 0, -3, 2, 16],
    position: Float64Array.of(frame, 0, 0, frame + 0.75, 0.625, 0, frame - 0.75, 0.625, 0, -31.5, 4.25, 120.125),
    kinds: [
      { element: "O", name: "OW", residue: "SOL" },
      { element: "H", name: "HW", residue: "SOL" },
      { element: "Na", name: "Na+", residue: "Na+" },
    ],
    kind: Int32Array.of(0, 1, 1, 2),
    molecule: Int32Array.of(0, 0, 0, 1),
    bonds: Int32Array.of(0, 1, 0, 2),
    ...changes,
  };
}

export function lammpsFrame(step: number, names: string, rows: string[], bounds = "pp pp pp\n0 10\n0 10\n0 10") {
  const items = `ITEM: TIMESTEP\n${step}\nITEM: NUMBER OF ATOMS\n${rows.length}\nITEM: BOX BOUNDS ${bounds}\n`;
  return `${items}ITEM: ATOMS ${names}\n${rows.map((row) => `${row}\n`).join("")}`;
}

export const SALT_WATER_PSF = `PSF

       1 !NTITLE
 REMARKS water and an ion

       4 !NATOM
       1 W    1    TIP3 OH2  OT    -0.834000       15.9994           0
       2 W    1    TIP3 H1   HT     0.417000        1.0080           0
       3 W    1    TIP3 H2   HT     0.417000        1.0080           0
       4 ION  2    SOD  SOD  SOD    1.000000       22.9898           0

       3 !NBOND: bonds
       1       2       1       3       1       4

       0 !NTHETA: angles
`;

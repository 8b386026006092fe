import { expect, test } from "vitest";
import { fuzz } from "../../../../test/fuzz.ts";
import { sitesOf } from "./frame-sites.ts";
import { parsePsf } from "./psf/read.ts";
import { read, SALT_WATER_PSF, saltWater, written } from "./testing/memory.ts";

const columns = [{ name: "velocity", values: new Float64Array(12).fill(0.5), width: 3 }];

test.each(["xyz", "lammps", "pdb", "dcd"])("damaged %s is read or refused", async (format) => {
  const sample = await written(format, [saltWater(0, { columns }), saltWater(1, { columns })]);
  await fuzz(sample.toString("latin1"), async (text) => {
    const { header, frames } = await read(Buffer.from(text, "latin1"));
    for (const frame of frames) expect(sitesOf(header, frame).position.every(Number.isFinite)).toBe(true);
  });
});

test("a damaged PSF file is read or refused", () => fuzz(SALT_WATER_PSF, (text) => parsePsf(text, "in")));

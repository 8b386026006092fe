import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { read, saltWater, written } from "../testing/memory.ts";

/** MDAnalysis wrote the fixtures from this formula, with velocities of 5 Å/ps and forces of 4.184 kJ/(mol Å). */
function waters(frame: number) {
  return Array.from({ length: 30 }, (_, atom) => {
    const [molecule, site] = [Math.floor(atom / 3), atom % 3];
    return [3 * molecule + 0.75 * site + frame, ((7 * molecule) % 20) - 0.5 * site, -2 * molecule];
  }).flat();
}

const near = (values: number[], digits = 4) => values.map((value) => expect.closeTo(value, digits));
const sitesAt = (position: number[]) =>
  saltWater(0, { position: Float64Array.from(position), kind: new Int32Array(position.length / 3) });

describe.each([
  ["xtc", "xtc"],
  ["trr", "trr"],
  ["netcdf", "nc"],
])("%s", (format, extension) => {
  const sample = readFileSync(new URL(`fixtures/waters.${extension}`, import.meta.url));

  test("is read in Å, fs and kcal/mol", async () => {
    const { header, frames, positions } = await read(sample);
    expect(header.units).toMatchObject({ length: "Å", time: "fs" });
    expect(frames.map(({ time }) => time)).toEqual([1100, 2200]);
    expect(positions).toEqual([near(waters(0)), near(waters(1))]);
    expect(frames[1].box).toEqual(near([30, 0, 0, 20, 20 * Math.sqrt(3), 0, 0, 0, 50]));
    if (format === "xtc") return;
    expect([frames[1].columns.velocity[89], frames[1].columns.force[89]]).toEqual(near([0.005, 1], 6));
  });

  test("gives its whole frames if it is cut off", async () => {
    const { frames, warnings } = await read(sample.subarray(0, -9));
    expect([frames.length, warnings]).toEqual([1, [expect.stringContaining("ended early")]]);
    await expect(read(sample.subarray(0, 60))).rejects.toThrow("ended early");
  });

  test("is written with the box turned upright", async () => {
    const turned = { ...sitesAt(waters(0)), box: [0, 20, 0, -30, 0, 0, 0, 0, 40] };
    const { frames, positions } = await read(await written(format, [turned, turned]));
    expect(frames[1].box).toEqual(near([20, 0, 0, 0, 30, 0, 0, 0, 40]));
    expect(positions[1].slice(9, 12)).toEqual(near([7, -3, -2]));
  });

  test("refuses units that cannot be converted, by name", async () => {
    await expect(written(format, [], { units: { length: "σ", time: "fs" } })).rejects.toThrow("in σ");
    await expect(written(format, [], { units: { time: "fs" } })).rejects.toThrow("unknown unit");
    await expect(written(format, [], { units: { length: "Å", time: "τ" } })).rejects.toThrow("in τ");
  });
});

test.each([1, 500, 100_000])("XTC keeps 0.01 Å in a system stretched %d times", async (stretch) => {
  const position = waters(0).map((value, i) => value * (i % 18 < 9 ? 1 : stretch));
  expect((await read(await written("xtc", [sitesAt(position)]))).positions).toEqual([near(position, 2)]);
});

test("a count of atoms beyond the limit is refused", async () => {
  const bytes = await written("xtc", [saltWater(0)]);
  bytes.writeInt32BE(2e9, 4);
  await expect(read(bytes)).rejects.toThrow("the number of atoms is 2000000000");
});

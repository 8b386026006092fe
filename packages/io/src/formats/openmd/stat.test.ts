import { expect, test } from "vitest";
import { fuzz } from "../../../../../test/fuzz.ts";
import { read } from "../testing/memory.ts";

const STAT = `## Last run using OpenMD version: 3.1
#\tTime(fs)\tTotal Energy(kcal/mol)\tPressure Tensor(amu*fs^-2*Ang^-1)\tSystem Dipole(C*m)\tSelection Potentials(kcal/mol)
\t0\t-5.5\t1e-8\t0\t0\t0\t2e-8\t0\t0\t0\t3e-8\t1\t2\t3\t7\t8
\t10\t-nan\t1e-8\t0\t0\t0\t2e-8\t0\t0\t0\t3e-8\t1\t2\t4\t7\t9
`;
const options = { takesStatsAlone: true };

test("a .stat gives stats by our names, with its tensor in atm", async () => {
  const { header, frames } = await read(STAT + STAT, options);
  expect(frames.map(({ time }) => time)).toEqual([0, 10, 0, 10]);
  expect(frames[0].stats).toMatchObject({ totalEnergy: -5.5, systemDipoleZ: 3, selectionPotentials2: 8 });
  // 1 amu/(Å fs²) is 1.66054e13 Pa.
  expect(frames[0].stats.pressureYY).toBeCloseTo((2e-8 * 1.66054e13) / 101325, 4);
  expect(header.units).toMatchObject({ time: "fs", totalEnergy: "kcal/mol", pressureXY: "atm" });
});

test("a row that is cut off is left out, and the file is no trajectory", async () => {
  const { frames, warnings } = await read(STAT.slice(0, -8), options);
  expect([frames.length, warnings]).toEqual([1, [expect.stringContaining("ended early")]]);
  await expect(read(STAT)).rejects.toThrow("holds no atoms");
});

test("a damaged .stat is read or refused", () => fuzz(STAT, (text) => read(text, options)));

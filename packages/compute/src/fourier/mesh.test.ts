import { Random, type Vec3 } from "@simpipe/core";
import { expect, onTestFinished, test } from "vitest";
import { KernelPool } from "../kernel-pool.ts";
import { FourierMesh, meshSide } from "./mesh.ts";

test("sides are multiples of 4 with small prime factors", () => {
  expect([0, 4, 4.1, 25, 41, 97].map(meshSide)).toEqual([4, 4, 8, 32, 48, 100]);
});

test.each<Vec3>([
  [12, 20, 8],
  [100, 4, 36],
  [4, 60, 32],
])("a mesh of %d × %d × %d has the spectrum of the definition, and comes back", (nx, ny, nz) => {
  const pool = new KernelPool(2);
  onTestFinished(() => pool.close());
  const mesh = new FourierMesh(pool, [nx, ny, nz]);
  const random = new Random(1);
  const values = mesh.values.map(() => random.gaussian());
  mesh.values.set(values);
  mesh.forward();
  for (let trial = 0; trial < 20; trial++) {
    const [kx, ky, kz] = [nx / 2 + 1, ny, nz].map((count) => random.below(count));
    const angle = (i: number): number =>
      -2 * Math.PI * ((kx * Math.floor(i / (ny * nz))) / nx + (ky * Math.floor(i / nz)) / ny + (kz * i) / nz);
    const n = (kx * ny + ky) * nz + kz;
    for (const [part, wave] of [Math.cos, Math.sin].entries()) {
      const expected = values.reduce((total, value, i) => total + value * wave(angle(i)), 0);
      expect(mesh.spectrum[2 * n - (n % 2) + 2 * part]).toBeCloseTo(expected, 7);
    }
  }
  mesh.back();
  expect(values.every((value, i) => Math.abs(mesh.values[i] / values.length - value) < 1e-13)).toBe(true);
});

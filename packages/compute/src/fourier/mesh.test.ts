import { Random, type Vec3 } from "@simpipe/core";
import { expect, onTestFinished, test } from "vitest";
import { defaultBackend, type Precision } from "../code/index.ts";
import { KernelPool } from "../kernel-pool.ts";
import { FourierMesh, meshSide } from "./mesh.ts";

test("sides are multiples of 4 with small prime factors", () => {
  expect([0, 4, 4.1, 25, 41, 97].map(meshSide)).toEqual([4, 4, 8, 32, 48, 100]);
});

test.each<[...Vec3, Precision, number]>([
  [12, 20, 8, "double", 1e-14],
  [100, 4, 36, "double", 1e-14],
  [4, 60, 32, "double", 1e-14],
  [8, 12, 20, "mixed", 3e-6],
])(
  "a mesh of %d × %d × %d in %s has the spectrum of the definition, and comes back",
  (nx, ny, nz, precision, tolerance) => {
    const pool = new KernelPool(2, defaultBackend());
    onTestFinished(() => pool.close());
    const mesh = new FourierMesh(pool, precision, [nx, ny, nz], 3);
    const random = new Random(1);
    const values = Array.from({ length: nx * ny * nz }, () => random.gaussian());
    const placeOf = (i) => Math.floor(i / nz) * mesh.valueRow + (i % nz);
    for (const [i, value] of values.entries()) mesh.values[placeOf(i)] = value;
    mesh.forward();
    for (let trial = 0; trial < 20; trial++) {
      const [kx, ky, kz] = [nx / 2 + 1, ny, nz].map((count) => random.below(count));
      const turns = (i) =>
        ((kx * Math.floor(i / (ny * nz))) % nx) / nx + ((ky * Math.floor(i / nz)) % ny) / ny + ((kz * i) % nz) / nz;
      const n = (kx * ny + ky) * mesh.spectrumRow + kz;
      for (const [part, wave] of [Math.cos, Math.sin].entries()) {
        const expected = values.reduce((total, value, i) => total + value * wave(-2 * Math.PI * turns(i)), 0);
        const error = mesh.spectrum[n + (part * mesh.spectrum.length) / 2] - expected;
        expect(Math.abs(error)).toBeLessThan(tolerance * Math.sqrt(values.length));
      }
    }
    mesh.back();
    expect(values.every((value, i) => Math.abs(mesh.values[placeOf(i)] / values.length - value) < tolerance)).toBe(
      true,
    );
  },
);

import { looseTopology, mean, Random, sum } from "@simpipe/core";
import { expect, test } from "vitest";
import { correlateFrames, frameAt } from "./testing/direct.ts";

/** Velocities of unit variance that forget at the rate 1/τ, so that D = τ. Frames are 2 fs apart. */
function* langevin(seed: number, objects: number, frames: number, tau: number, dimensions = 3) {
  const random = new Random(seed);
  const kept = Math.exp(-2 / tau);
  const position = new Float64Array(3 * objects);
  const velocity = position.map((_, i) => (i % 3 < dimensions ? random.gaussian() : 0));
  for (let frame = 0; frame < frames; frame++) {
    yield frameAt(2 * frame, { position, velocity });
    for (let i = 0; i < velocity.length; i++) {
      if (i % 3 >= dimensions) continue;
      position[i] += velocity[i];
      velocity[i] = kept * velocity[i] + Math.sqrt(1 - kept * kept) * random.gaussian();
      position[i] += velocity[i];
    }
  }
}

test.each([
  ["rcorr", 3],
  ["vcorr", 3],
  ["rcorr", 2],
] as const)("%s finds D = τ in %i dimensions", async (name, dimensions) => {
  const { notes, warnings } = await correlateFrames(
    name,
    langevin(1, 300, 800, 10, dimensions),
    { maxLag: 400 },
    { dimensions },
  );
  expect(Math.abs(notes.diffusion - 10)).toBeLessThan(3 * notes.diffusionError);
  expect(notes.diffusionError).toBeLessThan(0.4);
  expect(notes.diffusionCm2PerS).toBeCloseTo(notes.diffusion / 10, 6);
  expect(warnings).toEqual([]);
});

test("the error bar is the scatter between independent runs", async () => {
  const runs = [];
  for (let seed = 0; seed < 40; seed++) runs.push((await correlateFrames("rcorr", langevin(seed, 32, 60, 2))).notes);
  const centre = mean(runs.map(({ diffusion }) => diffusion));
  const scatter = Math.sqrt(sum(runs.map(({ diffusion }) => (diffusion - centre) ** 2)) / 39);
  expect(Math.abs(mean(runs.map(({ diffusionError }) => diffusionError)) / scatter - 1)).toBeLessThan(0.3);
});

test("the range can be chosen, units are the model's, and ballistic motion draws a warning", async () => {
  const frames = Array.from({ length: 20 }, (_, t) => frameAt(t, { position: [t, 0, 0] }));
  const units = { length: "pixel", time: "MCS" };
  const { notes, warnings } = await correlateFrames(
    "rcorr",
    frames,
    { own: { "fit-from": 4, "fit-to": 8 } },
    { units },
  );
  // The line through t² from 4 to 8 has the slope 12.
  expect(notes).toEqual({
    sele1: "all",
    frames: 20,
    objects: 1,
    diffusion: 2,
    diffusionUnit: "pixel²/MCS",
    fitFrom: 4,
    fitTo: 8,
  });
  expect(warnings).toEqual([expect.stringMatching(/grows as t\^2.00/)]);
});

test("the spectrum has a peak at each oscillator's wavenumber, of equal area at equal energy", async () => {
  // Periods of 10 and 40 fs are 3335.6 and 833.9 cm⁻¹.
  const velocity = (t: number) => [4 * Math.cos((Math.PI * t) / 5), 0, 0, Math.cos((Math.PI * t) / 20), 0, 0];
  const frames = Array.from({ length: 2000 }, (_, t) =>
    frameAt(t, { position: new Float64Array(6), type: [0, 1], velocity: velocity(t) }),
  );
  const topology = looseTopology([1, 16].map((mass) => ({ name: `m${mass}`, element: "X", mass })));
  const { frequency, spectrum } = (await correlateFrames("spectrum", frames, {}, { topology })).columns;
  for (const wavenumber of [3335.6, 833.9]) {
    const near = spectrum.map((value, k) => (Math.abs(frequency[k] - wavenumber) < 200 ? value * frequency[1] : 0));
    expect(sum(near)).toBeCloseTo(0.5, 2);
    expect(sum(near.map((area, k) => area * frequency[k])) / sum(near)).toBeCloseTo(wavenumber, 0);
  }
});

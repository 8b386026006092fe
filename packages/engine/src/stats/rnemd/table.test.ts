import { Random } from "@simpipe/core";
import { expect, test } from "vitest";
import { warnings } from "../../../../../test/warnings.ts";
import { transportTable } from "./table.ts";

/** 1 kcal/mol in J, and 1 amu in kg. */
const [KCAL, AMU] = [6.9476955e-21, 1.6605391e-27];
const NO_FLUX = Object.fromEntries(
  ["momentumFlux", "angularMomentumFlux"].flatMap((name) => [..."XYZ"].map((axis) => [name + axis, 0])),
);

/** Forty bins of 2 Å. `at` gives what differs from a liquid at rest, for a distance from the middle of A. */
function profilesOf(coordinate: string, flux, at: (distance: number, time: number) => object, count = 10) {
  const { duration = 1e12 } = flux;
  const stretches = Array.from({ length: count }, (_, n) => ({
    time: duration * (n + 1),
    flux: { duration, area: 200, kineticFlux: 0, ...NO_FLUX, ...flux },
    bins: Array.from({ length: 40 }, (_, k) => {
      const middle = 2 * k + 1 - (coordinate === "r" ? 0 : 40);
      const distance = Math.abs(middle);
      const shares = { shareInA: Number(distance < 4), shareInB: Number(distance > 36) };
      const still = { velocityX: 0, velocityY: 0, velocityZ: 0, angularVelocityX: 0, angularVelocityY: 0 };
      return {
        [coordinate]: middle,
        temperature: 300,
        density: 1,
        volume: 200,
        ...still,
        ...shares,
        ...at(distance, n),
      };
    }),
  }));
  return { file: "run", coordinate, stretches };
}

const coefficientOf = (profiles, options = {}) =>
  transportTable(profiles, { blocks: 5, ...options }).notes.value as number;
const heat = { kineticFlux: 1e-6 };
/** In W/m². */
const FLUX = 1e-6 * KCAL * 1e35;

test("Fourier's and Newton's laws between slabs", () => {
  const warm = profilesOf("z", heat, (z) => ({ temperature: 300 - (FLUX / 0.6) * z * 1e-10 }));
  expect(coefficientOf(warm)).toBeCloseTo(0.6, 6);
  const stress = 1e-7 * AMU * 1e40;
  const sheared = profilesOf("z", { momentumFluxY: -1e-7 }, (z) => ({ velocityY: (stress / 0.8e-3) * z * 1e-15 }));
  expect(coefficientOf(sheared)).toBeCloseTo(0.8, 6);
  expect(() => coefficientOf(warm, { property: "viscosity" })).toThrow(/delivered no momentum/);
});

test("T = Q/(4πκr) and ω = τ/(8πηr³) between spheres", () => {
  const power = FLUX * 200e-20;
  expect(
    coefficientOf(profilesOf("r", heat, (r) => ({ temperature: 300 + power / (4 * Math.PI * 0.6 * r * 1e-10) }))),
  ).toBeCloseTo(0.6, 6);
  const torque = 1e-6 * 200 * AMU * 1e10;
  const spin = (r: number) => ({ angularVelocityZ: (1e-15 * torque) / (8 * Math.PI * 0.8e-3 * (r * 1e-10) ** 3) });
  expect(coefficientOf(profilesOf("r", { angularMomentumFluxZ: 1e-6 }, spin))).toBeCloseTo(0.8, 6);
});

test("the jump at an interface gives its conductance, and no conductivity", () => {
  // The interface at 16.5 Å leaves a quarter of one bin in the solid.
  const profiles = profilesOf("z", heat, (z) => ({
    density: z < 16 ? 19 : z < 18 ? 5.5 : 1,
    temperature: 300 - (z < 16.5 ? 0.01 * (z - 16.5) : FLUX / 50e6 + 0.9 * (z - 16.5)),
  }));
  expect([coefficientOf(profiles), coefficientOf(profiles, { interfaces: [-16.5, 16.5] })]).toEqual([
    expect.closeTo(50, 5),
    expect.closeTo(50, 5),
  ]);
  expect(() => coefficientOf(profiles, { property: "thermal-conductivity" })).toThrow(/density jumps at z = .?16.5 Å/);
  expect(() => coefficientOf(profiles, { interfaces: [16.5] })).toThrow(/does not give one interface/);
});

test("the start is left out until the gradient has settled, and the error is that of the noise", () => {
  const random = new Random(3);
  const strengths = Array.from({ length: 420 }, (_, n) => 1 - Math.exp(-n / 4) + 0.1 * random.gaussian());
  const at = (z: number, n: number) => ({ temperature: 300 - strengths[n] * FLUX * z * 1e-10 });
  const { from, value, error } = transportTable(profilesOf("z", heat, at, 420), { blocks: 40 }).notes as Record<
    string,
    number
  >;
  expect(from).toBeGreaterThan(5e12);
  expect(error / (0.1 / 20)).toBeCloseTo(1, 0);
  expect(Math.abs(value - 1)).toBeLessThan(0.015);
});

test("the planes of a crystal are no interface", () => {
  const at = (z: number) => ({ density: z % 8 === 3 ? 0.4 : 1.2, temperature: 300 - (FLUX / 0.6) * z * 1e-10 });
  expect(coefficientOf(profilesOf("z", heat, at))).toBeCloseTo(0.6, 6);
});

// Landau and Lifshitz's random fluxes, over a time t and a volume V, have the variances 2kT²λ/Vt and 2kTη/Vt.
test("blocks that happen to agree leave the error of the thermal noise", () => {
  const [kT, stress, volume, time] = [1.380649e-23 * 300, 1e-7 * AMU * 1e40, 200 * 30e-30, 1e-2];
  const errorOf = (flux, at) => transportTable(profilesOf("z", flux, at), { blocks: 5 }).notes.error as number;
  const ofHeat = errorOf(heat, (z) => ({ temperature: 300 - (FLUX / 0.6) * (z - 20) * 1e-10 }));
  const ofShear = errorOf({ momentumFluxY: -1e-7 }, (z) => ({ velocityY: (stress / 0.8e-3) * z * 1e-15 }));
  expect(((ofHeat / 0.6) * FLUX) / Math.sqrt((2 * kT * 300 * 0.6) / (volume * time))).toBeCloseTo(1, 4);
  expect(((ofShear / 0.8) * stress) / Math.sqrt((2 * kT * 0.8e-3) / (volume * time))).toBeCloseTo(1, 4);
});

// A triangle in a box of 80 Å takes L²/32D, where D = λ/c with c = 20 k in 200 Å³, or else η/ρ.
test.each([
  [heat, (z) => ({ degreesOfFreedom: 20, temperature: 300 - (FLUX / 0.6) * z * 1e-10 }), "4600"],
  [{ momentumFluxY: 1e-7 }, (z) => ({ velocityY: (-(1e-7 * AMU * 1e40) / 0.8e-3) * z * 1e-15 }), "2500"],
])("a profile that stands still for less than its relaxation time is no proof of a steady state", (flux, at, time) => {
  const told = warnings();
  for (const duration of [100, 5000]) coefficientOf(profilesOf("z", { ...flux, duration }, at));
  expect(told.filter((warning) => warning.includes("steady"))).toEqual([
    expect.stringContaining(`takes ${time} fs to build this profile and the fit spans 1000 fs`),
  ]);
});

import { BOLTZMANN_KCAL, conjugate, type Frame, mean, quaternionAt, rotate, subtract, vectorAt } from "@simpipe/core";
import { inverse, Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { ARGON, HOOK_HYDRO, type Sample } from "../testing/samples.ts";
import { frameAfter, start, statsOver } from "../testing/simulate.ts";

const FREE = 'ensemble = LD; skipPairLoop = true; conserveLinearMomentum = false; HydroPropFile = "hook.hydro";';

/** Each object's displacement over each of 10 stretches of `steps`, in its frame at the start of the stretch. */
async function displacements(sample: Sample, steps: number) {
  const simulation = await start(sample);
  const frames: Frame["columns"][] = Array.from({ length: 11 }, () => frameAfter(simulation, steps).columns);
  return frames.slice(1).flatMap(({ position }, k) =>
    Array.from({ length: position.length / 3 }, (_, i) => {
      const moved = subtract(vectorAt(position, i), vectorAt(frames[k].position, i));
      return frames[k].quaternion ? rotate(conjugate(quaternionAt(frames[k].quaternion, i)), moved) : moved;
    }),
  );
}

// The second dt is four times the time in which the sphere forgets its velocity.
test.each([10, 80])("a sphere diffuses as Stokes and Einstein say, at dt = %d fs", async (dt) => {
  const keywords = `${FREE} viscosity = 0.01; targetTemp = 300; dt = ${dt};`;
  const moved = await displacements({ counts: { argon: 400 }, keywords }, 200);
  const inSI = (1.380649e-23 * 300) / (6 * Math.PI * 1e-3 * (ARGON.sigma / 2) * 1e-10);
  const measured = mean(moved.flat().map((d) => d * d)) / (2 * 200 * dt);
  expect(Math.abs(measured / (inSI * 1e5) - 1)).toBeLessThan(0.04);
});

test("a body diffuses by the inverse of its resistance tensor, scaled to the viscosity", async () => {
  const [
    {
      resistanceTensor,
      centerOfResistance: [x, y, z],
    },
  ] = JSON.parse(HOOK_HYDRO)["OpenMD-Hydro"];
  // The centre of mass moves at v + ω × (−d) = v + d × ω.
  const toCentre = new Matrix([
    [1, 0, 0, 0, -z, y],
    [0, 1, 0, z, 0, -x],
    [0, 0, 1, -y, x, 0],
  ]);
  const mobility = toCentre.mmul(inverse(new Matrix(resistanceTensor).mul(200))).mmul(toCentre.transpose());
  const moved = await displacements({ counts: { hook: 400 }, keywords: `${FREE} viscosity = 0.1; dt = 2;` }, 100);
  for (const axis of [0, 1, 2]) {
    const measured = mean(moved.map((d) => d[axis] ** 2)) / (2 * 200);
    expect(Math.abs(measured / (BOLTZMANN_KCAL * 150 * mobility.get(axis, axis)) - 1)).toBeLessThan(0.07);
  }
});

test.each([
  ["hook", 3],
  ["ellipsoid", 2],
])("the solvent gives a %s kT/2 for each of its %d axes, from rest", async (name, axes) => {
  const simulation = await start({
    counts: { [name]: 100 },
    keywords: `${FREE} tempSet = false; dt = 10; statusTime = 50;`,
  });
  statsOver(simulation, 200);
  const { translationalKinetic, rotationalKinetic } = statsOver(simulation, 2000);
  const share = (100 * BOLTZMANN_KCAL * 150) / 2;
  expect(Math.abs(mean(translationalKinetic) / (3 * share) - 1)).toBeLessThan(0.03);
  expect(Math.abs(mean(rotationalKinetic) / (axes * share) - 1)).toBeLessThan(0.03);
});

test("a body without a tensor is refused", async () => {
  await expect(start({ counts: { rod: 2 }, keywords: FREE })).rejects.toThrow(
    /rod_RB_0.*\n.*hydro command.*has: hook_RB_0/,
  );
});

test("a spherical boundary leaves its core free, damps its buffer and freezes the rest", async () => {
  const keywords = `ensemble = LD; skipPairLoop = true; useSphericalBoundaryConditions = true;
    langevinBufferRadius = 10; frozenBufferRadius = 20;`;
  const places = [5, 15, 25].map((x) => [x, 0, 0]);
  const simulation = await start({ counts: { argon: 3 }, places, keywords });
  const [before, after] = [0, 20].map((steps) => frameAfter(simulation, steps));
  const [old, present] = [before, after].map(({ columns }) => [0, 1, 2].map((i) => vectorAt(columns.velocity, i)));
  expect(present[0]).toEqual(old[0]);
  expect(present[1]).not.toEqual(old[1]);
  expect(vectorAt(after.columns.position, 2)).toEqual([25, 0, 0]);
  expect(after.stats.temperature).toBeCloseTo((2 * after.stats.kineticEnergy) / (6 * BOLTZMANN_KCAL), 9);
  await expect(start({ counts: { argon: 3 }, keywords: `${keywords} ensemble = NVT;` })).rejects.toThrow(
    /only in Langevin/,
  );
  await expect(start({ counts: { argon: 1 }, places: [[30, 0, 0]], keywords })).rejects.toThrow(
    /every molecule is frozen/,
  );
});

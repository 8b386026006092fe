import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import {
  AMU_A2_PER_FS2_PER_KCAL,
  add,
  dot,
  norm,
  positionsOf,
  scale,
  stuntDoublesOf,
  subtract,
  sum,
  vectorAt,
  weightedMean,
} from "@simpipe/core";
import { openTrajectory, saveTrajectory } from "@simpipe/io";
import { expect, onTestFinished, test } from "vitest";
import { COULOMB, lennardJones } from "../nonbonded/testing/scalar-reference.ts";
import { FEATURES } from "../testing/samples.ts";
import { frameAfter, start } from "../testing/simulate.ts";

const set = ["outputParticlePotential=true", "outputParticleStress=true"];

test.each([
  "each atom's energy and stress",
  "NPrT in a field",
  "pulling in a changing box",
  "steered z-constraints",
  "thermodynamic integration",
])("the columns add up to the energy and the pressure, and change no step: %s", async (name) => {
  const { columns, stats } = frameAfter(await start(FEATURES[name], { set }), 3);
  expect(sum(columns.particlePotential)).toBeCloseTo(stats.potentialEnergy, 8);
  for (const [k, axes] of ["XX", "YY", "ZZ", "XY", "XZ", "YZ"].entries()) {
    expect(-sum(columns.particleStress.filter((_, i) => i % 6 === k)) / stats.volume).toBeCloseTo(
      stats[`pressure${axes}`],
      6,
    );
  }
  const plain = ["outputParticlePotential", "outputParticleStress", "outputElectricField", "printHeatFlux"];
  const without = await start(FEATURES[name], { set: plain.map((key) => `${key}=false`) });
  expect(frameAfter(without, 3).columns.velocity).toEqual(columns.velocity);
});

const DT = 0.01;
const CLUSTER = `usePeriodicBoundaryConditions = false; dt = ${DT}; printHeatFlux = true; outputParticlePotential = true;`;

/** Σ r e: each object's kinetic energy at the centre of its whole, which has `size` objects, and the potential energies. */
function energyMoment({ header }, frame, size, potentialMoment) {
  const { position, velocity, angularMomentum } = frame.columns;
  const all = stuntDoublesOf(header.topology, frame);
  const objects = [...all.kind].map((kind) => all.kinds[kind]).filter(({ member }) => !member);
  const moments = objects.map(({ mass, atomType, template, body }, i) => {
    const whole = Array.from({ length: size }, (_, k) => i - (i % size) + k);
    const centre = weightedMean(
      whole.map((k) => vectorAt(position, k)),
      whole.map((k) => objects[k].mass),
    );
    // Both test bodies that turn are linear, with one moment of inertia about any axis across them.
    const tensor = template.rigidBodies[body]?.inertia;
    const inertia = tensor ? (tensor[0] + tensor[4] + tensor[8]) / 2 : header.topology.atomTypes[atomType].inertia?.[0];
    const turning = inertia ? norm(vectorAt(angularMomentum, i)) ** 2 / inertia : 0;
    return scale(centre, (mass * norm(vectorAt(velocity, i)) ** 2 + turning) / (2 * AMU_A2_PER_FS2_PER_KCAL));
  });
  return moments.reduce(add, potentialMoment(frame, all));
}

const ofColumn = ({ columns }) =>
  [...columns.particlePotential].map((energy, i) => scale(vectorAt(columns.position, i), energy)).reduce(add);

/** Of the atoms of rigid rods, by brute force. */
function ofRods(frame, all) {
  const atoms = [...all.kind.keys()].filter((index) => all.kinds[all.kind[index]].member);
  const places = positionsOf(all, frame, atoms);
  const [epsilon, sigma, charge] = [
    [0.1, 0.15],
    [2.4, 2.8],
    [0.2, -0.2],
  ];
  const energyOf = (a, b) => {
    const r = norm(subtract(vectorAt(places, a), vectorAt(places, b)));
    const u = lennardJones(Math.sqrt(epsilon[a % 2] * epsilon[b % 2]), (sigma[a % 2] + sigma[b % 2]) / 2);
    return a >> 1 === b >> 1 ? 0 : u(r) + (COULOMB * charge[a % 2] * charge[b % 2]) / r;
  };
  return atoms.map((_, a) => scale(vectorAt(places, a), sum(atoms.map((_, b) => energyOf(a, b))) / 2)).reduce(add);
}

const PLAIN = "cutoffMethod = hard; cutoffRadius = 50; electrostaticScreeningMethod = undamped;";

test.each([
  ["bonds, bends and torsions", { chain: 8 }, 5.6, 1, ofColumn],
  ["a metal", { gold: 20 }, 2.7, 1, ofColumn],
  ["dipoles and ions", { dipole: 6, cation: 2 }, 3.6, 1, ofColumn],
  ["fixed distances", { hinge: 8 }, 5.6, 3, ofColumn],
  ["rigid bodies", { rod: 8 }, 4.2, 1, ofRods],
])("the heat flux of a cluster is d/dt Σ r e: %s", async (_, counts, spacing, size, potentialMoment) => {
  const simulation = await start({ counts, spacing, keywords: `${CLUSTER} ${PLAIN}` });
  const [before, now, after] = [1, 1, 1].map((steps) => frameAfter(simulation, steps));
  const [first, last] = [before, after].map((frame) => energyMoment(simulation, frame, size, potentialMoment));
  const { heatFluxX, heatFluxY, heatFluxZ, volume } = now.stats;
  const current = scale([heatFluxX, heatFluxY, heatFluxZ], volume);
  const error = subtract(scale(subtract(last, first), 1 / (2 * DT)), current);
  expect(Math.sqrt(dot(error, error) / dot(current, current))).toBeLessThan(1e-5);
});

test("a minimization has the columns too", async () => {
  const { columns, stats } = frameAfter(await start(FEATURES.minimization, { set }), 2);
  expect(sum(columns.particlePotential)).toBeCloseTo(stats.potentialEnergy, 9);
});

test("OpenMD's files keep the values of objects and of their members", async () => {
  const simulation = await start(FEATURES["each atom's energy and stress"]);
  const folder = mkdtempSync(join(tmpdir(), "simpipe-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const frame = simulation.frame();
  async function* frames() {
    yield frame;
  }
  await saveTrajectory({ name: "run", header: simulation.header, frames: frames() }, join(folder, "run.dump"));
  const read = [];
  for await (const { columns } of (await openTrajectory(join(folder, "run.dump"))).frames) read.push(columns);
  for (const name of ["particlePotential", "particlePotentialOfMembers", "electricFieldOfMembers"]) {
    expect([...read[0][name]]).toEqual([...frame.columns[name]].map((value) => expect.closeTo(value, 7)));
  }
});

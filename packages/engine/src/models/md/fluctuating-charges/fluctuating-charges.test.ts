import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { SOLO } from "@simpipe/compute";
import { COULOMB_KCAL_A, mean, Random, sum } from "@simpipe/core";
import { installedPath } from "@simpipe/host";
import { formatOmd } from "@simpipe/io";
import { describe, expect, onTestFinished, test } from "vitest";
import { rerun } from "../rerun.ts";
import type { Sample } from "../testing/samples.ts";
import { frameAfter, start, startFile, statsOver } from "../testing/simulate.ts";

const dream2 = (pair = "") => `begin Options
EAMMixingMethod DREAM2
end Options
begin NonBondedInteractions
${pair}
end NonBondedInteractions`;
const OXIDE = dream2("Mb Ma EAMOxides 2.7 8 6 0.7 1.2");
const ALLOY = { counts: { metalA: 14, metalB: 13 }, spacing: 3.7 };
const MIXTURE = { polar: 3, donor: 3, cation: 1 };

function fileWith(text: string | Buffer, name = "main.omd") {
  const folder = mkdtempSync(join(tmpdir(), "simpipe-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

/** The frames of a simulation's system that have these columns. */
async function evaluated(simulation, changes: readonly object[]) {
  const frame = simulation.frame();
  async function* frames() {
    for (const change of changes) yield { ...frame, columns: { ...frame.columns, ...change } };
  }
  const options = { overrides: [], switches: [], precision: "double", cores: 1, plugins: [], world: SOLO };
  const results = [];
  for await (const each of (await rerun({ name: "test", header: simulation.header, frames: frames() }, options)).frames)
    results.push(each);
  return results;
}

const spread = (values: readonly number[]) => Math.max(...values) - Math.min(...values);

describe("forces are the slopes of the energy", () => {
  test.each<[string, Sample]>([
    ["switched, in a field", { counts: MIXTURE, keywords: "uniformField = (0.1, 0, 0.2); useSurfaceTerm = true;" }],
    ["shifted force", { counts: { polar: 32, donor: 2, dipole: 1 }, keywords: "cutoffMethod = shifted_force;" }],
    [
      "reaction field",
      { counts: MIXTURE, keywords: "electrostaticSummationMethod = reaction_field; dielectric = 50;" },
    ],
    ["Ewald", { counts: { donor: 3, dipole: 1 }, keywords: "cutoffMethod = ewald_full; ewaldTolerance = 1e-3;" }],
    [
      "the mesh and a slab",
      { counts: MIXTURE, keywords: "cutoffMethod = pme; useSurfaceTerm = true; useSlabGeometry = true;" },
    ],
    ["DREAM1", ALLOY],
    ["an oxide of DREAM2", { ...ALLOY, forceField: OXIDE }],
  ])("%s", async (_, sample) => {
    const keywords = `${sample.keywords ?? ""} outputForceVector = true; outputParticlePotential = true; dt = 0.5;
      flucQ{ doInitialOptimization = false; propagator = NVE; }`;
    const simulation = await start({ ...sample, keywords });
    const { columns } = frameAfter(simulation, 3);
    const random = new Random(3);
    // The charges' velocities are a direction that keeps every sum.
    const members = columns.chargeVelocityOfMembers;
    const isBody = (i: number) => members?.subarray(3 * i, 3 * i + 3).some(Boolean);
    const shift = columns.position.map(() => random.gaussian());
    const moved = (name: string, along, by: number) => ({ [name]: columns[name].map((x, i) => x + by * along[i]) });
    const charged = (by: number) => ({
      ...moved("fluctuatingCharge", columns.chargeVelocity, by),
      ...(members && moved("fluctuatingChargeOfMembers", members, by)),
    });
    const changes = [charged(1e-3), charged(-1e-3), moved("position", shift, 1e-5), moved("position", shift, -1e-5)];
    const [a, b, c, d] = (await evaluated(simulation, changes)).map(({ stats }) => stats.potentialEnergy);
    const onCharges =
      sum(columns.chargeForce.map((force, i) => (isBody(i) ? 0 : force * columns.chargeVelocity[i]))) +
      sum(members?.map((rate, i) => rate * columns.chargeForceOfMembers[i]) ?? []);
    expect((b - a) / 2e-3 / onCharges).toBeCloseTo(1, 6);
    expect((d - c) / 2e-5 / sum(columns.force.map((force, i) => force * shift[i]))).toBeCloseTo(1, 5);
  });
});

describe("energies in closed form", () => {
  const apart = (r: number) => [
    [0, 0, 0],
    [r, 0, 0],
  ];
  const plain = 'cutoffMethod = "hard"; electrostaticScreeningMethod = "undamped";';

  test("two 1s clouds have Roothaan's Coulomb integral", async () => {
    const forceField = `begin FluctuatingChargeAtomTypes
      QO 500 Hardness 0 400 1 0.9
      QX 500 Hardness 0 400 1 0.9
      end FluctuatingChargeAtomTypes`;
    const simulation = await start({ counts: { donor: 1 }, forceField, keywords: plain });
    const distances = [0.3, 1.5, 4];
    const frames = await evaluated(
      simulation,
      distances.map((r) => ({
        position: Float64Array.from(apart(r).flat()),
        fluctuatingCharge: Float64Array.of(-0.5, 0.5),
      })),
    );
    for (const [k, r] of distances.entries()) {
      const x = 0.9 * 1.88972612 * r;
      const integral =
        (COULOMB_KCAL_A / r) * (1 - (1 + (11 / 8) * x + (3 / 4) * x ** 2 + x ** 3 / 6) * Math.exp(-2 * x));
      expect(frames[k].stats.electrostaticPotential).toBeCloseTo(400 * 0.25 - 0.5 * 0.6 * integral, 5);
    }
  });

  test.each(["DREAM1", "DREAM2", "oxide"])("a dimer of %s", async (form) => {
    const [r, q] = [2.6, 0.3];
    const isFirst = form === "DREAM1";
    const forceField = { DREAM2: dream2(), oxide: OXIDE }[form];
    const simulation = await start({ counts: { metalA: 1, metalB: 1 }, places: apart(r), forceField, keywords: plain });
    const [{ stats }] = await evaluated(simulation, [{ fluctuatingCharge: Float64Array.of(q, -q) }]);
    const decay = (re, rate, onset) => Math.exp(-rate * (r / re - 1)) / (isFirst ? 1 + (r / re - onset) ** 20 : 1);
    const scale = (x, N, M) => (isFirst ? 1 - x / N : ((x - N) ** 2 * (x + N + M)) / (N * N * (N + M)));
    const [sA, sB] = [scale(q, 1.5, 1.5), scale(-q, 2, 1.5)];
    const [rhoA, rhoB] = [1.1 * decay(2.9, 4.9, 0.75), 1.5 * decay(2.8, 5.1, 0.75)];
    const [coreA, coreB] = [6.4 * decay(2.9, 9, 0.34), 5.3 * decay(2.8, 9.5, 0.36)];
    const [pullA, pullB] = [-9.7 * decay(2.9, 4.9, 0.75), -8.2 * decay(2.8, 5.1, 0.75)];
    const mixed = (ofA, ofB) => ((rhoB / rhoA) * ofA + (rhoA / rhoB) * ofB) / 2;
    const pair = {
      DREAM1: mixed((sB / sA) * (coreA + pullA), (sA / sB) * (coreB + pullB)),
      DREAM2: mixed(coreA + sB * pullA, coreB + sA * pullB),
      oxide: 6 * decay(2.7, 8, 0) + mixed(1.2 * sB * pullA, 0.7 * sA * pullB),
    }[form];
    const rose = (F0, x) => -F0 * x * Math.log(x);
    // The table of F has knots 0.3 apart, which follow x ln x this closely.
    expect(stats.metallicPotential).toBeCloseTo(pair + rose(-20, (sB * rhoB) / 14) + rose(-30, (sA * rhoA) / 20), 2);
    const own = (250 - 290) * q + (200 + 220) * q ** 2 + 40 * q ** 3 + (900 + 700) * q ** 4;
    expect(stats.electrostaticPotential).toBeCloseTo(own - (COULOMB_KCAL_A * q * q) / r, 8);
  });

  test("TIP4P-FQ alone has 1.85 D", async () => {
    const text = readFileSync(installedPath("examples", "polarizable-water.omd"), "utf8").replace(
      "nMol = 256",
      "nMol = 1",
    );
    const set = [
      "density=0.003",
      "cutoffMethod=hard",
      "electrostaticScreeningMethod=undamped",
      "accumulateBoxDipole=true",
    ];
    const { stats } = (await startFile(fileWith(text), { set })).frame();
    expect(Math.hypot(stats.dipoleX, stats.dipoleY, stats.dipoleZ)).toBeCloseTo(1.85, 1);
  });
});

describe("the propagators", () => {
  const run = (block: string, more = "") =>
    start({ counts: { polar: 3, donor: 4 }, keywords: `dt = 0.2; statusTime = 1; ${more} flucQ{ ${block} }` });

  test.each([
    "propagator = NVE;",
    "propagator = NVT; targetTemp = 50; tauThermostat = 20;",
    "propagator = Langevin; targetTemp = 50; dragCoefficient = 30;",
    "dragCoefficient = 30;",
    "propagator = Minimizer;",
  ])("%s conserves the extended energy, and the charge whatever the masses", async (block) => {
    const simulation = await run(block);
    const { conservedQuantity, potentialEnergy, netCharge } = statsOver(simulation, 200);
    expect(spread(conservedQuantity)).toBeLessThan(0.02 * spread(potentialEnergy));
    expect(netCharge).toEqual(netCharge.map(() => expect.closeTo(0.4, 11)));
    expect([...simulation.frame().columns.fluctuatingCharge.subarray(0, 3)]).toEqual(
      [0, 0, 0].map(() => expect.closeTo(0, 11)),
    );
  });

  test("light and a field gradient move charge, and the light's work is counted", async () => {
    const fields = `uniformGradientStrength = 0.02; uniformGradientDirection1 = (1, 0, 1); uniformGradientDirection2 = (0, 1, 1);
      light{ useLight = true; intensity = 1e12; polarization = "+"; wavelength = 6e3; propagationDirection = (1, 2, 0); }`;
    const { conservedQuantity, lightWork } = statsOver(await run("propagator = NVE;", fields), 100);
    expect(spread(conservedQuantity)).toBeLessThan(0.03 * spread(lightWork));
  });

  test("Langevin gives each free charge kT/2", async () => {
    const simulation = await run("propagator = Langevin; targetTemp = 40; dragCoefficient = 600;", "dt = 0.5;");
    // 17 charges keep four sums. Counting all 17 would read 31 K.
    expect(mean(statsOver(simulation, 1500).electronicTemperature) / 40).toBeCloseTo(1, 1);
  });

  test("Minimizer and a minimization leave no force on the charges", async () => {
    const forces = "outputForceVector = true;";
    const stepped = frameAfter(await run("propagator = Minimizer; forceTolerance = 1e-6;", forces), 5);
    expect(Math.max(...stepped.columns.chargeForceOfMembers.map(Math.abs))).toBeLessThan(1e-5);
    const keywords = `${forces} minimizer{ useMinimizer = true; }`;
    const { columns } = frameAfter(await start({ counts: { donor: 1 }, keywords }), 100);
    expect(Math.max(...[...columns.chargeForce, ...columns.force].map(Math.abs))).toBeLessThan(1e-4);
    expect(columns.fluctuatingCharge[0]).toBeLessThan(-0.02);
  });

  test.each([true, false])("constrainRegions = %s", async (isKept) => {
    const simulation = await start({ ...ALLOY, keywords: `dt = 0.5; flucQ{ constrainRegions = ${isKept}; }` });
    const moved = sum(frameAfter(simulation, 5).columns.fluctuatingCharge.subarray(0, 14));
    expect(Math.abs(moved) < 1e-10).toBe(isKept);
  });
});

test("OpenMD's snapshots carry the charges, their velocities and constrainTotalCharge", async () => {
  const simulation = await start({ counts: { polar: 2, donor: 2 }, keywords: "dt = 0.5;" });
  const frame = frameAfter(simulation, 5);
  const { metadata, forceField } = simulation.header.settings.system;
  const path = fileWith(formatOmd(metadata, simulation.header.topology, frame));
  const set = [`forceFieldFileName=${forceField.file}`, "flucQ.doInitialOptimization=false"];
  const again = await startFile(path, { set });
  for (const name of ["potentialEnergy", "electronicTemperature"]) {
    expect(again.frame().stats[name] / frame.stats[name]).toBeCloseTo(1, 6);
  }
});

test("charges that run away say so", async () => {
  const simulation = await start({ counts: { polar: 2 }, keywords: "dt = 8;" });
  expect(() => simulation.advance(50)).toThrow(
    /step \d+: the fluctuating charges ran away.*type Q[OH].*\n.*chargeMass/,
  );
  const forceField = "begin FluctuatingChargeAtomTypes\nMa 900 EAMPoly 0.2 1 0 2 50\nend FluctuatingChargeAtomTypes";
  await expect(start({ ...ALLOY, forceField })).rejects.toThrow(/type Ma left the range .* valence of 0.2 e/);
});

test.each<[Partial<Sample>, RegExp, string?]>([
  [{ keywords: "printHeatFlux = true;" }, /heat flux of fluctuating charges/],
  [{ keywords: "flucQ{ propagator = NVT; }" }, /needs a targetTemp/],
  [{ forceField: "begin Options\nEAMMixingMethod Daw\nend Options" }, /Daw's mixing rule/],
  [{ forceField: OXIDE.replace("DREAM2", "DREAM1") }, /EAMOxides is a part of DREAM2/],
  [{ forceField: "begin FluctuatingChargeAtomTypes\nMa 0 EAMPoly 1 2 5\nend" }, /Test.frc:\d+: chargeMass of Ma is 0/],
  [{ forceField: "begin FluctuatingChargeAtomTypes\nMa 9 EAMPoly 1 2\nend" }, /coefficient of power 2/],
  [{ counts: { argon: 2 } }, /no atom has a fluctuating charge/, "flucQ.propagator=NVE"],
])("%j is refused", (sample, message, set) =>
  expect(start({ counts: { metalA: 1, metalB: 1 }, ...sample }, { set: set ? [set] : [] })).rejects.toThrow(message),
);

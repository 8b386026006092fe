import { AMU_A2_PER_FS2_PER_KCAL, cross, sum, vectorAt } from "@simpipe/core";
import { describe, expect, test } from "vitest";
import { warnings } from "../../../../../../test/warnings.ts";
import { ARGON } from "../testing/samples.ts";
import { frameAfter, start } from "../testing/simulate.ts";

const block = (keywords: string) =>
  `RNEMD{ useRNEMD = true; exchangeTime = 2; outputTime = 20; outputBins = 4; ${keywords} }`;
const SLABS = "slabWidth = 5; slabAcenter = 0; slabBcenter = 8.8;";
const SPHERES = "coordinateOrigin = (6.7, 6.7, 6.7); sphereAradius = 5; sphereBradius = 9;";
const OPEN = "usePeriodicBoundaryConditions = false;";
/** Without forces and with a short step, only the exchanges change anything. */
const FREE = ["skipPairLoop=true", "dt=1e-6", "RNEMD.exchangeTime=1e-6"];

/** Energy in kcal/mol, momentum and angular momentum of the argon atoms for which `isIn` holds. */
function amountsOf({ columns }, isIn = (_: readonly number[]) => true) {
  const rows = Array.from({ length: columns.position.length / 3 }, (_, i) => {
    const [r, v] = [vectorAt(columns.position, i), vectorAt(columns.velocity, i)];
    const energy = sum(v.map((each) => each ** 2)) / 2 / AMU_A2_PER_FS2_PER_KCAL;
    const arm = vectorAt(
      r.map((each) => each - 6.7),
      0,
    );
    return [energy, ...v, ...cross(arm, v)].map((value) => (isIn(r) ? ARGON.mass * value : 0));
  });
  return rows[0].map((_, k) => sum(rows.map((row) => row[k])));
}

/** NIVS trades the other components of the momentum as well. */
const ANY = Number.NaN;
const close = (values: number[], digits: number) =>
  values.map((value) => (Number.isNaN(value) ? expect.any(Number) : expect.closeTo(value, digits)));
const minus = (a: number[], b: number[]) => a.map((value, k) => value - b[k]);

describe("one exchange gives region A what was asked, and takes it from B", () => {
  const inSlab = ([, , z]: readonly number[]) => z < 2.5;
  const inSphere = (r: readonly number[]) => Math.hypot(...r.map((each) => each - 6.7)) < 5;
  // Each flux is for an area of 1 Å² and an exchange of 10⁻⁶ fs.
  test.each([
    ["VSS", "fluxType = KE; kineticFlux = 2e5;", [0.2, 0, 0, 0]],
    [
      "VSS",
      'fluxType = "KE+Pvector"; kineticFlux = -1e5; momentumFluxVector = (3e4, -2e4, 0);',
      [-0.1, 0.03, -0.02, 0],
    ],
    ["NIVS", "fluxType = KE; kineticFlux = 2e4;", [0.02, ANY, ANY, ANY]],
    ["NIVS", "fluxType = Py; momentumFlux = 1e3;", [0, ANY, 0.001, ANY]],
    ["NIVS", 'fluxType = "KE+Px"; kineticFlux = -1e4; momentumFlux = 1e3;', [-0.01, 0.001, ANY, ANY]],
    ["VSS", `fluxType = "KE+Lz"; kineticFlux = 1e5; angularMomentumFlux = 5e4;`, [0.1, 0, 0, 0, 0, 0, 0.05]],
    ["VSS", `fluxType = Px; momentumFlux = 2e4;`, [0, 0.02, 0, 0, 0, 0, 0]],
  ])("%s with %s", async (method, flux, expected) => {
    const isOpen = expected.length > 4;
    const keywords = `${isOpen ? OPEN : ""} ${block(`method = ${method}; ${flux} dividingArea = 1; ${isOpen ? SPHERES : SLABS}`)}`;
    const simulation = await start({ counts: { argon: 64 }, keywords }, { set: FREE });
    const frames = [simulation.frame(), frameAfter(simulation, 1)];
    const change = (isIn?) => minus(amountsOf(frames[1], isIn), amountsOf(frames[0], isIn)).slice(0, expected.length);
    expect(change(isOpen ? inSphere : inSlab)).toEqual(close(expected, 11));
    expect(change()).toEqual(
      close(
        expected.map(() => 0),
        11,
      ),
    );
  });

  test.each([
    ["fluxType = KE; kineticFlux = -1;", 0, -1],
    ["fluxType = Px; momentumFlux = 1;", 1, 1],
  ])("a swap with %s trades the extremes, and then waits for its target", async (flux, k, sign) => {
    const simulation = await start(
      { counts: { argon: 64 }, keywords: block(`method = Swap; ${flux} ${SLABS}`) },
      { set: FREE },
    );
    const frames = [simulation.frame(), frameAfter(simulation, 5)];
    const { position, velocity } = frames[0].columns;
    const ofLayer = (layer: number) =>
      Array.from({ length: 16 }, (_, n) => 3 * (16 * layer + n)).map(
        (at) =>
          sign *
          amountsOf({ columns: { position: position.slice(at, at + 3), velocity: velocity.slice(at, at + 3) } })[k],
      );
    const gain = sign * (Math.max(...ofLayer(2)) - Math.min(...ofLayer(0)));
    expect(amountsOf(frames[1], inSlab)[k] - amountsOf(frames[0], inSlab)[k]).toBeCloseTo(gain, 12);
    const { energy, momentum } = frames[1].state.rnemd.report.delivered;
    expect([energy, ...momentum][k]).toBeCloseTo(gain, 12);
  });
});

test.each([
  ["VSS", 'fluxType = "KE+Px"; kineticFlux = 300; momentumFlux = 30;', { argon: 20, hook: 22, hinge: 22 }],
  ["NIVS", "fluxType = KE; kineticFlux = 30;", { argon: 20, hook: 22, hinge: 22 }],
  ["Swap", "fluxType = KE; kineticFlux = 1e9;", { argon: 20, hook: 22, rod: 22 }],
  ["Swap", "fluxType = Py; momentumFlux = 1e9;", { argon: 20, hook: 22, rod: 22 }],
])("%s conserves the energy of unlike and constrained molecules with %s", async (method, flux, counts) => {
  const keywords = block(`method = ${method}; ${flux} slabWidth = 5.6; slabBcenter = 11.2;`);
  const [driven, free] = await Promise.all(
    [[], ["RNEMD.useRNEMD=false"]].map(async (set) =>
      frameAfter(await start({ counts, spacing: 5.6, keywords }, { set: [...FREE, ...set] }), 3),
    ),
  );
  expect(driven.state.rnemd.report.failures).toBeLessThan(3);
  expect(driven.stats.totalEnergy).toBeCloseTo(free.stats.totalEnergy, 7);
  expect(driven.columns.velocity).not.toEqual(free.columns.velocity);
});

test("the profile has each layer's density, velocity and temperature without its flow", async () => {
  const fields = 'outputFields = "Z|TEMPERATURE|ACTIVITY";';
  const keywords = block(`fluxType = Px; momentumFlux = 1e-30; ${fields} ${SLABS}`);
  const simulation = await start({ counts: { argon: 64 }, keywords }, { set: [...FREE, "RNEMD.outputTime=1e-5"] });
  const frame = frameAfter(simulation, 10);
  const { z, temperature, velocityX, density, concentration_Ar, shareInA, degreesOfFreedom } = frame.series.rnemd;
  const [energy, ...momentum] = amountsOf(frame, ([, , height]) => height < 2.5).slice(0, 4);
  const ofFlow = sum(momentum.map((each) => each ** 2)) / (32 * ARGON.mass) / AMU_A2_PER_FS2_PER_KCAL;
  const molar = 16 / 6.02214e23 / (17.6e-9 ** 3 / 4);
  expect([z[2], shareInA[2], shareInA[0], degreesOfFreedom[2]]).toEqual(close([2.2, 1, 0, 48], 10));
  expect(temperature[2]).toBeCloseTo((2 * (energy - ofFlow)) / (48 * 1.9872156e-3), 6);
  expect(velocityX[2]).toBeCloseTo(momentum[0] / (16 * ARGON.mass), 12);
  expect([concentration_Ar[2], density[2]]).toEqual(close([molar, (molar * ARGON.mass) / 1000], 3));
});

describe("the scaled particle flux", () => {
  const slabs = "method = SPF; slabWidth = 8; slabBcenter = 9;";

  test("moves whole molecules from A to B, and conserves energy and momentum", async () => {
    // 2 × 27² Å² × 2 fs × this is a hundredth of a molecule for each exchange.
    const keywords = block(`fluxType = Particle; particleFlux = ${0.01 / 2916}; ${slabs} outputBins = 3;`);
    const simulation = await start({ counts: { argon: 27 }, spacing: 9, keywords: `${keywords} targetTemp = 20;` });
    const frames = [simulation.frame(), frameAfter(simulation, 350)];
    const inA = ({ columns }) =>
      columns.position.filter((z, k) => k % 3 === 2 && Math.abs(z - 27 * Math.round(z / 27)) < 4).length;
    const { particles } = frames[1].state.rnemd.report.delivered;
    expect(particles).toBeGreaterThan(2);
    expect(inA(frames[0]) - inA(frames[1])).toBe(Math.floor(particles));
    expect(Math.abs(frames[1].stats.potentialEnergy - frames[0].stats.potentialEnergy)).toBeGreaterThan(0.01);
    expect(frames[1].stats.totalEnergy).toBeCloseTo(frames[0].stats.totalEnergy, 4);
    expect(amountsOf(frames[1]).slice(1, 4)).toEqual(close([0, 0, 0], 12));
  });

  test("a current takes 1/|q| molecules for each charge", async () => {
    const keywords = block(`fluxType = CurrentDensity; currentDensity = ${-0.002 / 2916}; ${slabs}`);
    const simulation = await start({ counts: { cation: 27 }, spacing: 9, keywords }, { set: ["skipPairLoop=true"] });
    const { report, method } = frameAfter(simulation, 30).state.rnemd;
    const made = report.trials - report.failures;
    expect([report.delivered.particles, method.lambda]).toEqual(close([-0.002 * made, (0.002 / 0.2) * made], 12));
    expect(made).toBeGreaterThan(20);
  });
});

test.each([
  ["", /RNEMD needs fluxType/],
  ["fluxType = Px;", /fluxType = Px needs momentumFlux/],
  ["method = Swap; fluxType = Pvector;", /Swap cannot impose the flux Pvector\n.*VSS/],
  ["fluxType = Lz; angularMomentumFlux = 1;", /slabs of a periodic box have no angular momentum/],
  [
    "fluxType = KE; kineticFlux = 1; slabAcenter = 2.2;",
    /region A of RNEMD is empty.*wrappedz >= 1.32.*\n.*slabAcenter/,
  ],
  ["fluxType = KE; kineticFlux = 1; slabBcenter = 0.3;", /regions of RNEMD overlap/],
  [`fluxType = KE; kineticFlux = 1; outputFields = "Z|TEMPRATURE";`, /no field "TEMPRATURE"\n.*TEMPERATURE/],
])("%s is refused", async (keywords, message) => {
  await expect(start({ counts: { argon: 64 }, keywords: block(keywords) })).rejects.toThrow(message);
});

test("a flux that cannot be delivered, and a keyword without an effect, get a warning", async () => {
  const seen = warnings();
  const keywords = block(`fluxType = KE; kineticFlux = 0.01; sphereAradius = 3; ${SLABS}`);
  const { series } = frameAfter(await start({ counts: { argon: 64 }, keywords }), 30);
  expect(seen).toEqual([
    expect.stringContaining("sphereAradius has no effect"),
    expect.stringMatching(
      /delivered only 0% of the flux. 20 of 20 exchanges failed.*more than 10%. Use a smaller flux/,
    ),
  ]);
  expect(series.rnemdFlux).toMatchObject({ kineticFlux: [0, 0, 0], failures: [10, 10, 10] });
});

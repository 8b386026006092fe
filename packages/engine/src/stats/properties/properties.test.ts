// Synthetic stats with known answers, under the header of a real run. Expected values are worked out in SI units.
import { describe, expect, test } from "vitest";
import { warnings } from "../../../../../test/warnings.ts";
import { start } from "../../models/md/testing/simulate.ts";
import { equilibrationOf } from "../equilibration.ts";
import { addUp } from "./blocks.ts";
import { Correlator, lagCurves } from "./correlator.ts";
import { propertyTable } from "./estimate.ts";
import { PROPERTIES } from "./index.ts";
import { PropertyReader } from "./read.ts";

const [K, MOLE, ATM, CHARGE] = [1.380649e-23, 6.02214076e23, 101325, 1.602176634e-19];
const KCAL = 4184 / MOLE;
const [T, V, DT] = [100, 8000, 2];
const NVT = "ensemble = NVT; targetTemp = 100; tauThermostat = 500;";
const barostat = (name) => `${NVT.replace("NVT", name)} targetPressure = 2000; tauBarostat = 2000;`;
const MORE = "accumulateBoxDipole = true; printCurrent = true; printHeatFlux = true;";

let state = 1;
const uniform = () => {
  state = (state * 48271) % 2147483647;
  return state / 2147483647;
};
const gaussian = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());

/** An AR(1) process, whose correlation is σ² φᵏ at lag k. */
function process(rows, sigma, phi = 0, centre = 0) {
  let x = gaussian();
  return Array.from({ length: rows }, () => {
    x = phi * x + Math.sqrt(1 - phi * phi) * gaussian();
    return centre + sigma * x;
  });
}
/** In seconds: the trapezoid rule's integral of φᵏ. */
const memory = (phi) => (1e-15 * DT * (1 + phi)) / (2 * (1 - phi));
const vector = (name, make) => Object.fromEntries([..."XYZ"].map((axis) => [name + axis, make()]));

const runs = new Map();
async function runWith(keywords, counts = { argon: 8 }) {
  const key = keywords + JSON.stringify(counts);
  if (!runs.has(key)) {
    const simulation = await start({ counts, spacing: 10, keywords });
    runs.set(key, { header: simulation.header, frame: simulation.frame() });
  }
  return runs.get(key);
}

/** The rows come a thousand at a time. */
async function measure(name, run, columns, options = {}) {
  const { header, frame } = await run;
  const rows = Object.values(columns)[0].length;
  const constant = (value) => Array(rows).fill(value);
  const all = { time: constant(0).map((_, k) => k * DT), temperature: constant(T), volume: constant(V), ...columns };
  async function* frames() {
    for (let first = 0; first < rows; first += 1000) {
      const stats = Object.fromEntries(Object.entries(all).map(([key, v]) => [key, v.slice(first, first + 1000)]));
      yield { ...frame, step: first, time: stats.time.at(-1), stats: {}, series: { stats } };
    }
  }
  const reader = new PropertyReader([PROPERTIES.find((each) => each.name === name)], options);
  const { series, timing } = await reader.read({ name: "run", header, frames: frames() });
  return propertyTable(series[0], timing).notes;
}

function expectWithinError({ value, error }, expected, largestShare) {
  expect(Math.abs(value - expected)).toBeLessThan(3.5 * error);
  expect(error / Math.abs(expected)).toBeLessThan(largestShare);
}

describe("fluctuations", () => {
  const N = 20_000;
  test("under NPT, of a volume and an energy that partly follows it", async () => {
    const volume = process(N, 50, 0.5, V);
    const totalEnergy = process(N, 1, 0.5, -1e6).map((energy, k) => energy + 0.01 * (volume[k] - V));
    const of = (name) => measure(name, runWith(barostat("NPTi")), { volume, totalEnergy });
    const [slope, variance] = [(0.01 * KCAL) / 1e-30 + 2000 * ATM, 50e-30 ** 2];
    expectWithinError(await of("density"), ((8 * 39.948) / MOLE / (V * 1e-24)) * (1 + (50 / V) ** 2), 1e-3);
    expectWithinError(await of("compressibility"), (1e9 * variance) / (K * T * V * 1e-30), 0.025);
    expectWithinError(await of("thermal-expansion"), (slope * variance) / (K * T * T * V * 1e-30), 0.025);
    expectWithinError(await of("heat-capacity"), ((KCAL ** 2 + slope ** 2 * variance) * MOLE) / (8 * K * T * T), 0.025);
  });

  test("under NVE, a harmonic oscillator has k, to order 1/N", async () => {
    const sumOfSquares = () => Array.from({ length: 12 }, gaussian).reduce((total, x) => total + x * x, 0);
    const shares = Array.from({ length: N }, sumOfSquares).map((kinetic) => kinetic / (kinetic + sumOfSquares()));
    const kineticEnergy = shares.map((share) => (share * 12 * K * T) / KCAL);
    const found = await measure("heat-capacity", runWith(""), { kineticEnergy }, { molecules: 12 });
    // The share has the beta distribution (6, 6), with a relative variance of 1/13: for twelve, the formula gives 13/14 k.
    expectWithinError(found, (K * MOLE * 13) / 14, 0.02);
  });

  test("the dielectric constant, for conducting and for other boundaries", async () => {
    const columns = vector("dipole", () => process(N, 10, 0.5));
    const y = (10 * 3.33564e-30) ** 2 / (8.8541878e-12 * V * 1e-30 * K * T);
    const run = runWith(NVT + MORE);
    expectWithinError(await measure("dielectric", run, columns, { "q-factor": 1 }), 1 + y, 0.02);
    const weak = vector("dipole", () => process(N, 3, 0.5));
    // Clausius and Mossotti: (ε − 1)/(ε + 2) = y/3.
    const third = (0.09 * y) / 3;
    expectWithinError(await measure("dielectric", run, weak, { "q-factor": 0 }), (1 + 2 * third) / (1 - third), 0.02);
  });

  test("a surface tension, and its error, which is that of an AR(1) mean", async () => {
    const flat = Array(N).fill(-100);
    const columns = { pressureXX: flat, pressureYY: flat, pressureZZ: process(N, 200, 0.8) };
    const found = await measure("surface-tension", runWith(NVT), columns, { blocks: 100 });
    const { box } = (await runWith(NVT)).frame;
    const perAtm = (1000 * ATM * 1e-10 * V) / (box[0] * box[4]) / 2;
    expectWithinError(found, 100 * perAtm, 0.1);
    expect(found.error / (perAtm * 200 * Math.sqrt(9 / N))).toBeCloseTo(1, 0.3);
  });
});

describe("Green–Kubo", () => {
  const N = 30_000;
  test("the viscosity of an isotropic stress", async () => {
    const [xy, xz, yz] = [0, 1, 2].map(() => process(N, 100, 0.8));
    const [xx, yy, zz] = [0, 1, 2].map(() => process(N, 100 * Math.SQRT2, 0.8, 500));
    const columns = { pressureXY: xy, pressureXZ: xz, pressureYZ: yz, pressureXX: xx, pressureYY: yy, pressureZZ: zz };
    const expected = (1000 * V * 1e-30 * (100 * ATM) ** 2 * memory(0.8)) / (K * T);
    expectWithinError(await measure("viscosity", runWith(NVT), columns), expected, 0.08);
  });

  test("a trough between a fast swing and a slow tail, as in water, is no plateau", async () => {
    /** Its correlation is σ² φᵏ cos(ωk): the real part of a complex AR(1) process. */
    function swinging(rows, sigma, phi, omega) {
      const [re, im] = [0, 1].map(() => process(rows, sigma, phi));
      return re.map((x, k) => x * Math.cos(omega * k) + im[k] * Math.sin(omega * k));
    }
    async function viscosityOver(rows) {
      const stress = (sigma) => {
        const tail = process(rows, 0.35 * sigma, 0.98);
        return swinging(rows, sigma, 0.85, 0.4).map((x, k) => x + tail[k]);
      };
      const shears = ["XY", "XZ", "YZ"].map((axes) => [`pressure${axes}`, stress(100)]);
      const normals = ["XX", "YY", "ZZ"].map((axes) => [`pressure${axes}`, stress(100 * Math.SQRT2)]);
      return measure("viscosity", runWith(NVT), Object.fromEntries([...shears, ...normals]), { from: 0 });
    }
    warnings();
    for (let run = 0; run < 12; run++) expect((await viscosityOver(400)).warning).toContain("no plateau");
    const swing = (1e-15 * DT * (1 - 0.85 ** 2)) / (2 * (1 - 2 * 0.85 * Math.cos(0.4) + 0.85 ** 2));
    const expected = (1000 * V * 1e-30 * (100 * ATM) ** 2 * (swing + 0.35 ** 2 * memory(0.98))) / (K * T);
    expectWithinError(await viscosityOver(N), expected, 0.15);
  });

  test("both conductivities", async () => {
    const heat = vector("heatFlux", () => process(N, 1e-6, 0.7));
    const thermal = (V * 1e-30 * ((1e-6 * KCAL) / 1e-35) ** 2 * memory(0.7)) / (K * T * T);
    expectWithinError(await measure("thermal-conductivity", runWith(NVT + MORE), heat), thermal, 0.08);
    const current = vector("current", () => process(N, 0.01, 0.7));
    const ionic = ((0.01 * CHARGE * 1e5) ** 2 * memory(0.7)) / (V * 1e-30 * K * T);
    expectWithinError(await measure("ionic-conductivity", runWith(NVT + MORE, { cation: 8 }), current), ionic, 0.08);
  });

  test("short lags are the direct sums, and a fast vibration leaves no trace in the integral at long ones", () => {
    const x = Array.from({ length: 2 ** 14 }, (_, k) => 1 + 10 * Math.cos(0.9 * k));
    const correlator = new Correlator();
    for (const [row, value] of x.entries()) correlator.add(row, [value]);
    correlator.finish();
    const { lags, correlation, integral } = lagCurves(addUp(correlator.blocks.sums), 1024);
    const direct = x.slice(7).reduce((total, later, k) => total + later * x[k], 0) / (x.length - 7);
    expect(correlation[7]).toBeCloseTo(direct, 9);
    expect(integral.at(-1) / lags.at(-1)).toBeCloseTo(1, 1.5);
    expect(correlator.blocks.sums.length).toBeLessThanOrEqual(512);
  });
});

describe("equilibration", () => {
  test("a transient is found, and spoils no variance", async () => {
    const totalEnergy = process(20_000, 1, 0.5).map((energy, k) => energy + 100 * Math.exp(-k / 200));
    const found = await measure("heat-capacity", runWith(NVT), { totalEnergy, potentialEnergy: totalEnergy });
    // It sinks below the noise of a row after 200 ln 100 = 920 rows.
    expect(found.from / DT).toBeGreaterThan(920);
    expect(found.from / DT).toBeLessThan(3000);
    expectWithinError(found, (KCAL ** 2 * MOLE) / (8 * K * T * T), 0.025);
  });

  test("a drift is unsettled, and a constant is settled from the start", () => {
    expect(equilibrationOf([process(500, 1).map((x, k) => x + k / 10)]).isSettled).toBe(false);
    expect(equilibrationOf([Array(500).fill(0.1)])).toEqual({ first: 0, isSettled: true });
  });
});

test.each([
  ["compressibility", NVT, /NVT, in which the volume does not fluctuate/],
  ["heat-capacity", barostat("NPAT"), /NPAT, whose fluctuations/],
  ["surface-tension", barostat("NPTxyz"), /sets the tension/],
  ["viscosity", `${NVT} thermostat = langevin;`, /Langevin friction/],
  ["dielectric", `${NVT} uniformField = (0, 0, 0.1);`, /a field acts/],
  ["density", "ensemble = NVT; tauThermostat = 500; temperatureRamp = (0, 90, 100, 95);", /temperatureRamp/],
  ["thermal-conductivity", NVT, /no stat heatFluxX\n.*printHeatFlux=true/],
  ["ionic-conductivity", NVT, /no molecule has a net charge/],
])("%s is refused with %s", (name, keywords, message) =>
  expect(measure(name, runWith(keywords), { totalEnergy: process(100, 1) })).rejects.toThrow(message),
);

test("rows that are too sparse, too few or uneven are refused, and a short run is warned of", async () => {
  const run = runWith(NVT + MORE);
  const white = vector("heatFlux", () => process(500, 1, 0.1));
  await expect(measure("thermal-conductivity", run, white)).rejects.toThrow(/too sparse.*\n.*statusTime/);
  await expect(measure("thermal-conductivity", run, white, { to: 20 })).rejects.toThrow(/11 rows of stats are too few/);
  const time = white.heatFluxX.map((_, k) => (k < 400 ? k : 2 * k));
  await expect(measure("thermal-conductivity", run, { ...white, time })).rejects.toThrow(/time 800 follows 399/);
  const told = warnings();
  const { warning } = await measure("heat-capacity", run, { totalEnergy: process(2000, 1, 0.999) });
  expect(warning).toContain("few correlation times");
  expect(told).toEqual([expect.stringContaining("few correlation times")]);
});

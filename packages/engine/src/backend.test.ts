import { obstacleToNative, SOLO } from "@simpipe/compute";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { FEATURES } from "./models/md/testing/samples.ts";
import { frameAfter, start } from "./models/md/testing/simulate.ts";

const BACKENDS = obstacleToNative() ? ["wasm"] : ["wasm", "native"];

describe.each(BACKENDS)("on the %s back end", (backend) => {
  test.each([
    ["tables of metals", { counts: { gold: 9, metalA: 9, metalB: 9 }, spacing: 3.8 }],
    ["a mesh in a changing box", FEATURES["the mesh and the tail in a changing box"]],
    ["no box", { counts: { argon: 20, hook: 7 }, keywords: "usePeriodicBoundaryConditions = false;" }],
    ["tight lists", { counts: { triad: 36 }, keywords: "verletBufferTolerance = 0.005;" }],
  ])("a run that blows up ends with its message: %s", async (_, sample) => {
    for (const precision of ["mixed", "double"]) {
      const run = async () => frameAfter(await start(sample, { backend, precision, set: ["dt=100"] }), 2000);
      await expect(run()).rejects.toThrow(/blew up|more than half the box/);
    }
  });

  test("atoms in one place, or in none, get that message too", async () => {
    for (const far of [0, 1e300]) {
      const places = [
        [0, 0, 0],
        [0, 0, 0],
        [far, 5, 5],
      ];
      const sample = { counts: { metalA: 2, cation: 1 }, places, keywords: "cutoffMethod = pme;" };
      const run = async () => frameAfter(await start(sample, { backend, precision: "mixed" }), 5);
      await expect(run()).rejects.toThrow(/blew up/);
    }
  });
});

test("where executable memory is denied, a run falls back quietly, and one that began natively says so", async () => {
  vi.resetModules();
  vi.stubEnv("SIMPIPE_BACKEND", "");
  const { RunError, setWarningHandler } = await import("@simpipe/core");
  vi.doMock("../../compute/src/code/executable.ts", () => ({
    uninstall() {},
    install() {
      throw new RunError("the system denies executable memory", "");
    },
  }));
  onTestFinished(() => void vi.unstubAllEnvs());
  const { chooseBackend } = await import("./backend.ts");
  const told = [];
  setWarningHandler((message) => told.push(message));
  expect([chooseBackend(SOLO), told]).toEqual(["wasm", []]);
  expect(chooseBackend(SOLO, undefined, "native")).toBe("wasm");
  expect(told).toEqual([expect.stringMatching(/began on the native back end and goes on with wasm/)]);
  expect(() => chooseBackend(SOLO, "native")).toThrow(/cannot run here: (the system denies|it needs Linux)/);
});

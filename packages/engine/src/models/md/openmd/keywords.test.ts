import { installedPath } from "@simpipe/host";
import { expect, test } from "vitest";
import { warnings } from "../../../../../../test/warnings.ts";
import { keywordPage } from "../testing/keyword-page.ts";
import { resume, start } from "../testing/simulate.ts";

const startWith = (keywords: string, ...set: string[]) => start({ counts: { argon: 4 }, keywords }, { set });

test("the manual's page is current", () =>
  expect(keywordPage()).toMatchFileSnapshot(installedPath("docs", "md-keywords.md")));

test.each([
  ["targetTmp = 3;", /main\.omd:\d+: unknown keyword "targetTmp"\n.*"targetTemp"/],
  ["ensemble = NPTy;", /no ensemble "NPTy"\n.*Did you mean/],
  ["ensemble = LHull;", /LangevinHull is for a system without a periodic box/],
  ["useMultipleTemperatureMethod = true;", /two-temperature model.*\n.*does not act on it either/],
  ["useAtomicVirial = false;", /useAtomicVirial/],
  ["uniformField = (1, 2);", /three numbers/],
  ["ensemble = NVT; targetTemp = 0;", /above 0 K/],
  ["ensemble = NPTi; usePeriodicBoundaryConditions = false;", /NPTi needs a periodic box/],
  ["zconstraint{ molIndex = 4; }", /from 0 to 3/],
  ["zconstraint{ molIndex = 1; } zconstraint{ molIndex = 1; }", /z-constraint already/],
  ["zconstraint{ molIndex = 1; } zconsGap = 1;", /zconsGap needs zconsFixtime.*\n.*in fs/],
  ["minimizer{ useMinimizer = true; method = Newton; }", /no minimizer "Newton"/],
  ["minimizer{ maxIteration = 5; }", /"maxIterations"/],
  [
    'useRestraints = true; restraint{ restraintType = "object"; }',
    /cannot find the restraints' reference "idealCrystal.in"/,
  ],
])("%s is refused", (keywords, message) => expect(startWith(keywords)).rejects.toThrow(message));

test("what is switched off is accepted, also by --set", async () => {
  const off =
    "RNEMD{ useRNEMD = true; method = Swap; } flucQ{ propagator = NVT; } magneticField = (0, 0, 0); ensemble = LHull;";
  expect((await startWith(off, "rnemd.useRNEMD=false", "ensemble=nvt")).frame().state?.thermostat).toEqual([0, 0]);
});

test("--set reaches one block of several", async () => {
  const blocks = "zconstraint{ molIndex = 0; } zconstraint{ molIndex = 1; }";
  expect((await startWith(blocks, "zconstraint[1].molIndex=3")).frame().series?.zconstraint.molecule).toEqual([0, 3]);
  await expect(startWith(blocks, "zconstraint[5].molIndex=3")).rejects.toThrow(/has 2 zconstraint blocks/);
  await expect(startWith(blocks, "zconstrain.molIndex=3")).rejects.toThrow(/"zconstraint"/);
});

test("an interval that is rounded brings a warning", async () => {
  const told = warnings();
  expect((await startWith("sampleTime = 7;")).frameInterval).toBe(4);
  expect(told).toEqual([expect.stringMatching(/taken as 8 fs/)]);
});

test("a continued run keeps its force field", async () => {
  const simulation = await startWith("");
  await expect(resume(simulation, simulation.frame(), { set: ["forceField=Other"] })).rejects.toThrow(/cannot change/);
});

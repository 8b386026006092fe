// The files in forcefields/, against figures from outside them.
import { readdirSync } from "node:fs";
import { bodyDipoleOf, norm, stuntDoublesOf, sum } from "@simpipe/core";
import { installedPath } from "@simpipe/host";
import { expect, test } from "vitest";
import { scratch } from "../../../../../test/shell.ts";
import { warnings } from "../../../../../test/warnings.ts";
import { readText } from "../../bytes/text.ts";
import { loadOpenMdInput, parseForceField } from "./index.ts";

const builtIn = (file: string) =>
  parseForceField(readText(installedPath("forcefields", file)), installedPath("forcefields", file));

test("every built-in force field parses without a warning", () => {
  const told = warnings();
  for (const file of readdirSync(installedPath("forcefields")).filter((name) => name.endsWith(".frc"))) {
    expect(builtIn(file).atomTypes.length).toBeGreaterThan(0);
  }
  expect(told).toEqual([]);
});

// The dipole moments, in Debye, that the models' papers give.
test.each(
  Object.entries({
    SPC: 2.27,
    SPCE: 2.35,
    TIP3P: 2.35,
    TIP4P: 2.18,
    "TIP4P-Ew": 2.32,
    "TIP4P-2005": 2.305,
    "TIP4P-Ice": 2.426,
    TIP5P: 2.29,
    "TIP5P-E": 2.29,
  }),
)("built-in %s water is neutral and has a dipole of %f D", async (name, dipole) => {
  const { path } = scratch({
    "in.omd": `#include "water.inc"\ncomponent{ type = "${name}"; nMol = 1; } forceField = "Water";`,
  });
  const { topology, frame } = await loadOpenMdInput(path("in.omd"));
  const all = stuntDoublesOf(topology, frame);
  const body = all.kinds.at(-1);
  expect(body.charge).toBeCloseTo(0, 12);
  expect(norm(bodyDipoleOf(all, body))).toBeCloseTo(dipole, 2);
});

test("TraPPE's well depths and torsions are the published ones, in kelvin", () => {
  const { atomTypes, torsions } = builtIn("TraPPE.frc");
  const kelvin = (kcal: number) => expect.closeTo((kcal * 4184) / 8.314462, 1);
  expect([148, 98, 46, 10, 0.5]).toEqual(atomTypes.map(({ lennardJones }) => kelvin(lennardJones.epsilon)));
  const branched = [-251.06, 428.73, -111.85, 441.27];
  expect([0, 355.03, -68.19, 791.32, ...branched, ...branched, 0, 0, 0, 461.29]).toEqual(
    torsions.flatMap(({ parameters }) => parameters.map(kelvin)),
  );
});

test("each Sutton-Chen metal is at rest at its lattice constant: c = n Sₙ / (m √Sₘ), with sums to 2a", () => {
  // In fcc, shell k lies at a √(k/2).
  const shells = [12, 6, 24, 12, 24, 8, 48, 6];
  const latticeSum = (power: number) => sum(shells.map((atoms, k) => atoms * ((k + 1) / 2) ** (-power / 2)));
  for (const { suttonChen } of builtIn("SuttonChen.frc").atomTypes) {
    const { c, m, n } = suttonChen;
    expect(c).toBeCloseTo((n * latticeSum(n)) / (m * Math.sqrt(latticeSum(m))), 2);
  }
});

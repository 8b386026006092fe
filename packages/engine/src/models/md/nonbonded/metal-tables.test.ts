import { KCAL_PER_EV, orthogonalBox, type Vec3 } from "@simpipe/core";
import { parseForceField } from "@simpipe/io";
import { expect, test } from "vitest";
import { scratch } from "../../../../../../test/shell.ts";
import { refuseUnsupported } from "../openmd/nonbonded.ts";
import { molecules, rig, section } from "./testing/rig.ts";

const box = orthogonalBox(30, 30, 30);

function dimerEnergy(frc: string, omd: string, distance: number): number {
  const { sites, compute } = rig({ frc, omd, box });
  return compute(sites.map((site, i) => ({ ...site, position: [i * distance, 0, 0] as Vec3 }))).energy;
}

test("a shifted Sutton-Chen density has no jump at 2a", () => {
  const frc = section("BaseAtomTypes", "M 100") + section("SCAtomTypes", "M 0.3 34 8 10 4");
  const at = (distance, shifts) =>
    dimerEnergy(frc, `${molecules("M", 2, ["M"])} cutoffRadius = 9; shiftSuttonChenDensity = ${shifts};`, distance);
  expect(at(8 - 1e-12, false)).toBeCloseTo(-2 * 34 * 0.3 * 0.5 ** 4, 8);
  expect(at(8 - 1e-12, true)).toBeCloseTo(0, 5);
  expect(at(4, true)).toBeCloseTo(0.3 * (1 - 0.5 ** 10) - 2 * 34 * 0.3 * Math.sqrt(1 - 0.5 ** 8), 10);
});

// Every function is a straight line: F = −k ρ, ρ = k (5 − r)/10 and φ = k (5 − r), each with a k of its own.
const tabulated = (f: (x: number) => number): string => Array.from({ length: 501 }, (_, n) => f(n / 100)).join("\n");
const embedding = (k: number): string => tabulated((rho) => -k * rho);
const densities = (ks: number[]): string => ks.map((k) => tabulated((r) => (k * (5 - r)) / 10)).join("\n");
const alloy = (ofNickel: number[], ofAluminium: number[]): string => `1 title\n\nthird line
2 Ni Al\n501 0.01 501 0.01 5
28 58.7 3.52 fcc\n${embedding(2)}\n${densities(ofNickel)}
13 27 4.05 fcc\n${embedding(3)}\n${densities(ofAluminium)}
${[1, 7, 4].map((k) => tabulated((r) => r * k * (5 - r))).join("\n")}\n`;

function alloyEnergy(first: string, second: string): number {
  const { path } = scratch({ "a.alloy": alloy([1], [5]), "a.fs": alloy([1, 2], [6, 5]) });
  const lines = [first, second].map((line) => line.replace(/a\.\w+/, (name) => path(name)));
  const frc = section("BaseAtomTypes", "Ni 58.7", "B 27") + section("EAMAtomTypes", ...lines);
  refuseUnsupported(parseForceField(frc, "test.frc"));
  return dimerEnergy(frc, molecules("Ni", 1, ["Ni"]) + molecules("B", 1, ["B"]), 3) / KCAL_PER_EV;
}

test("setfl and Finnis-Sinclair tables give each atom the density that is meant for it", () => {
  expect(alloyEnergy("Ni setfl a.alloy", "B setfl a.alloy Al")).toBeCloseTo(14 - 2 * 1 - 3 * 0.2, 8);
  expect(alloyEnergy("Ni FinnisSinclair a.fs", "B FinnisSinclair a.fs Al")).toBeCloseTo(14 - 2 * 1.2 - 3 * 0.4, 8);
});

test.each([
  ["Ni setfl a.alloy", "B setfl a.alloy", /has no element "B"\n.*Ni.*Al/],
  ["Ni setfl a.fs", "B setfl a.fs Al", /a\.fs:\d+: .*\n.*FinnisSinclair/],
  ["Ni FinnisSinclair a.alloy", "B FinnisSinclair a.alloy Al", /a\.alloy:\d+: .*\n.*setfl/],
  ["Ni setfl a.alloy", "B FinnisSinclair a.fs Al", /no table has the pair potential between/],
])("%s with %s is refused", (first, second, message) => expect(() => alloyEnergy(first, second)).toThrow(message));

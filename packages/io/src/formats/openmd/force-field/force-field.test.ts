import { expect, test } from "vitest";
import { scratch } from "../../../../../../test/shell.ts";
import { FORCE_FIELD } from "../testing/samples.ts";
import { findEntry } from "./lookup.ts";
import { parseForceField } from "./parse.ts";

const sample = parseForceField(FORCE_FIELD, "Sample.frc");
const typeNamed = (name: string) => sample.atomTypes.find((type) => type.name === name);
const near = (values: number[]) => values.map((value) => expect.closeTo(value, 12));

test("a type inherits what it does not say, and the unit scalings apply", () => {
  expect(typeNamed("CT")).toMatchObject({ mass: 12, charge: -0.25, lennardJones: { epsilon: 0.2, sigma: 3 } });
  expect(typeNamed("CT3")).toMatchObject({
    mass: 15,
    charge: -0.25,
    baseTypes: ["CT", "C"],
    lennardJones: { sigma: 4 },
  });
  expect(typeNamed("M")).toMatchObject({
    suttonChen: { epsilon: 0.03, c: 30, alpha: 4 },
    eam: { parameters: { F0: -9 } },
  });
  expect(typeNamed("H")?.unsupported?.feature).toMatch(/polarizability/);
  expect(sample.options).toMatchObject({ distanceMixingRule: "geometric", vdwScales: [null, null, 0.5] });
  expect(sample.bonds.map(({ parameters }) => parameters)).toEqual([
    [1.5, 200],
    [2, 2, 50, 4, 10],
  ]);
  expect(sample.pairs.map(({ parameters }) => parameters)).toEqual([
    { r0: 3, D0: 1, beta: 1.5 },
    { A: 200, B: 3, C: 7 },
    { 4: -20 },
  ]);
});

test.each([
  ["CT -0.25", "CT -0.25\n/*\nCT 9\n*/"],
  ["CT -0.25", "CT −0.25 # was /* 9"],
  ["CT C\n", "CT C ! its mass is carbon's\n"],
  ["ChargeAtomTypes", "ChargeAtomTypes in units of e"],
  ["end ChargeAtomTypes", "END\nBegin with the dipoles"],
])("%j written as %j means the same", (plain, other) => {
  const { atomTypes } = parseForceField(FORCE_FIELD.replaceAll(plain, other), "Sample.frc");
  expect(atomTypes.find(({ name }) => name === "CT")).toMatchObject({ mass: 12, charge: -0.25 });
});

test("Euler angles of 90, 90, 0 take a multipole's axes x, y, z to y, z, x", () => {
  expect(typeNamed("Rod")?.dipole).toEqual(near([1.5, 0, 0]));
  expect(typeNamed("Rod")?.quadrupole).toEqual(near([-3, 0, 0, 0, 1, 0, 0, 0, 2]));
});

test("a funcfl table is read whatever its title and line lengths, and a short one is refused", () => {
  const table = "title\n79 197 4.08 fcc\n4 0.5 4 1.0D0 3\n0 -1 -2\n-3 9 8 7 6\n.4 .3 .2 .1\n";
  const { path } = scratch({
    "a.funcfl": table,
    "short.funcfl": table.slice(0, -4),
    "low.funcfl": `\n${table}`,
    "untitled.funcfl": table.replace("title", ""),
  });
  const read = (file: string) => parseForceField(FORCE_FIELD.replace(/ZhouRose.*/, `funcfl ${file}`), path("x.frc"));
  for (const name of ["a", "low", "untitled"]) {
    expect(read(`${name}.funcfl`).atomTypes.find(({ eam }) => eam)?.eam).toMatchObject({
      ...{ F: [0, -3, -6, -9], Z: [9, 8, 7, 6], rho: [0.4, 0.3, 0.2, 0.1] },
      ...{ drho: 0.5, dr: 10, cutoff: 30, lattice: "FCC" },
    });
  }
  expect(() => read("short.funcfl")).toThrow(/short.funcfl:3: rho\(r\) should have 4 values/);
});

test.each([
  ["C 0.1 0.3", "C 0,1 0.3", /Sample.frc:25: .*decimal comma/],
  ["Harmonic 1.5 100", "Harmonik 1.5 100", /Did you mean "Harmonic"/],
  ["Cosine 110 60", "Cosine 110", /k of this Cosine bend is missing/],
  ["C 0.1 0.3", "C -0.1 0.3", /Sample.frc:25: C has a negative epsilon/],
  ["CT -0.25", "/* CT -0.25", /Sample.frc:29: this comment never ends/],
  ["CT C", "CT Q", /unknown atom type "Q"/],
  ["end BondTypes", "", /"begin BendTypes" is out of place/],
  ["vdW-14-scale", "vdW-15-scale", /unknown option/],
])("%j written as %j is refused", (good, bad, message) => {
  expect(() => parseForceField(FORCE_FIELD.replace(good, bad), "Sample.frc")).toThrow(message);
});

/** Types with a digit derive from their letter. */
function chosen(kind: Parameters<typeof findEntry>[1], atoms: string, ...lines: string[]) {
  const entries = lines.map((line) => ({ types: line.split(" "), place: { file: "" } }));
  const lineages = atoms.split(" ").map((name) => (name.length > 1 ? [name, name[0]] : [name]));
  return findEntry(entries, kind, lineages)?.types.join(" ");
}

test("lookup prefers named types to wildcards, and the specific middle to the specific ends", () => {
  expect(chosen("pair", "A1 B1", "X X", "A B", "B1 A")).toBe("B1 A");
  expect(chosen("bend", "A1 B1 C1", "A1 B C1", "C B1 A")).toBe("C B1 A");
  expect(chosen("torsion", "A1 B1 C1 D1", "X B1 C1 X", "A B C D")).toBe("A B C D");
  expect(chosen("torsion", "A B C D", "X X C X", "A B C X")).toBe("X X C X");
});

test("only torsions and inversions combine wildcards with base types", () => {
  expect(chosen("bend", "A B1 C", "X B X")).toBeUndefined();
  expect(chosen("torsion", "A B1 C1 D", "X C B X")).toBe("X C B X");
  expect(chosen("inversion", "A1 B C D", "X B C D", "B A X X", "A X D X")).toBe("A X D X");
});

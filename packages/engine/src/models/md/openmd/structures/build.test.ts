import {
  AMU_A2_PER_FS2_PER_KCAL,
  BOLTZMANN_KCAL,
  boxVolume,
  type Frame,
  isOrthogonal,
  minimumImageOf,
  norm,
  objectCount,
  Random,
  subtract,
  vectorAt,
} from "@simpipe/core";
import { expect, test } from "vitest";
import { scratch } from "../../../../../../../test/shell.ts";
import { warnings } from "../../../../../../../test/warnings.ts";
import { startFile } from "../../testing/simulate.ts";
import { buildStructure, type StructureName } from "./index.ts";
import { readTemplate } from "./ingredients.ts";
import type { BuildRequest } from "./request.ts";

async function built(structure: StructureName, amounts: Record<string, number>, request: Partial<BuildRequest> = {}) {
  const named = { names: Object.keys(amounts), amounts: Object.values(amounts) };
  const { omd, frame } = await buildStructure(structure, {
    cells: [4, 4, 4],
    seed: 1,
    keywords: [{ key: "cutoffRadius", text: "2", place: { file: "test" } }],
    ...named,
    ...request,
  });
  return {
    frame,
    omd: String(omd),
    counts: [...String(omd).matchAll(/nMol = (\d+)/g)].map(([, count]) => Number(count)),
  };
}

function distancesFrom(frame: Frame, object: number) {
  const toImage = minimumImageOf(frame.box);
  return Array.from({ length: objectCount(frame) }, (_, other) => {
    const separation = [...subtract(vectorAt(frame.columns.position, other), vectorAt(frame.columns.position, object))];
    toImage(separation);
    return norm(separation);
  });
}

test.each([
  ["sc", 64, 6, 4],
  ["bcc", 128, 8, 2 * Math.sqrt(3)],
  ["fcc", 256, 12, 2 * Math.SQRT2],
  ["hcp", 256, 12, 4],
] as const)("in %s, each of %i sites has %i nearest neighbours", async (lattice, sites, neighbours, distance) => {
  const { frame } = await built("crystal", { Ar: 1 }, { lattice, latticeConstant: 4 });
  expect(objectCount(frame)).toBe(sites);
  for (const site of [0, 1, 2, 3, sites - 1]) {
    const nearest = distancesFrom(frame, site).filter((r) => r > 0 && r < 1.1 * distance);
    expect(nearest).toEqual(new Array(neighbours).fill(expect.closeTo(distance, 10)));
  }
});

test("a metal takes its own lattice, and an alloy its shares", async () => {
  const iron = await built("crystal", { Fe: 1 });
  expect([iron.counts, iron.frame.box[0] / 4]).toEqual([[128], expect.closeTo(2.866, 3)]);
  expect((await built("crystal", { Cu: 3, Au: 1 })).counts).toEqual([192, 64]);
});

test("a core-shell particle has fcc's closed shells: 13 atoms, and 55 in all", async () => {
  const { counts } = await built("nanoparticle", { Au: 3, Ag: 5.8 }, { latticeConstant: 4.08 });
  expect(counts).toEqual([13, 42]);
});

test("liquid decane has its density, and no two molecules overlap", async () => {
  const { frame } = await built("liquid", { decane: 40 }, { density: 0.73 });
  expect((40 * 142.286) / 6.02214e23 / (boxVolume(frame.box) * 1e-24)).toBeCloseTo(0.73, 5);
  const others = (atom: number) =>
    distancesFrom(frame, atom).filter((_, k) => Math.floor(k / 10) !== Math.floor(atom / 10));
  expect(Math.min(...Array.from({ length: 400 }, (_, atom) => Math.min(...others(atom))))).toBeGreaterThan(0.8 * 3.75);
});

test("a density that cannot be reached is refused", async () => {
  await expect(built("liquid", { Ar: 50 }, { density: 9 })).rejects.toThrow(/--density 9: .*of their diameter apart/);
});

test("velocities have just the temperature, and no drift", async () => {
  const { velocity } = (await built("liquid", { Ar: 30, Ne: 20 }, { density: 1, temperature: 90 })).frame.columns;
  const total = (term: (v: number, axis: number) => number) =>
    velocity.reduce((sum, v, i) => sum + (i < 90 ? 39.948 : 20.1797) * term(v, i % 3), 0);
  expect(total((v) => v * v) / AMU_A2_PER_FS2_PER_KCAL / BOLTZMANN_KCAL / 147).toBeCloseTo(90, 9);
  for (const along of [0, 1, 2]) expect(total((v, axis) => (axis === along ? v : 0))).toBeCloseTo(0, 12);
});

test("charges that only a molecule's definition gives still get a cutoff that fits the box", async () => {
  const { path } = scratch({ "ion.inc": 'molecule{ name = "Ion"; atom[0]{ type = "Ne"; charge(0.00001); } }' });
  const request = { names: ["Ion"], amounts: [1], forceField: "LJ", includes: [path("ion.inc")], keywords: [] };
  const { omd } = await buildStructure("crystal", { ...request, cells: [4, 4, 4], latticeConstant: 5, seed: 1 });
  expect(String(omd)).toContain("cutoffRadius = 9.6;");
});

test("a Sutton-Chen crystal is built without the jump in its density", async () => {
  const request = { names: ["Au"], amounts: [1], forceField: "SuttonChen", keywords: [] };
  const { omd } = await buildStructure("crystal", { ...request, cells: [5, 5, 5], seed: 1 });
  expect(String(omd)).toContain("shiftSuttonChenDensity = true;");
});

test.each([
  ["SPCE", 1, /cutoffRadius = 9;\ncutoffMethod = "pme";\nuseLongRangeCorrections = true;/],
  ["butane", 0.6, /cutoffRadius = 14;\ncutoffMethod = "shifted_potential";\nuseLongRangeCorrections = true;/],
  ["SSD_RF", 1, /cutoffRadius = 9;\ncutoffMethod = "switched";.*"reaction_field";.*"undamped";/s],
])("%s is written with the cutoff that it was fitted with", async (name, density, keywords) => {
  const request = { density: density / 20, temperature: 300, keywords: [] };
  expect((await built("liquid", { [name]: 20 }, request)).omd).toMatch(keywords);
});

test.each([
  ["icosahedron", 3, {}, 147],
  ["cuboctahedron", 3, {}, 147],
  ["decahedron", 3, {}, 54],
  ["decahedron", 3, { column: 7 }, 147],
  ["decahedron", 3, { column: 5, notch: 1 }, 75],
  ["decahedron", 4, { column: 6, notch: 1 }, 146],
  ["octahedron", 2, {}, 85],
  ["octahedron", 3, { truncate: 2 }, 201],
  ["cube", 2, {}, 63],
  ["pentagonal-rod", 5.1, { length: 12 }, 55],
] as const)("the %s of size %d with %j has %i atoms, all at their distance", async (shape, size, request, atoms) => {
  const { frame } = await built(shape, { Au: size }, { latticeConstant: 2.9 * Math.SQRT2, ...request });
  expect(objectCount(frame)).toBe(atoms);
  const bonds = Array.from({ length: atoms }, (_, atom) => distancesFrom(frame, atom).filter((r) => r > 0 && r < 3.8));
  expect(Math.max(...bonds.flat().map((r) => Math.abs(r / 2.9 - 1)))).toBeLessThan(0.03);
  expect(Math.max(...bonds.map(({ length }) => length))).toBe(12);
});

test.each([
  ["rod", Math.PI * 100 * 30 + (4 / 3) * Math.PI * 1000],
  ["ellipsoid", (4 / 3) * Math.PI * 100 * 25],
] as const)("a %s has the sites that its volume holds, less its vacancies", async (shape, volume) => {
  const vacancies = { percent: 25, inner: 0, outer: Infinity };
  const { counts } = await built(shape, { Au: 1, Ag: 2 }, { latticeConstant: 3, size: 10, length: 50, vacancies });
  expect((counts[0] + counts[1]) / ((0.75 * 4 * volume) / 27)).toBeCloseTo(1, 1);
  expect(counts[1] / counts[0]).toBeCloseTo(2, 1);
});

test("a slab of any face, without vacuum, is the crystal itself", async () => {
  const random = new Random(5);
  const lattices = [
    ["fcc", 12, 4 / Math.SQRT2, 16],
    ["bcc", 8, 2 * Math.sqrt(3), 32],
    ["hcp", 12, 4, 64 / Math.SQRT2],
    ["diamond", 4, Math.sqrt(3), 8],
  ] as const;
  for (const [lattice, neighbours, distance, volume] of [...lattices, ...lattices, ...lattices]) {
    const face = [1 + random.below(3), random.below(7) - 3, random.below(7) - 3] as const;
    const request = { lattice, latticeConstant: 4, face, cells: [3, 3], vacuum: 0 };
    const { frame } = await built("slab", { Ar: 1 }, request);
    const count = objectCount(frame);
    expect(boxVolume(frame.box) / count).toBeCloseTo(volume, 8);
    for (const site of [0, random.below(count), count - 1]) {
      const nearest = distancesFrom(frame, site).filter((r, other) => other !== site && r < 1.1 * distance);
      expect(nearest).toEqual(new Array(neighbours).fill(expect.closeTo(distance, 8)));
    }
  }
});

test.each([
  [[1, 1, 1], 4 / Math.sqrt(3)],
  [[1, 0, 0], 2],
  [[2, 1, 1], 2 / Math.sqrt(6)],
] as const)("the planes of fcc %j are %d apart, in an upright box with its vacuum", async (face, spacing) => {
  const { frame } = await built("slab", { Ar: 1 }, { latticeConstant: 4, face, cells: [2, 2], layers: 5, vacuum: 12 });
  const heights = [
    ...new Set(frame.columns.position.filter((_, i) => i % 3 === 2).map((z) => Math.round(1e6 * z) + 0)),
  ];
  expect(heights).toEqual([-2, -1, 0, 1, 2].map((k) => expect.closeTo(1e6 * k * spacing, -1)));
  expect([isOrthogonal(frame.box), frame.box[8]]).toEqual([true, expect.closeTo(4 * spacing + 12, 8)]);
});

test("a file's unit cell is repeated, each ion among six of the other kind", async () => {
  const { path } = scratch({ POSCAR: "NaCl\n5.64\n0 .5 .5\n.5 0 .5\n.5 .5 0\nNa Cl\n1 1\nDirect\n0 0 0\n.5 .5 .5\n" });
  const { frame, counts } = await built("crystal", { "Na+": undefined, "Cl-": undefined }, { lattice: path("POSCAR") });
  const nearest = distancesFrom(frame, 0).flatMap((r, other) => (r > 0 && r < 3 ? [[other >= 64, r]] : []));
  expect([counts, nearest]).toEqual([[64, 64], new Array(6).fill([true, expect.closeTo(2.82, 8)])]);
});

test("a liquid fills a skewed box to its density, without overlaps", async () => {
  const box = [20, 0, 0, 9, 18, 0, -7, 6, 16];
  const { frame, counts } = await built("liquid", { Ar: undefined, Ne: 10 }, { density: 1.3, box: { box } });
  expect(counts).toEqual([Math.round((1.3 * 0.602214 * 5760 - 201.797) / 39.948), 10]);
  const closest = Array.from({ length: counts[0] }, (_, atom) =>
    Math.min(...distancesFrom(frame, atom).filter(Boolean)),
  );
  expect(Math.min(...closest)).toBeGreaterThan(0.9 * 3.065);
});

test("a bilayer has its heads outward", async () => {
  const { frame } = await built("bilayer", { hexane: 7 }, { area: 26 });
  const rise = (m: number) => Math.sign(frame.columns.position[18 * m + 2] - frame.columns.position[18 * m + 17]);
  expect(Array.from({ length: 14 }, (_, m) => rise(m))).toEqual([...new Array(7).fill(1), ...new Array(7).fill(-1)]);
  expect(frame.box[0] * frame.box[4]).toBeCloseTo(7 * 26, 8);
});

test("solvating, merging and stacking leave the solute as it is, and nothing overlaps it", async () => {
  const { path, write } = scratch();
  const slab = await built("slab", { Kr: 1 }, { latticeConstant: 5.9, face: [1, 0, 0], layers: 3, vacuum: 30 });
  write("slab.omd", slab.omd);
  write("liquid.omd", (await built("liquid", { Ar: 210 }, { box: { box: slab.frame.box } })).omd);
  const files = [path("slab.omd"), path("liquid.omd")];
  const solution = await built("solvate", { Ar: undefined }, { files, density: 1.39 });
  const merged = await built("merge", {}, { files });
  const stacked = await built("merge", {}, { files, stack: true });
  for (const { frame } of [solution, merged, stacked]) {
    expect(distancesFrom(frame, 0).slice(1, 3)).toEqual(
      distancesFrom(slab.frame, 0)
        .slice(1, 3)
        .map((r) => expect.closeTo(r, 6)),
    );
    const gaps = Array.from({ length: 48 }, (_, atom) => Math.min(...distancesFrom(frame, atom).slice(48)));
    expect(Math.min(...gaps)).toBeGreaterThan(0.8 * 3.62);
  }
  // Three planes 2.95 Å apart take about three times that, and leave the rest of the box to 0.021 atoms for each Å³.
  expect(solution.counts[1] / (0.021 * 16.69 ** 2 * (35.9 - 3 * 2.95))).toBeCloseTo(0.95, 1);
  expect([merged.counts[1] > 130 && merged.counts[1] < 170, stacked.counts]).toEqual([true, [48, 210]]);
});

test("a template lends its molecules and keeps its cutoff and its bath", async () => {
  const text =
    '#include "lj.inc"\ncomponent{ type = "Kr"; nMol = 1; }\nforceField = "LJ"; cutoffRadius = 7; ensemble = NVT;';
  const template = await readTemplate(scratch({ "t.omd": text }).path("t.omd"));
  const { omd } = await built("crystal", { Kr: 1 }, { template, density: 2, temperature: 80, keywords: [] });
  expect(omd).toMatch(/cutoffRadius = 7;.*targetTemp = 80;/s);
  expect(omd).not.toMatch(/cutoffMethod|useLongRange|thermostat/);
});

test.each([0, 80])("a liquid at %d K is given a total energy, which its run starts with", async (temperature) => {
  const { path, write } = scratch();
  const keywords = [{ key: "ensemble", text: "NVE", place: { file: "test" } }];
  const before = await built("liquid", { Ar: 150 }, { density: 0.7, temperature, keywords });
  write("before.omd", before.omd);
  const request = { files: [path("before.omd")], keywords };
  const after = await built("thermalize", {}, { ...request, energy: 20 });
  write("after.omd", after.omd);
  expect((await startFile(path("after.omd"))).frame().stats.totalEnergy).toBeCloseTo(20, 4);
  const ratioAt = (k: number) => after.frame.columns.velocity[k] / before.frame.columns.velocity[k];
  if (temperature) expect(ratioAt(100)).toBeCloseTo(ratioAt(0), 5);
  await expect(built("thermalize", {}, { ...request, energy: -1000 })).rejects.toThrow(/below the potential energy/);
});

test.each([
  ["fcc", 12, Math.SQRT1_2],
  ["bcc", 8, Math.sqrt(3) / 2],
  ["hcp", 12, 1],
])(
  "a table's %s metal has its lattice constant, and a box that cuts its potential is warned of",
  async (name, count, r) => {
    const zeros = "0 0 0 0 0 0 0 0 0 0\n".repeat(3);
    const { path, write } = scratch({ "m.alloy": `\n\n\n1 M\n10 1 10 0.8 7\n12 24 3.2 ${name}\n${zeros}` });
    const types = `begin EAMAtomTypes\nM setfl ${path("m.alloy")}\nend EAMAtomTypes\n`;
    write("M.frc", `begin BaseAtomTypes\nM 24\nend BaseAtomTypes\n${types}`);
    const told = warnings();
    const { frame } = await built("crystal", { M: 1 }, { forceField: path("M"), keywords: [] });
    const nearest = distancesFrom(frame, 0).filter((distance) => distance > 0 && distance < 1.1 * 3.2 * r);
    expect(nearest).toEqual(new Array(count).fill(expect.closeTo(3.2 * r, 8)));
    expect(told).toEqual([expect.stringContaining("energy jumps")]);
  },
);

import {
  AMU_A2_PER_FS2_PER_KCAL,
  BOLTZMANN_KCAL,
  boxVolume,
  type Frame,
  minimumImageOf,
  norm,
  objectCount,
  subtract,
  vectorAt,
} from "@simpipe/core";
import { expect, test } from "vitest";
import { scratch } from "../../../../../../test/shell.ts";
import { type BuildRequest, buildStructure, type StructureName } from "./structures.ts";

async function built(structure: StructureName, amounts: Record<string, number>, request: Partial<BuildRequest> = {}) {
  const named = { names: Object.keys(amounts), amounts: Object.values(amounts) };
  const { omd, frame } = await buildStructure(structure, {
    cells: [4, 4, 4],
    seed: 1,
    keywords: [{ key: "cutoffRadius", text: "3", place: { file: "test" } }],
    ...named,
    ...request,
  });
  return { frame, counts: [...String(omd).matchAll(/nMol = (\d+)/g)].map(([, count]) => Number(count)) };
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
  const { path } = scratch({ "ion.inc": 'molecule{ name = "Ion"; atom[0]{ type = "Ne"; charge(0.1); } }' });
  const request = { names: ["Ion"], amounts: [1], forceField: "LJ", includes: [path("ion.inc")], keywords: [] };
  const { omd } = await buildStructure("crystal", { ...request, cells: [4, 4, 4], latticeConstant: 5, seed: 1 });
  expect(String(omd)).toContain("cutoffRadius = 9.6;");
});

test("a Sutton-Chen crystal is built without the jump in its density", async () => {
  const request = { names: ["Au"], amounts: [1], forceField: "SuttonChen", keywords: [] };
  const { omd } = await buildStructure("crystal", { ...request, cells: [5, 5, 5], seed: 1 });
  expect(String(omd)).toContain("shiftSuttonChenDensity = true;");
});

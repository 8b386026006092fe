import { type Frame, norm, orthogonalBox, subtract, vectorAt, wrapperOf } from "@simpipe/core";
import { sitesOf, topologyOf } from "@simpipe/io";
import { expect, test } from "vitest";
import { scratch } from "../../../../../../test/shell.ts";
import { openmd } from "./index.ts";
import { buildStructure } from "./structures/index.ts";

const BOX = orthogonalBox(9, 9, 9);
const inputFor = (name: string, count = 12) =>
  `#include "water.inc"\ncomponent{ type = "${name}"; nMol = ${count}; }\nforceField = "Water"; density = 1;`;

/** Moving waters, and their atoms as extended XYZ, each wrapped into the box on its own. */
async function waters(name: string, order: readonly number[]) {
  const keywords = [{ key: "cutoffRadius", text: "4", place: { file: "test" } }];
  const request = { names: [name], amounts: [12], box: { box: BOX }, temperature: 300, seed: 2, keywords };
  const { frame, system } = await buildStructure("liquid", request);
  const { position, kinds, kind, columns } = sitesOf({ topology: topologyOf(system) }, frame);
  const velocity = columns.find((column) => column.name === "velocity").values;
  const rows = Array.from({ length: 12 }, (_, m) => order.map((k) => (m * kind.length) / 12 + k))
    .flat()
    .map((atom) => {
      const at = [...vectorAt(position, atom)];
      wrapperOf(BOX)(at);
      return [kinds[kind[atom]].element, ...at.map((x) => x + 4.5), ...vectorAt(velocity, atom)].join(" ");
    });
  const comment = `Lattice="${BOX.join(" ")}" Properties=species:S:1:pos:R:3:velo:R:3`;
  return { frame, xyz: [rows.length, comment, ...rows, ""].join("\n") };
}

async function started(input: string, xyz: string) {
  const { path } = scratch({ "in.omd": input, "start.xyz": xyz });
  return openmd.read(path("in.omd"), { overrides: [], companions: { coordinates: path("start.xyz") } });
}

function largestShift(a: Frame, b: Frame) {
  const shifts = Array.from({ length: 12 }, (_, m) => {
    const shift = [...subtract(vectorAt(a.columns.position, m), vectorAt(b.columns.position, m))];
    wrapperOf(BOX)(shift);
    return norm(shift);
  });
  return Math.max(...shifts);
}

const overlaps = (a: Frame, b: Frame) =>
  Array.from({ length: 12 }, (_, m) =>
    Math.abs(
      [0, 1, 2, 3].reduce((sum, k) => sum + a.columns.quaternion[4 * m + k] * b.columns.quaternion[4 * m + k], 0),
    ),
  );

test.each([
  ["SPCE", "SPCE", [0, 1, 2]],
  ["SPCE", "SPCE", [1, 0, 2]],
  ["TIP4P", "TIP4P", [0, 1, 2]],
  ["TIP4P", "TIP3P", [0, 1, 2, 3]],
])("atoms of %s give back the bodies of %s and their motion, in the order %j", async (from, to, order) => {
  const { frame, xyz } = await waters(from, order);
  const fitted = (await started(inputFor(to), xyz)).frame;
  expect(largestShift(frame, fitted)).toBeLessThan(1e-9);
  expect(overlaps(frame, fitted)).toEqual(new Array(12).fill(expect.closeTo(1, 9)));
  for (const name of ["velocity", "angularMomentum"]) {
    expect([...fitted.columns[name]]).toEqual([...frame.columns[name]].map((value) => expect.closeTo(value, 10)));
  }
});

test("three atoms make a sticky water", async () => {
  const { frame, xyz } = await waters("TIP3P", [0, 2, 1]);
  const fitted = (await started(inputFor("SSD"), xyz)).frame;
  expect(largestShift(frame, fitted)).toBeLessThan(1e-4);
  expect(overlaps(frame, fitted)).toEqual(new Array(12).fill(expect.closeTo(1, 6)));
});

test("a structure of other molecules is refused", async () => {
  const { xyz } = await waters("SPCE", [0, 1, 2]);
  await expect(started(inputFor("SPCE", 13), xyz)).rejects.toThrow(/36 atoms, but .*13 SPCE\) have 39/);
  await expect(started(inputFor("Na+", 36), xyz)).rejects.toThrow(/atom 1 is O, where the input has Na/);
  await expect(started(inputFor("SPCE"), xyz.replace(/^H \S+ \S+ \S+/m, "H 0 0 0"))).rejects.toThrow(
    /from where its rigid body/,
  );
});

import { orthogonalBox } from "@simpipe/core";
import { expect, test } from "vitest";
import { cube, frameOf, gas, largestGap, lattice, run } from "../testing/systems.ts";

const near = (values: number[], digits = 8) => values.map((value) => expect.closeTo(value, digits));
const sites = (...text: string[]) => text.map((site) => site.split(" ").map(Number));

const FCC = lattice(3, sites("0 0 0", "0 .5 .5", ".5 0 .5", ".5 .5 0"));
const BCC = lattice(3, sites("0 0 0", ".5 .5 .5"));
const DIAMOND = lattice(
  2,
  sites("0 0 0", "0 .5 .5", ".5 0 .5", ".5 .5 0").flatMap((site) => [site, site.map((x) => x + 0.25)]),
);

/** Nearest neighbours are 1 apart. */
function hexagonalClosePacked() {
  const basis = [
    [0, 0, 0],
    [1 / 2, 1 / 2, 0],
    [1 / 2, 1 / 6, 1 / 2],
    [0, 2 / 3, 1 / 2],
  ];
  const cell = [1, Math.sqrt(3), Math.sqrt(8 / 3)];
  const position = lattice(3, basis).columns.position.map((x, k) => x * cell[k % 3]);
  return frameOf(position, orthogonalBox(3 * cell[0], 3 * cell[1], 3 * cell[2]));
}

function icosahedron() {
  const golden = (1 + Math.sqrt(5)) / 2;
  const corners = sites("1 1", "1 -1", "-1 1", "-1 -1").flatMap(([a, b]) => [
    ...[0, a, b * golden],
    ...[a, b * golden, 0],
    ...[b * golden, 0, a],
  ]);
  return frameOf([0, 0, 0, ...corners], cube(20));
}

// The invariants are the published ones of each lattice.
test.each([
  ["fcc", FCC, 0.85, { coordination: 12, scn: 12, gcn: 12, q4: 0.19094, q6: 0.57452, w4: -0.15932, w6: -0.01316 }],
  ["fcc", FCC, 0.85, { cna: 1, centrosymmetry: 0, cluster_size: 108 }],
  ["hcp", hexagonalClosePacked(), 1.2, { cna: 2, q4: 0.09722, q6: 0.48476, centrosymmetry: 1 }],
  ["bcc", BCC, 1.2, { cna: 3, coordination: 14, q6: 0.51069, centrosymmetry: 0 }],
  ["an icosahedron", icosahedron(), 2.2, { cna: 4, q6: 0.66332, w6: -0.16975 }],
  ["diamond", DIAMOND, 0.8, { cna: 5, tetrahedrality: 1 }],
])("the quantities of an atom in %s", async (name, frame, rcut, expected) => {
  const sele1 = name === "an icosahedron" ? "0" : "all";
  for (const [quantity, value] of Object.entries(expected)) {
    const { mean } = await run("profile", { quantity, rcut, sele1, nbins: 1 }, [frame]);
    expect({ [quantity]: mean[0] }).toEqual({ [quantity]: expect.closeTo(value, 4) });
  }
});

/** Two of mass 40 in the lower half of the box, and one of mass 14.03 and charge 0.5 in the upper, an image away. */
const THREE = frameOf([-1, 0, -2, 1, 0, -3, 1, 0, 12], cube(10), { type: [0, 0, 1], heat: [1, 3, 7] });

test("profiles in slabs and columns", async () => {
  expect(await run("profile", { quantity: "heat", nbins: 2 }, [THREE])).toEqual({
    z: [2.5, 7.5],
    mean: [2, 7],
    density: near([4 / 500, 7 / 500]),
    number_density: near([2 / 500, 1 / 500]),
  });
  const { mean } = await run("profile", { quantity: "heat", along: "xz", nbins: 2 }, [THREE]);
  expect(mean).toEqual([1, Number.NaN, 3, 7]);
  const densityOf = async (name: string) => (await run(name, { nbins: 2 }, [THREE])).density;
  expect(await densityOf("massdensityz")).toEqual(near([(80 * 1.66054) / 500, (14.03 * 1.66054) / 500], 6));
  expect(await densityOf("chargez")).toEqual(near([0, 0.5 / 500]));
  expect(await densityOf("numberz")).toEqual(near([2 / 500, 1 / 500]));
});

test("an ideal gas has its density in every shell, in whichever images its atoms are stored", async () => {
  const position = gas(1, 20_000, cube(10)).map((x, k) => x + 10 * (k % 7));
  const frame = frameOf(position, cube(10), { type: Array(20_000).fill(1) });
  const expected = { numberr: 20, charger: 10, massdensityr: 20 * 14.03 * 1.66054 };
  for (const [name, value] of Object.entries(expected)) {
    const { density } = await run(name, { nbins: 2 }, [frame]);
    // The inner shell holds 1,300 atoms, so this is three standard deviations.
    expect(largestGap(density, value) / value).toBeLessThan(0.085);
  }
});

test("histograms are probability densities", async () => {
  const heat = await run("histogram", { quantity: "heat", min: 0, max: 8, nbins: 2 }, [THREE]);
  expect(heat).toEqual({ heat: [2, 6], probability_density: near([2 / 12, 1 / 12]) });
  for (const name of ["cn", "scn", "gcn"]) {
    const columns = await run(name, { rcut: 0.85, nbins: 18 }, [FCC]);
    expect(columns[name][columns.probability_density.indexOf(1)]).toBe(12);
  }
});

test("OpenMD's tetrahedral order of diamond, and of a right angle, which is 1 − (9/4)(1/3)²", async () => {
  expect((await run("tet_param_z", { rcut: 0.5, nbins: 2 }, [DIAMOND])).q).toEqual(near([1, 1]));
  const corner = frameOf([0, 0, 0, 1, 0, 0, 0, 1, 0], cube(10));
  expect((await run("tet_param_z", { rcut: 1.2, nbins: 1 }, [corner])).q).toEqual(near([0.75]));
  const { q, share } = await run("tet_param_dens", { rcut: 1.2, nbins: 41 }, [corner]);
  expect(q[share.indexOf(1)]).toBeCloseTo(0.75, 10);
});

test("counts that vary from frame to frame", async () => {
  const frames = [frameOf([0, 0, 1, 0, 0, 2], cube(10)), frameOf([0, 0, 9, 0, 0, 2], cube(10))];
  expect((await run("count", { sele1: "wrappedz > 0" }, frames)).frames.slice(0, 4)).toEqual([0, 1, 1, 0]);
  const { count, fluctuation } = await run("countz", { nbins: 2 }, frames);
  expect([...count, fluctuation[0]]).toEqual(near([0.5, 1.5, 0.5 / Math.SQRT2]));
});

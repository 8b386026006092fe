import { fromAxisAngle, looseTopology, normalize, rotate, type Vec3 } from "@simpipe/core";
import { expect, test } from "vitest";
import { frameOf, near, POINTS, run } from "./testing/systems.ts";

/** An octahedron with half-axes 3, 2 and 1, so that ⟨r ⊗ r⟩ has the eigenvalues 3, 4/3 and 1/3. */
const SHAPE: Vec3[] = [3, 2, 1].flatMap((size, axis) =>
  [size, -size].map((x): Vec3 => [axis === 0 ? x : 0, axis === 1 ? x : 0, axis === 2 ? x : 0]),
);
const TURN = fromAxisAngle(normalize([1, 2, 3]), 2);
const moved = (points: Vec3[]) => points.flatMap((point) => rotate(TURN, point).map((x) => x + 8));

test("RMSD ignores rigid motion, and sees swelling and mirroring", async () => {
  const swollen = SHAPE.map(([x, y, z]): Vec3 => [2 * x, 2 * y, 2 * z]);
  const mirrored = SHAPE.map(([x, y, z]): Vec3 => [x, y, -z]);
  const frames = [SHAPE.flat(), moved(SHAPE), moved(swollen), moved(mirrored)].map((position) => frameOf(position));
  expect((await run("rmsd", {}, frames)).rmsd).toEqual(near([0, 0, Math.sqrt(14 / 3), Math.sqrt(4 / 3)]));
  await expect(run("rmsd", {}, [frames[0], frameOf([0, 0, 0])])).rejects.toThrow(/have changed/);
});

test("RMSD without a fit, and by mass", async () => {
  const frames = [0, 2].map((x) => frameOf([x, 0, 0, 5, 0, 0], { type: [0, 1] }));
  expect((await run("rmsd", { nofit: true }, frames)).rmsd).toEqual(near([0, Math.SQRT2]));
  expect((await run("rmsd", { nofit: true, "mass-weighted": true }, frames)).rmsd).toEqual(near([0, 1]));
  expect((await run("rmsd", { "mass-weighted": true }, frames)).rmsd).toEqual(near([0, Math.sqrt(3 / 4)]));
});

test("the shape of a molecule that the box has cut", async () => {
  const wrapped = moved(SHAPE).map((x) => x - 20 * Math.round(x / 20));
  expect(wrapped).not.toEqual(moved(SHAPE));
  const frames = [frameOf(wrapped, { molecule: Array(6).fill(0) })];
  const header = { ...POINTS, wrapped: true };
  const { time, ...shape } = await run("gyration", {}, frames, header);
  expect(Object.values(shape).flat()).toEqual(near([Math.sqrt(14 / 3), 3, 4 / 3, 1 / 3, 13 / 6, 1 / 4]));
  expect((await run("end_to_end", {}, frames, header)).distance).toEqual(near([Math.sqrt(10)]));
});

test("a distance, an angle and a dihedral with IUPAC's sign, across a face", async () => {
  // Seen along +z, a turn from x towards y is clockwise, which is positive.
  const frames = [frameOf([1, 0, 8, 0, 0, 9, 0, 0, -9, 1, Math.sqrt(3), -9])];
  const points = { sele1: "0", sele2: "1", sele3: "2" };
  expect(await run("distance", { sele1: "1", sele2: "2" }, frames)).toMatchObject({
    distance: near([2]),
    dz: near([2]),
  });
  expect((await run("angle", points, frames)).angle).toEqual(near([135]));
  expect((await run("dihedral", { ...points, sele4: "3" }, frames)).dihedral).toEqual(near([60]));
});

test("two carbons d apart expose 4πR² + 2πRd", async () => {
  const header = { ...POINTS, topology: looseTopology([{ name: "C", element: "C" }]) };
  const { area } = await run("sasa", { points: 1000 }, [frameOf([0, 0, 0]), frameOf([0, 0, 9, 0, 0, -7.9])], header);
  expect(area).toEqual(near([4 * Math.PI * 3.1 ** 2, 6 * Math.PI * 3.1 ** 2], 6));
});

test("a bilayer that lies across a face of the box", async () => {
  const lipids = [1, -1, 1, -1].flatMap((side, n) => [n, 0, 6 * side, n, 0, 8 * side, n, 0, 9.5 * side]);
  const columns = { type: [0, 1, 2, 3].flatMap(() => [1, 0, 0]), molecule: [0, 1, 2, 3].flatMap((n) => [n, n, n]) };
  expect(await run("bilayer", { sele1: "Heavy" }, [frameOf(lipids, columns)])).toMatchObject({
    area_per_lipid: near([200]),
    thickness: near([8]),
    upper: [2],
  });
});

import { fromAxisAngle, looseTopology, rotate, type Vec3 } from "@simpipe/core";
import { expect, test } from "vitest";
import { frameOf, near, POINTS, ROTORS, run } from "./testing/systems.ts";

const PAIR = frameOf([0, 0, 0, 4, 8, 0], { type: [0, 1], velocity: [4, 0, 0, 0, 0, 8] });

test("the centre of mass of masses 1 and 3, and its velocity", async () => {
  expect(await run("com", {}, [PAIR])).toEqual({ time: [0], x: [3], y: [6], z: [0] });
  expect(await run("comvel", {}, [PAIR])).toEqual({ time: [0], vx: [1], vy: [0], vz: [6] });
});

test("a missing mass is the element's", async () => {
  const header = { ...POINTS, topology: looseTopology(["H", "O"].map((element) => ({ name: element, element }))) };
  expect((await run("com", {}, [PAIR], header)).x).toEqual(near([(4 * 15.999) / 17.007]));
});

test("an ion that no force field sizes has its element's radius", async () => {
  const header = { ...POINTS, topology: looseTopology([{ name: "NA", element: "Na" }]) };
  const { area } = await run("sasa", {}, [frameOf([0, 0, 0])], header);
  expect(area).toEqual(near([4 * Math.PI * (2.27 + 1.4) ** 2]));
});

test("an atom of a turned rigid body moves as its position changes", async () => {
  // The body's z lies along the lab's −y, and it spins about that at 0.5 per fs.
  const quaternion = fromAxisAngle([1, 0, 0], Math.PI / 2);
  const siteAt = (t: number): Vec3 => rotate(quaternion, [Math.cos(0.5 * t), Math.sin(0.5 * t), 0]);
  const expected = siteAt(1e-6).map((x, axis) => (x - siteAt(-1e-6)[axis]) / 2e-6);
  const frame = frameOf([0, 0, 0], { quaternion, velocity: [0, 0, 0], angularMomentum: [0, 0, 6] });
  const { vx, vy, vz } = await run("comvel", { sele1: "Heavy" }, [frame], ROTORS);
  expect([...vx, ...vy, ...vz]).toEqual(near(expected));
});

test("temperatures are m v²/k and J²/(I k), with k = 8.31446e-7 amu Å²/(fs² K)", async () => {
  const frame = frameOf([0, 0, 0], { quaternion: [1, 0, 0, 0], velocity: [1e-3, 0, 0], angularMomentum: [0, 0, 6e-3] });
  const { Tpx, Tpy, Tjx, Tjz } = await run("testequi", {}, [frame], ROTORS);
  expect([...Tpx, ...Tpy, ...Tjx, ...Tjz]).toEqual(near([4 / 0.831446, 0, 0, 3 / 0.831446], 3));
});

test("counts, and the flux through two faces of 400 Å² in 10 fs", async () => {
  const frames = [frameOf([0, 0, 1, 0, 0, 2, 0, 0, 3]), frameOf([0, 0, -1, 0, 0, -2, 0, 0, 3])];
  expect((await run("count", { sele1: "z > 0" }, frames)).count).toEqual([3, 1]);
  expect((await run("deltaCount", { sele1: "z > 0", sele2: "z < 0" }, frames)).difference).toEqual([-3, 1]);
  expect(await run("fluxOut", { sele1: "z > 0" }, frames)).toEqual({ time: [10], flux: near([-2 / 8000]) });
});

test("a hemisphere, whose centre lies at 3/8 of its radius, meets the surface at 90°", async () => {
  const frames = [frameOf([0, 0, 1 + (3 / 8) * 5 * Math.cbrt(2)]), frameOf([0, 0, 9])];
  expect((await run("ca1", { referenceZ: 1, dropletR: 5 }, frames)).angle).toEqual(near([90, 180]));
  await expect(run("ca1", { referenceZ: 8, dropletR: 5 }, frames)).rejects.toThrow(/below the surface/);
});

/** A row of three across a face of the box, and one alone. */
const ROW = frameOf([9, 0, 0, -10, 0, 0, -9, 0, 0, 0, 0, 0], { type: [0, 1, 0, 0] });

test("contacts, clusters and coordination of a row of three and a lone atom", async () => {
  expect(await run("contacts", { rcut: 1.5 }, [ROW])).toMatchObject({ contacts: [2], touching: [3] });
  expect(await run("contacts", { rcut: 1.5, sele1: "Heavy", sele2: "all" }, [ROW])).toMatchObject({ contacts: [2] });
  expect(await run("clusters", { rcut: 1.5 }, [ROW])).toMatchObject({ clusters: [2], largest: [3], mean_size: [2] });
  expect(await run("mean", { quantity: "coordination", rcut: 1.5 }, [ROW])).toMatchObject({
    coordination: [1],
    deviation: near([Math.SQRT1_2]),
    min: [0],
    max: [2],
    count: [4],
  });
  expect(await run("mean", { quantity: "cna", rcut: 1.5 }, [ROW])).toMatchObject({ fcc: [0], other: [1], count: [4] });
  expect(await run("gcn", { rcut: 1.5, nbins: 2 }, [ROW])).toMatchObject({ gcn: near([1 / 8]), from_0: [1] });
});

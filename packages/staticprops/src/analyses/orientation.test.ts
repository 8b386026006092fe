import { fromAxisAngle, NO_ROTATION } from "@simpipe/core";
import { describe, expect, it } from "vitest";
import { arrows, cube, frameOf, gas, LOOSE, largestGap, run } from "../testing/systems.ts";

const filled = (table, ...axes) => table.g.flatMap((g, row) => (g > 0 ? [axes.map((axis) => table[axis][row])] : []));
/** Two arrows 1.5 apart along x. The first points at the second, which points along y. */
const tee = frameOf([0, 0, 0, 1.5, 0, 0], cube(10), {
  type: [2, 2],
  quaternion: [...NO_ROTATION, ...fromAxisAngle([0, 0, 1], Math.PI / 2)],
});

describe("angular distributions", () => {
  it.each(["r_theta", "r_omega", "theta_omega", "gxyz"])("%s is 1 for random arrows", async (name) => {
    const frames = [1, 2].map((seed) => arrows(seed, gas(seed, 500, cube(10)), cube(10)));
    const bins = { ...(name !== "gxyz" && { nanglebins: 3 }), ...(name !== "theta_omega" && { nrbins: 2 }) };
    expect(largestGap((await run(name, bins, frames)).g, 1)).toBeLessThan(0.06);
  });

  it("takes the dipole as the axis, counts both partners, and puts cos = 1 in the last bin", async () => {
    const table = await run("r_theta", { length: 2, nrbins: 2, nanglebins: 5 }, [tee]);
    expect(filled(table, "r", "cos_theta")).toEqual([
      [1.5, 0],
      [1.5, 0.8],
    ]);
    const once = await run("theta_omega", { nanglebins: 5, "unique-pairs": true }, [tee]);
    expect(filled(once, "cos_theta", "cos_omega")).toEqual([[0.8, 0]]);
  });

  it("puts a neighbour in the body frame, or in the frame that --refsele fixes", async () => {
    const options = { sele1: "1", sele2: "0", length: 5, nrbins: 5 };
    const nudged = { ...tee, columns: { ...tee.columns, position: Float64Array.of(0.3, 0, 2, 1.5, 0, 0) } };
    expect(filled(await run("gxyz", options, [nudged]), "x", "y", "z")).toEqual([[0, 1, 2]]);
    expect(filled(await run("gxyz", { ...options, refsele: "0" }, [nudged]), "x", "y", "z")).toEqual([[0, 2, 0]]);
  });

  it("refuses points, and too many bins", async () => {
    await expect(run("r_omega", {}, [frameOf([0, 0, 0, 1, 0, 0], cube(9))])).rejects.toThrow(/"A" is a point/);
    await expect(run("gxyz", { nrbins: 1000 }, [tee])).rejects.toThrow(/more than the limit/);
  });
});

describe("order parameters", () => {
  const rods = (...vectors) =>
    frameOf(
      vectors.flatMap((v) => [9, 9, 9, ...v.map((x) => (9 + x) % 10)]),
      cube(10),
      { type: vectors.flatMap(() => [0, 1]) },
    );
  const ends = { sele1: "A", sele2: "B" };

  it("gives P₂ = 1 along the director, and ½ for vectors spread in a plane", async () => {
    const table = await run("p2", ends, [rods([0, 2, 0], [0, -1, 0]), rods([2, 0, 0], [0, 2, 0])]);
    expect(table.time).toEqual([0, 10]);
    expect(largestGap([...table.p2, ...table.director_y, ...table.director_z], [1, 0.5, 1, 0, 0, 1])).toBeLessThan(
      1e-12,
    );
  });

  it("gives cos of the angle between two rods in two dimensions", async () => {
    const { p2 } = await run("p2", ends, [rods([1, 0, 0], [0.6, 0.8, 0])], { ...LOOSE, dimensions: 2 });
    expect(p2[0]).toBeCloseTo(0.6, 12);
  });

  it("refuses selections that cannot be paired", async () => {
    await expect(run("p2", { sele1: "A", sele2: "all" }, [rods([1, 0, 0])])).rejects.toThrow(/hold 1 and 2 objects/);
  });

  it("gives S_CD = −½ for a chain along z, ½ for one that lies flat and 0 for one on its edge", async () => {
    const chains = [
      [1, 0, 1, 0, 0, 2],
      [1, 1, 0, 2, 0, 0],
      [1, 0, 1, 2, 0, 0],
    ];
    const tables = chains.map((chain) =>
      run("scd", { sele1: "0", sele2: "1", sele3: "2" }, [frameOf([0, 0, 0, ...chain], cube(9))]),
    );
    expect(
      largestGap(
        (await Promise.all(tables)).map(({ scd }) => scd[0]),
        [-0.5, 0.5, 0],
      ),
    ).toBeLessThan(1e-12);
    await expect(run("scd", { sele1: "0" }, [tee])).rejects.toThrow(/--molname/);
  });
});

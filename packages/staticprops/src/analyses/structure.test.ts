import { mean, NO_ROTATION, sum } from "@simpipe/core";
import { describe, expect, it } from "vitest";
import { cube, frameOf, gas, LOOSE, largestGap, lattice, run } from "../testing/systems.ts";

describe("density profiles", () => {
  it("wraps mass into slabs that start at the lower face", async () => {
    const { z, density } = await run("slab_density", { nbins: 4 }, [frameOf([0, 0, -4, 0, 0, 11], cube(10))]);
    expect(z).toEqual([1.25, 3.75, 6.25, 8.75]);
    expect(
      largestGap(
        density,
        [1, 0, 1, 0].map((atoms) => (atoms * 40 * 1.660539) / 250),
      ),
    ).toBeLessThan(1e-6);
  });

  it("counts a rigid body once when its members are selected too", async () => {
    const body = {
      name: "AA_RB_0",
      members: [0, 1],
      sites: [
        [0, 0, 1],
        [0, 0, -1],
      ],
      orientations: [NO_ROTATION, NO_ROTATION],
      mass: 80,
    };
    const molecules = [{ name: "AA", atoms: [{ type: 0 }, { type: 0 }], rigidBodies: [body], bonds: [] }];
    const header = { ...LOOSE, topology: { ...LOOSE.topology, molecules, components: [{ molecule: 0, count: 1 }] } };
    const frames = [frameOf([0, 0, 0], cube(10), { quaternion: [...NO_ROTATION] })];
    for (const sele1 of ["AA", "AA_RB_0", "A"]) {
      expect((await run("slab_density", { sele1, nbins: 1 }, frames, header)).density[0]).toBeCloseTo(
        0.08 * 1.660539,
        6,
      );
      expect((await run("density", { sele1, nbins: 1 }, frames, header)).density[0]).toBeCloseTo(0.036, 6);
    }
  });

  it("draws an atom as a Gaussian of its electrons about the centre of mass", async () => {
    const { z, density } = await run("density", {}, [frameOf([1, 2, 33], cube(20))]);
    const gaussian = z.map(
      (height) => (18 * Math.exp(-0.5 * (height / 1.7) ** 2)) / (400 * Math.sqrt(2 * Math.PI) * 1.7),
    );
    expect(largestGap(density, gaussian)).toBeLessThan(1e-7);
  });

  it("gives a united atom its hydrogens' electrons, less its charge, and joins a slab that was wrapped", async () => {
    const frames = [frameOf([0, 0, 0.5, 0, 0, 9.5], cube(10), { type: [1, 1] })];
    const { density } = await run("density", { nbins: 5 }, frames, { ...LOOSE, wrapped: true });
    expect(largestGap(density, [0, 0, 15 / 200, 0, 0])).toBeLessThan(1e-12);
  });
});

describe("the structure factor", () => {
  it("is 1 for an ideal gas", async () => {
    const { s } = await run(
      "sofq",
      { nbins: 10 },
      [1, 2, 3].map((seed) => frameOf(gas(seed, 200, cube(10)), cube(10))),
    );
    expect(mean(s)).toBeCloseTo(1, 1);
  });

  it("is N at the Bragg peaks of a cubic lattice and 0 elsewhere", async () => {
    const { q, s } = await run("sofq", { qmax: 9, nbins: 900 }, [lattice(4)]);
    const peaks = q.flatMap((wave, row) => (s[row] > 1e-9 ? [wave / (2 * Math.PI), s[row]] : []));
    expect(largestGap(peaks, [1, 64, Math.SQRT2, 64])).toBeLessThan(1e-9);
  });
});

describe("bond order", () => {
  it("has the known values of the face-centred and the simple cubic lattice", async () => {
    const fcc = await run("bo", { rcut: 0.8 }, [
      lattice(3, [
        [0, 0, 0],
        [0.5, 0.5, 0],
        [0.5, 0, 0.5],
        [0, 0.5, 0.5],
      ]),
    ]);
    expect(
      largestGap([fcc.Q[3], fcc.Q[5], fcc.W[3], fcc.W[5], fcc.Q[1]], [0.190941, 0.574524, -0.159317, -0.013161, 0]),
    ).toBeLessThan(1e-6);
    const { columns, box } = lattice(3);
    const alloy = frameOf(columns.position, box, { type: Array.from({ length: 27 }, (_, n) => (n === 13 ? 1 : 0)) });
    expect((await run("bo", { sele1: "B", rcut: 1.2 }, [alloy])).Q[3]).toBeCloseTo(Math.sqrt(7 / 12), 10);
    const simple = await run("bo", { rcut: 1.2 }, [lattice(3)]);
    expect(largestGap([simple.q_local[3], simple.q_local[5]], [Math.sqrt(7 / 12), Math.sqrt(1 / 8)])).toBeLessThan(
      1e-9,
    );
  });

  it("has the known values at the centre of an icosahedron", async () => {
    const golden = (1 + Math.sqrt(5)) / 2;
    const corners = [1, -1].flatMap((a) => [golden, -golden].flatMap((b) => [0, a, b, a, b, 0, b, 0, a]));
    const { q_local, w_local } = await run("bo", { sele1: "0", sele2: "all", rcut: 1.95 }, [
      frameOf([0, 0, 0, ...corners], null),
    ]);
    expect(
      largestGap([q_local[3], q_local[5], w_local[5]], [0, Math.sqrt(11) / 5, -11 / Math.sqrt(4199)]),
    ).toBeLessThan(1e-7);
  });
});

describe("hydrogen bonds", () => {
  /** O–H with the hydrogen turned by this many degrees away from a second oxygen, which lies across a face of the box. */
  const dimer = (degrees, distance) => {
    const angle = (degrees * Math.PI) / 180;
    return frameOf([9, 0, 0, 9 + Math.cos(angle), Math.sin(angle), 0, distance - 1, 0, 0], cube(10), {
      type: [3, 4, 3],
    });
  };

  it("need both the distance and the angle", async () => {
    const { hbonds, per_atom } = await run("hbond", {}, [dimer(29, 3.4), dimer(31, 3.4), dimer(0, 3.6)]);
    expect([hbonds, per_atom]).toEqual([
      [1, 0, 0],
      [1, 0, 0],
    ]);
  });

  it("are donated or accepted by the first selection", async () => {
    const { donated, accepted } = await run("hbond", { sele1: "2", sele2: "0" }, [dimer(0, 2.8)]);
    expect([sum(donated), sum(accepted)]).toEqual([0, 1]);
  });
});

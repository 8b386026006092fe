import {
  BOLTZMANN_KCAL,
  convexHull,
  cross,
  fromAxisAngle,
  type Header,
  looseTopology,
  NO_ROTATION,
  orthogonalBox,
  Random,
  vectorAt,
  ZERO,
} from "@simpipe/core";
import { describe, expect, test } from "vitest";
import { warnings } from "../../../../test/warnings.ts";
import { analyse } from "../index.ts";
import { overAllFrames } from "../openmd-tables.ts";
import { columnsIn, cube, frameOf, gas, LOOSE, largestGap, lattice, run, trajectoryOf } from "../testing/systems.ts";

const near = (values, digits = 8) => values.map((value) => expect.closeTo(value, digits));
const total = (values) => values.reduce((a, b) => a + b, 0);
const FCC = [
  [0, 0, 0],
  [0.5, 0.5, 0],
  [0.5, 0, 0.5],
  [0, 0.5, 0.5],
];
const DIAMOND = [...FCC, ...FCC.map((site) => site.map((x) => x + 0.25))];
const withColumns = (frame, columns) => frameOf(frame.columns.position, frame.box, columns);
const countIn = (frame) => frame.columns.position.length / 3;
const each = (frame, value) =>
  Array.from({ length: countIn(frame) }, (_, n) => value(vectorAt(frame.columns.position, n), n)).flat();
/** Arrows, whose dipole of 2 D lies along body x. */
const turned = (frame, turn) =>
  withColumns(frame, { type: each(frame, () => 2), quaternion: each(frame, (r, n) => [...turn(r, n)]) });
/** Off the edges of any bins, and centred on the origin. */
const CENTRED = frameOf(
  lattice(4).columns.position.map((x) => x - 1.5),
  cube(4),
);
const GAS = [1, 2, 3].map((seed) =>
  frameOf(gas(seed, 250, cube(10)), cube(10), { type: Array.from({ length: 250 }, (_, n) => n % 2) }),
);

describe("pairs", () => {
  test.each([
    ["gofz", { nbins: 2, length: 5, zlength: 5 }],
    ["r_z", { nrbins: 2, nbins_z: 2, axis: "x" }],
    ["twodgofr", { nrbins: 2 }],
  ])("--%s of an ideal gas is 1, also in the corners beyond half the box", async (name, options) => {
    expect(largestGap((await run(name, options, GAS)).g, 1)).toBeLessThan(0.03);
  });

  test("--r_z finds a lattice's neighbours in their ring and layer", async () => {
    const { g } = await run("r_z", { length: 1.2, zlength: 1.2, nrbins: 2, nbins_z: 2 }, [CENTRED]);
    const ideal = (ring) => (63 / 64) * 2 * 0.6 * Math.PI * 0.36 * (2 * ring + 1);
    expect(g).toEqual(near([0, 2 / ideal(0), 4 / ideal(1), 8 / ideal(1)]));
  });

  test("an ideal mixture has no Kirkwood-Buff integral, and little translational order", async () => {
    const { G12, g11 } = await run("kirkwood_buff", { sele1: "A", sele2: "B", length: 3, nrbins: 4 }, GAS);
    expect(largestGap(g11.slice(1), 1)).toBeLessThan(0.1);
    // Against 4π/3 × 3³/8 = 14 for a sphere that is empty.
    expect(largestGap(G12, 0)).toBeLessThan(0.5);
    expect(largestGap((await run("trans_param_z", { rcut: 4.5, nbins: 2, nbins_z: 1 }, GAS)).t, 0)).toBeLessThan(0.02);
  });

  test("translational order is the share of the range in which a lattice has no pair", async () => {
    const { t } = await run("trans_param_z", { rcut: 0.9, length: 2, nbins: 10, nbins_z: 2 }, [CENTRED]);
    expect(t).toEqual(near([0.8 / 0.9, 0.8 / 0.9]));
  });

  test("parallel dipoles have G = 1 + neighbours, and that many times the moment", async () => {
    const frames = [turned(CENTRED, () => NO_ROTATION)];
    const { G, pair_sum } = await run("kirkwood", { length: 1.2, nrbins: 2 }, frames);
    expect([G, pair_sum]).toEqual([near([1, 7]), near([0, 3])]);
    const sums = await run("multipole", { length: 1.2, nrbins: 2 }, frames);
    expect([sums.dipole, sums.dipole_each, sums.dipole_along]).toEqual([near([2, 14]), near([2, 2]), near([2, 14])]);
    await expect(run("kirkwood", {}, [CENTRED])).rejects.toThrow(/has a dipole/);
  });

  test("two linear quadrupoles are correlated by P₂ of their angle", async () => {
    const topology = looseTopology([
      { name: "Q", element: "X", inertia: ZERO, quadrupole: [1, 0, 0, 0, 1, 0, 0, 0, 4] },
    ]);
    const frames = [
      frameOf([0, 0, 0, 1, 0, 0], cube(9), {
        quaternion: [...fromAxisAngle([0, 1, 0], 0.2), ...fromAxisAngle([0, 1, 0], 0.9)],
      }),
    ];
    const p2 = 1.5 * Math.cos(0.7) ** 2 - 0.5;
    expect((await run("kirkwoodQ", { nrbins: 1 }, frames, { ...LOOSE, topology })).G).toEqual(near([1 + p2]));
    // 2 (3 × 18 − 6²) for each.
    expect((await run("multipole", { nrbins: 1 }, frames, { ...LOOSE, topology })).quadrupole).toEqual(
      near([36 * (2 + 2 * p2)]),
    );
  });

  test("with --sele3 a pair starts at the middle of an axis", async () => {
    const frames = [
      frameOf([0, 0, -1, 0, 0, 1, 0, 0, 2.5], cube(10), {
        type: [0, 1, 2],
        quaternion: [0, 0, 0, 0, 0, 0, 0, 0, ...fromAxisAngle([0, 1, 0], 1)],
      }),
    ];
    const found = await run(
      "r_theta_omega",
      { sele1: "A", sele3: "B", sele2: "Arrow", nrbins: 5, nanglebins: 2 },
      frames,
    );
    const row = found.g.findIndex((g) => g > 0);
    expect([found.r[row], found.cos_theta[row], found.cos_omega[row]]).toEqual([2.5, 0.5, -0.5]);
    expect(total(found.g)).toBeCloseTo(4000 / ((4 / 3) * Math.PI * 19));
  });

  test("one atom far away changes no neighbour, with a box or without", async () => {
    const random = new Random(4);
    const cloud = Array.from({ length: 600 }, () => 12 * random.uniform() - 6);
    const points = Array.from({ length: 200 }, (_, n) => vectorAt(cloud, n));
    const pairs = total(
      points.map((a) => points.filter((b) => a !== b && Math.hypot(...a.map((x, k) => x - b[k])) < 1.1).length),
    );
    for (const box of [null, cube(1e5), [1e5, 0, 0, 4e4, 9e4, 0, -3e4, 4e4, 8e4]]) {
      const frames = [frameOf([...cloud, 4e4, -3e4, 2e4], box)];
      const { cn } = await analyse(trajectoryOf(frames), { cn: { rcut: 1.1 } }, { threads: 1 });
      expect(cn.notes["mean cn"]).toBeCloseTo(pairs / 201, 12);
      const aroundFirst = points.filter((b) => Math.hypot(...points[0].map((x, k) => x - b[k])) <= 3).length;
      expect((await run("count", { sele1: "within(3, 0)" }, frames)).frames.indexOf(1)).toBe(aroundFirst);
      expect((await run("gofr", { length: 1.1, nrbins: 1 }, frames)).coordination).toEqual(near([pairs / 201]));
    }
  });
});

describe("orientation", () => {
  test("spokes point along the radius, in whichever images they are stored", async () => {
    // Two of them cross the faces, and the stored positions still have their centre of mass at the origin.
    const spokes = [4.2, 0, 0, 5.2, 0, 0, -4.2, 0, 0, -5.2, 0, 0, 0, 12, 0, 0, 13, 0, 0, -12, 0, 0, -13, 0];
    const frames = [frameOf(spokes, cube(10), { type: [0, 1, 0, 1, 0, 1, 0, 1] })];
    const vectors = { sele1: "A", seleoffset: 1 };
    expect((await run("p2r", vectors, frames)).p2).toEqual(near([1]));
    expect((await run("p2z", vectors, frames)).p2).toEqual(near([-0.5]));
    expect((await run("p2z", { ...vectors, axis: "x" }, frames)).p2).toEqual(near([0.25]));
    expect((await run("p_angle", { ...vectors, nbins: 4 }, frames)).probability_density).toEqual([2, 0, 0, 0]);
    expect((await run("angle_r", { ...vectors, nrbins: 5 }, frames)).cos_theta).toEqual([
      Number.NaN,
      Number.NaN,
      -1,
      Number.NaN,
      -1,
    ]);
    await expect(run("p2", { sele1: "B", seleoffset: 1 }, frames)).rejects.toThrow(/out of its molecule/);
  });

  test("a body's direction is turned into the lab's frame, and not out of it", async () => {
    // A turn about y takes body x towards −z.
    const frames = [turned(CENTRED, () => fromAxisAngle([0, 1, 0], Math.PI / 6))];
    const { cos_theta, p2 } = await run("dipole_orientation", { dipoleX: 3, nbins: 2 }, frames);
    expect([cos_theta, p2]).toEqual([near([-0.5, -0.5]), near([-0.125, -0.125])]);
    expect((await run("order_prob", { nbins: 3 }, frames)).share).toEqual([1, 0, 0]);
  });

  test("each leaflet has its own director", async () => {
    const heads = turned(CENTRED, ([, , z]) => fromAxisAngle([0, 0, 1], z > 0 ? 0 : Math.PI / 2));
    const found = await run("rp2", { sele1: "z > 1 or z < -1", sele2: "z < 1 and z > -1" }, [heads]);
    expect([found.p2, found.director_x, found.director_y]).toEqual([near([1, 1, 1]), near([1, 0, 0]), near([0, 1, 0])]);
  });
});

describe("flow", () => {
  test("a rigid rotor has its angular velocity in every shell and zone", async () => {
    const omega = [0.01, -0.02, 0.03];
    const frames = [withColumns(CENTRED, { velocity: each(CENTRED, (r) => cross(omega, r)) })];
    const shells = await run("rnemdr", { nrbins: 2, binWidth: 1 }, frames);
    expect([shells.omega_x, shells.omega_y, shells.omega_z]).toEqual(omega.map((part) => near([part, part])));
    expect(shells.density[0]).toBeCloseTo((8 * 40 * 1.66053886) / ((4 / 3) * Math.PI));
    expect((await run("rnemdrt", { nrbins: 2, binWidth: 1, nanglebins: 2 }, frames)).omega).toEqual(
      near([0.03, 0.03, 0.03, 0.03]),
    );
  });

  test("slabs count each atom of a rigid body once", async () => {
    const body = {
      name: "R",
      members: [0, 1],
      sites: [
        [-0.1, 0, 0],
        [0.1, 0, 0],
      ],
      orientations: [NO_ROTATION, NO_ROTATION],
      mass: 54,
      inertia: [0, 0, 0, 0, 2, 0, 0, 0, 2],
    };
    const molecules = [{ name: "AB", atoms: [{ type: 0 }, { type: 1 }], bonds: [], rigidBodies: [body] }];
    const header: Header = {
      ...LOOSE,
      topology: { ...LOOSE.topology, molecules, components: [{ molecule: 0, count: 64 }] },
    };
    const columns = {
      velocity: each(CENTRED, () => [0.001, 0, 0]),
      quaternion: each(CENTRED, () => [1, 0, 0, 0]),
      angularMomentum: each(CENTRED, () => [0, 0.01, 0]),
    };
    const slabs = await run(
      "rnemdz",
      { nbins: 1 },
      [withColumns(CENTRED, { ...columns, electricField: each(CENTRED, () => [0, 0, 3]) })],
      header,
    );
    expect([slabs.molarity_A, slabs.molarity_B, slabs.vx, slabs.charge, slabs.potential]).toEqual(
      [1660.53904, 1660.53904, 0.001, 32, -6].map((value) => near([value], 4)),
    );
    expect(slabs.temperature).toEqual(near([(54e-6 + 1e-4 / 2) / 4.184e-4 / (5 * BOLTZMANN_KCAL)]));
  });

  test("a uniform flow has its speed in a column that is at times empty", async () => {
    const frames = [-1, 1].map((x) => frameOf([x, 0, 0], cube(4), { velocity: [0, 0.5, 0] }));
    const options = { velocityZ: { nbins_x: 2, nbins_z: 1 } };
    const { velocityZ } = await analyse(trajectoryOf(frames), options, { threads: 1 });
    expect(columnsIn(velocityZ)).toMatchObject({ velocity: [0.5, 0.5], occupied: [0.5, 0.5] });
    // OpenMD's file counts the empty frames as 0.
    const told = warnings();
    expect(columnsIn(overAllFrames(velocityZ)).velocity).toEqual([0.25, 0.25]);
    expect(told.join()).toMatch(/2 of 2 bins are empty in some frames/);
  });

  test("a massless site has no freedom, and bonds that may be constrained bring a warning", async () => {
    const topology = looseTopology([40, 0].map((mass) => ({ name: `M${mass}`, element: "X", mass })));
    const frames = [
      frameOf([0, 0, 0, 1, 0, 0], cube(4), { type: [0, 1], velocity: [1e-3, 0, 0, 0, 0, 0], links: [0, 1] }),
    ];
    const told = warnings();
    const { temperature } = await run("rnemdz", { nbins: 1 }, frames, { ...LOOSE, topology });
    expect(temperature).toEqual(near([40e-6 / 4.184e-4 / (3 * BOLTZMANN_KCAL)]));
    expect(told.join()).toMatch(/which bonds are constrained/);
  });

  test("a current is taken against the centre of mass", async () => {
    const frames = [frameOf([0, 0, -1, 0, 0, 1], cube(4), { type: [0, 1], velocity: [0, 0, 0, 0, 0, 1] })];
    expect((await run("current_density", { nbins: 2 }, frames)).current_density).toEqual(
      near([0, (0.5 * 40) / 54.03 / 32]),
    );
    await expect(run("current_density", {}, [CENTRED])).rejects.toThrow(/stores velocity/);
  });

  test("only origins with a hop count, and a hop may cross a face", async () => {
    const frames = [4, 4, -3, -3].map((x) => frameOf([x, 0, 0, 0, 0, 0], cube(10)));
    expect((await run("surfDiffusion", {}, frames)).x).toEqual([0, 9, 9, Number.NaN]);
  });
});

describe("local order", () => {
  test("fcc has its published invariants, and its angles", async () => {
    const [frames, rcut] = [[lattice(2, FCC)], 0.8];
    const found = await run("bo_histogram", { rcut, nbins: 110 }, frames);
    const peak = (axis, name) => found[axis][found[name].findIndex((density) => density > 0)];
    expect([peak("q", "q4"), peak("q", "q6"), peak("w", "w4")]).toEqual(near([0.195, 0.575, -0.15]));
    expect((await run("for", { rcut, nrbins: 1 }, frames)).share_w4).toEqual([1]);
    expect(await run("ior", { rcut, nrbins: 1 }, frames)).toMatchObject({ share_q6: [1], share_w6: [0] });
    const { probability_density } = await run("bad", { rcut, nbins: 5 }, frames);
    expect(probability_density.map((density) => density * 36 * 66)).toEqual(near([0, 24, 12, 24, 6]));
  });

  test("diamond is tetrahedral wherever one looks", async () => {
    const [frames, rcut] = [[lattice(2, DIAMOND)], 0.5];
    const isOne = (values) =>
      expect([...new Set(values.filter(Number.isFinite).map((q) => q.toFixed(9)))]).toEqual(["1.000000000"]);
    expect((await run("tet_param", { rcut, nbins: 2 }, frames)).probability_density).toEqual(near([0, 1 / 0.55]));
    const around = await run("tet_param_r", { rcut, sele3: "0", nrbins: 5 }, frames);
    expect(around.q).toEqual([Number.NaN, Number.NaN, ...near([1, 1, 1])]);
    // The bonds of atom 0 make the cosines 1 and −⅓ with the one to atom 4.
    const zones = await run(
      "tet_param_rangle",
      { rcut, sele3: "0", seleoffset3: 4, length: 0.5, nrbins: 1, nanglebins: 4 },
      frames,
    );
    expect(zones.q.map(Number.isFinite)).toEqual([false, true, false, true]);
    isOne((await run("tet_param_xyz", { rcut, voxelSize: 0.5, gaussWidth: 0.1 }, frames)).q);
  });

  test("a quantity can be selected on, with its cutoff", async () => {
    const frames = [frameOf([0, 0, 0, 1, 0, 0, 2, 0, 0], cube(9), { velocity: [0, 0, 1, 0, 0, 2, 0, 0, 3] })];
    const counted = async (sele1) => (await run("count", { sele1 }, frames)).frames.indexOf(1);
    expect([
      await counted("coordination@1.5 = 1"),
      await counted("cluster_size@1.5 = 3"),
      await counted("velocity.z > 2"),
    ]).toEqual([2, 3, 1]);
    await expect(counted("q6 > 0")).rejects.toThrow(/q6 needs --rcut/);
    expect(
      (await run("mcount", { sele1: "x > 0.5" }, [withColumns(frames[0], { molecule: [0, 0, 1] })])).frames.indexOf(1),
    ).toBe(1);
  });
});

describe("hydrogen bonds", () => {
  // A chain along z, in which each hydroxyl donates to the next. Its O lie at −4, −1.2 and 1.6.
  const position = [0, 1, 2].flatMap((n) => [0, 0, 2.8 * n - 4, 0, 0, 2.8 * n - 3]);
  const frames = [frameOf(position, cube(12), { type: [3, 4, 3, 4, 3, 4] })];

  test("are counted for each molecule, and by where they lie", async () => {
    expect(await run("hbond_counts", { nbins: 3 }, frames)).toMatchObject({ having: [0, 2, 1], donating: [1, 2, 0] });
    expect((await run("hbondz", { nbins: 2 }, frames)).hbonds).toEqual([1.5, 1]);
    expect((await run("hbondzvol", { nbins: 2 }, frames)).density).toEqual(near([4 / 864, 0]));
    expect((await run("hbondr", { nrbins: 2 }, frames)).hbonds).toEqual([1.5, 1]);
    expect((await run("hbondrvol", { nrbins: 3 }, frames)).density).toEqual(
      near([1, 1 / 7, 0].map((share) => (2 * share) / ((4 / 3) * Math.PI * 8))),
    );
  });

  test("are sorted by the order of their ends", async () => {
    const ice = lattice(2, DIAMOND).columns.position.map((x) => 6.4 * x);
    const frames = [frameOf([...ice, 0.57, 0.57, 0.57], cube(12.8), { type: [...Array(64).fill(3), 4] })];
    expect((await run("tet_hb", { rcut: 3.2, nbins: 2 }, frames)).share).toEqual([0, 0, 0, 1]);
  });
});

describe("histograms that find their range", () => {
  test("agree with counting, whatever the order of the frames", async () => {
    const random = new Random(7);
    const frames = [1, 300, 0.01].map((size) =>
      withColumns(CENTRED, { velocity: each(CENTRED, () => [0, 0, size * (random.uniform() - 0.3)]) }),
    );
    const values = frames.flatMap((frame) =>
      [...frame.columns.velocity].filter((_, k) => k % 3 === 2).map((v) => 40 * v),
    );
    const found = await run("momentum_distribution", { nbins: 5 }, frames);
    const width = found.momentum[1] - found.momentum[0];
    const counts = found.momentum.map(
      (edge, bin) => values.filter((p) => p >= edge && p < found.momentum[bin + 1]).length,
    );
    expect(found.momentum[1]).toBe(Math.min(...values));
    expect(found.probability_density.map((density) => density * width * 192)).toEqual(near(counts));
    const inBlocks = await analyse(
      trajectoryOf(frames.toReversed()),
      { momentum_distribution: { nbins: 5 } },
      { threads: 1, blocks: 2 },
    );
    expect(columnsIn(inBlocks.momentum_distribution).probability_density).toEqual(near(found.probability_density, 12));
  });

  test("take the stored charges and densities, or say what to store", async () => {
    const frames = [
      frameOf([0, 0, 0, 1, 1, 1], cube(4), { type: [1, 1], fluctuatingCharge: [0, 0.5], electronDensity: [0, 2] }),
    ];
    expect(await run("net_charge", { nbins: 1 }, frames)).toEqual({
      charge: [0, 0.5, 1, 1.5],
      share: [0, 0.5, 0.5, 0],
    });
    expect(await run("eam_density", {}, frames)).toEqual({ electron_density: [2], share: [1] });
    expect(await run("histogram", { quantity: "charge", nbins: 2 }, frames)).toEqual({
      charge: [0.625, 0.875],
      probability_density: [2, 2],
    });
    await expect(run("eam_density", {}, [CENTRED])).rejects.toThrow(/outputDensity/);
  });
});

describe("densities and fields", () => {
  test("a lattice has its density and its velocity everywhere", async () => {
    const frames = [withColumns(CENTRED, { velocity: each(CENTRED, () => [1, 2, 3]) })];
    expect(
      largestGap((await run("pipe_density", { nbins_x: 2, nbins_y: 4 }, frames)).density, 40 * 1.66053886),
    ).toBeLessThan(1e-9);
    expect(largestGap((await run("densityfield", { voxelSize: 1 }, frames)).density, 40 * 1.66053886)).toBeLessThan(
      1e-9,
    );
    expect(largestGap((await run("velocityfield", { voxelSize: 2 }, frames)).vy, 2)).toBeLessThan(1e-9);
    expect((await run("rho_r", { radius: 2, length: 1, nrbins: 1 }, frames)).relative_density).toEqual(near([1]));
  });

  test("smeared charge adds up to the charge, and its fluctuation to the variance", async () => {
    const frames = [0, 0.2].map((q) => frameOf([0, 0, 14], cube(30), { type: [1], fluctuatingCharge: [q] }));
    const found = await run("charge_density_z", { nbins: 30 }, frames);
    const integrals = Object.values(found)
      .slice(1)
      .map((values) => total(values) * 900);
    expect(integrals).toEqual(near([0.6, 0, 0.01, 0.1, 0.02]));
  });

  test("a sheet that ripples has half its amplitude at its frequency", async () => {
    const topology = looseTopology([{ name: "A", element: "X", radius: 0.6 }]);
    const sheet = Array.from({ length: 32 * 4 }, (_, n) => [
      n >> 2,
      n % 4,
      5.8 + 0.5 * Math.cos((2 * Math.PI * (n >> 2)) / 32),
    ]).flat();
    const options = { nbins_x: 32, nbins_y: 4, nbins_z: 48, nbins: 200 };
    const { frequency, upper, lower } = await run("hxy", options, [frameOf(sheet, orthogonalBox(32, 4, 12))], {
      ...LOOSE,
      topology,
    });
    expect(frequency[1]).toBeCloseTo(1 / 32);
    expect(largestGap([upper[1], lower[1]], 0.25)).toBeLessThan(0.01);
  });
});

describe("size and shape", () => {
  test("a lattice's hull is its block, however it is turned, and a flat one has none", async () => {
    expect(await run("hullvol", {}, [CENTRED])).toMatchObject({ volume: near([27]), area: near([54]) });
    const sheared = each(lattice(5), ([x, y, z]) => [0.3 * x + 0.7 * y, 0.1 * z + y, z + 0.9 * x]);
    expect(convexHull(Float64Array.from(sheared))?.volume).toBeCloseTo(64 * (0.3 + 0.063), 9);
    expect(convexHull(Float64Array.from(each(CENTRED, ([x, y]) => [x, y, x])))).toBeUndefined();
  });

  test("a rod is as long as its axis", async () => {
    expect((await run("rodlength", {}, [frameOf([0, 0, 0, 3, 4, 0, 1.5, 2, 1, 1.5, 2, -1], null)])).length).toEqual(
      near([5]),
    );
  });

  test("a body that breathes and tumbles fluctuates by its breathing alone", async () => {
    const star = (size) => [size, 0, 0, -size, 0, 0, 0, 2, 0, 0, -2, 0, 0, 0, 3, 0, 0, -3];
    const moved = each(frameOf(star(1.4), null), ([x, y, z]) => [z + 5, x, y]);
    expect((await run("rmsf", {}, [frameOf(star(1), null), frameOf(moved, null)])).rmsf).toEqual(
      near([0.2, 0.2, 0, 0, 0, 0], 6),
    );
  });
});

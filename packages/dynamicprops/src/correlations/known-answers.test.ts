// Every correlation on motion whose answer is known in closed form.
import {
  add,
  DEBYE_PER_E_A,
  fromAxisAngle,
  looseTopology,
  MOLECULAR_UNITS,
  multiply,
  NO_ROTATION,
  orthogonalBox,
  Random,
  rotate,
  scale,
} from "@simpipe/core";
import { describe, expect, test } from "vitest";
import { warnings } from "../../../../test/warnings.ts";
import { requestsOf } from "../../../analysis/src/command/flags.ts";
import { correlations } from "../family.ts";
import { correlateFrames, frameAt, legendre } from "../testing/direct.ts";

const range = (count: number) => Array.from({ length: count }, (_, i) => i);
const box = orthogonalBox(10, 10, 10);
const wrap = (x) => x - 10 * Math.round(x / 10);

/** Relative to the largest expected value, so that tiny units hide nothing. */
function expectCurve(got: number[], of: (lag: number) => number, tolerance = 1e-8) {
  const expected = got.map((_, lag) => of(lag));
  const size = Math.max(...expected.map(Math.abs)) || 1;
  expect(got.length).toBeGreaterThan(2);
  expect(Math.max(...got.map((value, lag) => Math.abs(value - expected[lag]))) / size).toBeLessThan(tolerance);
}

const WATER_TYPES = [
  { name: "O", element: "O", mass: 16, charge: -0.8 },
  { name: "H", element: "H", mass: 1, charge: 0.4 },
];
/** About the centre of mass. The dipole is 0.48 e Å along z. */
const SITES = [
  [0, 0, -0.6 / 9],
  [0, 0.8, 4.8 / 9],
  [0, -0.8, 4.8 / 9],
];

function water(isRigid: boolean, count = 1) {
  const body = { name: "W_RB_0", members: [0, 1, 2], sites: SITES, mass: 18, inertia: [2, 0, 0, 0, 1, 0, 0, 0, 1] };
  const molecule = {
    name: "W",
    atoms: [{ type: 0 }, { type: 1 }, { type: 1 }],
    bonds: [
      [0, 1],
      [0, 2],
    ],
    rigidBodies: isRigid ? [{ ...body, orientations: SITES.map(() => NO_ROTATION) }] : [],
  };
  const topology = { atomTypes: WATER_TYPES, molecules: [molecule], components: [{ molecule: 0, count }] };
  return { topology, units: MOLECULAR_UNITS, wrapped: !isRigid };
}

describe("a water that turns about its x axis as it flies through the faces of the box", () => {
  const FRAMES = 16;
  const rate = (2 * Math.PI) / FRAMES;
  const cos = (t) => Math.cos(rate * t);
  function flight(lab = NO_ROTATION) {
    return range(FRAMES).map((t) => {
      const quaternion = multiply(lab, fromAxisAngle([1, 0, 0], rate * t));
      const velocity = rotate(lab, [0, 0.7, 0]);
      const position = scale(velocity, t);
      const force = rotate(quaternion, [cos(t), 0, 0]);
      const torque = rotate(quaternion, [0, Math.sin(rate * t), 0]);
      return { position, velocity, quaternion, angularMomentum: [2 * rate, 0, 0], force, torque };
    });
  }
  const framesOf = (states) => states.map((columns, t) => frameAt(t, columns, { box }));
  const rigid = async (name, own = {}, frames = framesOf(flight()), selection = "W_RB_0") =>
    (await correlateFrames(name, frames, { own, selection }, water(true))).columns;
  const atoms = flight().map(({ position, quaternion }) => ({
    position: SITES.flatMap((site) => add(position, rotate(quaternion, site)).map(wrap)),
  }));
  const atomistic = async (name, own = {}, selection = "O") =>
    (await correlateFrames(name, framesOf(atoms), { own, selection }, water(false))).columns;

  test.each([rigid, atomistic])("as a body or as wrapped atoms (%#)", async (run) => {
    expectCurve((await run("dcorr")).dcorr, cos);
    const { x, y, z } = await run("lcorr");
    expectCurve(x, () => 1);
    for (const axis of [y, z]) expectCurve(axis, (t) => legendre(2, cos(t)));
    const { dipole, OH, HH } = await run("cohZ", { nzbins: 1, order: 3 });
    for (const vector of [dipole, OH, HH]) expectCurve(vector, (t) => legendre(3, cos(t)));
    expectCurve((await run("sdcorr")).sdcorr, (t) => (0.48 * DEBYE_PER_E_A) ** 2 * cos(t));
    const { roll, yaw } = await run("rotAngleDisp");
    expectCurve(roll.slice(0, 8), (t) => rate * t);
    expectCurve(yaw.slice(0, 8), () => 0);
    // 1 e/Å² is 16.02176634 C/m².
    const { translation, total, rotation } = await run("ddisp");
    expectCurve(translation, () => 0);
    for (const curve of [total, rotation]) expectCurve(curve, (t) => (0.48e-3 * 16.02176634) ** 2 * (2 - 2 * cos(t)));
  });

  test("a bond, by --seleoffset", async () => {
    expectCurve((await atomistic("lcorr", { seleoffset: 1, order: 1 })).lcorr, cos);
    await expect(atomistic("lcorr", { seleoffset: 3 })).rejects.toThrow(/leads from a selected object to no other/);
  });

  test("the displacement along the body's axis", async () => {
    const { msd, parallel } = await rigid("drcorr");
    const share = (t) => range(FRAMES - t).reduce((total, k) => total + Math.sin(rate * k) ** 2, 0) / (FRAMES - t);
    expectCurve(msd, (t) => (0.7 * t) ** 2);
    expectCurve(parallel, (t) => (0.7 * t) ** 2 * share(t));
  });

  const overOrigins = (term) => (t) => range(FRAMES - t).reduce((total, k) => total + term(k, k + t), 0) / (FRAMES - t);
  const sin = (t) => Math.sin(rate * t);

  test("outer products", async () => {
    expectCurve(
      (await rigid("facorr")).xx,
      overOrigins((a, b) => cos(a) * cos(b)),
    );
    expectCurve(
      (await rigid("tacorr")).yy,
      overOrigins((a, b) => sin(a) * sin(b)),
    );
    expectCurve(
      (await rigid("ftcorr")).xy,
      overOrigins((a, b) => cos(a) * sin(b)),
    );
    expectCurve(
      (await rigid("tfcorr")).yx,
      overOrigins((a, b) => sin(a) * cos(b)),
    );
    // In the body's frame the velocity is 0.7 (0, cos, −sin).
    expectCurve(
      (await rigid("vaOutProdcorr", { frame: "body" })).yz,
      overOrigins((a, b) => -0.245 * sin(a + b)),
    );
    const wobbling = framesOf(
      flight().map((state, t) => ({ ...state, velocity: [0, cos(t), 0], angularMomentum: [2 * sin(t), 0, 0] })),
    );
    expectCurve(
      (await rigid("waOutProdcorr", {}, wobbling)).xx,
      overOrigins((a, b) => sin(a) * sin(b)),
    );
    expectCurve(
      (await rigid("vwOutProdcorr", {}, wobbling)).yx,
      overOrigins((a, b) => sin(a + b) / 2),
    );
    expectCurve(
      (await rigid("wvOutProdcorr", {}, wobbling)).xy,
      overOrigins((a, b) => sin(a + b) / 2),
    );
    await expect(rigid("facorr", {}, framesOf(flight().map(({ force, ...rest }) => rest)))).rejects.toThrow(
      /outputForceVector/,
    );
  });

  test.each([NO_ROTATION, fromAxisAngle([0, 0.6, 0.8], 1)])(
    "--pjcorr is the same in a turned lab (%#)",
    async (...lab) => {
      const { pjcorr } = await rigid("pjcorr", {}, framesOf(flight(lab)));
      expectCurve(
        pjcorr,
        overOrigins((_, b) => -18 * 0.7 * 2 * rate * cos(b)),
      );
    },
  );

  test("fluctuating charges", async () => {
    const frames = range(FRAMES).map((t) =>
      frameAt(t, {
        ...flight()[t],
        velocity: [Math.sqrt(1 + cos(t)), 0, 0],
        fluctuatingCharge: [cos(t)],
        chargeVelocity: [sin(t)],
      }),
    );
    const topology = looseTopology([{ name: "A", element: "X", mass: 2, inertia: [1, 1, 1] }]);
    const run = async (name) => (await correlateFrames(name, frames, {}, { topology })).columns;
    const cosines = overOrigins((a, b) => cos(a) * cos(b));
    expectCurve(
      (await run("wcorr")).wcorr,
      overOrigins((a, b) => sin(a) * sin(b)),
    );
    expectCurve((await run("ckcorr")).covariance, cosines);
    expectCurve((await run("cscorr")).covariance, (t) => -cosines(t));
  });
});

describe("two ions in ballistic flight", () => {
  const topology = looseTopology([
    { name: "Na", element: "Na", mass: 1, charge: 1 },
    { name: "Cl", element: "Cl", mass: 1, charge: -1 },
  ]);
  const frames = range(9).map((t) => {
    const position = [wrap(1 + 2 * t), 0, 1, wrap(-1 - t), 0, 1];
    return frameAt(
      t,
      { position, velocity: [2, 0, 0, -1, 0, 0], type: [0, 1] },
      { box, stats: { pressure: 1.63882576e5 } },
    );
  });
  const run = async (name, options = {}) =>
    (await correlateFrames(name, frames, options, { topology, units: MOLECULAR_UNITS, wrapped: true })).columns;

  test("each by itself", async () => {
    for (const name of ["disp", "meandisp"]) expectCurve((await run(name)).dx, (t) => t / 2);
    expectCurve(
      (await run("dispZ", { own: { nzbins: 2 } })).dx.filter((_, row) => row % 2),
      (t) => t / 2,
    );
    expectCurve((await run("vcorrZ", { own: { axis: "x" } })).vcorr, () => 2.5);
    expectCurve((await run("r_rcorr")).msd, (t) => (1.5 * t) ** 2);
    expectCurve((await run("thetacorr")).cos_theta, () => 1);
    expectCurve((await run("vcorrR")).vcorr, () => 2.5);
    expectCurve((await run("vcorr", { own: { "from-positions": true, "remove-drift": true } })).vcorr, () => 2.25);
    expectCurve(
      (await run("fsqt", { own: { q: "0.3", axes: "x" } }))["fs_0.3"],
      (t) => (Math.cos(0.6 * t) + Math.cos(0.3 * t)) / 2,
    );
    // Of the three shortest wave vectors, only that along x sees the motion.
    const q = 0.2 * Math.PI;
    expectCurve(
      (await run("fqt", { selection: "Na", own: { q: "0.63" } }))["f_0.63"],
      (t) => (2 + Math.cos(2 * q * t)) / 3,
    );
  });

  test("together", async () => {
    // 1 e/(Å² fs) is 1.602176634e16 A/m².
    const { current, current_Cl } = await run("current");
    expectCurve(current, () => (3e-3 * 1.602176634e16) ** 2);
    expectCurve(current_Cl, () => (1e-3 * 1.602176634e16) ** 2);
    expectCurve((await run("ddisp")).translation, (t) => (3e-3 * 16.02176634 * t) ** 2);
    const { L11, L12 } = await run("onsager", { selection: "Na", sele2: "Cl" });
    expectCurve(L11, (t) => 4 * t * t);
    expectCurve(L12, (t) => -2 * t * t);
    // Σ m v²/V is 5e-3, and the pressure 1e-3 amu/(Å fs²).
    const { xx, yy } = await run("stresscorr");
    expectCurve(xx, (t) => (4e-3 * t) ** 2);
    expectCurve(yy, (t) => (1e-3 * t) ** 2);
    await expect(run("onsager", { selection: "x > 0" })).rejects.toThrow(/the selection changes/);
  });
});

describe("a Gaussian random walk", () => {
  const random = new Random(3);
  let position = new Float64Array(3 * 1500);
  const frames = range(12).map((t) => {
    position = position.map((x) => x + random.gaussian());
    return frameAt(t, { position });
  });

  test("has Gaussian displacements", async () => {
    for (const axes of ["xyz", "xy"]) {
      const { alpha2 } = (await correlateFrames("ngp", frames, { own: { axes }, maxLag: 3 })).columns;
      expectCurve(alpha2.slice(1), () => 0, 0.03);
    }
    expectCurve(
      (await correlateFrames("fsqt", frames, { own: { q: "0.8" } })).columns["fs_0.8"],
      (t) => Math.exp(-0.32 * t),
      0.02,
    );
    const {
      r,
      p_2: probability,
      gs_2: gs,
    } = (await correlateFrames("vanhove", frames, { own: { times: "2", length: 8, nbins: 16 } })).columns;
    const gaussian = (bin) => Math.exp(-(r[bin] ** 2) / 4) / (4 * Math.PI) ** 1.5;
    expectCurve(probability, (bin) => 4 * Math.PI * r[bin] ** 2 * gaussian(bin), 0.04);
    expectCurve(gs.slice(2), (bin) => gaussian(bin + 2), 0.06);
  });

  test("gives a model without velocities its diffusion constant from its steps", async () => {
    const { notes, columns } = await correlateFrames(
      "vcorr",
      frames,
      { own: { "fit-from": 1, "fit-to": 2 } },
      { model: "potts" },
    );
    expect(columns.vcorr[0]).toBeCloseTo(3, 1);
    expect(notes.diffusion).toBeCloseTo(0.5, 1.5);
  });
});

test("steps of one length have α₂ = −2/5", async () => {
  const frames = range(4).map((t) => frameAt(t, { position: [t, 0, 0] }));
  expect((await correlateFrames("ngp", frames)).columns.alpha2.slice(1)).toEqual([-0.4, -0.4, -0.4]);
});

test("direct sums do not depend on the blocks, also where objects come and go", async () => {
  const random = new Random(8);
  const frames = range(23).map((t) => frameAt(t, { position: range(12).map(() => random.gaussian()) }));
  const msdOf = async (name, blockFrames?) =>
    (await correlateFrames(name, frames, { selection: "z > -0.5", blockFrames })).columns.msd;
  const byTransforms = await msdOf("rcorr");
  for (const blockFrames of [1, 4, 23]) expectCurve(await msdOf("ngp", blockFrames), (lag) => byTransforms[lag]);
});

test("the distinct part of van Hove's function is that of a loop over pairs, in a skewed box that grows", async () => {
  const random = new Random(2);
  const count = 30;
  const boxAt = (t) => [10, 0, 0, 3, 10, 0, -2, 4, 10].map((x) => x * (1 + 0.01 * t));
  const fractions = range(4).map(() => range(count).map(() => range(3).map(() => 3 * random.uniform())));
  const placed = ([u, v, w], h) => range(3).map((k) => u * h[k] + v * h[3 + k] + w * h[6 + k]);
  const type = range(count).map((n) => Number(n < 10));
  const frames = fractions.map((all, t) =>
    frameAt(t, { position: all.flatMap((each) => placed(each, boxAt(t))), type }, { box: boxAt(t) }),
  );
  const topology = looseTopology(["A", "B"].map((name) => ({ name, element: "X" })));
  const options = { selection: "B", sele2: "all", own: { length: 4, nbins: 4 }, blockFrames: 3 };
  const { columns } = await correlateFrames("vanhove_distinct", frames, options, { topology });
  for (const lag of [0, 1, 2]) {
    const expected = [0, 0, 0, 0];
    for (let t = lag; t < 4; t++) {
      const density = (10 * 29) / (10 * (1 + 0.01 * t)) ** 3;
      for (const [i, j] of range(10).flatMap((i) => range(count).map((j) => [i, j]))) {
        const apart = fractions[t][j].map((x, k) => x - fractions[t - lag][i][k]).map((x) => x - Math.round(x));
        const bin = Math.floor(Math.hypot(...placed(apart, boxAt(t))));
        const shell = (4 / 3) * Math.PI * ((bin + 1) ** 3 - bin ** 3);
        if (i !== j && bin < 4) expected[bin] += 1 / (density * shell * (4 - lag));
      }
    }
    expectCurve(columns[`gd_${lag}`], (bin) => expected[bin]);
  }
  await expect(correlateFrames("vanhove_distinct", frames, { selection: "x > 15" })).rejects.toThrow(/same objects/);
});

test("a selection may compare a quantity, and --rcut then has its effect", async () => {
  const frames = [1, 1, 5].map((x, t) => frameAt(t, { position: [0, 0, 0, x, 0, 0] }));
  const { count } = (await correlateFrames("selecorr", frames, { selection: "coordination@2 > 0" })).columns;
  expect(count).toEqual([4, 2, 0]);
  const told = warnings();
  for (const sele1 of ["q6 > 0.3", "all"]) requestsOf(correlations, { rcorr: true, sele1, rcut: "3" });
  expect(told).toEqual(["--rcut has no effect on --rcorr."]);
});

test("an object that leaves the selection and comes back", async () => {
  const frames = [1, 1, 1, -1, 1, -1, -1].map((z, t) => frameAt(t, { position: [0, 0, z] }));
  const run = (name) => correlateFrames(name, frames, { selection: "z > 0" });
  const { selecorr, count } = (await run("selecorr")).columns;
  expect(count).toEqual([4, 2, 2, 1, 1, 0, 0]);
  expectCurve(selecorr, (t) => [1, 2 / 4, 2 / 4, 1 / 3, 1 / 3, 0, 0][t]);
  const { columns, notes } = await run("residence");
  expect([columns.survival, notes.lifetime]).toEqual([[1, 0.5, 0.25, 0, 0, 0, 0], 1.25]);
});

test("a hydrogen that lets go of its acceptor, comes back, jumps to another and returns", async () => {
  const topology = looseTopology(WATER_TYPES);
  const [first, none, second] = [
    [1, 0, 0],
    [0, -1, 0],
    [0, 1, 0],
  ];
  const frames = [first, none, first, second, first].map((hydrogen, t) =>
    frameAt(t, { position: [0, 0, 0, ...hydrogen, 2.8, 0, 0, 0, 2.8, 0], type: [0, 1, 0, 0] }, { box }),
  );
  const run = async (name, options = {}) => (await correlateFrames(name, frames, options, { topology })).columns;
  expectCurve((await run("persistence")).persistence, (t) => [1, 0, 1, 0, 1][t]);
  expectCurve((await run("persistence", { selectionMode: "restart" })).persistence, (t) => Number(t === 0));
  expectCurve((await run("jumptime")).survival, (t) => [1, 1 / 3, 1 / 2, 0, 0][t]);
  const onlyFirst = (t) => [1, 1 / 2, 1 / 2, 0, 0][t];
  expectCurve((await run("jumptime", { sele2: "x > 2" })).survival, onlyFirst);
  expectCurve(
    (await run("jumptimeZ", { own: { axis: "x", nzbins: 8 } })).survival.filter((_, row) => row % 8 === 4),
    (t) => [1, 1 / 3, 1 / 2, 0, 0][t],
  );
  expectCurve(
    (await run("jumptimeR", { own: { sele3: "x > 2", length: 4, nbins: 2 } })).survival.filter(
      (_, row) => row % 2 === 0,
    ),
    onlyFirst,
  );
});

test("a link that vibrates, where no force field gives its rest length", async () => {
  const frames = range(6).map((t) =>
    frameAt(t, { position: [4.5, 0, 0, -4 + 0.1 * (-1) ** t, 0, 0], links: [1, 0] }, { box }),
  );
  expectCurve((await correlateFrames("bondcorr", frames)).columns.bondcorr, (t) => 0.01 * (-1) ** t);
});

test("under a barostat, positions that were unwrapped in another way than is assumed are noticed", async () => {
  const random = new Random(5);
  const sides = range(30).map(() => 10 + 0.2 * random.gaussian());
  const start = range(60).map(() => 100 * random.uniform());
  const warningsOf = async (place, wrapped = false) => {
    const frames = sides.map((side, t) =>
      frameAt(
        t,
        { position: start.map((x) => place(x, side) + 0.05 * random.gaussian()) },
        { box: orthogonalBox(side, side, side) },
      ),
    );
    return (await correlateFrames("disp", frames, {}, { wrapped })).warnings.join();
  };
  const byImages = (x, side) => (x * side) / 10;
  const bySteps = (x, side) => x + (wrap(x) * (side - 10)) / 10;
  expect([await warningsOf(byImages), await warningsOf(bySteps, true)]).toEqual(["", ""]);
  // GROMACS keeps atoms in a brick, of which a corner lies well outside a skewed cell.
  const inBrick = sides.map((side, t) => {
    const position = range(60).map((k) => side * [0.02, 0.9, 0.9][k % 3] + 0.01 * random.gaussian());
    return frameAt(t, { position }, { box: [side, 0, 0, side / 2, side, 0, side / 2, 0, side] });
  });
  expect((await correlateFrames("disp", inBrick, {}, { wrapped: true })).warnings).toEqual([]);
  expect(await warningsOf(bySteps)).toMatch(/--unwrap lattice/);
  expect(await warningsOf(byImages, true)).toMatch(/unwrapped by whole boxes/);
});

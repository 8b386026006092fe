import {
  BOLTZMANN_KCAL,
  ellipsoidResistance,
  fromAxisAngle,
  KCAL_FS_PER_A3_PER_POISE,
  NO_ROTATION,
  pairMobility,
  Random,
} from "@simpipe/core";
import fc from "fast-check";
import { inverse, Matrix } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { beadsOf, hydroProperties } from "./hydro.ts";
import { resistanceOfBeads } from "./mobility.ts";

/** The viscosity at which drags are in powers of length. */
const UNIT = { viscosity: 1 / KCAL_FS_PER_A3_PER_POISE };
const bodyOf = (...parts) => ({ name: "body", parts });
const ball = (radius, ...centre) => ({ radius, centre });
const diagonal = (tensor) => tensor.map((row, i) => row[i]);
const worstRatio = (got, expected) => Math.max(...got.map((value, i) => Math.abs(value / expected[i] - 1)));
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));
const screw = bodyOf(ball(2, 0, 0, 0), ball(1, 3, 0, 0), ball(1.5, 3, 2, 0), ball(1, 3, 2, 4));

describe("the bead model", () => {
  it("has a mobility that is continuous where beads touch and where one swallows the other", () => {
    const at = (r) => {
      const out = new Float64Array(2);
      pairMobility(2, 0.5, r * r, out);
      return [...out];
    };
    for (const r of [2.5, 1.5]) expect(at(r + 1e-7)).toEqual(near(at(r - 1e-7), 7));
  });

  it("gives two equal beads the drag that their mobility implies", async () => {
    const { resistanceTensor } = await hydroProperties(bodyOf(ball(1, 0, 0, 2), ball(1, 0, 0, -2)), UNIT);
    const [across, along] = [3 / 16 + 1 / 128, 3 / 8 - 1 / 64].map((coupling) => (12 * Math.PI) / (1 + coupling));
    expect(diagonal(resistanceTensor).slice(0, 3)).toEqual(near([across, across, along], 8));
    expect(resistanceTensor[5][5]).toBeCloseTo(16 * Math.PI, 8);
  });

  it("is not changed by a bead inside another, or by a twin", async () => {
    for (const hidden of [ball(1, 5, 5, 5), ball(2, 5, 5, 5)]) {
      const { resistanceTensor, centerOfResistance } = await hydroProperties(bodyOf(ball(2, 5, 5, 5), hidden), UNIT);
      expect(diagonal(resistanceTensor)).toEqual(
        near(
          [12, 12, 12, 64, 64, 64].map((n) => n * Math.PI),
          6,
        ),
      );
      expect(centerOfResistance).toEqual(near([5, 5, 5], 8));
    }
  });

  it("agrees with inverting the whole mobility matrix", () => {
    const property = fc.property(fc.nat(), (seed) => {
      const random = new Random(seed);
      const beads = Array.from({ length: 12 }, () =>
        ball(0.5 + random.uniform(), ...[0, 1, 2].map(() => 5 * random.uniform())),
      );
      const mobility = Matrix.zeros(36, 36).apply(function (row, column) {
        const [a, b, out] = [beads[Math.floor(row / 3)], beads[Math.floor(column / 3)], new Float64Array(2)];
        const d = a.centre.map((x, k) => x - b.centre[k]);
        pairMobility(a.radius, b.radius, d[0] ** 2 + d[1] ** 2 + d[2] ** 2, out);
        this.set(row, column, out[0] * Number(row % 3 === column % 3) + out[1] * d[row % 3] * d[column % 3]);
      });
      const motions = new Matrix(
        beads.flatMap(({ centre: [x, y, z] }) => [
          [1, 0, 0, 0, z, -y],
          [0, 1, 0, -z, 0, x],
          [0, 0, 1, y, -x, 0],
        ]),
      );
      const exact = motions.transpose().mmul(inverse(mobility)).mmul(motions);
      expect(exact.clone().sub(resistanceOfBeads(beads)).norm() / exact.norm()).toBeLessThan(1e-5);
    });
    fc.assert(property, { numRuns: 10 });
  });

  it("refuses an ellipsoid among the beads", async () => {
    const rod = { ...ball(1, 0, 0, 0), spheroid: { axial: 2, orientation: NO_ROTATION } };
    await expect(hydroProperties(bodyOf(rod, ball(1, 3, 0, 0)), { model: "AtomicBead" })).rejects.toThrow(/RoughShell/);
  });
});

describe("the centres", () => {
  const asymmetry = (m) => Math.hypot(m[1][5] - m[2][4], m[2][3] - m[0][5], m[0][4] - m[1][3]) / Math.abs(m[0][3]);

  it("make the coupling symmetric, and move with the body", async () => {
    const here = await hydroProperties(screw);
    const there = await hydroProperties(
      bodyOf(...screw.parts.map(({ radius, centre: [x, y, z] }) => ball(radius, x + 1e4, y, z))),
    );
    expect(asymmetry(here.resistanceTensor) + asymmetry(here.diffusionTensor)).toBeLessThan(1e-8);
    expect(there.centerOfDiffusion).toEqual(near(here.centerOfDiffusion.with(0, here.centerOfDiffusion[0] + 1e4), 7));
    expect(worstRatio(there.resistanceTensor.flat(), here.resistanceTensor.flat())).toBeLessThan(1e-7);
  });

  it("give a mirror image the opposite pitch", async () => {
    const mirrored = bodyOf(...screw.parts.map(({ radius, centre: [x, y, z] }) => ball(radius, x, y, -z)));
    const [right, left] = await Promise.all([screw, mirrored].map((body) => hydroProperties(body)));
    expect(right.pitch).toBeGreaterThan(0.01);
    expect(left.momentsOfPitch).toEqual(near(right.momentsOfPitch.map((pitch) => -pitch).reverse(), 8));
  });
});

describe("exact shapes", () => {
  it("gives a sphere the Stokes-Einstein diffusion constant", async () => {
    const { diffusionTensor } = await hydroProperties(bodyOf(ball(2, 0, 0, 0)), { ...UNIT, temperature: 250 });
    expect(diffusionTensor[0][0]).toBeCloseTo((BOLTZMANN_KCAL * 250) / (12 * Math.PI), 12);
  });

  it.each([1, 3, 0.25])("finds Perrin's drag with a rough shell, for a tilted spheroid of ratio %f", async (axial) => {
    const spheroid = bodyOf({
      ...ball(1, 1, 2, 3),
      spheroid: { axial, orientation: fromAxisAngle([0, 1, 0], Math.PI / 2) },
    });
    const [x, , z, tumble, , spin] = diagonal(ellipsoidResistance(axial, 1, 0.01).resistanceTensor);
    const shell = await hydroProperties(spheroid, {
      model: "RoughShell",
      beadSize: 0.22 * Math.sqrt((1 + 2 * axial) / 3),
    });
    expect(worstRatio(diagonal(shell.resistanceTensor), [z, x, x, spin, tumble, tumble])).toBeLessThan(0.02);
    expect(diagonal((await hydroProperties(spheroid)).resistanceTensor)).toEqual(
      near([z, x, x, spin, tumble, tumble], 6),
    );
    expect(shell.centerOfResistance).toEqual(near([1, 2, 3], 1));
  });

  it("finds the drag of two touching spheres along their axis, 0.645 of that on two apart (Stimson and Jeffery)", async () => {
    const pair = bodyOf(ball(1, 0, 0, 1), ball(1, 0, 0, -1));
    const { resistanceTensor } = await hydroProperties(pair, { ...UNIT, model: "RoughShell", beadSize: 0.3 });
    expect(resistanceTensor[2][2] / (12 * Math.PI)).toBeCloseTo(0.645, 2);
  });

  it("covers only the exposed surface, and refuses a size that it cannot afford", () => {
    const pair = bodyOf(ball(1, 0, 0, 0.5), ball(1, 0, 0, -0.5));
    const depth = ({ centre: [x, y, z] }) => Math.hypot(x, y, Math.abs(z) - 0.5);
    expect(new Set(beadsOf(pair, { model: "RoughShell" }).map((bead) => depth(bead).toFixed(9)))).toEqual(
      new Set(["1.000000000"]),
    );
    expect(() => beadsOf(pair, { model: "RoughShell", beadSize: 1e-4 })).toThrow(/too small.*\n.*from 0.03/);
  });
});

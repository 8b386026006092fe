import { add, fromAxisAngle, norm, Random, rotate, scale, subtract, type Vec3, vectorAt, ZERO } from "@simpipe/core";
import { outwardNormal, shellRadius } from "@simpipe/io";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Pose } from "./bead.ts";
import { projectOnSurface, randomSurfacePoint, surfaceArea } from "./bead-shape.ts";
import { addNodes, cometOf, run, STEP_PER_FORCE } from "./testing/comets.ts";

const SHAPES = [
  { radius: 2, halfLength: 0, stretch: 1 },
  { radius: 2, halfLength: 3, stretch: 1 },
  { radius: 2, halfLength: 0, stretch: 2 },
  { radius: 2, halfLength: 0, stretch: 0.5 },
];
const expectNear = (actual: Vec3, expected: Vec3, within = 1e-9) =>
  expect(norm(subtract(actual, expected))).toBeLessThan(within);

/** The area above a height, from thin rings of the profile. */
function areaAbove({ radius, halfLength, stretch }: (typeof SHAPES)[0], height: number) {
  let area = 2 * Math.PI * radius * Math.max(0, halfLength - height);
  for (let angle = Math.PI / 40000; angle < Math.PI / 2; angle += Math.PI / 20000) {
    const width = (radius * Math.hypot(Math.sin(angle), stretch * Math.cos(angle)) * Math.PI) / 20000;
    if (halfLength + stretch * radius * Math.sin(angle) > height)
      area += 2 * Math.PI * radius * Math.cos(angle) * width;
  }
  return area;
}

test.each(SHAPES)("births are uniform over the area of %o", (shape) => {
  expect(surfaceArea(shape)).toBeCloseTo(2 * areaAbove(shape, 0), 4);
  const random = new Random(1);
  const height = 0.7 * (shape.halfLength + shape.stretch * shape.radius);
  const points = Array.from({ length: 20000 }, () => randomSurfacePoint(shape, random));
  const share = points.filter(([, , z]) => z > height).length / points.length;
  expect(Math.abs(share - areaAbove(shape, height) / surfaceArea(shape))).toBeLessThan(0.008);
  expect(shellRadius(shape, ...points[0])).toBeCloseTo(2.0002, 9);
});

test.each(SHAPES)("a point is projected back along the normal of %o", (shape) => {
  const returns = (seed: number, depth: number) => {
    const onSurface = randomSurfacePoint(shape, new Random(seed));
    const point = Float64Array.from(add(onSurface, scale(outwardNormal(shape, onSurface), depth)));
    projectOnSurface(shape, point);
    expectNear(vectorAt(point, 0), onSurface, 1e-7);
  };
  fc.assert(fc.property(fc.nat(), fc.double({ min: -0.4, max: 1, noNaN: true }), returns));
  const centre = new Float64Array(3);
  projectOnSurface(shape, centre);
  expect(shellRadius(shape, ...vectorAt(centre, 0))).toBeCloseTo(2.0002, 4);
});

test.each([
  [{}, 100],
  [{ SHAPE: "capsule" }, 130],
  [{ SHAPE: "capsule", VARY_INERT_W_RAD: true }, 40 * (1 + 3)],
  [{ SHAPE: "ellipsoid", VARY_INERT_W_RAD: true }, 40 * 2],
])("a node inside is ejected, and the bead gives way by its drag: %o", (values, drag) => {
  const comet = cometOf(values);
  addNodes(comet, [0.9, 0, 0]);
  run(comet, 1);
  expectNear(vectorAt(comet.nodes.position, 0), [0.9 + 0.1001 * (1 - 1 / drag), 0, 0], 1e-7);
  expectNear(run(comet, 1).bead.pose.position, [-0.1001 / drag, 0, 0], 1e-7);
});

test("friction drags a node by μ times its depth, or at most along with the surface", () => {
  const dragged = (NUC_FRICTION_COEFF: number) => {
    const comet = cometOf({ NUC_FRICTION_COEFF, IMPOSED_NUC_ROT: true, NUCLEATOR_INERTIA: 1e8 });
    addNodes(comet, [0, 0, 0.9]);
    return run(comet, 1).nodes.position[1];
  };
  expect(dragged(0)).toBeCloseTo(0, 9);
  expect(dragged(0.2)).toBeCloseTo(0.2 * 0.1001, 4);
  expect(dragged(10)).toBeCloseTo(1.0001 * Math.sin(2 * Math.PI * 0.01), 6);
});

test("an attachment pulls node and bead together, turns the bead, and snaps above its strength", () => {
  const pulled = (offset: number) => {
    const comet = cometOf({ NUC_LINK_FORCE: 2, NUC_LINK_BREAKAGE_DIST: 0.3 });
    addNodes(comet, [1, offset, 0]);
    comet.nodes.attached[0] = 1;
    comet.nodes.anchor.set([1, 0, 0]);
    return run(comet, 2);
  };
  const { nodes, bead } = pulled(0.25);
  const shift = STEP_PER_FORCE * 2 * 0.25;
  expectNear(vectorAt(nodes.position, 0), [1, 0.25 - shift, 0]);
  expectNear(bead.pose.position, [0, shift / 100, 0]);
  expect(2 * bead.pose.orientation[3]).toBeCloseTo(shift / 100, 12);
  expect(pulled(0.35).nodes.attached[0]).toBe(0);
});

test.each([
  [false, 1 / 100],
  [true, 1 / 600],
])("with CORRECT_FRAMES %s, a capsule along x turns about world z by %f a unit of torque", (CORRECT_FRAMES, angle) => {
  const { bead } = cometOf({ SHAPE: "capsule", CORRECT_FRAMES });
  bead.pose = new Pose(ZERO, fromAxisAngle([0, 1, 0], Math.PI / 2));
  bead.reactions[3] = 1;
  bead.move();
  expectNear(rotate(bead.pose.orientation, [0, 0, 1]), [Math.cos(angle), Math.sin(angle), 0]);
});

test("imposed motion keeps its speed, up to the cap", () => {
  const driven = { IMPOSED_NUC_DISP: true, IMPOSED_NUC_DISP_SPEED: 2 };
  expectNear(run(cometOf(driven), 50).bead.pose.position, [0, 1, 0]);
  expectNear(run(cometOf({ ...driven, MAX_NUC_MOVE: 1 }), 50).bead.pose.position, [0, 0.5, 0]);
  expectNear(run(cometOf({ IMPOSED_NUC_ROT: true }), 25).bead.pose.toWorld([0, 0, 1]), [0, 1, 0]);
});

test.each([
  [false, 0.5],
  [true, 0],
])("walls hold the nodes and the bead, with NO_X_MOTION %s", (NO_X_MOTION, x) => {
  const comet = cometOf({ COVERSLIPGAP: 3, NO_X_MOTION });
  addNodes(comet, [-2, 5, 0]);
  comet.bead.pose = new Pose([0.8, 0.1, 0], [1, 0, 0, 0]);
  run(comet, 1);
  expect([comet.nodes.position[0], ...comet.bead.pose.position]).toEqual([-1.5, x, 0.1, 0]);
});

import { fromAxisAngle, NO_ROTATION, type Vec3 } from "@simpipe/core";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  cameraFor,
  colorScale,
  createCanvas,
  drawArrow,
  drawCylinder,
  drawEllipsoid,
  drawFace,
  drawScene,
  drawSphere,
  drawSpheres,
  emptyExtent,
  FROM_ABOVE,
  orientationFrom,
  project,
  type Scene,
  strokeLine,
  WHITE,
  widenExtent,
} from "./index.ts";
import { emptyScene, NOTHING } from "./scene.ts";

const AREA = { left: 0, top: 0, width: 120, height: 120 };

function cameraOn(orientation = FROM_ABOVE) {
  const extent = emptyExtent(orientation);
  widenExtent(extent, [0, 0, 0], 5);
  return cameraFor(extent, AREA);
}

function drawn(fill: (scene: Scene) => void) {
  const scene = emptyScene(cameraOn());
  fill(scene);
  return scene;
}

/** In square units of length. */
const shadowOf = ({ depth, camera }: Scene) => depth.filter((z) => z !== NOTHING).length / camera.pixelsPerUnit ** 2;

describe("a solid's outline has the area that geometry gives", () => {
  const [sin, cos] = [Math.sin(0.7), Math.cos(0.7)];
  const cases: [string, (scene: Scene) => void, number][] = [
    ["sphere", (s) => drawSphere(s, [1, 0, 0], 3, 1), 9 * Math.PI],
    [
      "tilted ellipsoid",
      (s) => drawEllipsoid(s, [0, 0, 0], [2, 2, 4], fromAxisAngle([0.6, 0.8, 0], 0.7), 1),
      2 * Math.PI * Math.hypot(4 * sin, 2 * cos),
    ],
    [
      "tilted cylinder",
      (s) => drawCylinder(s, [0, 0, 0], [2.4 * sin, 3.2 * sin, 4 * cos], 1.5, 1),
      12 * sin + 2.25 * Math.PI * cos,
    ],
    ["cylinder end on", (s) => drawCylinder(s, [0, 0, 2], [0, 0, -2], 2, 1), 4 * Math.PI],
    ["arrow from the side", (s) => drawArrow(s, [-2.4, -3.2, 0], [2.4, 3.2, 0], 0.6, 1), 5 * 1.2 + 3 * 2.3 * 0.6],
    ["arrow from behind", (s) => drawArrow(s, [0, 0, 4], [0, 0, -4], 1, 1), Math.PI * 2.3 ** 2],
    ["face", (s) => drawFace(s, [-3, -3, 0], [5, 1, 2], [1, 4, -1], 1), 19],
  ];
  it.each(cases)("%s", (_, fill, area) => {
    expect(shadowOf(drawn(fill)) / area).toBeCloseTo(1, 2);
  });
});

it("shows at each sample the sphere that a ray meets first", () => {
  const coordinate = fc.integer({ min: -400, max: 400 }).map((n) => n / 100);
  const property = fc.property(
    fc.array(fc.tuple(coordinate, coordinate, coordinate), { minLength: 1, maxLength: 12 }),
    (centres) => {
      const radii = centres.map((_, i) => 1 + i / 7);
      const { camera, depth, width } = drawn((scene) =>
        drawSpheres(
          scene,
          centres.flat(),
          radii,
          radii.map(() => 1),
        ),
      );
      const seen = centres.map((centre) => project(camera, centre));
      for (let at = 0; at < depth.length; at += 97) {
        const [x, y] = [(at % width) + 0.5, Math.floor(at / width) + 0.5];
        const hits = seen.map(
          (c, i) => c[2] + Math.sqrt((radii[i] * camera.pixelsPerUnit) ** 2 - (x - c[0]) ** 2 - (y - c[1]) ** 2),
        );
        expect(depth[at]).toBeCloseTo(Math.max(...hits.filter(Number.isFinite)), 3);
      }
    },
  );
  fc.assert(property, { numRuns: 10 });
});

it("gives a round ellipsoid a sphere's depth", () => {
  const sphere = drawn((scene) => drawSphere(scene, [1, 1, 1], 3, 1));
  const ellipsoid = drawn((scene) => drawEllipsoid(scene, [1, 1, 1], [3, 3, 3], NO_ROTATION, 1));
  expect(sphere.depth.filter((z, at) => Math.abs(z - ellipsoid.depth[at]) > 1e-3)).toHaveLength(0);
});

it("is no mirror: from +x, y runs right, z up, and x towards the viewer", () => {
  const camera = cameraOn(orientationFrom(90, 0));
  const direction = (point: Vec3) =>
    project(camera, point).map((value, k) => Math.round((value - [60, 60, 0][k]) / camera.pixelsPerUnit) + 0);
  expect([direction([0, 1, 0]), direction([0, 0, 1]), direction([1, 0, 0])]).toEqual([
    [1, 0, 0],
    [0, -1, 0],
    [0, 0, 1],
  ]);
});

it("smooths edges: coverage is graded, and adds up to the true area", () => {
  const [ball, line] = [0, 1].map(() => createCanvas(120, 120, WHITE, true));
  const alphas = ({ pixels }: typeof ball) => [...pixels.filter((_, i) => i % 4 === 3)];
  const covered = (canvas: typeof ball) => alphas(canvas).reduce((sum, alpha) => sum + alpha / 255, 0);
  drawScene(ball, cameraOn(), (scene) => drawSphere(scene, [0, 0, 0], 4, 0xff0000));
  strokeLine(line, [20, 20], [80, 100], 3, 0, AREA);
  expect(covered(ball) / (Math.PI * (4 * cameraOn().pixelsPerUnit) ** 2)).toBeCloseTo(1, 2);
  expect(covered(line) / (300 + Math.PI * 1.5 ** 2)).toBeCloseTo(1, 1);
  expect(new Set(alphas(ball)).size).toBe(5);
});

it("darkens a floor beside a ball that lies on it, and not far from it", () => {
  const [bare, shaded] = [0, 2].map((radius) => {
    const canvas = createCanvas(120, 120, WHITE);
    drawScene(canvas, cameraOn(), (scene) => {
      drawFace(scene, [-5, -5, 0], [10, 0, 0], [0, 10, 0], 0x808080);
      drawSpheres(scene, [0, 0, 0], [radius], [0]);
    });
    return (x: number) => canvas.pixels[4 * (60 * 120 + x)];
  });
  expect(shaded(85)).toBeLessThan(0.9 * bare(85));
  expect(shaded(110)).toBe(bare(110));
});

it("maps values to colours, clamps beyond the range and survives a constant", () => {
  const { colorOf } = colorScale({ min: 0, max: 9 }, { colormap: "grey", range: { min: 2, max: 4 } });
  expect([-Infinity, 2, 3, 4, 50].map(colorOf)).toEqual([0, 0, 0x808080, WHITE, WHITE]);
  expect(colorScale({ min: 3, max: 3 }, {}).max).toBeGreaterThan(3);
});

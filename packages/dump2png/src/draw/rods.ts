import { add, type Box, norm, scale, subtract, type Vec3 } from "@simpipe/core";
import { boxCorners, project } from "./camera.ts";
import type { Canvas } from "./canvas.ts";
import { type Color, mixColors } from "./colors.ts";
import { packNormal, putSample, type Scene, UNLIT } from "./scene.ts";
import { LEAST_RADIUS } from "./spheres.ts";
import { forRowsNear } from "./strokes.ts";

/**
 * A cone, or a cylinder, with flat ends; all in samples. With p from the start, the unit axis u and h = p·u, its side
 * is |p|² − h² = (radius + slope·h)². Along a line of sight that is A z² + 2 B z + C = 0.
 */
function fillCone(scene: Scene, start: Vec3, end: Vec3, radius: number, endRadius: number, color: Color): void {
  const span = subtract(end, start);
  const length = norm(span);
  const [ux, uy, uz] = scale(span, 1 / length);
  const slope = (endRadius - radius) / length;
  const widening = 1 + slope * slope;
  const A = 1 - widening * uz * uz;
  const capHeight = uz > 0 ? length : 0;
  const capNormal = uz > 0 ? packNormal(ux, uy) : packNormal(-ux, -uy);
  forRowsNear(start, end, Math.max(radius, endRadius), scene.camera.area, (y, first, last) => {
    const py = y + 0.5 - start[1];
    for (let x = first; x <= last; x++) {
      const px = x + 0.5 - start[0];
      const flat = px * ux + py * uy;
      const B = -(widening * flat + radius * slope) * uz;
      const C = px * px + py * py - flat * flat - (radius + slope * flat) ** 2;
      const z = (Math.sqrt(B * B - A * C) - B) / A;
      const h = flat + z * uz;
      if (h >= 0 && h <= length) {
        const here = radius + slope * h;
        const foot = h + slope * here;
        const inverse = 1 / (here * Math.sqrt(widening));
        const normal = packNormal((px - foot * ux) * inverse, (py - foot * uy) * inverse);
        putSample(scene, y * scene.width + x, start[2] + z, color, normal);
      } else {
        const cap = (capHeight - flat) / uz;
        const isOnCap = px * px + py * py + cap * cap - capHeight * capHeight <= (radius + slope * capHeight) ** 2;
        if (isOnCap) putSample(scene, y * scene.width + x, start[2] + cap, color, capNormal);
      }
    }
  });
}

/** A cylinder with flat ends. A sphere on each makes a capsule. */
export function drawCylinder(scene: Scene, from: Vec3, to: Vec3, radius: number, color: Color): void {
  const { camera } = scene;
  const size = Math.max(LEAST_RADIUS, radius * camera.pixelsPerUnit);
  fillCone(scene, project(camera, from), project(camera, to), size, size, color);
}

/** `radius` is that of the shaft. */
export function drawArrow(scene: Scene, tail: Vec3, tip: Vec3, radius: number, color: Color): void {
  const { camera } = scene;
  const span = subtract(tip, tail);
  const neck = add(tip, scale(span, -Math.min(0.5, (5 * radius) / norm(span))));
  drawCylinder(scene, tail, neck, radius, color);
  fillCone(scene, project(camera, neck), project(camera, tip), 2.3 * radius * camera.pixelsPerUnit, 0, color);
}

/** An unshaded line, `width` pixels wide, that solids can hide. */
export function drawLine(scene: Scene, from: Vec3, to: Vec3, width: number, color: Color): void {
  const start = project(scene.camera, from);
  const end = project(scene.camera, to);
  const [dx, dy, dz] = subtract(end, start);
  const inverse = 1 / (dx * dx + dy * dy || 1);
  const reach = Math.max(0.5, (width * scene.samples) / 2);
  forRowsNear(start, end, reach, scene.camera.area, (y, first, last) => {
    const py = y + 0.5 - start[1];
    for (let x = first; x <= last; x++) {
      const px = x + 0.5 - start[0];
      const along = Math.max(0, Math.min(1, (px * dx + py * dy) * inverse));
      if ((px - along * dx) ** 2 + (py - along * dy) ** 2 > reach * reach) continue;
      putSample(scene, y * scene.width + x, start[2] + along * dz + reach, color, UNLIT);
    }
  });
}

/** The twelve edges of a box whose lowest corner is `origin`, in a weight and a grey that suit the canvas. */
export function drawBox(scene: Scene, box: Box, origin: Vec3, { fontSize, ink, background }: Canvas): void {
  const width = Math.max(1, fontSize / 16);
  const color = mixColors(ink, background, 0.25);
  const corners = boxCorners(box, origin);
  corners.forEach((corner, index) => {
    for (const bit of [1, 2, 4]) if (!(index & bit)) drawLine(scene, corner, corners[index | bit], width, color);
  });
}

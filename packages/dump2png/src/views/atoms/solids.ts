import { add, norm, orientationOf, scale, subtract, vectorAt } from "@simpipe/core";
import { drawCylinder, drawSpheres, type Scene } from "../../draw/index.ts";
import { BALL, figureOf, type Look, STICK } from "./figures.ts";
import type { Shot } from "./quantities.ts";

/** All that it takes to draw a shot. `radii` are space-filling. */
export interface DressedShot extends Shot {
  readonly radii: Float64Array;
  readonly colors: Uint32Array;
}

/** How far the solids of the cast extend from their centres, at most. */
export function reachOf({ cast: { all, shown } }: Shot, radii: Float64Array, look: Look): number {
  const figures = all.kinds.map((kind) => figureOf(all, kind, look));
  let most = 0;
  for (let n = 0; n < shown.length; n++) {
    const radius = look.size * radii[n];
    most = Math.max(most, figures[all.kind[shown[n]]]?.reach(radius) ?? radius);
  }
  return most;
}

/** Each half has its atom's colour. A bond longer than `longest` crosses the box's face, and is left out. */
export function drawBonds(
  scene: Scene,
  shot: DressedShot,
  bonds: readonly number[],
  look: Look,
  longest: number,
): void {
  const { positions, radii, colors } = shot;
  for (let k = 0; k < bonds.length; k += 2) {
    const [i, j] = [bonds[k], bonds[k + 1]];
    const [a, b] = [vectorAt(positions, i), vectorAt(positions, j)];
    const length = norm(subtract(a, b));
    const isBuried = !look.sticks && length < look.size * (radii[i] + radii[j]);
    if (isBuried || length > longest) continue;
    const middle = scale(add(a, b), 0.5);
    const radius = (look.size * STICK * (radii[i] + radii[j])) / 2;
    drawCylinder(scene, a, middle, radius, colors[i]);
    drawCylinder(scene, middle, b, radius, colors[j]);
  }
}

/** Among balls and sticks, an atom without `bonds`, such as an ion or a metal's, keeps its size. */
export function drawAtoms(scene: Scene, shot: DressedShot, bonds: readonly number[], look: Look): void {
  const { frame, cast, positions, colors } = shot;
  const { all, shown } = cast;
  const figures = all.kinds.map((kind) => figureOf(all, kind, look));
  const isBonded = new Uint8Array(shown.length);
  for (const n of bonds) isBonded[n] = 1;
  const spheres = new Float64Array(shown.length);
  for (let n = 0; n < shown.length; n++) {
    const radius = look.size * shot.radii[n];
    const figure = figures[all.kind[shown[n]]];
    if (figure) {
      const orientation = orientationOf(all, frame, shown[n]);
      figure.draw(scene, { centre: vectorAt(positions, n), orientation, radius, color: colors[n] });
    } else spheres[n] = look.sticks && isBonded[n] ? BALL * radius : radius;
  }
  drawSpheres(scene, positions, spheres, colors);
}

import { add, norm, orientationOf, scale, subtract, type VectorEditor, vectorAt } from "@simpipe/core";
import { drawCylinder, drawSpheres, type Scene } from "../../draw/index.ts";
import { formsBonds } from "./elements.ts";
import { BALL, figureOf, type Look, STICK } from "./figures.ts";
import type { Shot } from "./quantities.ts";

/** All that it takes to draw a shot. `radii` are space-filling. */
export interface DressedShot extends Shot {
  readonly radii: Float64Array;
  readonly colors: Uint32Array;
}

/** How far the solids of the visible atoms extend from their centres, at most. */
export function reachOf({ visible: { all, shown } }: Shot, radii: Float64Array, look: Look): number {
  const figures = all.kinds.map((kind) => figureOf(all, kind, look));
  let most = 0;
  for (let n = 0; n < shown.length; n++) {
    const radius = look.size * radii[n];
    most = Math.max(most, figures[all.kind[shown[n]]]?.reach(radius) ?? radius);
  }
  return most;
}

/** Each half has its atom's colour. A bond that `shorten` changes crosses the box's face, and is left out. */
export function drawBonds(
  scene: Scene,
  shot: DressedShot,
  bonds: ArrayLike<number>,
  look: Look,
  shorten: VectorEditor,
): void {
  const { positions, radii, colors } = shot;
  for (let k = 0; k < bonds.length; k += 2) {
    const i = bonds[k];
    const j = bonds[k + 1];
    const a = vectorAt(positions, i);
    const b = vectorAt(positions, j);
    const length = norm(subtract(a, b));
    const isBuried = !look.sticks && length < look.size * (radii[i] + radii[j]);
    if (isBuried) continue;
    const nearest = [...subtract(a, b)];
    shorten(nearest);
    if (norm(vectorAt(nearest, 0)) < length) continue;
    const middle = scale(add(a, b), 0.5);
    const radius = (look.size * STICK * (radii[i] + radii[j])) / 2;
    drawCylinder(scene, a, middle, radius, colors[i]);
    drawCylinder(scene, middle, b, radius, colors[j]);
  }
}

/** Among balls and sticks, a lone atom, such as an ion or a metal's, keeps its size. */
export function drawAtoms(scene: Scene, shot: DressedShot, bonds: ArrayLike<number>, look: Look): void {
  const { frame, visible, positions, colors } = shot;
  const { all, shown } = visible;
  const figures = all.kinds.map((kind) => figureOf(all, kind, look));
  const isBonded = new Uint8Array(shown.length);
  for (let k = 0; k < bonds.length; k++) isBonded[bonds[k]] = 1;
  // A selection, or the box's face, may have parted an atom from its partners.
  const isMolecular = all.kinds.map(({ template, atomType }) =>
    template ? template.atoms.length > 1 : formsBonds(all.topology.atomTypes[atomType].element),
  );
  const spheres = new Float64Array(shown.length);
  for (let n = 0; n < shown.length; n++) {
    const radius = look.size * shot.radii[n];
    const figure = figures[all.kind[shown[n]]];
    if (figure) {
      const orientation = orientationOf(all, frame, shown[n]);
      figure.draw(scene, { centre: vectorAt(positions, n), orientation, radius, color: colors[n] });
    } else spheres[n] = look.sticks && (isBonded[n] || isMolecular[all.kind[shown[n]]]) ? BALL * radius : radius;
  }
  drawSpheres(scene, positions, spheres, colors);
}

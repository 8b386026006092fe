// PDB and DCD give a box as lengths and angles, with a along x and b in the x-y plane.
import {
  type Box,
  boxVolume,
  cross,
  dot,
  type Frame,
  latticeVectors,
  norm,
  normalize,
  reciprocalVectors,
  scale,
  type Vec3,
  vectorAt,
  ZERO,
} from "@simpipe/core";

export interface UnitCell {
  readonly lengths: Vec3;
  /** Of α (between b and c), β (a and c) and γ (a and b). */
  readonly cosines: Vec3;
}

export function isLowerTriangular(box: Box): boolean {
  return box[1] === 0 && box[2] === 0 && box[5] === 0 && box[0] > 0 && box[4] > 0 && box[8] > 0;
}

/** Turns the positions with the box, so that its lengths and angles describe the same periodic system. */
export function inUnitCell(box: Box, position: Float64Array): { cell: UnitCell; position: Float64Array } {
  const [a, b, third] = latticeVectors(box);
  const z = normalize(cross(a, b));
  // The opposite vector spans the same lattice, and makes a left-handed box right-handed.
  const c = scale(third, Math.sign(dot(third, z)));
  const cosine = (u: Vec3, v: Vec3): number => dot(normalize(u), normalize(v));
  const cell: UnitCell = { lengths: [norm(a), norm(b), norm(c)], cosines: [cosine(b, c), cosine(a, c), cosine(a, b)] };
  if (isLowerTriangular(box)) return { cell, position };
  const axes = [normalize(a), cross(z, normalize(a)), z];
  const turned = position.map((_, i) => {
    const first = i - (i % 3);
    const axis = axes[i % 3];
    return axis[0] * position[first] + axis[1] * position[first + 1] + axis[2] * position[first + 2];
  });
  return { cell, position: turned };
}

/** Null for a cell without volume, which is how these formats say that there is none. */
export function boxOfCell({ lengths: [a, b, c], cosines: [alpha, beta, gamma] }: UnitCell): Box | null {
  const sine = Math.sqrt(1 - gamma * gamma);
  const y = (alpha - beta * gamma) / sine;
  const box = [a, 0, 0, b * gamma, b * sine, 0, c * beta, c * y, c * Math.sqrt(1 - beta * beta - y * y)];
  return boxVolume(box) > 0 && boxVolume(box) < Infinity ? box : null;
}

/** Exactly 0 for a right angle, so that an upright box stays one. */
export function cosineOfDegrees(angle: number): number {
  return Math.sin(((90 - angle) * Math.PI) / 180);
}

/** From three lengths and α, β and γ in degrees. */
export function boxOfLengthsAndAngles([a, b, c, ...angles]: readonly number[]): Box | null {
  const [alpha, beta, gamma] = angles.map(cosineOfDegrees);
  return boxOfCell({ lengths: [a, b, c], cosines: [alpha, beta, gamma] });
}

/** How many points lie in the box whose lowest corner has these fractional coordinates. */
function countInside(box: Box, position: Float64Array, lowest: number): number {
  const reciprocal = reciprocalVectors(box);
  let count = 0;
  for (let point = 0; point < position.length / 3; point++) {
    const fractions = reciprocal.map((vector) => dot(vector, vectorAt(position, point)) - lowest);
    if (fractions.every((fraction) => fraction >= 0 && fraction < 1)) count++;
  }
  return count;
}

/**
 * Lengths and angles do not say where a box lies. CHARMM and OpenMD centre it on 0, while GROMACS, OpenMM and crystals
 * start it there. Every frame gets the one that holds more atoms of the first.
 */
export function originGuesser(): (box: Box | null, position: Float64Array) => Pick<Frame, "origin"> {
  let startsAtZero: boolean | undefined;
  return (box, position) => {
    if (!box) return {};
    startsAtZero ??= countInside(box, position, 0) > countInside(box, position, -0.5);
    return startsAtZero ? { origin: ZERO } : {};
  };
}

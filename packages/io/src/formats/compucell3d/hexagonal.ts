// CompuCell3D's hexagonal lattice: close-packed layers, stacked as in a face-centred cubic crystal. Neighbours are 1 apart.
import type { Vec3 } from "@simpipe/core";

/** The distances between sites in a row, between rows, and between layers. */
export const HEXAGONAL_PITCH: Vec3 = [1, Math.sqrt(3) / 2, Math.sqrt(2 / 3)];
/** How far the rows of each of three layers are shifted along y, in rows. */
const ROW_SHIFTS = [0, 1 / 3, -1 / 3];

/** The centre of a site. Every other row is shifted along x by a half. */
export function hexagonalPosition(x: number, y: number, z: number): Vec3 {
  const layer = ((z % 3) + 3) % 3;
  const isShifted = (layer === 0) === (y % 2 === 0);
  return [isShifted ? x + 0.5 : x, (y + ROW_SHIFTS[layer]) * HEXAGONAL_PITCH[1], z * HEXAGONAL_PITCH[2]];
}

/** The sides of the box of so many sites. A single layer is 1 thick. */
export function hexagonalSides([nx, ny, nz]: Vec3): Vec3 {
  return [nx, ny * HEXAGONAL_PITCH[1], nz === 1 ? 1 : nz * HEXAGONAL_PITCH[2]];
}

/** The numbers of sites, if these are the sides of a hexagonal lattice. Those of a square one are whole numbers. */
export function hexagonalSize(sides: Vec3): Vec3 | undefined {
  const [nx, ny, nz] = sides.map((side, axis) => Math.round(side / HEXAGONAL_PITCH[axis]));
  const fits = hexagonalSides([nx, ny, nz]).every((side, axis) => Math.abs(side / sides[axis] - 1) < 1e-12);
  return fits && !Number.isInteger(sides[1]) ? [nx, ny, nz] : undefined;
}

// A layer of the hexagonal lattice: each pixel shows the site that is nearest it.
import type { Vec3 } from "@simpipe/core";
import { HEXAGONAL_PITCH, hexagonalPosition } from "@simpipe/io";
import { HEXAGONAL_CORNER } from "./box.ts";
import type { Plane } from "./plane.ts";

/** Returns the site nearest a point of the plane, as an index into the lattice's array. The point is measured from the box's corner. */
export function nearestHexagon(
  size: Vec3,
  plane: Plane,
  right: number,
  up: number,
): (across: number, above: number) => number {
  const coordinates: [number, number, number] = [0, 0, 0];
  coordinates[plane.axis] = plane.index;
  const corner = HEXAGONAL_CORNER;
  return (across, above) => {
    const column = Math.floor(across / HEXAGONAL_PITCH[right]);
    const row = Math.floor(above / HEXAGONAL_PITCH[up]);
    let nearest = 0;
    let least = Number.POSITIVE_INFINITY;
    for (let j = row - 1; j <= row + 1; j++) {
      for (let i = column - 1; i <= column + 1; i++) {
        coordinates[right] = Math.max(0, Math.min(size[right] - 1, i));
        coordinates[up] = Math.max(0, Math.min(size[up] - 1, j));
        const position = hexagonalPosition(...coordinates);
        const distance = (position[right] - corner[right] - across) ** 2 + (position[up] - corner[up] - above) ** 2;
        if (distance >= least) continue;
        least = distance;
        nearest = coordinates[0] + size[0] * (coordinates[1] + size[1] * coordinates[2]);
      }
    }
    return nearest;
  };
}

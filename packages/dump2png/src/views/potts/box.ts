import type { Vec3 } from "@simpipe/core";
import { type FrameLattice, HEXAGONAL_PITCH, hexagonalSides } from "@simpipe/io";

/** What the lattice fills, in the positions that its cells have. */
export interface LatticeBox {
  readonly corner: Vec3;
  readonly sides: Vec3;
}

/** Rows are shifted along x by a quarter on average. */
export const HEXAGONAL_CORNER: Vec3 = [-0.25, -HEXAGONAL_PITCH[1] / 2, -HEXAGONAL_PITCH[2] / 2];

export function boxOf({ size, hexagonal }: FrameLattice): LatticeBox {
  if (hexagonal) return { corner: HEXAGONAL_CORNER, sides: hexagonalSides(size) };
  return { corner: [-0.5, -0.5, -0.5], sides: size };
}

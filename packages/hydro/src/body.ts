import type { Quaternion, Vec3 } from "@simpipe/core";

/** A sphere, or a spheroid whose axis is z in its own frame. Lengths are in Å. */
export interface Part {
  readonly centre: Vec3;
  /** For a spheroid, at its equator. */
  readonly radius: number;
  /** Absent for a sphere. `orientation` turns its frame into the body's. */
  readonly spheroid?: { readonly axial: number; readonly orientation: Quaternion };
  /** For the XYZ file of beads. */
  readonly element?: string;
}

/** A rigid body: the union of its parts, which may overlap. */
export interface Body {
  readonly name: string;
  readonly parts: readonly Part[];
}

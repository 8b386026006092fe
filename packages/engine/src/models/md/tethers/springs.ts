import type { Box, Vec3 } from "@simpipe/core";

/** With d the offset from the anchor, in Å, and stiffnesses in kcal/(mol Å²). The atom is numbered within its molecule. */
export type Tether =
  /** V = ½ Σ kᵢ dᵢ² */
  | { readonly atom: number; readonly stiffness: Vec3 }
  /**
   * V = ½ k (ρ − |radius|)² outside the radius, or inside one that is negative. ρ is the length of d along the `axes`
   * that are 1, which gives a sphere, a cylinder or a layer.
   */
  | { readonly atom: number; readonly stiffness: number; readonly axes: Vec3; readonly radius: number };

/** Where tethers end. An anchor lies at `fixed` + `moving`, of which the second stretches with the box. */
export interface Anchors {
  /** Three values for each tether of each molecule, through the whole system. */
  readonly fixed: Float64Array;
  readonly moving: Float64Array;
  /** The box in which `moving` is given. */
  readonly box: Box;
}

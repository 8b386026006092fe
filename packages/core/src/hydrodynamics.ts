// The drag on a rigid body in a viscous solvent, with stick boundaries.
import { KCAL_FS_PER_A3_PER_POISE } from "./units.ts";
import type { Vec3 } from "./vector.ts";

/** Six rows of six, in the body frame: translation along x, y and z, then rotation about them. */
export type Tensor6 = readonly (readonly number[])[];

/** (force, torque) = −Ξ (velocity, angular velocity), all taken at the centre of resistance. */
export interface Resistance {
  /** In the body frame, from the centre of mass, in Å. */
  readonly centerOfResistance: Vec3;
  /** Ξ: kcal fs/(mol Å²) for translation, kcal fs/(mol Å) for the coupling and kcal fs/mol for rotation. */
  readonly resistanceTensor: Tensor6;
}

function diagonalResistance(diagonal: readonly number[]): Resistance {
  const resistanceTensor = diagonal.map((value, row) => diagonal.map((_, column) => (row === column ? value : 0)));
  return { centerOfResistance: [0, 0, 0], resistanceTensor };
}

/** Stokes: 6πηa for translation and 8πηa³ for rotation. The radius is in Å and the viscosity in poise. */
export function sphereResistance(radius: number, viscosity: number): Resistance {
  return ellipsoidResistance(radius, radius, viscosity);
}

/**
 * The shape integral (a S/2 − 1)/e² of a spheroid with e² = 1 − b²/a², where Perrin's S = 2 artanh(e)/(a e).
 * Near a sphere the closed form cancels, and its series 1/3 + e²/5 + e⁴/7 + … takes over.
 */
function shapeIntegral(e2: number): number {
  if (Math.abs(e2) < 1e-3) return 1 / 3 + e2 / 5 + e2 ** 2 / 7 + e2 ** 3 / 9;
  const e = Math.sqrt(Math.abs(e2));
  return ((e2 > 0 ? Math.atanh(e) : Math.atan(e)) / e - 1) / e2;
}

/** Perrin's prolate or oblate spheroid, with the semi-axis `axial` along z. Lengths are in Å, the viscosity in poise. */
export function ellipsoidResistance(axial: number, equatorial: number, viscosity: number): Resistance {
  const drag = Math.PI * viscosity * KCAL_FS_PER_A3_PER_POISE;
  const e2 = 1 - (equatorial / axial) ** 2;
  const s = shapeIntegral(e2);
  const along = (8 * drag * axial) / (1 + (1 + e2) * s);
  const across = (16 * drag * axial) / (3 + (3 * e2 - 1) * s);
  const spin = ((16 / 3) * drag * axial * equatorial ** 2) / (1 - (1 - e2) * s);
  const tumble = ((16 / 3) * drag * axial ** 3 * (2 - e2)) / (1 + (1 + e2) * s);
  return diagonalResistance([across, across, along, tumble, tumble, spin]);
}

/** What Langevin dynamics needs of a body. */
export interface NamedResistance extends Resistance {
  /** Of a rigid body, such as SPCE_RB_0, or of an atom type. */
  readonly name: string;
  /** In poise. The tensor is proportional to it. */
  readonly viscosity?: number;
}

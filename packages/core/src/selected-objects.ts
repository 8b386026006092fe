// What analyses and writers ask about a list of StuntDoubles, such as a selection gives.

import { bodyDipoleOf } from "./kinematics.ts";
import { filterIndices } from "./rows.ts";
import type { StuntDoubleKind, StuntDoubles } from "./stunt-doubles.ts";
import { norm, normalize, type Vec3 } from "./vector.ts";

export const BODY_Z: Vec3 = [0, 0, 1];
/** In Debye. Less is what rounding leaves of a symmetric body's charges. */
const LEAST_DIPOLE = 1e-4;

export function kindOf(all: StuntDoubles, index: number): StuntDoubleKind {
  return all.kinds[all.kind[index]];
}

/** False for a rigid body. */
export function isAtom(all: StuntDoubles, index: number): boolean {
  return kindOf(all, index).atomType >= 0;
}

export function indicesWhere(all: StuntDoubles, test: (index: number) => boolean): Int32Array {
  return filterIndices(all.count, test);
}

/** 1 at each of `indices`, among `count` zeros. */
export function maskOf(count: number, indices: Int32Array): Uint8Array {
  const mask = new Uint8Array(count);
  for (const index of indices) mask[index] = 1;
  return mask;
}

/** The selected atoms, and the members of the selected rigid bodies, each once. */
export function atomsOf(all: StuntDoubles, selected: Int32Array): Int32Array {
  const bodyRows = selected.filter((index) => !isAtom(all, index)).map((index) => all.object[index]);
  const isSelected = maskOf(all.count, selected);
  const isBodySelected = maskOf(all.count, bodyRows);
  return indicesWhere(all, (index) => isAtom(all, index) && isSelected[index] + isBodySelected[all.object[index]] > 0);
}

/** An object's axis, in its own frame: its dipole if it has one, and otherwise its body z. */
export function bodyAxisOf(all: StuntDoubles, kind: StuntDoubleKind): Vec3 {
  const dipole = bodyDipoleOf(all, kind);
  return norm(dipole) > LEAST_DIPOLE ? normalize(dipole) : BODY_Z;
}

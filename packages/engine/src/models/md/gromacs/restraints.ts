// Position restraints, and the points that they pull towards.
import { add, type Box, scale, type Vec3, vectorAt, ZERO } from "@simpipe/core";
import type { Anchors, Tether } from "../tethers/springs.ts";
import type { Interactions, ResolvedSystem } from "./system.ts";
import { KJ, NM } from "./units.ts";

const STIFFNESS = KJ / NM ** 2;
/** By geometry, from 1: a sphere, a cylinder along z, layers across x, y and z, and cylinders along x, y and z. */
const AXES: readonly Vec3[] = [
  [1, 1, 1],
  [1, 1, 0],
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
  [0, 1, 1],
  [1, 0, 1],
  [1, 1, 0],
];

export function tethersOf({ positionRestraint = [], flatBottomedRestraint = [] }: Interactions): Tether[] {
  return [
    ...positionRestraint.map(([atom, ...springs]) => ({ atom, stiffness: scale(vectorAt(springs, 0), STIFFNESS) })),
    ...flatBottomedRestraint.map(([atom, geometry, radius, k]) => ({
      atom,
      axes: AXES[geometry - 1],
      radius: radius * NM,
      stiffness: k * STIFFNESS,
    })),
  ];
}

/** For each restraint of the whole system: its atom's index there, and that atom's mass. */
export function restrainedAtoms({ molecules, components }: ResolvedSystem): { atom: number; mass: number }[] {
  const restrained = [];
  let first = 0;
  for (const { molecule, count } of components) {
    const { atoms, interactions } = molecules[molecule];
    const tethers = tethersOf(interactions);
    for (let copy = 0; copy < count; copy++, first += atoms.length) {
      for (const { atom } of tethers) restrained.push({ atom: first + atom, mass: atoms[atom].mass });
    }
  }
  return restrained;
}

/** Where the reference structure has each of `restrainedAtoms`, in Å. */
export interface Reference {
  readonly positions: Float64Array;
  readonly box: Box;
}

/** With the box stretch: all of each position, or the restrained atoms' centre of mass, or nothing. */
export function anchorsOf(
  system: ResolvedSystem,
  { positions, box }: Reference,
  scaling: "no" | "all" | "com",
): Anchors {
  const none = new Float64Array(positions.length);
  if (scaling === "no") return { fixed: positions, moving: none, box };
  if (scaling === "all") return { fixed: none, moving: positions, box };
  const byAtom = new Map(
    restrainedAtoms(system).map(({ atom, mass }, k) => [atom, { mass, position: vectorAt(positions, k) }]),
  );
  let moment = ZERO;
  let total = 0;
  for (const { mass, position } of byAtom.values()) {
    moment = add(moment, scale(position, mass));
    total += mass;
  }
  const centre = total > 0 ? scale(moment, 1 / total) : ZERO;
  return { fixed: positions.map((value, i) => value - centre[i % 3]), moving: none.map((_, i) => centre[i % 3]), box };
}

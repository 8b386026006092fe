// Each atom's share of the bonded terms, from their scalar reference.
import {
  add,
  cross,
  minimumImageOf,
  quaternionAt,
  rotate,
  scale,
  subtract,
  UNIT_VECTORS,
  type Vec3,
  type VectorEditor,
  vectorAt,
  ZERO,
} from "@simpipe/core";
import { termAt } from "../bonded/scalar-reference.ts";
import { AXIS, type BondedTerm } from "../bonded/terms.ts";
import type { SystemDescription } from "../description.ts";
import type { System } from "../system/system.ts";
import { addOuterAt, type Tally } from "../tally.ts";

/** From the mean of a term's atoms to each, by its index in the molecule. The vectors lead from one to the next. */
function armsOf({ vectors }: BondedTerm, values: readonly Vec3[]): Map<number, Vec3> {
  const places = new Map([[vectors[0][0], ZERO]]);
  for (let pass = 0; pass < vectors.length; pass++) {
    for (const [n, [head, tail]] of vectors.entries()) {
      const ofHead = places.get(head);
      const ofTail = places.get(tail);
      if (ofHead && !ofTail && tail !== AXIS) places.set(tail, subtract(ofHead, values[n]));
      if (ofTail && !ofHead) places.set(head, add(ofTail, values[n]));
    }
  }
  const centre = scale([...places.values()].reduce(add), 1 / places.size);
  for (const [atom, place] of places) places.set(atom, subtract(place, centre));
  return places;
}

/** The flux takes each force at its own arm (Surblys et al. 2019). An even share of the virial would miss heat. */
function tallyTerm({ atoms }: System, first: number, term: BondedTerm, toImage: VectorEditor, tally: Tally): void {
  const values = term.vectors.map(([head, tail]): Vec3 => {
    if (tail === AXIS) return rotate(quaternionAt(atoms.quaternion, first + head), UNIT_VECTORS[2]);
    const separation = [...subtract(vectorAt(atoms.position, first + head), vectorAt(atoms.position, first + tail))];
    toImage(separation);
    return vectorAt(separation, 0);
  });
  const { energy, gradients } = termAt(term.potential, values);
  const arms = armsOf(term, values);
  const { selected } = tally.request;
  if (selected && [...arms.keys()].some((atom) => selected[first + atom])) tally.selectionEnergy += energy;
  for (const atom of arms.keys()) tally.energy[first + atom] += energy / arms.size;
  for (const [n, [head, tail]] of term.vectors.entries()) {
    if (tail === AXIS) {
      addOuterAt(tally.spinFlux, first + head, -1, arms.get(head) as Vec3, cross(values[n], gradients[n]));
      continue;
    }
    for (const atom of arms.keys()) addOuterAt(tally.virial, first + atom, -1 / arms.size, values[n], gradients[n]);
    addOuterAt(tally.flux, first + head, -1, arms.get(head) as Vec3, gradients[n]);
    addOuterAt(tally.flux, first + tail, 1, arms.get(tail) as Vec3, gradients[n]);
  }
}

export function tallyBonded(system: System, description: SystemDescription, tally: Tally): void {
  const { molecules, periodic, box } = system;
  const toImage = periodic ? minimumImageOf(box) : (): void => {};
  for (let m = 0; m < molecules.count; m++) {
    for (const term of description.molecules[molecules.template[m]].bonded) {
      tallyTerm(system, molecules.firstAtom[m], term, toImage, tally);
    }
  }
}

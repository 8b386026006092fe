// Fluctuating charges in the system's memory, and from a frame.
import { type Column, chargeOf, type Frame, membersColumn } from "@simpipe/core";
import type { NonbondedParameters } from "../description.ts";
import { perAtom } from "../nonbonded/own-atoms.ts";
import type { System } from "./system.ts";

/** The system, with room for fluctuating charges if any atom type has one. */
export function withCharges(system: System, { atomTypes }: NonbondedParameters): System {
  if (!atomTypes.some(({ fluctuatingCharge }) => fluctuatingCharge)) return system;
  const { pool, atoms, topology } = system;
  const fluctuates = perAtom(system, new Int32Array(atoms.count), (template, atom) =>
    Number(atomTypes[topology.molecules[template].atoms[atom].type].fluctuatingCharge !== undefined),
  );
  const [charge, velocity, fixed, gradient] = [0, 1, 2, 3].map(() => pool.heap.f64(atoms.count));
  perAtom(system, fixed, (template, atom) => chargeOf(topology, topology.molecules[template], atom));
  const total = pool.heap.copyF64(fixed);
  const own = Int32Array.from(fluctuates.keys()).filter((atom) => fluctuates[atom] === 1);
  return { ...system, fluctuating: { atoms: own, charge, velocity, fixed, total, gradient } };
}

/** The columns that hold a frame's charges, if it has any. A run that writes no such columns keeps them in its state. */
export function chargeColumnsOf({ columns, state }: Frame): Frame["columns"] | undefined {
  return columns.fluctuatingCharge ? columns : (state?.chargeColumns as Frame["columns"] | undefined);
}

/** For each of this rank's atoms. A member of a rigid body has its value in a column of its own. */
function valuesOfAtoms(system: System, columns: Frame["columns"], name: string): Float64Array {
  const { molecules, objects, kinds, census, atoms } = system;
  const ofObjects: Column | undefined = columns[name];
  const ofMembers: Column | undefined = columns[membersColumn(name)];
  const room = (ofMembers?.length ?? 0) / census.objects;
  const values = new Float64Array(atoms.count);
  for (let m = 0; m < molecules.count; m++) {
    for (let i = molecules.firstObject[m]; i < molecules.firstObject[m + 1]; i++) {
      const { members, isRigidBody } = kinds[objects.kind[i]];
      const row = objects.globalIndex[i];
      for (const [place, { atom }] of members.entries()) {
        values[molecules.firstAtom[m] + atom] = (isRigidBody ? ofMembers?.[room * row + place] : ofObjects?.[row]) ?? 0;
      }
    }
  }
  return values;
}

/** What the frame lacks is 0. */
export function loadCharges(system: System, frame: Frame): void {
  const { fluctuating } = system;
  if (!fluctuating) return;
  const columns = chargeColumnsOf(frame) ?? {};
  const charges = valuesOfAtoms(system, columns, "fluctuatingCharge");
  const velocities = valuesOfAtoms(system, columns, "chargeVelocity");
  for (const atom of fluctuating.atoms) {
    fluctuating.charge[atom] = charges[atom];
    fluctuating.velocity[atom] = velocities[atom];
  }
}

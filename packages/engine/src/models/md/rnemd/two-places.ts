// A molecule that is in two places: U = (1 − w) U(old place) + w U(new place).
import type { Vec3 } from "@simpipe/core";
import type { Matrix } from "../matrices.ts";
import type { Totals } from "../module.ts";
import { objectsOfMolecule, type System } from "../system/system.ts";

interface Evaluation {
  readonly totals: Totals;
  readonly force: Float64Array;
  readonly torque: Float64Array;
}

function mixedTotals(a: Totals, b: Totals, weight: number): Totals {
  const mixed = (x: number, y: number): number => x + weight * (y - x);
  const mixedMatrix = (x: Matrix, y: Matrix): Matrix => x.map((value, entry) => mixed(value, y[entry]));
  return {
    potentialEnergy: mixed(a.potentialEnergy, b.potentialEnergy),
    terms: Object.fromEntries(Object.entries(a.terms).map(([name, value]) => [name, mixed(value, b.terms[name])])),
    virial: mixedMatrix(a.virial, b.virial),
    ...(a.bondedVirial && b.bondedVirial ? { bondedVirial: mixedMatrix(a.bondedVirial, b.bondedVirial) } : {}),
  };
}

export class TwoPlaces {
  private readonly system: System;
  private old?: Evaluation;
  private next?: Evaluation;

  constructor(system: System) {
    this.system = system;
  }

  /** U(new place) − U(old place), as of the last `evaluate`. */
  get energyGap(): number {
    return this.old && this.next ? this.next.totals.potentialEnergy - this.old.totals.potentialEnergy : Number.NaN;
  }

  move(molecule: number, shift: Vec3): void {
    const { position } = this.system.objects;
    for (const i of objectsOfMolecule(this.system, molecule)) {
      for (let axis = 0; axis < 3; axis++) position[3 * i + axis] += shift[axis];
    }
  }

  /** The old place comes last, so that the atoms are left there. */
  evaluate(compute: (isPresent: boolean) => Totals, molecule: number, shift: Vec3): void {
    const { position, force, torque } = this.system.objects;
    const evaluation = (isPresent: boolean): Evaluation => {
      const totals = compute(isPresent);
      return { totals, force: force.slice(), torque: torque.slice() };
    };
    const kept = position.slice();
    this.move(molecule, shift);
    this.next = evaluation(false);
    position.set(kept);
    this.old = evaluation(true);
  }

  /** Sets the forces from the last `evaluate`. A place without weight may overlap so badly that it has no finite force. */
  mix(weight: number): Totals {
    const { old, next } = this as unknown as { old: Evaluation; next: Evaluation };
    for (const name of ["force", "torque"] as const) {
      const values = this.system.objects[name];
      values.set(old[name]);
      if (weight > 0) for (let k = 0; k < values.length; k++) values[k] += weight * (next[name][k] - values[k]);
    }
    return weight > 0 ? mixedTotals(old.totals, next.totals, weight) : old.totals;
  }
}

// How the atoms of this rank move with their objects.
import { quaternionAt, rotate, subtract, type Vec3, vectorAt, ZERO } from "@simpipe/core";
import { applied, type Matrix, matrixFunction } from "../matrices.ts";
import { inverseOrZero } from "./kinds.ts";
import { objectOfEachAtom } from "./members.ts";
import type { System } from "./system.ts";

export class Carriers {
  /** For each atom, its own object or its rigid body. */
  readonly objectOf: Int32Array;
  private readonly system: System;
  /** Of each kind that rotates, in its body frame. */
  private readonly inverseInertia: readonly (Matrix | undefined)[];

  constructor(system: System) {
    this.system = system;
    this.inverseInertia = system.kinds.map(({ inertia }) => inertia && matrixFunction(inertia, inverseOrZero));
    this.objectOf = objectOfEachAtom(system);
  }

  rotates(object: number): boolean {
    return this.inverseInertia[this.system.objects.kind[object]] !== undefined;
  }

  /** From its object's centre. */
  arm(atom: number): Vec3 {
    const { atoms, objects } = this.system;
    return subtract(vectorAt(atoms.position, atom), vectorAt(objects.position, this.objectOf[atom]));
  }

  /** In the lab frame: at its own angular momentum, or at another in its body frame. */
  angularVelocity(object: number, momentum?: Vec3): Vec3 {
    const { kind, quaternion, angularMomentum } = this.system.objects;
    const inverse = this.inverseInertia[kind[object]];
    if (!inverse) return ZERO;
    return rotate(quaternionAt(quaternion, object), applied(inverse, momentum ?? vectorAt(angularMomentum, object)));
  }
}

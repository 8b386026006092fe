import {
  AMU_A2_PER_FS2_PER_KCAL,
  chargesOf,
  dot,
  kindOf,
  requireColumn,
  type StuntDoubleKind,
  type StuntDoubles,
  type Units,
  unitOf,
  type Vec3,
  vectorAt,
  velocitiesOf,
  ZERO,
} from "@simpipe/core";
import type { Quantity } from "./quantity.ts";

/** From the frame, where it has such a column, and else from the topology. */
export const mass: Quantity = {
  name: "mass",
  unit: (units) => unitOf(units, "mass"),
  measure({ all, frame }, indices) {
    const column = all.topology.components.length === 0 ? frame.columns.mass : undefined;
    return Float64Array.from(indices, (index) => (column ? column[index] : kindOf(all, index).mass));
  },
};

export const charge: Quantity = {
  name: "charge",
  unit: (units) => unitOf(units, "charge"),
  measure: ({ all, frame }, indices) => chargesOf(all, frame, indices),
};

/** In amu Å². A smaller moment is that of an axis about which nothing turns. */
const LEAST_MOMENT = 1e-6;

/** About each body axis, or 0. A member of a rigid body does not turn on its own. */
export function momentsOf(all: StuntDoubles, { atomType, template, body, member }: StuntDoubleKind): Vec3 {
  if (member) return ZERO;
  const tensor = atomType < 0 ? template?.rigidBodies[body].inertia : undefined;
  const [x, y, z] = tensor ? [tensor[0], tensor[4], tensor[8]] : (all.topology.atomTypes[atomType].inertia ?? ZERO);
  const turning = (moment: number): number => (moment > LEAST_MOMENT ? moment : 0);
  return [turning(x), turning(y), turning(z)];
}

export function isMolecular(units: Units): boolean {
  return units.mass === "amu" && units.length === "Å" && unitOf(units, "velocity") === "Å/fs";
}

/** ½ m v² + ½ Σ J²/I. */
export const kineticEnergy: Quantity = {
  name: "kinetic_energy",
  label: "kinetic energy",
  unit(units) {
    if (isMolecular(units)) return "kcal/mol";
    const velocity = unitOf(units, "velocity");
    return units.mass && velocity && `${units.mass} ${velocity.replace("/", "²/")}²`;
  },
  measure(snapshot, indices) {
    const { all, frame, header } = snapshot;
    const factor = isMolecular(header.units) ? 0.5 / AMU_A2_PER_FS2_PER_KCAL : 0.5;
    const velocities = velocitiesOf(all, frame, indices);
    const moments = all.kinds.map((kind) => momentsOf(all, kind));
    return mass.measure(snapshot, indices).map((m, n) => {
      const v = vectorAt(velocities, n);
      let twice = m * dot(v, v);
      moments[all.kind[indices[n]]].forEach((moment, axis) => {
        if (moment > 0)
          twice += requireColumn(frame, "angularMomentum")[3 * all.object[indices[n]] + axis] ** 2 / moment;
      });
      return factor * twice;
    });
  },
};

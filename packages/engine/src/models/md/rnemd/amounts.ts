// What an exchange moves, and the flux that the keywords ask for.

import type { RnemdAmounts as Amounts } from "@simpipe/core";
import { add, dot, InputError, scale, UNIT_VECTORS, type Vec3, ZERO } from "@simpipe/core";
import { placeOf, required } from "../settings.ts";
import type { RnemdBlock } from "./keywords.ts";

export type { Amounts };

export const NOTHING: Amounts = { energy: 0, momentum: ZERO, angularMomentum: ZERO, particles: 0 };

export function added(a: Amounts, b: Amounts): Amounts {
  return {
    energy: a.energy + b.energy,
    momentum: add(a.momentum, b.momentum),
    angularMomentum: add(a.angularMomentum, b.angularMomentum),
    particles: a.particles + b.particles,
  };
}

export function scaled({ energy, momentum, angularMomentum, particles }: Amounts, factor: number): Amounts {
  return {
    energy: factor * energy,
    momentum: scale(momentum, factor),
    angularMomentum: scale(angularMomentum, factor),
    particles: factor * particles,
  };
}

/** The least share that was delivered, of all the quantities that were asked for. */
export function shareDelivered(delivered: Amounts, asked: Amounts): number {
  const along = (a: Vec3, b: Vec3): number => dot(a, b) / dot(b, b);
  const shares = [
    delivered.energy / asked.energy,
    along(delivered.momentum, asked.momentum),
    along(delivered.angularMomentum, asked.angularMomentum),
    delivered.particles / asked.particles,
  ];
  return Math.min(1, ...shares.filter(Number.isFinite));
}

/** For each Å² and fs. `accepted` matches the flux types of the block's method. */
export function targetFlux(block: RnemdBlock, accepted: RegExp): Amounts {
  const { values } = block;
  const type = required(block, "fluxType", "RNEMD");
  const user = `fluxType = ${type}`;
  if (!accepted.test(type)) {
    const other = /Particle|Current/.test(type) ? "SPF" : "VSS";
    const problem = `the method ${values.method} cannot impose the flux ${type}`;
    throw new InputError(placeOf(block, "fluxType"), problem, `Use method = "${other}".`);
  }
  const parts = type.split("+");

  /** As in OpenMD, VSS imposes a vector that is given whatever the type, and every method a kineticFlux. */
  function vectorOf(letter: string, key: "momentumFlux" | "angularMomentumFlux"): Vec3 {
    const axis = ["x", "y", "z"].findIndex((name) => parts.includes(letter + name));
    if (axis >= 0) return scale(UNIT_VECTORS[axis], required(block, key, user));
    if (parts.includes(`${letter}vector`)) return required(block, `${key}Vector`, user);
    return (values.method === "VSS" ? values[`${key}Vector`] : undefined) ?? ZERO;
  }

  const otherEnergy = values.method === "Swap" || parts.includes("KE") ? undefined : values.kineticFlux;
  const particleKey = type === "CurrentDensity" ? "currentDensity" : "particleFlux";
  return {
    energy: parts.includes("KE") ? required(block, "kineticFlux", user) : (otherEnergy ?? 0),
    momentum: vectorOf("P", "momentumFlux"),
    angularMomentum: vectorOf("L", "angularMomentumFlux"),
    particles: values.method === "SPF" ? required(block, particleKey, user) : 0,
  };
}

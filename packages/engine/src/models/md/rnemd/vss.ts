// Velocity shearing and scaling: Kuang and Gezelter (2012), and for spheres Stocker and Gezelter (2014).
import {
  AMU_A2_PER_FS2_PER_KCAL,
  cross,
  minimumImageOf,
  norm,
  subtract,
  sum,
  type Vec3,
  vectorAt,
} from "@simpipe/core";
import type { System } from "../system/system.ts";
import { type Amounts, scaled } from "./amounts.ts";
import { flowOf, rigidMotion, rotationOf } from "./flow.ts";
import { type ExchangeSetup, LARGEST_SCALING, type Method, TOO_LARGE, withClustersWhole } from "./method.ts";
import type { Regions } from "./regions.ts";

function armsIn({ periodic, box }: System, { centres, geometry }: Regions): (object: number) => Vec3 {
  const toNearest = periodic ? minimumImageOf(box) : undefined;
  return (object) => {
    const arm = [...subtract(vectorAt(centres, object), geometry.origin)];
    toNearest?.(arm);
    return vectorAt(arm, 0);
  };
}

/**
 * v′ = u′(r) + c (v − u(r)), where u is the region's motion as a whole. u′ carries the new momenta, and c makes up the
 * energy. It gives the change to make, or undefined if c would be too far from 1.
 */
function plan(
  system: System,
  members: readonly number[],
  gain: Amounts,
  armOf?: (object: number) => Vec3,
): (() => void) | undefined {
  const flow = flowOf(system, members);
  const rotation = armOf && rotationOf(system, members, armOf, flow);
  const before = rigidMotion(flow, rotation);
  const after = rigidMotion(flow, rotation, gain.momentum, gain.angularMomentum);
  const kinetic = sum(flow.kinetic);
  const factor = Math.sqrt(
    (kinetic + gain.energy * AMU_A2_PER_FS2_PER_KCAL - after.energy) / (kinetic - before.energy),
  );
  if (!(Math.abs(factor - 1) < LARGEST_SCALING)) return undefined;
  const difference = (next: Vec3, old: Vec3): Vec3 =>
    vectorAt(
      next.map((value, axis) => value - factor * old[axis]),
      0,
    );
  const shift = difference(after.drift, before.drift);
  const twist = difference(after.spin, before.spin);
  const { velocity } = system.objects;
  return () => {
    for (const i of members) {
      const circling = armOf && rotation && cross(twist, subtract(armOf(i), rotation.centre));
      for (let axis = 0; axis < 3; axis++) {
        velocity[3 * i + axis] = factor * velocity[3 * i + axis] + shift[axis] + (circling ? circling[axis] : 0);
      }
    }
  };
}

function exchange({ system, regions }: ExchangeSetup, asked: Amounts): Amounts | string {
  const armOf = !system.periodic || norm(asked.angularMomentum) > 0 ? armsIn(system, regions) : undefined;
  const changeA = plan(system, regions.members.A, asked, armOf);
  const changeB = plan(system, regions.members.B, scaled(asked, -1), armOf);
  if (!changeA || !changeB) return TOO_LARGE;
  changeA();
  changeB();
  return asked;
}

export const vss: Method = {
  fluxTypes: /^(KE|(KE\+)?[PL]([xyz]|vector))$/,
  expectedShare: 0.9,
  remedy: "Use a smaller flux, a shorter exchangeTime or larger regions.",
  create: (setup) => ({ exchange: (asked) => withClustersWhole(setup, () => exchange(setup, asked)) }),
};

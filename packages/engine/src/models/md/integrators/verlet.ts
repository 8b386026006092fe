import { latticeVectors, subtract, type Vec3 } from "@simpipe/core";
import { applied, exponential, type Matrix } from "../matrices.ts";
import { removeAngularDrift, removeLinearDrift } from "../system/drift.ts";
import { kick, kickAndDrift, transform } from "../system/motion.ts";
import type { Mechanics } from "./integrator.ts";

/** The box and the positions in it flow at the rate η about `centre`, and the velocities shrink at the same rate. */
export interface Strain {
  readonly rate: Matrix;
  readonly centre: Vec3;
}

/** Atoms that fixed distances join are carried along as a whole. */
function carry({ system, rattle }: Mechanics, vectors: Float64Array, matrix: Matrix, shift?: Vec3): void {
  const change = (): void => transform(system, vectors, matrix, shift);
  if (rattle) rattle.asWholes(vectors, change);
  else change();
}

function strainPositions(mechanics: Mechanics, { rate, centre }: Strain, time: number): void {
  const { system } = mechanics;
  const stretch = exponential(rate, time);
  carry(mechanics, system.objects.position, stretch, subtract(centre, applied(stretch, centre)));
  system.box = latticeVectors(system.box).flatMap((vector) => applied(stretch, vector));
}

function strainVelocities(mechanics: Mechanics, { rate }: Strain, time: number): void {
  carry(mechanics, mechanics.system.objects.velocity, exponential(rate, -time));
}

/**
 * A step of velocity Verlet, with a friction χ and a strain that stay constant through it. Its parts are exact flows,
 * in an order that reads the same backwards, so it is reversible and of second order.
 */
export function verletStep(mechanics: Mechanics, withTotals: boolean, friction = 0, strain?: Strain): void {
  const { system, clock, forces, rattle } = mechanics;
  const { dt } = clock;
  const keep = Math.exp((-friction * dt) / 2);
  if (strain) strainVelocities(mechanics, strain, dt / 2);
  if (strain) strainPositions(mechanics, strain, dt / 2);
  kickAndDrift(system, dt, keep);
  if (strain) strainPositions(mechanics, strain, dt / 2);
  rattle?.fixLengths(1 / dt);
  forces.compute(withTotals);
  kick(system, dt, keep);
  if (strain) strainVelocities(mechanics, strain, dt / 2);
  rattle?.project(system.objects.velocity);
}

/** A lone object has nothing but its drift, and keeps it. */
export function removesDrift({ system, settings }: Mechanics): boolean {
  return settings.values.conserveLinearMomentum && system.census.objects > 1;
}

/** Takes out of random or given momenta what the constraints and the conservation keywords forbid. */
export function constrainMomenta(mechanics: Mechanics, origin: "random" | "given"): void {
  const { system, settings, rattle, zConstraints } = mechanics;
  rattle?.project(system.objects.velocity);
  if (removesDrift(mechanics)) removeLinearDrift(system);
  if (origin === "random" && !system.periodic && settings.values.conserveAngularMomentum) removeAngularDrift(system);
  zConstraints?.stopFixedMolecules();
}

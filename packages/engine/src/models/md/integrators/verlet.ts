import { subtract, type Vec3 } from "@simpipe/core";
import { applied, type Matrix, product, transposed } from "../matrices.ts";
import { removeAngularDrift, removeLinearDrift } from "../system/drift.ts";
import { kick, kickAndDrift, transform } from "../system/motion.ts";
import type { Mechanics } from "./integrator.ts";

/** Half a step of a flow at the rate η, which stretches the box and the positions about `centre`, and slows the motion. */
export interface Strain {
  /** exp(η dt/2), and its inverse. */
  readonly stretch: Matrix;
  readonly shrink: Matrix;
  readonly centre: Vec3;
}

/** Atoms that fixed distances join are carried along as a whole. */
function carry({ system, rattle }: Mechanics, vectors: Float64Array, matrix: Matrix, shift?: Vec3): void {
  const change = (): void => transform(system, vectors, matrix, shift);
  if (rattle) rattle.asWholes(vectors, change);
  else change();
}

function strainPositions(mechanics: Mechanics, { stretch, centre }: Strain): void {
  const { system } = mechanics;
  carry(mechanics, system.objects.position, stretch, subtract(centre, applied(stretch, centre)));
  system.box = product(system.box, transposed(stretch));
}

/**
 * A step of velocity Verlet, with a friction χ and a strain that stay constant through it. Its parts are exact flows,
 * in an order that reads the same backwards, so it is reversible and of second order.
 */
export function verletStep(mechanics: Mechanics, withTotals: boolean, friction = 0, strain?: Strain): void {
  const { system, clock, forces, rattle } = mechanics;
  const { dt } = clock;
  const keep = Math.exp((-friction * dt) / 2);
  if (strain) carry(mechanics, system.objects.velocity, strain.shrink);
  if (strain) strainPositions(mechanics, strain);
  kickAndDrift(system, dt, keep);
  if (strain) strainPositions(mechanics, strain);
  rattle?.fixLengths(1 / dt);
  forces.compute(withTotals);
  kick(system, dt, keep);
  if (strain) carry(mechanics, system.objects.velocity, strain.shrink);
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

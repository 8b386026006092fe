import { sum } from "@simpipe/core";
import type { ForceReport, ForceTerm, ListedForceTerm } from "./force-term.ts";
import type { Keywords } from "./keywords/index.ts";
import { diagonalMatrix, type Matrix, matrixOf } from "./matrices.ts";
import { threadSums, transform } from "./system/motion.ts";
import type { System } from "./system/system.ts";

/** Springs that act on whole objects, once those have gathered their atoms' forces. */
export interface Springs {
  /** Adds `weight` times their forces and torques, and returns this rank's share of their unweighted energy. */
  apply(weight: number): number;
}

export interface ForceTerms {
  readonly nonbonded: ListedForceTerm;
  readonly bonded: ForceTerm;
  readonly field?: ForceTerm;
  readonly restraints?: Springs;
  /** They come last, since they cancel what the rest add up to. */
  readonly zConstraints?: Springs;
  /** Thermodynamic integration: U = λᵏ U(force field) + (1 − λᵏ) U(restraints). */
  readonly coupling?: { readonly lambda: number; readonly power: number };
}

/** Over all ranks, in kcal/mol. */
export interface Totals {
  readonly potentialEnergy: number;
  /** By their names in a frame's stats, and unweighted. */
  readonly terms: Readonly<Record<string, number>>;
  /** Σ r ⊗ f over the objects' centres. */
  readonly virial: Matrix;
  /** The part of it that the bonded terms give, if there are any. */
  readonly bondedVirial?: Matrix;
}

export function couplingOf(keywords: Keywords): ForceTerms["coupling"] {
  if (!(keywords.useThermodynamicIntegration || keywords.useLiquidThermInt || keywords.useSolidThermInt))
    return undefined;
  return { lambda: keywords.thermodynamicIntegrationLambda, power: keywords.thermodynamicIntegrationK };
}

function emptyReport(): ForceReport {
  return { energies: {}, virial: new Float64Array(9) };
}

function prepareAtoms({ kernels, objects, atoms, bodies }: System): void {
  const directional = atoms.torque.length > 0;
  if (bodies) {
    const { members, siteAtoms, sites } = bodies;
    const { count, position, quaternion } = objects;
    kernels.placeAtoms(
      count,
      members,
      siteAtoms,
      sites,
      position,
      quaternion,
      atoms.position,
      directional && atoms.quaternion,
    );
  }
  kernels.clear(atoms.force.length, atoms.force);
  if (directional) kernels.clear(atoms.torque.length, atoms.torque);
}

function gatherOnObjects(system: System, report?: ForceReport): void {
  const { kernels, objects, atoms, bodies } = system;
  if (!bodies) return;
  const { members, siteAtoms } = bodies;
  const { count, position, force, torque } = objects;
  const atomTorque = atoms.torque.length > 0 && atoms.torque;
  kernels.gatherForces(count, members, siteAtoms, position, force, torque, atoms.position, atoms.force, atomTorque);
  if (!report) return;
  const internal = threadSums(system, (sums) =>
    kernels.memberVirial(count, members, siteAtoms, position, atoms.position, atoms.force, sums),
  );
  for (let i = 0; i < 9; i++) report.virial[i] -= internal[i];
}

/** Sets the objects' forces and torques from their positions. */
export class Forces {
  readonly terms: ForceTerms;
  private readonly system: System;
  private latest?: Totals;

  constructor(system: System, terms: ForceTerms) {
    this.system = system;
    this.terms = terms;
  }

  /** Energies and the virial are worked out only `withTotals`. */
  compute(withTotals: boolean): void {
    const { system } = this;
    const { nonbonded, bonded, field, restraints, zConstraints, coupling } = this.terms;
    const [report, bondedReport] = withTotals ? [emptyReport(), emptyReport()] : [];
    prepareAtoms(system);
    nonbonded.compute(system.box, report);
    bonded.compute(system.box, bondedReport);
    field?.compute(system.box, report);
    gatherOnObjects(system, report);
    const weight = coupling ? coupling.lambda ** coupling.power : 1;
    for (const vectors of weight === 1 ? [] : [system.objects.force, system.objects.torque]) {
      transform(system, vectors, diagonalMatrix([weight, weight, weight]));
    }
    const springs = [restraints?.apply(coupling ? 1 - weight : 1) ?? 0, zConstraints?.apply(1) ?? 0];
    this.latest = report && bondedReport && this.total(report, bondedReport, springs, weight);
  }

  /** For the positions of the last `compute`. */
  totals(): Totals {
    if (!this.latest) this.compute(true);
    return this.latest as Totals;
  }

  private total(report: ForceReport, bonded: ForceReport, springs: readonly number[], weight: number): Totals {
    const { restraints, zConstraints, coupling } = this.terms;
    const energies = { ...report.energies, ...bonded.energies };
    const names = Object.keys(energies);
    const values = new Float64Array(20 + names.length);
    values.set(report.virial);
    values.set(bonded.virial, 9);
    values.set(springs.concat(Object.values(energies)), 18);
    this.system.world.sum(values);
    const [restraint, steering, raw] = [values[18], values[19], sum(values.subarray(20))];
    const terms: Record<string, number> = {};
    for (let i = 0; i < names.length; i++) terms[names[i]] = values[20 + i];
    if (restraints) terms.restraintPotential = restraint;
    if (zConstraints) terms.zConstraintPotential = steering;
    if (coupling) {
      terms.rawPotential = raw;
      // For k < 1 the derivative has no finite value at λ = 0.
      const slope = coupling.power * coupling.lambda ** (coupling.power - 1);
      if (Number.isFinite(slope)) terms.dUdLambda = slope * (raw - restraint);
    }
    const potentialEnergy = weight * raw + (coupling ? 1 - weight : 1) * restraint + steering;
    const bondedVirial = matrixOf(3, (row, column) => weight * values[9 + 3 * row + column]);
    const virial = bondedVirial.map((value, i) => value + weight * values[i]);
    return { potentialEnergy, terms, virial, ...(Object.keys(bonded.energies).length ? { bondedVirial } : {}) };
  }
}

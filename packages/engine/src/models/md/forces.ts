import type { Row } from "@simpipe/core";
import type { ForceReport, NeighbourLists } from "./force-term.ts";
import { matrixOf } from "./matrices.ts";
import type { ForceHooks, FreeCoordinates, Measurements, Totals } from "./module.ts";
import type { ObjectColumns } from "./system/columns.ts";
import { threadSums } from "./system/motion.ts";
import type { System } from "./system/system.ts";
import { Tally, type TallyRequest } from "./tally.ts";

/** Where each part of a report stands among the values that are summed over the ranks. */
const Offset = { virial: 0, bondedVirial: 9, energies: 18 } as const;

function emptyReport(): ForceReport {
  return { energies: {}, weights: {}, virial: new Float64Array(9), bondedVirial: new Float64Array(9) };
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

function totalsOf({ world }: System, report: ForceReport): Totals {
  const names = Object.keys(report.energies);
  const values = new Float64Array(Offset.energies + names.length);
  values.set(report.virial, Offset.virial);
  values.set(report.bondedVirial, Offset.bondedVirial);
  values.set(Object.values(report.energies), Offset.energies);
  world.sum(values);
  const terms: Record<string, number> = {};
  let potentialEnergy = 0;
  for (const [k, name] of names.entries()) {
    terms[name] = values[Offset.energies + k];
    potentialEnergy += (report.weights[name] ?? 1) * terms[name];
  }
  const bondedVirial = matrixOf(3, (row, column) => values[Offset.bondedVirial + 3 * row + column]);
  const virial = bondedVirial.map((value, i) => value + values[Offset.virial + i]);
  return { potentialEnergy, terms, virial, ...("bondPotential" in terms ? { bondedVirial } : {}) };
}

/** Sets the objects' forces and torques from their positions. */
export class Forces {
  private readonly system: System;
  private readonly parts: readonly ForceHooks[];
  private readonly measurements: Measurements = {
    totals: () => this.totals(),
    tally: (request) => this.tally(request),
  };
  private latest?: Totals;

  constructor(system: System, parts: readonly ForceHooks[]) {
    this.system = system;
    this.parts = parts;
  }

  get lists(): NeighbourLists | undefined {
    return this.parts.find(({ lists }) => lists)?.lists;
  }

  get coordinates(): FreeCoordinates[] {
    return this.parts.flatMap(({ coordinates }) => coordinates ?? []);
  }

  get description(): string[] {
    return this.parts.flatMap(({ description = [] }) => description);
  }

  /** Of the modules' columns. */
  get units(): Record<string, string> {
    return Object.assign({}, ...this.parts.map(({ units }) => units));
  }

  /** Energies and the virial are worked out only `withTotals`. */
  compute(withTotals: boolean, tally?: Tally): void {
    const mixer = this.parts.find(({ mixStates }) => mixStates);
    this.latest = mixer
      ? mixer.mixStates?.((isPresent) => this.evaluate(true, isPresent ? tally : undefined) as Totals)
      : this.evaluate(withTotals, tally);
  }

  /** For the positions of the last `compute`. */
  totals(): Totals {
    if (!this.latest) this.compute(true);
    return this.latest as Totals;
  }

  /** Each energy, and what else the modules report. */
  stats(): Row {
    const totals = this.totals();
    return Object.assign({}, totals.terms, ...this.parts.map((part) => part.stats?.(totals, this.measurements)));
  }

  /** Those that the modules add to a frame. */
  columns(): ObjectColumns {
    return Object.assign({}, ...this.parts.map((part) => part.columns?.(this.measurements)));
  }

  private evaluate(withTotals: boolean, tally?: Tally): Totals | undefined {
    const { system, parts } = this;
    const report = withTotals ? { ...emptyReport(), tally } : undefined;
    prepareAtoms(system);
    for (const part of parts) part.placeAtoms?.(system.box);
    for (const part of parts) part.addAtomForces?.(system.box, report);
    for (const part of parts) part.passOnForces?.(report);
    gatherOnObjects(system, report);
    for (const part of parts) part.addObjectForces?.(report);
    return report && totalsOf(system, report);
  }

  tally(request: TallyRequest): Tally {
    const { atoms, objects, topology } = this.system;
    const tally = new Tally(
      atoms.count,
      objects.count,
      topology.atomTypes.some(({ inertia }) => inertia),
      request,
    );
    this.compute(true, tally);
    return tally;
  }
}

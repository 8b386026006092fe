import { KernelPool, SOLO } from "@simpipe/compute";
import { BOLTZMANN_KCAL, type Box, type Frame } from "@simpipe/core";
import { Rattle } from "../constraints/rattle.ts";
import type { SystemDescription } from "../description.ts";
import { gatherColumns, loadColumns } from "../system/columns.ts";
import { removeAngularDrift, removeLinearDrift } from "../system/drift.ts";
import { kineticEnergies } from "../system/motion.ts";
import { maxwellDraw } from "../system/random-momenta.ts";
import { createSystem } from "../system/system.ts";

export interface Conditions {
  /** In K. */
  readonly temperature: number;
  /** In kcal/mol. Absent: that of the temperature. */
  readonly kineticEnergy?: number;
  readonly seed: number;
  /** Without a box, the system is also kept from spinning. */
  readonly periodic: boolean;
}

/** Adds Maxwell's velocities and angular momenta that keep the fixed bonds, without drift, at just this temperature. */
export async function warmed(
  frame: Frame,
  { topology, molecules }: SystemDescription,
  { temperature, kineticEnergy, seed, periodic }: Conditions,
): Promise<Frame> {
  const surroundings = { pool: new KernelPool(), world: SOLO, topology, periodic, box: frame.box as Box };
  const system = await createSystem({ ...surroundings, precision: "double" }, molecules[0].place);
  const { velocity, angularMomentum } = system.objects;
  loadColumns(system, frame.columns);
  const rattle = new Rattle(
    system,
    molecules.map(({ constraints }) => constraints),
    "byMass",
  );
  rattle.fixLengths(0);
  maxwellDraw(system, () => temperature, seed)(0);
  rattle.project(velocity);
  removeLinearDrift(system);
  if (!periodic) removeAngularDrift(system);
  const [translational, rotational] = kineticEnergies(system);
  const wanted =
    kineticEnergy ?? ((system.census.degreesOfFreedom - rattle.total - 3) * BOLTZMANN_KCAL * temperature) / 2;
  const factor = wanted > 0 && translational + rotational > 0 ? Math.sqrt(wanted / (translational + rotational)) : 0;
  for (const momenta of [velocity, angularMomentum]) momenta.set(momenta.map((value) => value * factor));
  return { ...frame, columns: gatherColumns(system, false) };
}

// What dynamics and minimization share: the system in memory, its forces, and the dump's header.
import { Machine } from "@simpipe/compute";
import { type Box, type DataObject, type Header, MOLECULAR_UNITS } from "@simpipe/core";
import type { ModelOptions } from "../../model.ts";
import { threadsFor } from "../threads.ts";
import { constraintsOf, createBonded } from "./bonded/index.ts";
import { uniformField } from "./external/field.ts";
import { createRestraints, type Restraints } from "./external/restraints.ts";
import type { ListedForceTerm } from "./force-term.ts";
import { couplingOf, type ForceTerms } from "./forces.ts";
import type { MdInput } from "./input.ts";
import { Rattle } from "./integrators/rattle.ts";
import { createNonbonded } from "./nonbonded/index.ts";
import { gatherByRank, loadColumns, normalizeOrientations } from "./system/columns.ts";
import { createSystem, type System, totalOver } from "./system/system.ts";

/** With fewer atoms for each, threads spend more time meeting than they save. */
const ATOMS_PER_THREAD = 1000;

export interface Assembly {
  readonly input: MdInput;
  readonly system: System;
  readonly terms: ForceTerms & { readonly restraints?: Restraints };
}

/** In the state of a frame off the schedule: each rank's `ListOrigin`. */
export type SavedLists = { readonly box: Box; readonly positions: readonly Float64Array[] };

export function machineFor({ topology }: MdInput, options: ModelOptions): Machine {
  const atoms = totalOver(topology, (template) => topology.molecules[template].atoms.length);
  return new Machine(threadsFor(options, atoms / options.world.size, ATOMS_PER_THREAD));
}

export async function assemble(
  input: MdInput,
  machine: Machine,
  { world, precision }: ModelOptions,
): Promise<Assembly> {
  const { definition, topology, settings, frame } = input;
  const { values, places, place } = settings;
  const periodic = values.usePeriodicBoundaryConditions;
  const system = await createSystem({ machine, world, precision, topology, periodic, box: frame.box as Box }, place);
  loadColumns(system, frame.columns);
  const field = values.uniformField ?? values.electricField;
  const { reference, selections = [] } = definition;
  const terms = {
    nonbonded: createNonbonded(system, definition.system, { values, placeOf: (key) => places[key] ?? place }),
    bonded: createBonded(system, definition.system, values),
    field: field && uniformField(system, field),
    restraints:
      reference && settings.restraints.length
        ? await createRestraints(system, settings.restraints, reference, selections)
        : undefined,
    coupling: couplingOf(values),
  };
  return { input, system, terms };
}

export function rattleFor({ input, system }: Assembly, sharing: "byMass" | "equally"): Rattle | undefined {
  const lists = constraintsOf(input.definition.system);
  return lists.some((list) => list.length > 0) ? new Rattle(system, lists, sharing) : undefined;
}

/** A state from a text file has too few digits to meet its constraints. */
export function tidyPositions(system: System, rattle?: Rattle): void {
  normalizeOrientations(system);
  rattle?.fixLengths(0);
}

export function saveLists({ world }: System, nonbonded: ListedForceTerm): SavedLists {
  const { position, box } = nonbonded.listOrigin();
  return { box, positions: gatherByRank(world, position) };
}

/** Lists from another number of ranks are of no use. Fresh ones change only the rounding. */
export function restoreLists({ world, atoms }: System, nonbonded: ListedForceTerm, saved?: SavedLists): void {
  if (saved?.positions.length !== world.size || saved.box.length === 0) return;
  const position = saved.positions[world.rank];
  if (position.length === atoms.position.length) nonbonded.restoreLists({ position, box: saved.box });
}

function unitOfStat(name: string): string {
  if (/pressure/i.test(name)) return MOLECULAR_UNITS.pressure;
  return (
    { temperature: MOLECULAR_UNITS.temperature, volume: "Å³", gradientNorm: "kcal/(mol Å)" }[name] ??
    MOLECULAR_UNITS.energy
  );
}

export function headerOf({ input, system }: Assembly, stats: readonly string[]): Header {
  return {
    model: "md",
    units: { ...MOLECULAR_UNITS, ...Object.fromEntries(stats.map((name) => [name, unitOfStat(name)])) },
    topology: input.topology,
    settings: input.definition as unknown as DataObject,
    ...(system.periodic ? {} : { periodic: [false, false, false] }),
  };
}

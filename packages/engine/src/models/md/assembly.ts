// What dynamics and minimization share: the system in memory, what its modules are made from, and the dump's header.
import type { KernelPool } from "@simpipe/compute";
import {
  type Box,
  type Data,
  type DataObject,
  type Frame,
  type Header,
  MOLECULAR_UNITS,
  type Options,
  sameName,
} from "@simpipe/core";
import type { ModelOptions } from "../../model.ts";
import { Rattle } from "./constraints/rattle.ts";
import { type ListAge, NEW_LISTS, type NeighbourLists } from "./force-term.ts";
import type { MdInput } from "./front-end.ts";
import type { Setup } from "./module.ts";
import { MODULE_UNITS } from "./modules.ts";
import { loadCharges, withCharges } from "./system/charges.ts";
import { gatherByRank, loadColumns, normalizeOrientations } from "./system/columns.ts";
import { createSystem, type System } from "./system/system.ts";

export interface Assembly extends Setup<Options> {
  /** With the units of these stats. Call it when every module has been made. */
  header(stats: readonly string[], columnUnits: Header["units"]): Header;
}

/** In the state of a frame off the schedule: each rank's `ListOrigin`. */
export type SavedLists = { readonly box: Box; readonly positions: readonly Float64Array[]; readonly age?: ListAge };

function unitOfStat(name: string): string {
  if (name in MODULE_UNITS) return MODULE_UNITS[name];
  if (name.startsWith("temperature_")) return MOLECULAR_UNITS.temperature;
  if (/pressure/i.test(name)) return MOLECULAR_UNITS.pressure;
  return (
    { temperature: MOLECULAR_UNITS.temperature, volume: "Å³", gradientNorm: "kcal/(mol Å)" }[name] ??
    MOLECULAR_UNITS.energy
  );
}

/** `earlier` is the `settings` of the dump that is continued. */
export async function assemble(
  { description, namedTopology, settings, source, findFile }: MdInput,
  frame: Frame,
  pool: KernelPool,
  { world, precision, overrides }: ModelOptions,
  earlier: DataObject = {},
): Promise<Assembly> {
  const { topology } = description;
  const periodic = settings.values.usePeriodicBoundaryConditions;
  const box = frame.box as Box;
  const massless = description.molecules.map(({ virtualSites = [] }) => new Set(virtualSites.map(({ atom }) => atom)));
  const bare = await createSystem({ pool, world, precision, topology, periodic, box }, settings.place, massless);
  const system = withCharges(bare, description.nonbonded);
  loadColumns(system, frame.columns);
  loadCharges(system, frame);
  const overrideOf: Assembly["overrideOf"] = (wanted) =>
    overrides.find(({ key }) => (typeof wanted === "string" ? sameName(key, wanted) : wanted.test(key)))?.place;
  // What a module that is switched off has stored stays, for a later run that switches it on again.
  const stored: Record<string, Data | undefined> = { ...earlier, ...source };
  return {
    system,
    description,
    namedTopology: namedTopology ?? topology,
    settings,
    frame,
    findFile,
    overrideOf,
    async stored<Value extends Data>(key: string, changedBy: RegExp, make: () => Value | Promise<Value>) {
      if (stored[key] === undefined || overrideOf(changedBy)) stored[key] = await make();
      return stored[key] as Value;
    },
    header: (stats, columnUnits) => ({
      model: "md",
      units: {
        ...MOLECULAR_UNITS,
        ...Object.fromEntries(stats.map((name) => [name, unitOfStat(name)])),
        ...columnUnits,
      },
      topology: namedTopology ?? topology,
      settings: stored,
      ...(periodic ? {} : { periodic: [false, false, false] }),
    }),
  };
}

export function rattleFor({ system, description }: Assembly, sharing: "byMass" | "equally"): Rattle | undefined {
  const lists = description.molecules.map(({ constraints }) => constraints);
  return lists.some((list) => list.length > 0) ? new Rattle(system, lists, sharing) : undefined;
}

/** A state from a text file has too few digits to meet its constraints. */
export function tidyPositions(system: System, rattle?: Rattle): void {
  normalizeOrientations(system);
  rattle?.fixLengths(0);
}

export function saveLists({ world }: System, lists: NeighbourLists | undefined): SavedLists | undefined {
  if (!lists) return undefined;
  const { position, box, age } = lists.listOrigin();
  return { box, positions: gatherByRank(world, position), age };
}

/** Lists from another number of ranks are of no use. Fresh ones change only the rounding. */
export function restoreLists({ world, atoms }: System, lists: NeighbourLists | undefined, saved?: SavedLists): void {
  if (saved?.positions.length !== world.size || saved.box.length === 0) return;
  const position = saved.positions[world.rank];
  if (position.length === atoms.position.length)
    lists?.restoreLists({ position, box: saved.box, age: saved.age ?? NEW_LISTS });
}

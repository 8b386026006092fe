// From an input file, or from a dump's header and last frame, to all that a simulation is built from.

import {
  describePlace,
  type Frame,
  type Header,
  InputError,
  integrableObjectCount,
  objectCount,
  quote,
  requireColumn,
  type Topology,
  warn,
} from "@simpipe/core";
import {
  findFile,
  findKeyword,
  loadOpenMdInput,
  type NamedResistance,
  OPENMD_FILE_KEYWORDS,
  type OpenMdSettings,
  type OpenMdSystem,
  openTrajectory,
  readHydro,
} from "@simpipe/io";
import type { Assignment } from "../../settings.ts";
import { DUMP } from "../saved.ts";
import type { Reference } from "./external/handles.ts";
import { selectedObjects } from "./external/restraints.ts";
import { hasSolvent } from "./integrators/index.ts";
import { refuseBoxKeywords, refuseStartingKeywords, watched } from "./keywords/idle.ts";
import { type MdSettings, settingsOf } from "./keywords/index.ts";
import { isForBlock, withOverrides } from "./keywords/overrides.ts";

/** A dump's `settings`: the system, and what its keywords refer to in other files or in the starting state. */
export interface Definition extends OpenMdSettings {
  readonly resistances?: readonly NamedResistance[];
  readonly reference?: Reference;
  /** For each restraint in force, the objects that it selects, or null for a molecular one. */
  readonly selections?: readonly (Int32Array | null)[];
}

export interface MdInput {
  readonly definition: Definition;
  readonly topology: Topology;
  readonly settings: MdSettings;
  readonly frame: Frame;
  /** The frame was made from a density, and has no velocities yet. */
  readonly isBuilt?: boolean;
  /** The keywords whose values have been looked at. */
  readonly read: ReadonlySet<string | symbol>;
}

function pathOf({ values, places, place }: MdSettings, key: "HydroPropFile" | "Restraint_file", what: string): string {
  return findFile(what, values[key] as string, places[key] ?? place, [place.file]);
}

function loadResistances(settings: MdSettings): NamedResistance[] | undefined {
  const isUsed = hasSolvent(settings) && settings.values.HydroPropFile !== undefined;
  return isUsed ? readHydro(pathOf(settings, "HydroPropFile", "the resistance tensors")) : undefined;
}

/** The first frame of the Restraint_file. */
async function loadReference(settings: MdSettings, topology: Topology): Promise<Reference> {
  const file = pathOf(settings, "Restraint_file", "the restraints' reference");
  const expected = integrableObjectCount(topology);
  for await (const frame of (await openTrajectory(file)).frames) {
    if (objectCount(frame) !== expected) {
      const problem = `the reference has ${objectCount(frame)} objects, but the system has ${expected}`;
      throw new InputError({ file }, problem, "Use a snapshot of the same system.");
    }
    const quaternion = frame.columns.quaternion && requireColumn(frame, "quaternion");
    return { position: requireColumn(frame, "position"), quaternion };
  }
  throw new InputError({ file }, "the reference holds no snapshot", "Use a snapshot of the same system.");
}

/** Reads what `known` lacks. */
async function completed(
  known: Definition,
  topology: Topology,
  settings: MdSettings,
  frame: Frame,
): Promise<Omit<MdInput, "read">> {
  const definition = { ...known, resistances: known.resistances ?? loadResistances(settings) };
  if (settings.restraints.length === 0) return { definition, topology, settings, frame };
  const periodic = settings.values.usePeriodicBoundaryConditions;
  const header: Header = { model: "md", units: {}, topology, settings: {}, periodic: [periodic, periodic, periodic] };
  const reference = known.reference ?? (await loadReference(settings, topology));
  const selections = settings.restraints.map(
    (block, b) =>
      known.selections?.[b] ?? (block.values.restraintType === "object" ? selectedObjects(block, header, frame) : null),
  );
  return { definition: { ...definition, reference, selections }, topology, settings, frame };
}

async function builtFrame(system: OpenMdSystem, topology: Topology, settings: MdSettings): Promise<Frame> {
  const { values, places, place } = settings;
  const { density, seed } = values;
  if (density === undefined) {
    const remedy = "Add a line such as density = 1.0; (in g/cm³), or make a snapshot with: simpipe build";
    throw new InputError(place, "the input has no snapshot to start from", remedy);
  }
  refuseBoxKeywords(settings);
  const { startingFrame } = await import("./build/index.ts");
  return startingFrame(system, topology, { density, seed, place: places.density ?? place });
}

export async function readInput(path: string, overrides: readonly Assignment[]): Promise<MdInput> {
  const read = await loadOpenMdInput(
    path,
    overrides.filter((override) => !isForBlock(override)),
  );
  const system = { ...read.system, metadata: withOverrides(read.system.metadata, overrides.filter(isForBlock)) };
  const { settings, read: keys } = watched(settingsOf(system.metadata));
  if (read.frame && settings.values.density !== undefined) {
    warn(
      `${describePlace(settings.places.density ?? settings.place)}: density is not used, since the input has a snapshot.`,
    );
  }
  const frame = read.frame ?? (await builtFrame(system, read.topology, settings));
  return { ...(await completed({ system }, read.topology, settings, frame)), isBuilt: !read.frame, read: keys };
}

function definitionIn({ settings }: Header, { box }: Frame): Definition {
  const definition = settings as Partial<Definition>;
  if (definition.system?.forceField && definition.system.metadata && box) return definition as Definition;
  const remedy = "Only a dump that simpipe run wrote, or one converted from OpenMD's files, can be continued.";
  throw new InputError(DUMP, "it holds no force field", remedy);
}

/** Needs no other file, unless an override names one. */
export async function inputOfDump(header: Header, frame: Frame, overrides: readonly Assignment[]): Promise<MdInput> {
  const { system, resistances, reference, selections } = definitionIn(header, frame);
  for (const { key, place } of OPENMD_FILE_KEYWORDS.flatMap((name) => findKeyword(overrides, name) ?? [])) {
    const remedy = "Write the state with: simpipe convert DUMP -o state.omd, and run that file.";
    throw new InputError(place, `${quote(key)} cannot change in a continued run`, remedy);
  }
  refuseStartingKeywords(overrides);
  const unless = <T>(changed: RegExp, kept: T): T | undefined =>
    overrides.some(({ key }) => changed.test(key)) ? undefined : kept;
  const known = {
    system: { ...system, metadata: withOverrides(system.metadata, overrides) },
    resistances: unless(/^HydroPropFile$/i, resistances),
    reference: unless(/^Restraint_file$/i, reference),
    selections: unless(/\.objectSelection$|^use(Restraints|SolidThermInt)$/i, selections),
  };
  const { settings, read } = watched(settingsOf(known.system.metadata));
  return { ...(await completed(known, header.topology, settings, frame)), read };
}

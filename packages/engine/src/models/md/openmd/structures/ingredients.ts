// From the names of molecules on a command line to a system.

import { basename } from "node:path";
import { LIMITS, type Place, quote, suggest, sum, UsageError } from "@simpipe/core";
import { installedPath } from "@simpipe/host";
import {
  findKeyword,
  type Keyword,
  loadForceField,
  loadMetaData,
  type MetaData,
  type MoleculeDefinition,
  OPENMD_FILE_KEYWORDS,
  type OpenMdSystem,
  parseMetaData,
  readText,
  systemOf,
  topologyOf,
} from "@simpipe/io";
import type { SystemDescription } from "../../description.ts";
import { describeSystem } from "../describe.ts";

/** The built-in molecules, and the force field that each file's have unless another is named. */
const LIBRARY: Readonly<Record<string, string>> = {
  "lj.inc": "LJ",
  "water.inc": "Water",
  "alkanes.inc": "TraPPE",
  "metals.inc": "EAM.Zhou2004",
  "mesogen.inc": "GayBerne",
};
export const COMMAND_LINE: Required<Place> = { file: "simpipe build", line: 1 };

export interface Sources {
  readonly forceField?: string;
  /** Files that define the molecules. Absent: the built-in ones. */
  readonly includes?: readonly string[];
  /** Its molecules, force field and keywords come before any others. */
  readonly template?: MetaData;
  /** From --set. They may name the force field too. */
  readonly keywords: readonly Keyword[];
}

/** Any snapshot that follows its metadata is left unread. */
export function readTemplate(path: string): Promise<MetaData> {
  return loadMetaData(path);
}

function builtInMolecules(): Map<string, string> {
  const namesIn = (file: string): string[] =>
    [...readText(installedPath("forcefields", file)).matchAll(/name = "([^"]+)"/g)].map(([, name]) => name);
  return new Map(Object.keys(LIBRARY).flatMap((file) => namesIn(file).map((name) => [name, file] as const)));
}

/** The force field of built-in molecules, if they all have the same. */
function impliedForceField(names: readonly string[], { includes }: Sources): string {
  const library = builtInMolecules();
  const files = [...new Set(names.map((name) => library.get(name)))];
  if (!includes && files.length === 1 && files[0]) return LIBRARY[files[0]];
  const other = includes ? undefined : names.find((name) => !library.has(name));
  const [problem, hint] =
    other === undefined
      ? ["the force field for these molecules is not known", ""]
      : [`no molecule ${quote(other)} is built in`, `${suggest(other, library.keys())} `];
  throw new UsageError(problem, `${hint}Name a force field with --force-field, and your molecules with --include.`);
}

/** From the template, else from the includes, else built in. Without includes, any other name is one atom of that type. */
function definitionOf(name: string, { includes, template }: Sources): MoleculeDefinition {
  const known = template?.molecules.find((molecule) => molecule.name === name);
  if (known) return known;
  const unfit = [name, ...(includes ?? [])].find((text) => /["\n]/.test(text));
  if (unfit !== undefined) {
    throw new UsageError(`${quote(unfit)} cannot be a name in an .omd file`, "Leave out the quotes.");
  }
  const parsed = (lines: readonly string[]): MoleculeDefinition =>
    parseMetaData([...lines, `component{ type = "${name}"; nMol = 1; }`].join("\n"), COMMAND_LINE).molecules[0];
  const file = builtInMolecules().get(name);
  const builtIn = file && `#include "${installedPath("forcefields", file)}"`;
  if (!includes)
    return parsed([builtIn ?? `molecule{ name = "${name}"; atom[0]{ type = "${name}"; position(0, 0, 0); } }`]);
  const lines = includes.map((path) => `#include "${path}"`);
  try {
    return parsed(lines);
  } catch (error) {
    if (builtIn && /no molecule .* is defined/.test(String(error))) return parsed([builtIn]);
    throw error;
  }
}

export interface Part {
  readonly definition: MoleculeDefinition;
  readonly count: number;
  readonly region?: number;
}

export function partsOf({ molecules, components }: MetaData): Part[] {
  return components.map(({ molecule, count, region }) => ({ definition: molecules[molecule], count, region }));
}

/** One molecule of each name. */
export function partsNamed(names: readonly string[], sources: Sources): Part[] {
  return names.map((name) => ({ definition: definitionOf(name, sources), count: 1 }));
}

/** Each once. Two of one name must be the same. */
function distinctMolecules(parts: readonly Part[]): MoleculeDefinition[] {
  const text = (definition: MoleculeDefinition): string =>
    JSON.stringify(definition, (key, value) => (key === "place" ? undefined : value));
  const byName = new Map<string, MoleculeDefinition>();
  for (const { definition } of parts) {
    const earlier = byName.get(definition.name) ?? definition;
    if (text(earlier) !== text(definition)) {
      const problem = `${earlier.place.file} and ${definition.place.file} define ${quote(definition.name)} differently`;
      throw new UsageError(problem, "Rename it in one of them.");
    }
    byName.set(definition.name, earlier);
  }
  return [...byName.values()];
}

/** A system with a component for each part, in order. Its keywords are the template's and the force field's name. */
export function systemWith(parts: readonly Part[], sources: Sources): OpenMdSystem {
  const { template } = sources;
  const names = parts.map(({ definition }) => definition.name);
  const inherited = template?.keywords ?? [];
  const isNamed = ["forceField", "forceFieldFileName"].some((key) =>
    findKeyword([...inherited, ...sources.keywords], key),
  );
  const text = sources.forceField ?? (isNamed ? undefined : impliedForceField(names, sources));
  const isKept = (keyword: Keyword): boolean => !OPENMD_FILE_KEYWORDS.some((key) => findKeyword([keyword], key));
  const keywords =
    text === undefined
      ? inherited
      : [{ key: "forceField", text, quoted: true, place: COMMAND_LINE }, ...inherited.filter(isKept)];
  const molecules = distinctMolecules(parts);
  const components = parts.map(({ count, region }, k) => {
    const molecule = molecules.findIndex(({ name }) => name === names[k]);
    return { molecule, count, region, place: COMMAND_LINE };
  });
  const metadata = { file: COMMAND_LINE.file, version: 2, blocks: [], ...template, keywords, molecules, components };
  const forceField = loadForceField({ ...metadata, keywords: [...keywords, ...sources.keywords] });
  const lacks = (type: string): boolean => !forceField.atomTypes.some(({ name }) => name === type);
  const stranger = molecules.find(({ atoms }) => atoms.length > 1 && atoms.every(({ type }) => lacks(type)));
  if (stranger) {
    const remedy = "Name one that has every molecule's types with --force-field. Its file may #include several others.";
    throw new UsageError(
      `the force field ${basename(forceField.file)} has no atom type of ${quote(stranger.name)}`,
      remedy,
    );
  }
  return systemOf(metadata, forceField);
}

/** With these numbers of molecules in its components. */
export function withCounts(system: OpenMdSystem, counts: readonly number[]): OpenMdSystem {
  const { molecules } = system.metadata;
  const components = system.metadata.components.map((component, k) => ({ ...component, count: counts[k] }));
  const atoms = sum(components.map(({ molecule, count }) => count * molecules[molecule].atoms.length));
  if (atoms > LIMITS.objects)
    throw new UsageError(`the system would have ${atoms} atoms`, `The limit is ${LIMITS.objects}.`);
  return { ...system, metadata: { ...system.metadata, components } };
}

/** The run warns of how OpenMD would count its terms, which here makes no difference. */
export function described(system: OpenMdSystem): SystemDescription {
  return describeSystem(system, topologyOf(system), "corrected");
}

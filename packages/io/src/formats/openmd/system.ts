import { sep } from "node:path";
import { type Header, InputError, MOLECULAR_UNITS, quote, suggest, tryFlag } from "@simpipe/core";
import { installedPath } from "@simpipe/host";
import { readText } from "../../bytes/text.ts";
import { restrictForceField } from "./force-field/lookup.ts";
import { parseForceField } from "./force-field/parse.ts";
import type { ForceField, ForceFieldAtomType } from "./force-field/types.ts";
import { findKeyword, type MetaData } from "./metadata/types.ts";
import { findFile } from "./search.ts";

/** All that defines a molecular system but its state. It is plain JSON, and needs no file. */
export interface OpenMdSystem {
  /** `molecules` and `components` run as in the topology. */
  readonly metadata: MetaData;
  /** Cut down to what the system uses. `atomTypes` runs as in the topology. */
  readonly forceField: ForceField;
}

/** What a molecular dump's `settings` hold, so that it can be written as OpenMD's files. */
export interface OpenMdSettings {
  readonly system: OpenMdSystem;
}

/** The keywords that are used up in reading the input. */
export const OPENMD_FILE_KEYWORDS = ["forceField", "forceFieldVariant", "forceFieldFileName", "initialConfig"] as const;

/** The whole force field that the keywords name. It is looked for beside `file` first. */
export function loadForceField({ keywords, file: input }: Pick<MetaData, "keywords" | "file">): ForceField {
  const [name, variant, fileName] = OPENMD_FILE_KEYWORDS.map((key) => findKeyword(keywords, key));
  const named = fileName ?? name;
  if (!named)
    throw new InputError({ file: input }, "no force field is named", 'Add a line such as forceField = "LJ";.');
  const plain = fileName?.text ?? named.text.replace(/(\.frc)?$/i, ".frc");
  const file = variant ? plain.replace(/(\.frc)?$/i, (extension) => `.${variant.text}${extension}`) : plain;
  const path = findFile("the force field", file, named.place, [input]);
  return parseForceField(readText(path), path);
}

/** In the order of their first use. */
function usedAtomTypes({ molecules }: MetaData, whole: ForceField): ForceFieldAtomType[] {
  const known = new Map(whole.atomTypes.map((type) => [type.name, type]));
  const used = molecules.flatMap(({ atoms }) =>
    atoms.map(({ type, place }) => {
      const found = known.get(type);
      if (found) return found;
      throw new InputError(place, `the atom type ${quote(type)} is not in ${whole.file}`, suggest(type, known.keys()));
    }),
  );
  return [...new Set(used)];
}

export function systemOf(metadata: MetaData, whole: ForceField): OpenMdSystem {
  return { metadata, forceField: restrictForceField(whole, usedAtomTypes(metadata, whole)) };
}

/** With the built-in files under their own names, so that a dump does not say where simpipe is installed. */
export function portable<System extends Partial<OpenMdSystem>>(system: System): System {
  const folder = installedPath("forcefields") + sep;
  const renamed = (key: string, value: unknown): unknown =>
    key === "file" && typeof value === "string" ? value.replace(folder, "built-in ") : value;
  const copy = (key: string, value: unknown): unknown => {
    if (typeof value !== "object" || value === null) return renamed(key, value);
    if (Array.isArray(value)) return value.map((item) => copy(key, item));
    return Object.fromEntries(Object.entries(value).map(([name, member]) => [name, copy(name, member)]));
  };
  return copy("", system) as System;
}

export function openmdHeader(topology: Header["topology"], metadata: MetaData, forceField?: ForceField): Header {
  const isOpen = tryFlag(findKeyword(metadata.keywords, "usePeriodicBoundaryConditions")?.text ?? "") === false;
  return {
    model: "md",
    units: MOLECULAR_UNITS,
    topology,
    settings: { system: portable({ metadata, forceField }) } as unknown as Header["settings"],
    ...(isOpen ? { periodic: [false, false, false] } : {}),
  };
}

import { type DataObject, type Header, LIMITS, looseTopology } from "@simpipe/core";
import type { PottsDocument, Template, XmlElement } from "@simpipe/io";
import { checkSaved } from "../saved.ts";
import type { ScriptSettings } from "./python/script.ts";
import type { Rules } from "./rules.ts";

const SETTINGS_VERSION = 1;

/** The whole model, so that a dump continues without the XML or the files that it names. */
export interface PottsRunSettings extends DataObject {
  readonly version: number;
  readonly file: string;
  readonly xml: XmlElement;
  /** The text of each parameter that does not follow the XML, by its full name. */
  readonly assigned: Readonly<Record<string, string>>;
  readonly plugins: readonly string[];
  readonly python?: ScriptSettings;
  /** The values of the `{{name}}`s of a parameter scan. */
  readonly template?: Template;
}

const UNITS = {
  length: "sites",
  time: "MCS",
  meanVolume: "sites",
  heterotypicBoundary: "faces",
  homotypicBoundary: "faces",
  mediumBoundary: "faces",
};

export function headerOf(
  { types, periodic, size }: Rules,
  { file, root }: PottsDocument,
  assigned: Readonly<Record<string, string>>,
  plugins: readonly string[],
  project: Pick<PottsRunSettings, "python" | "template">,
): Header {
  const settings: PottsRunSettings = { version: SETTINGS_VERSION, file, xml: root, assigned, plugins, ...project };
  return {
    model: "potts",
    units: UNITS,
    topology: looseTopology(types.map(({ name, id }) => ({ name, number: id, element: "X" }))),
    settings,
    periodic,
    dimensions: size[2] === 1 ? 2 : 3,
  };
}

export function isTextRecord(value: unknown): value is Record<string, string> {
  return typeof value === "object" && value !== null && Object.values(value).every((each) => typeof each === "string");
}

function isElement(value: unknown, depth: number): boolean {
  const { name, text, attributes, children } = (value ?? {}) as Partial<XmlElement>;
  const isSound = depth <= LIMITS.nesting + 1 && isTextRecord({ name, text }) && isTextRecord(attributes);
  return isSound && Array.isArray(children) && children.every((child) => isElement(child, depth + 1));
}

export function settingsOf({ settings }: Header): PottsRunSettings {
  const { version, file, xml, assigned, plugins, python, template = {} } = settings;
  const { seed = 0, ...paths } = (python ?? { file }) as Partial<ScriptSettings>;
  checkSaved(typeof seed === "number" && "file" in paths && [paths, template].every(isTextRecord), "settings");
  const isWhole = isElement(xml, 0) && Array.isArray(plugins) && [{ file }, assigned, plugins].every(isTextRecord);
  checkSaved(version === SETTINGS_VERSION && isWhole, "settings");
  return settings as PottsRunSettings;
}

import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, isAbsolute, join, resolve, win32 } from "node:path";
import { InputError, type Place, quote, sameName } from "@simpipe/core";
import { extensionOf } from "../../bytes/paths.ts";
import { readText } from "../../bytes/text.ts";
import { firstPythonWork } from "./python.ts";
import {
  fillXml,
  lackOfValue,
  placeholdersIn,
  pythonFilesIn,
  pythonPlaceholders,
  scanParameters,
  type Template,
} from "./template.ts";
import { childrenNamed, parseXml, type XmlElement } from "./xml.ts";

const LONGEST_PATH = 4096;

/** A CC3DML file. */
export interface PottsDocument {
  readonly file: string;
  readonly root: XmlElement;
  /** Where the files that it names are looked for, in order. */
  readonly folders: readonly string[];
}

/** The one entry of a folder that has this name in any letter case, with its accents composed or not. */
function entryLike(folder: string, name: string): string | undefined {
  try {
    const alike = readdirSync(folder).filter((entry) => sameName(entry.normalize(), name.normalize()));
    return alike.length === 1 ? join(folder, alike[0]) : undefined;
  } catch {
    return undefined;
  }
}

/** A path as this disk spells it. Projects come from Windows and macOS, where the spelling is free. */
function onDisk(path: string): string | undefined {
  if (existsSync(path)) return path;
  const folder = dirname(path) === path ? undefined : onDisk(dirname(path));
  return folder && entryLike(folder, basename(path));
}

/** Paths are written from the project's folder, with either kind of slash. Failing that, the bare name is tried. */
export function findProjectFile(name: string, folders: readonly string[], place: Place): string {
  const path = name.replaceAll("\\", "/");
  const candidates = [path, basename(path)].flatMap((each) =>
    folders.map((folder) => (isAbsolute(each) ? each : join(folder, each))),
  );
  const isPlausible = path !== "" && path.length <= LONGEST_PATH;
  const found = isPlausible ? (candidates.find(existsSync) ?? candidates.map(onDisk).find(Boolean)) : undefined;
  if (found !== undefined) return found;
  throw new InputError(place, `there is no file ${quote(name)}`, `It was looked for in ${folders.join(" and ")}.`);
}

function modelDocument(root: XmlElement, file: string, project: string): PottsDocument {
  if (sameName(root.name, "CompuCell3D")) return { file, root, folders: [...new Set([project, dirname(file)])] };
  const problem = `its root element is ${quote(root.name)}, not CompuCell3D`;
  throw new InputError({ file, line: root.line }, problem, "Give a CC3DML file or a .cc3d project.");
}

/** A project keeps its XML in the folder Simulation. */
function projectFolderOf(xmlFile: string): string {
  const folder = dirname(xmlFile);
  return sameName(basename(resolve(folder)), "Simulation") ? join(folder, "..") : folder;
}

export interface PottsProject {
  /** Absent if the project leaves the model to its Python. */
  readonly document?: PottsDocument;
  /** The main script, if it does real work. */
  readonly script?: string;
  /** Those of the values that stand for a `{{name}}`. */
  readonly template: Template;
}

/** Its XML, and its main script if that does real work. */
function scriptsOf(project: XmlElement, file: string): [xml?: string, python?: string] {
  const [xml, main] = ["XMLScript", "PythonScript"].map((element) => {
    const found = childrenNamed(project, element).find((each) => each.text);
    return found && findProjectFile(found.text, [dirname(file)], { file, line: found.line });
  });
  return [xml, main && firstPythonWork(main) ? main : undefined];
}

/** What decides the result of a project with Python, besides the project file. For any other input there is nothing. */
export function pythonProjectFiles(file: string): string[] {
  if (extensionOf(file) !== ".cc3d") return [];
  const [xml, script] = scriptsOf(parseXml(readText(file), file), file);
  return script ? [...(xml ? [xml] : []), ...pythonFilesIn(dirname(script))] : [];
}

function chosen(values: Template, names: readonly string[]): Template {
  return Object.fromEntries(Object.entries(values).filter(([name]) => names.includes(name)));
}

/** Opens a CC3DML file or a .cc3d project, with `values` in place of the `{{name}}`s of a parameter scan. */
export function openPottsProject(file: string, values: Template = {}): PottsProject {
  const text = readText(file);
  const root = parseXml(fillXml(text, file, values), file);
  if (!sameName(root.name, "Simulation")) {
    return {
      document: modelDocument(root, file, projectFolderOf(file)),
      template: chosen(values, placeholdersIn(text)),
    };
  }
  const folder = dirname(file);
  const [xmlFile, script] = scriptsOf(root, file);
  const xml = xmlFile ? readText(xmlFile) : "";
  const document = xmlFile
    ? modelDocument(parseXml(fillXml(xml, xmlFile, values), xmlFile), xmlFile, folder)
    : undefined;
  const inPython = script ? pythonPlaceholders(dirname(script)) : [];
  const unset = scanParameters(folder).find(({ name }) => inPython.includes(name) && !Object.hasOwn(values, name));
  if (unset) throw lackOfValue(unset.name, unset.file);
  return { document, script, template: chosen(values, [...placeholdersIn(xml), ...inPython]) };
}

/** Where the Python of a project around this XML file starts to do real work, which running the XML alone leaves out. */
export function pythonLeftOut({ file, folders: [folder] }: PottsDocument): Place | undefined {
  try {
    for (const name of readdirSync(folder).filter((each) => extensionOf(each) === ".cc3d")) {
      const project = parseXml(readText(join(folder, name)), name);
      const isOurs = childrenNamed(project, "XMLScript").some(({ text }) =>
        sameName(win32.basename(text), basename(file)),
      );
      const [script] = childrenNamed(project, "PythonScript");
      if (isOurs && script) return firstPythonWork(findProjectFile(script.text, [folder], { file }))?.place;
    }
  } catch {
    // The user asked for the XML alone, so a project that cannot be read is no reason to stop.
  }
  return undefined;
}

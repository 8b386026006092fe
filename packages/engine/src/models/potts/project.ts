// From a path and the overrides to a model's XML and, if the project needs it, its Python.
import { randomInt } from "node:crypto";
import { basename, dirname, join, resolve } from "node:path";
import { InputError, tryNumber } from "@simpipe/core";
import { childrenNamed, openPottsProject, type PottsDocument, type Template, withExtension } from "@simpipe/io";
import type { Assignment } from "../../settings.ts";
import { PythonScript, type ScriptSettings } from "./python/script.ts";

const SEED = /^(?:Potts\.)?(?:Random)?Seed$/i;
const OUTPUT_FOLDER = /^OutputFolder$/i;

export interface Project {
  readonly document: PottsDocument;
  readonly script?: PythonScript;
  /** The values of its `{{name}}`s. */
  readonly template: Template;
  /** The other overrides. */
  readonly overrides: readonly Assignment[];
}

/** The runs of a sweep must not write over each other's files, so each set of overrides has a folder. */
function foldersOf(
  path: string,
  overrides: readonly Assignment[],
): Pick<ScriptSettings, "scanFolder" | "outputFolder"> {
  const given = overrides.findLast(({ key }) => OUTPUT_FOLDER.test(key))?.text;
  if (given) return { scanFolder: resolve(given), outputFolder: resolve(given) };
  const scanFolder = resolve(withExtension(basename(path), ".output"));
  const label = overrides.map(({ key, text }) => `${key}=${encodeURIComponent(text)}`).join(",");
  return { scanFolder, outputFolder: join(scanFolder, ...(label.match(/.{1,200}/g) ?? [])) };
}

/** Python needs it before the model can be read, which checks it. */
function seedOf(document: PottsDocument | undefined, overrides: readonly Assignment[]): number {
  const [written] = childrenNamed(childrenNamed(document?.root, "Potts")[0], "RandomSeed");
  return tryNumber(overrides.findLast(({ key }) => SEED.test(key))?.text ?? written?.text ?? "") ?? randomInt(2 ** 31);
}

export function openProject(path: string, given: readonly Assignment[]): Project {
  const values = Object.fromEntries(given.map(({ key, text }) => [key, text]));
  const { document, script: file, template } = openPottsProject(path, values);
  const overrides = given.filter(({ key }) => !Object.hasOwn(template, key) && !(file && OUTPUT_FOLDER.test(key)));
  const project = dirname(path);
  const script = file
    ? new PythonScript(
        {
          file: resolve(file),
          project: resolve(project),
          ...foldersOf(path, given),
          seed: seedOf(document, overrides),
        },
        template,
      )
    : undefined;
  const model = file && script?.xml ? { file, root: script.xml, folders: [project, dirname(file)] } : document;
  if (model) return { document: model, script, template, overrides };
  script?.abandon();
  throw new InputError({ file: path }, "the project names no XMLScript", "Describe the model in CC3DML.");
}

/** A sweep that goes on gives its `--set`s again. */
export function withoutRepeats(overrides: readonly Assignment[], template: Template = {}): Assignment[] {
  const changed = overrides.find(({ key, text }) => Object.hasOwn(template, key) && template[key] !== text);
  if (!changed) return overrides.filter(({ key }) => !Object.hasOwn(template, key));
  throw new InputError(changed.place, `{{${changed.key}}} cannot change once a run has begun`, "Start a new run.");
}

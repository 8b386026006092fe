// From the names of molecules on a command line to a system.

import { type Place, quote, suggest, UsageError } from "@simpipe/core";
import { installedPath } from "@simpipe/host";
import { type Keyword, loadForceField, type OpenMdSystem, parseMetaData, readText, systemOf } from "@simpipe/io";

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
  /** They follow the force field's name, and so win. */
  readonly keywords: readonly Keyword[];
}

function builtInMolecules(): Map<string, string> {
  const namesIn = (file: string): string[] =>
    [...readText(installedPath("forcefields", file)).matchAll(/name = "([^"]+)"/g)].map(([, name]) => name);
  return new Map(Object.keys(LIBRARY).flatMap((file) => namesIn(file).map((name) => [name, file] as const)));
}

/** A name that is not built in is taken for one atom of that type. */
function definitionsOf(
  names: readonly string[],
  { forceField, includes }: Sources,
): { lines: string[]; forceField: string } {
  const library = builtInMolecules();
  const files = [...new Set(names.flatMap((name) => library.get(name) ?? []))];
  const others = [...new Set(names.filter((name) => !library.has(name)))];
  if (forceField === undefined && (includes || others.length || files.length > 1)) {
    const [problem, hint] =
      includes || others.length === 0
        ? ["the force field for these molecules is not known", ""]
        : [`no molecule ${quote(others[0])} is built in`, `${suggest(others[0], library.keys())} `];
    throw new UsageError(problem, `${hint}Name a force field with --force-field, and your molecules with --include.`);
  }
  const paths = includes ?? files.map((file) => installedPath("forcefields", file));
  const atoms = includes
    ? []
    : others.map((name) => `molecule{ name = "${name}"; atom[0]{ type = "${name}"; position(0, 0, 0); } }`);
  return {
    lines: [...paths.map((path) => `#include "${path}"`), ...atoms],
    forceField: forceField ?? LIBRARY[files[0]],
  };
}

/** A system with a component for each name, in order. */
export function systemWith(names: readonly string[], counts: readonly number[], sources: Sources): OpenMdSystem {
  const unfit = [...names, ...(sources.includes ?? [])].find((name) => /["\n]/.test(name));
  if (unfit !== undefined)
    throw new UsageError(`${quote(unfit)} cannot be a name in an .omd file`, "Leave out the quotes.");
  const { lines, forceField } = definitionsOf(names, sources);
  const components = names.map((name, k) => `component{ type = "${name}"; nMol = ${counts[k]}; }`);
  const overrides = [{ key: "forceField", text: forceField, quoted: true, place: COMMAND_LINE }, ...sources.keywords];
  const metadata = parseMetaData([...lines, ...components].join("\n"), COMMAND_LINE, { overrides });
  return systemOf(metadata, loadForceField(metadata));
}

import { realpathSync, statSync } from "node:fs";
import { delimiter, dirname, isAbsolute, join } from "node:path";
import { InputError, type Place, quote } from "@simpipe/core";

/** As the builds for MPI and double precision name it. */
const PROGRAMS = ["gmx", "gmx_mpi", "gmx_d", "gmx_mpi_d"];

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function foldersIn(variable: string): string[] {
  return (process.env[variable] ?? "").split(delimiter).filter(Boolean);
}

/** Those of GMXLIB, and then the force fields of each GROMACS on the PATH. The program itself is never run. */
export function includeFolders(): string[] {
  const programs = foldersIn("PATH").flatMap((folder) => PROGRAMS.map((name) => join(folder, name)));
  const installed = programs.filter(isFile).map((path) => join(dirname(realpathSync(path)), "../share/gromacs/top"));
  return [...foldersIn("GMXLIB"), ...foldersIn("GMXDATA").map((folder) => join(folder, "top")), ...installed];
}

/** Beside the file that includes it, and then in `folders`. */
export function findInclude(name: string, place: Place, folders: readonly string[]): string {
  const searched = [...new Set([dirname(place.file), ...folders])];
  const spellings = [name, name.replaceAll("\\", "/")];
  const paths = isAbsolute(name) ? [name] : searched.flatMap((folder) => spellings.map((each) => join(folder, each)));
  const found = paths.find(isFile);
  if (found !== undefined) return found;
  throw new InputError(
    place,
    `cannot find the included file ${quote(name)}`,
    `Put it beside this file, or name its folder in GMXLIB, or put gmx on the PATH. Searched: ${searched.join(", ")}.`,
  );
}

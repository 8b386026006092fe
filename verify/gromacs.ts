// Compares simpipe with GROMACS on GROMACS's own files. It needs gmx on the PATH, and `npm run build`.
//   npx tsx verify/gromacs.ts FOLDER…                 each with grompp.mdp, topol.top and conf.gro, such as a Martini bilayer
//   npx tsx verify/gromacs.ts PROTEIN.pdb [PATTERN]   through pdb2gmx, in many force fields, water models and settings
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { CASES, prepare } from "./gromacs/cases.ts";
import { compare } from "./gromacs/compare.ts";

const [first, ...rest] = process.argv.slice(2);
if (first === undefined) throw new Error("Name a PDB file, or folders with GROMACS's files.");

const jobs = first.endsWith(".pdb")
  ? CASES.filter(({ name }) => new RegExp(rest[0] ?? "").test(name)).map((each) => ({
      name: each.name,
      fill: (folder: string) => prepare(each, first, folder),
    }))
  : [first, ...rest].map((source) => ({
      name: basename(source),
      fill: (folder: string) => cpSync(source, folder, { recursive: true, dereference: true }),
    }));

for (const { name, fill } of jobs) {
  const folder = mkdtempSync(join(tmpdir(), "simpipe-gromacs-"));
  try {
    fill(folder);
    if (!(await compare(name, folder))) throw new Error("the two differ");
    rmSync(folder, { recursive: true });
  } catch (error) {
    console.log(`     ${name}: ${(error as Error).message}\n     Its files are in ${folder}.`);
    process.exitCode = 1;
  }
}

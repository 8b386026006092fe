// Compares simpipe with GROMACS on GROMACS's own files. It needs gmx on the PATH, and `npm run build`.
//   npx tsx verify/gromacs.ts                         a made-up molecule with every function and kind of virtual site
//   npx tsx verify/gromacs.ts FOLDER…                 each with grompp.mdp, topol.top and conf.gro, such as a Martini bilayer
//   npx tsx verify/gromacs.ts PROTEIN.pdb [PATTERN]   through pdb2gmx, in many force fields, water models and settings
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { EVERY_FUNCTION } from "../packages/engine/src/models/md/gromacs/testing/samples.ts";
import { CASES, prepare } from "./gromacs/cases.ts";
import { compare } from "./gromacs/compare.ts";

interface Job {
  readonly name: string;
  fill(folder: string): void;
}

function writeEveryFunction(folder: string): void {
  for (const [name, text] of Object.entries(EVERY_FUNCTION)) writeFileSync(join(folder, name), text);
}

function jobsFor(args: readonly string[]): Job[] {
  const [protein, pattern = ""] = args;
  if (protein === undefined) return [{ name: "every function", fill: writeEveryFunction }];
  if (protein.endsWith(".pdb")) {
    const cases = CASES.filter(({ name }) => new RegExp(pattern).test(name));
    return cases.map((each) => ({ name: each.name, fill: (folder) => prepare(each, protein, folder) }));
  }
  return args.map((source) => ({
    name: basename(source),
    fill: (folder) => cpSync(source, folder, { recursive: true, dereference: true }),
  }));
}

for (const { name, fill } of jobsFor(process.argv.slice(2))) {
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

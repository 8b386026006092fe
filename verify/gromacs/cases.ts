// Systems that GROMACS's own tools make of a protein, under various settings.
import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gmx, withOptions } from "./programs.ts";

export interface Case {
  readonly name: string;
  readonly pdb2gmx: string;
  readonly options: Readonly<Record<string, string | number>>;
}

const USUAL = { integrator: "md", dt: 0.0005, coulombtype: "PME", constraints: "h-bonds", DispCorr: "EnerPres" };
const AMBER = "-ff amber99sb-ildn -water tip3p";
const SWITCH = { "rvdw-switch": 0.8 };

export const CASES: readonly Case[] = [
  { name: "amber03 spce", pdb2gmx: "-ff amber03 -water spce", options: {} },
  { name: "amber14sb tip4pew", pdb2gmx: "-ff amber14sb -water tip4pew", options: { constraints: "all-bonds" } },
  { name: "amber19sb opc", pdb2gmx: "-ff amber19sb -water opc", options: { "mass-repartition-factor": 3 } },
  {
    name: "charmm27 force switch",
    pdb2gmx: "-ff charmm27 -water tips3p",
    options: { "vdw-modifier": "force-switch", ...SWITCH },
  },
  {
    name: "oplsaa tip5p",
    pdb2gmx: "-ff oplsaa -water tip5p",
    options: { "vdw-modifier": "potential-switch", ...SWITCH, DispCorr: "AllEnerPres" },
  },
  {
    name: "gromos43a1 reaction field",
    pdb2gmx: "-ff gromos43a1 -water spc",
    options: { coulombtype: "reaction-field", "epsilon-r": 2, "epsilon-rf": 0 },
  },
  {
    name: "gromos54a7 plain cutoff",
    pdb2gmx: "-ff gromos54a7 -water spc",
    options: { coulombtype: "cut-off", "vdw-modifier": "none", "coulomb-modifier": "none" },
  },
  {
    name: "flexible, two cutoffs",
    pdb2gmx: AMBER,
    options: { define: "-DFLEXIBLE", constraints: "none", rcoulomb: 1.1, rvdw: 0.9, "coulomb-modifier": "none" },
  },
  {
    name: "h-angles, field",
    pdb2gmx: AMBER,
    options: {
      constraints: "h-angles",
      "constraint-algorithm": "shake",
      "shake-tol": 1e-6,
      "electric-field-z": "0.5 0 0 0",
      "ewald-rtol": 1e-4,
    },
  },
  { name: "amber virtual hydrogens", pdb2gmx: `${AMBER} -vsite hydrogens`, options: { constraints: "all-bonds" } },
  {
    name: "charmm virtual hydrogens",
    pdb2gmx: "-ff charmm27 -water tip3p -vsite hydrogens",
    options: { constraints: "all-bonds" },
  },
  {
    name: "oplsaa virtual hydrogens",
    pdb2gmx: "-ff oplsaa -water tip4p -vsite hydrogens",
    options: { constraints: "all-bonds" },
  },
  {
    name: "gromos virtual hydrogens",
    pdb2gmx: "-ff gromos54a7 -water spc -vsite hydrogens",
    options: { constraints: "all-bonds" },
  },
];

/** A few waters are enough to try their model. */
export function prepare({ pdb2gmx, options }: Case, protein: string, folder: string): void {
  const solvent = /tip5p/.test(pdb2gmx) ? "tip5p.gro" : /tip4p|opc/.test(pdb2gmx) ? "tip4p.gro" : "spc216.gro";
  copyFileSync(protein, join(folder, "protein.pdb"));
  gmx(folder, `pdb2gmx -f protein.pdb -o dry.gro -ignh ${pdb2gmx}`);
  gmx(folder, "editconf -f dry.gro -o boxed.gro -d 0.5 -bt octahedron");
  gmx(folder, `solvate -cp boxed.gro -cs ${solvent} -p topol.top -o conf.gro -maxsol 100`);
  writeFileSync(join(folder, "grompp.mdp"), withOptions("", { ...USUAL, ...options }));
}

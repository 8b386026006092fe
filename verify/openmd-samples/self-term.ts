// In the shifted methods a rigid molecule with the net charge Q has the energy c Q² with itself. OpenMD counts that once
// for each charged site, which matters where charge flows between molecules.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { sum } from "@simpipe/core";
import { energyOfOpenMd, energyOfSimpipe, withChargesAsGiven } from "./programs.ts";

/** Of TIP4P-FQ. */
const CHARGED_SITES = 3;

/** By OpenMD, of a lone ion of 1 e whose charge is shared by `sites` atoms within 0.001 Å. The cutoff is 2waterFQ's. */
function energyOfIon(folder: string, sites: number): number {
  const members = Array.from({ length: sites }, (_, k) => k);
  const atoms = members.map((k) => `atom[${k}]{ type = "P"; position(${(k % 2) / 1000}, ${(k >> 1) / 1000}, 0); }`);
  const body = sites > 1 ? `rigidBody[0]{ members(${members.join(", ")}); }` : "";
  const state = sites > 1 ? "pvqj 0 0 0 0 0 0 1 0 0 0 0 0 0" : "pv 0 0 0 0 0 0";
  writeFileSync(
    join(folder, "Ion.frc"),
    `begin BaseAtomTypes\nP 10\nend BaseAtomTypes\nbegin ChargeAtomTypes\nP ${1 / sites}\nend ChargeAtomTypes\n`,
  );
  const input = `<OpenMD version=2>
<MetaData>
molecule{ name = "ion"; ${atoms.join(" ")} ${body} }
component{ type = "ion"; nMol = 1; }
forceField = "Ion"; cutoffMethod = "shifted_force"; cutoffRadius = 9;
</MetaData>
<Snapshot>
<FrameData>
Time: 0
Hmat: {{ 20, 0, 0 }, { 0, 20, 0 }, { 0, 0, 20 }}
</FrameData>
<StuntDoubles>
0 ${state}
</StuntDoubles>
</Snapshot>
</OpenMD>
`;
  return energyOfOpenMd(folder, input);
}

/** From the rows `molecule site cw charge velocity` of a dump's <SiteData>. */
function netCharges(dump: string): number[] {
  const charges: number[] = [];
  for (const [, molecule, charge] of dump.matchAll(/^\s*(\d+)\s+\d+\s+cw\s+(\S+)/gm)) {
    charges[Number(molecule)] = (charges[Number(molecule)] ?? 0) + Number(charge);
  }
  return charges;
}

/**
 * The energies of TIP4P-FQ waters at the charges that OpenMD finds. From OpenMD's, the surplus is taken: what OpenMD
 * itself gives an ion of three sites beyond what it gives the same ion as one.
 */
export function withoutSurplus(folder: string, input: string): { ours: number; theirs: number } {
  const [whole, split] = [1, CHARGED_SITES].map((sites) => energyOfIon(folder, sites));
  console.error(`OpenMD gives an ion ${whole} kcal/mol as one site, and ${split} as ${CHARGED_SITES}.`);
  const theirs = energyOfOpenMd(folder, input);
  const dump = readFileSync(join(folder, "theirs.dump"), "utf8");
  const surplus = (split - whole) * sum(netCharges(dump).map((charge) => charge ** 2));
  return { ours: Number(energyOfSimpipe(folder, withChargesAsGiven(dump), 0)), theirs: theirs - surplus };
}

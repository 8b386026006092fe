// Molecular dynamics beside LAMMPS on the same system, as whole processes on one core.
import { framesOf, inScratch, type Measure, printTable, race, type TableRow } from "./measure.ts";
import { raceSystems } from "./race-systems.ts";

const RUN = "simpipe run in.omd -o out.ndjson --force --threads 1";
const LINES = {
  lammps: "lmp -in in.lammps -log lammps.log",
  mixed: RUN,
  double: `${RUN} --precision double`,
  wasm: `${RUN} --backend wasm`,
};

/** To show that both did the same work. LAMMPS's column is E_pair, in eV for `metal` units. For water it holds
 * a constant self energy of each charge, which simpipe, like OpenMD, leaves out of a neutral molecule. */
function firstEnergies(measure: Measure, isMetal: boolean): number {
  const [{ stats }] = framesOf(measure("simpipe run in.omd --steps 0").stdout);
  const theirs = Number(measure("grep -A1 '^ *Step' lammps.log | tail -1").stdout.trim().split(/\s+/)[2]);
  return stats.potentialEnergy / (theirs * (isMetal ? 23.0605423 : 1));
}

const rows: TableRow[] = [];
for (const [system, files] of Object.entries(await raceSystems())) {
  await inScratch(files(), ({ measure }) => {
    const seconds = race(measure, LINES);
    rows.push({
      system,
      "LAMMPS (s)": seconds.lammps,
      "mixed, × LAMMPS": seconds.lammps / seconds.mixed,
      "double, × LAMMPS": seconds.lammps / seconds.double,
      "mixed in WebAssembly, × LAMMPS": seconds.lammps / seconds.wasm,
      "first energy, over LAMMPS's": firstEnergies(measure, system === "eam").toFixed(4),
    });
  });
}
printTable("Molecular dynamics", rows);

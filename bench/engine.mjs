// Molecular dynamics beside LAMMPS on the same system, as whole processes: on one core, on two threads and on two ranks.
import { framesFrom, inScratch, printTable, race } from "./measure.mjs";
import { eam, gayBerne, lj, water } from "./systems.mjs";
import { equilibratedWater } from "./water-seed.mjs";

const seed = await equilibratedWater();
const SYSTEMS = {
  lj: () => lj(500),
  eam: () => eam(200),
  water: () => water(200, seed),
  "gay-berne": () => gayBerne(200),
};
const run = (flags) => `simpipe run in.omd -o out.ndjson --force ${flags}`;
const ONE_CORE = run("--threads 1");
const TWO = { threads: run("--threads 2"), ranks: `mpirun --allow-run-as-root -np 2 ${ONE_CORE}` };
const LINES = {
  lammps: "lmp -in in.lammps -log lammps.log",
  mixed: ONE_CORE,
  double: `${ONE_CORE} --precision double`,
  ...TWO,
  ...Object.fromEntries(
    Object.entries({ mixed: ONE_CORE, ...TWO }).map(([name, line]) => [`idle ${name}`, `${line} --steps 0`]),
  ),
};

/** To show that both did the same work. LAMMPS's column is E_pair, in eV for `metal` units. For water it holds
 * a constant self energy of each charge, which simpipe, like OpenMD, leaves out of a neutral molecule. */
function firstEnergies(measure, isMetal) {
  const [{ stats }] = framesFrom(measure, "simpipe run in.omd --steps 0");
  const theirs = Number(measure("grep -A1 '^ *Step' lammps.log | tail -1").stdout.trim().split(/\s+/)[2]);
  return stats.potentialEnergy / (theirs * (isMetal ? 23.0605423 : 1));
}

const rows = [];
for (const [system, files] of Object.entries(SYSTEMS)) {
  await inScratch(files(), ({ measure }) => {
    const seconds = race(measure, LINES);
    const stepping = (name) => seconds[name] - seconds[`idle ${name}`];
    rows.push({
      system,
      "LAMMPS (s)": seconds.lammps,
      "mixed, × LAMMPS": seconds.lammps / seconds.mixed,
      "double, × LAMMPS": seconds.lammps / seconds.double,
      "2 threads, × 1": seconds.mixed / seconds.threads,
      "…steps alone": stepping("mixed") / stepping("threads"),
      "2 ranks, × 1": seconds.mixed / seconds.ranks,
      "…their steps alone": stepping("mixed") / stepping("ranks"),
      "first energy, over LAMMPS's": firstEnergies(measure, system === "eam").toFixed(4),
    });
  });
}
printTable("Molecular dynamics", rows);

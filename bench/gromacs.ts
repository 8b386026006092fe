// Molecular dynamics beside GROMACS on the same system, as whole processes. It needs gmx on the PATH.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type Files, inScratch, printTable, race, root, type TableRow } from "./measure.ts";
import { lj, water } from "./systems.ts";
import { equilibratedWater } from "./water-seed.ts";

interface Contest {
  readonly files: Files;
  /** Makes conf.gro. */
  readonly prepare: string;
  /** What follows `simpipe run`. */
  readonly input: string;
  /** GROMACS's default buffer, by the input's own keyword. */
  readonly tolerance: string;
}

function topology(sigma: number, epsilon: number, atoms: string, count: number): string {
  return `[ defaults ]\n1 2\n[ atomtypes ]\nA 1 0 A ${sigma / 10} ${epsilon * 4.184}\nH 1 0 A 0 0
[ moleculetype ]\nM 2\n[ atoms ]\n${atoms}\n[ system ]\nbenchmark\n[ molecules ]\nM ${count}\n`;
}

const WATER_ATOMS = `1 A 1 M O 1 -0.8476 15.9994\n2 H 1 M H1 1 0.4238 1.0079\n3 H 1 M H2 1 0.4238 1.0079
[ settles ]\n1 1 0.1 0.163298\n[ exclusions ]\n1 2 3\n2 1 3\n3 1 2`;

function fromOmd(files: Files, top: string, mdp: string): Contest {
  return {
    files: { ...files, "topol.top": top, "grompp.mdp": mdp },
    prepare: "simpipe convert in.omd -o conf.gro",
    input: "in.omd",
    tolerance: "verletBufferTolerance=0.005",
  };
}

/** GROMACS has no damped shifted force, and takes its reaction field against that. */
function waterContest(files: Files, method: "shifted_force" | "pme"): Contest {
  const omd =
    method === "pme" ? files["in.omd"].replace("shifted_force; dampingAlpha = 0.18", method) : files["in.omd"];
  const coulomb = method === "pme" ? "PME" : "reaction-field\nepsilon-rf = 0";
  const mdp = `dt = 0.002\nnsteps = 1000\nrvdw = 0.9\nrcoulomb = 0.9\ncoulombtype = ${coulomb}\n`;
  return fromOmd({ "in.omd": omd }, topology(3.166, 0.15535, WATER_ATOMS, 4096), mdp);
}

/** The example, eight times over. Both programs read the same files. */
function ethanolContest(): Contest {
  const folder = join(root, "examples", "ethanol");
  const files = Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]));
  const [head, molecules] = files["topol.top"].split(/(?<=\[ molecules \]\n)/);
  const mdp = files["ethanol.mdp"].replace(/^(nstxout-compressed|nstenergy|tc-grps|tau-t|ref-t|nsteps) .*\n/gm, "");
  return {
    files: {
      ...files,
      "topol.top": head + molecules.repeat(8),
      "grompp.mdp": `${mdp}nsteps = 2500\ntc-grps = System\ntau-t = 0.5\nref-t = 300\n`,
    },
    prepare: "mv conf.gro one.gro && gmx genconf -f one.gro -nbox 2 2 2 -o conf.gro",
    input: "grompp.mdp",
    tolerance: "verlet-buffer-tolerance=0.005",
  };
}

const waterFiles = water(1000, await equilibratedWater());
const CONTESTS: Record<string, Contest> = {
  lj: fromOmd(
    lj(2500),
    topology(3.41, 0.238, "1 A 1 M AR 1 0 39.948", 32000),
    "dt = 0.01\nnsteps = 2500\nrvdw = 0.8525\nrcoulomb = 0.8525\n",
  ),
  water: waterContest(waterFiles, "shifted_force"),
  pme: waterContest(waterFiles, "pme"),
  ethanol: ethanolContest(),
};

const rows: TableRow[] = [];
for (const [system, { files, prepare, input, tolerance }] of Object.entries(CONTESTS)) {
  await inScratch(files, ({ measure }) => {
    measure(`${prepare} && gmx grompp -maxwarn 3`);
    for (const cores of [1, 2]) {
      const exact = `simpipe run ${input} -o out.ndjson --force --threads ${cores}`;
      const seconds = race(measure, {
        gromacs: `OMP_NUM_THREADS=${cores} gmx -nobackup mdrun -ntmpi 1 -ntomp ${cores} -noconfout`,
        exact,
        tolerant: `${exact} --set ${tolerance}`,
      });
      rows.push({
        system,
        cores,
        "GROMACS (s)": seconds.gromacs,
        "no pair missed, × GROMACS": seconds.gromacs / seconds.exact,
        "with its tolerance, × GROMACS": seconds.gromacs / seconds.tolerant,
      });
    }
  });
}
printTable("Molecular dynamics beside GROMACS", rows);

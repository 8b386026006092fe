// Compares RMSD, RMSF, radius of gyration, surface area and hydrogen bonds with GROMACS's tools, on a short run of a
// protein. It needs gmx on the PATH, and a folder with the protein's conf.gro and topol.top.
// After a build:  npx tsx verify/protein.ts FOLDER
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const DIST = fileURLToPath(new URL("../dist", import.meta.url));
const A_PER_NM = 10;
const RUN = `integrator = md
dt = 0.002
nsteps = 200
nstxout-compressed = 20
compressed-x-grps = Protein
compressed-x-precision = 100000
coulombtype = PME
constraints = h-bonds
gen-vel = yes
gen-temp = 300
gen-seed = 1
`;

interface Comparison {
  readonly what: string;
  readonly gmx: string;
  /** The groups that it asks for. */
  readonly answers: string;
  /** From GROMACS's unit to ours. */
  readonly factor: number;
  readonly ours: readonly string[];
  /** GROMACS prints RMSF to 0.001 Å, and its points on a sphere are not ours. */
  readonly limit: number;
}

const COMPARISONS: readonly Comparison[] = [
  {
    what: "RMSD from a reference (Å)",
    gmx: "rms -s start.pdb -nomw -o",
    answers: "C-alpha C-alpha",
    factor: A_PER_NM,
    ours: ["sequentialprops", "--rmsd", "--sele1", "name CA", "--reference", "start.pdb"],
    limit: 1e-4,
  },
  {
    what: "RMSF (Å)",
    gmx: "rmsf -s start.pdb -o",
    answers: "C-alpha",
    factor: A_PER_NM,
    ours: ["staticprops", "--rmsf", "--sele1", "name CA", "--reference", "start.pdb"],
    limit: 1e-3,
  },
  {
    what: "radius of gyration (Å)",
    gmx: "gyrate -s protein.tpr -sel Protein -o",
    answers: "",
    factor: A_PER_NM,
    ours: ["sequentialprops", "--gyration"],
    limit: 1e-3,
  },
  {
    what: "surface area (Å²)",
    gmx: "sasa -s protein.tpr -surface Protein -ndots 20000 -nopbc -o",
    answers: "",
    factor: A_PER_NM ** 2,
    ours: ["sequentialprops", "--sasa", "--points", "20000"],
    limit: 3,
  },
  {
    what: "hydrogen bonds",
    gmx: "hbond-legacy -s protein.tpr -nomerge -num",
    answers: "Protein Protein",
    factor: 1,
    ours: ["staticprops", "--hbond"],
    limit: 0,
  },
];

function secondColumn(text: string): number[] {
  return text
    .split("\n")
    .filter((line) => /^\s*\d/.test(line))
    .map((line) => Number(line.trim().split(/[\s,]+/)[1]));
}

function compare(folder: string): boolean {
  const gmx = (words: string, answers = ""): unknown =>
    execFileSync("gmx", ["-quiet", "-nobackup", ...words.split(" ")], {
      cwd: folder,
      input: `${answers.replaceAll(" ", "\n")}\n`,
      stdio: "pipe",
    });
  writeFileSync(join(folder, "short.mdp"), RUN);
  gmx("grompp -f short.mdp -maxwarn 2");
  gmx("mdrun -nt 1");
  gmx("make_ndx -f topol.tpr", "q");
  gmx("convert-tpr -s topol.tpr -n index.ndx -o protein.tpr", "Protein");
  gmx("trjconv -s protein.tpr -f traj_comp.xtc -pbc mol -o whole.xtc", "Protein");
  gmx("trjconv -s protein.tpr -f whole.xtc -dump 0.2 -o start.pdb", "Protein");
  const results = COMPARISONS.map(({ what, gmx: words, answers, factor, ours: [command, ...flags], limit }) => {
    gmx(`${words} theirs.xvg -f whole.xtc`, answers);
    const theirs = secondColumn(readFileSync(join(folder, "theirs.xvg"), "utf8")).map((value) => factor * value);
    const line = [join(DIST, `${command}.js`), "whole.xtc", "--topology", "start.pdb", "--threads", "1", ...flags];
    const ours = secondColumn(execFileSync(process.execPath, line, { cwd: folder, encoding: "utf8", stdio: "pipe" }));
    const gap =
      ours.length === theirs.length && ours.length > 0
        ? Math.max(...ours.map((value, k) => Math.abs(value - theirs[k])))
        : Infinity;
    const range = `${ours.length} values up to ${Math.max(...theirs).toPrecision(5)}`;
    console.log(`${gap <= limit ? "ok  " : "FAIL"} ${what}: ${range}, apart by at most ${gap.toPrecision(2)}`);
    return gap <= limit;
  });
  return !results.includes(false);
}

const [source] = process.argv.slice(2);
if (source === undefined) throw new Error("Name a folder with a protein's conf.gro and topol.top.");
const scratch = mkdtempSync(join(tmpdir(), "simpipe-protein-"));
try {
  cpSync(source, scratch, { recursive: true });
  process.exitCode = compare(scratch) ? 0 : 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}

// Long runs of one system in simpipe and in GROMACS, at 2 fs: the drift of the energy under NVE, and the mean density and
// potential energy under NPT. It needs gmx on the PATH, and `npm run build`. FOLDER has grompp.mdp, topol.top and an
// equilibrated conf.gro with velocities.
//   npx tsx verify/gromacs-ensembles.ts FOLDER [PICOSECONDS]
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { blockError, fitLine, mean } from "@simpipe/core";
import { simulate } from "../src/index.ts";
import { framesOf, KJ_PER_KCAL, runGromacs, withOptions } from "./gromacs/programs.ts";

type Series = Readonly<Record<string, readonly number[]>>;

const [source, picoseconds = "100"] = process.argv.slice(2);
if (source === undefined) throw new Error("Name a folder with GROMACS's files.");

const COMMON = {
  ...{
    integrator: "md",
    dt: 0.002,
    nsteps: Math.round(Number(picoseconds) / 0.002),
    nstxout: 0,
    nstenergy: 50,
    nstcalcenergy: 50,
  },
  ...{ fourierspacing: 0.12, "pme-order": 4, "lincs-order": 4, "comm-mode": "linear", "gen-vel": "no" },
};
// As GROMACS's manual advises for NVE.
const NVE = { tcoupl: "no", pcoupl: "no", "lincs-iter": 2, "verlet-buffer-tolerance": 1e-4 };
const NPT = {
  ...{ tcoupl: "v-rescale", "tc-grps": "System", "tau-t": 0.1, "ref-t": 300, "verlet-buffer-tolerance": 0.005 },
  ...{ pcoupl: "C-rescale", pcoupltype: "isotropic", "tau-p": 1, "ref-p": 1, compressibility: 4.5e-5 },
};

async function runBoth(options: Readonly<Record<string, string | number>>): Promise<{ ours: Series; theirs: Series }> {
  const folder = mkdtempSync(join(tmpdir(), "simpipe-gromacs-"));
  const mdp = join(folder, "grompp.mdp");
  cpSync(source, folder, { recursive: true, dereference: true });
  writeFileSync(mdp, withOptions(readFileSync(mdp, "utf8"), { ...COMMON, ...options }));
  const theirs = runGromacs(folder);
  const frames = await framesOf(await simulate(mdp));
  rmSync(folder, { recursive: true });
  const columnOf = (name: string): number[] => frames.flatMap(({ series }) => Array.from(series?.stats?.[name] ?? []));
  const names = ["time", "totalEnergy", "potentialEnergy", "density"];
  return { ours: Object.fromEntries(names.map((name) => [name, columnOf(name)])), theirs };
}

function report(holds: boolean, text: string): void {
  console.log(`${holds ? "ok  " : "FAIL"} ${text}`);
  if (!holds) process.exitCode = 1;
}

/** After the first tenth. They must agree within three standard errors. */
function compareMeans(name: string, ours: readonly number[], theirs: readonly number[], unit: number): void {
  const [a, b] = [ours, theirs.map((value) => value / unit)].map((all) => all.slice(all.length / 10));
  const shown = (values: readonly number[]): string =>
    `${mean(values).toPrecision(6)} ± ${blockError(values).toPrecision(2)}`;
  report(
    Math.abs(mean(a) - mean(b)) <= 3 * Math.hypot(blockError(a), blockError(b)),
    `${name}: ${shown(a)} against ${shown(b)}`,
  );
}

const nve = await runBoth(NVE);
const ourDrift = 1000 * fitLine(nve.ours.time, nve.ours.totalEnergy).slope;
const theirDrift = fitLine(nve.theirs.Time, nve.theirs["Total Energy"]).slope / KJ_PER_KCAL;
report(
  Math.abs(ourDrift) <= Math.abs(theirDrift),
  `drift, in kcal/mol/ps: ${ourDrift.toPrecision(2)} against ${theirDrift.toPrecision(2)}`,
);

const npt = await runBoth(NPT);
compareMeans("density, in g/cm³", npt.ours.density, npt.theirs.Density, 1000);
compareMeans("potential energy, in kcal/mol", npt.ours.potentialEnergy, npt.theirs.Potential, KJ_PER_KCAL);

// 1,600 s of actin growth at the published parameters (15,000 nodes, through the break), in units of LAMMPS's time for
// 500 steps of 32,000 Lennard-Jones atoms. Comet takes about 370 of them. Also the two examples, to their ends.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inScratch, printTable, race, root } from "./measure.ts";
import { lj } from "./systems.ts";

const example = (name: string): string => readFileSync(join(root, "examples", name), "utf8");

/** Where the parameters of Dayel et al. differ from the example's. */
const PUBLISHED = {
  TOTAL_SIMULATION_TIME: 1600,
  DELTA_T: 0.01,
  TOT_FRAMES: 200,
  RADIUS: 2.5,
  NUCLEATOR_INERTIA: 80,
  P_NUC: 0.12,
  CROSSLINKDELAY: 200,
  LINK_BREAKAGE_FORCE: 3,
  NUC_LINK_BREAKAGE_DIST: 0.237,
  CORRECT_FRAMES: false,
};
const changes = Object.entries(PUBLISHED).map(([key, value]) => `${key} ${value}\n`);
const files = {
  ...lj(500),
  "actin.ini": example("actin.ini"),
  "capsule.ini": example("capsule.ini"),
  "published.ini": example("actin.ini") + changes.join(""),
};
const run = (input: string, threads: number): string =>
  `simpipe run ${input} --threads ${threads} -o out.ndjson --force`;
const LINES = {
  "published, 1 thread": run("published.ini", 1),
  "published, 2 threads": run("published.ini", 2),
  "actin example": run("actin.ini", 1),
  "capsule example": run("capsule.ini", 1),
};

await inScratch(files, ({ measure }) => {
  const { lammps } = race(measure, { lammps: "lmp -in in.lammps -log none" });
  const rows = Object.entries(race(measure, LINES, 1)).map(([name, seconds]) => ({
    run: name,
    seconds,
    "over LAMMPS's lj": seconds / lammps,
  }));
  printTable("Actin", rows);
});

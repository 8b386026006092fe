// g(r) of a 10,976-atom melt over 200 frames, beside LAMMPS on the same file, and the rough shell of `hydro`.
import { inScratch, printTable, race } from "./measure.ts";
import { lj } from "./systems.ts";

const files = lj(200, 14);
const RECORD = `${files["in.lammps"]}reset_timestep 0\ndump 1 all custom 5 melt.lammpstrj id type xu yu zu\nrun 995\n`;
const RDF = `units real\nread_data data.lammps\nmass 1 1\npair_style zero 12\npair_coeff * *\nneighbor 0 bin
compute g all rdf 100\nfix 1 all ave/time 5 1 5 c_g[*] file rdf.txt mode vector ave running overwrite
rerun melt.lammpstrj dump x y z wrapped no\n`;
const gofr = (flags: string): string => `staticprops melt.lammpstrj --gofr ${flags}`;

await inScratch(
  { ...files, "record.lammps": RECORD, "rdf.lammps": RDF, "atom.xyz": "1\n\nC 0 0 0\n" },
  ({ measure }) => {
    measure("lmp -in record.lammps -log none");
    const seconds = race(measure, {
      lammps: "lmp -in rdf.lammps -log none",
      alone: gofr("--length 12 --threads 1 -o ours.csv"),
      threads: gofr("--length 12 --threads 2"),
    });
    const lastValue = (file: string): number => Number(measure(`tail -1 ${file}`).stdout.trim().split(/[ ,]/).at(-1));
    printTable("Analyses", [
      {
        "LAMMPS (s)": seconds.lammps,
        "g(r), × LAMMPS": seconds.lammps / seconds.alone,
        "2 threads, × 1": seconds.alone / seconds.threads,
        "neighbours, over LAMMPS's": (lastValue("ours.csv") / lastValue("rdf.txt")).toFixed(5),
        "to half the box (MB)": measure(gofr("--step 20 --threads 1")).megabytes,
        "rough-shell sphere (s)": measure("hydro atom.xyz --model RoughShell").seconds,
      },
    ]);
  },
);

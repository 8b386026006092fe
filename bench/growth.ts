// How the cost of starting a run grows with the number of atom types, the size of rigid bodies, and empty space.
// After a build:  npx tsx bench/growth.ts
import { manyGromacsTypes, manyTypes, particle, rigidBodies } from "./growth-systems.ts";
import { type Files, inScratch, printTable, type TableRow } from "./measure.ts";

interface Case {
  readonly name: string;
  readonly sizes: readonly number[];
  filesOf(size: number): Files;
}

const CASES: Case[] = [
  { name: "atom types, .omd", sizes: [250, 1000], filesOf: manyTypes },
  { name: "atom types, .mdp with PME", sizes: [250, 1000], filesOf: manyGromacsTypes },
  { name: "atoms in each of 8 rigid bodies", sizes: [1000, 4000], filesOf: rigidBodies },
  { name: "atoms in a particle", sizes: [21_250, 85_000], filesOf: (size) => particle(size, false) },
  { name: "the same, and a far atom", sizes: [21_250, 85_000], filesOf: (size) => particle(size, true) },
];

const rows: TableRow[] = [];
for (const { name, sizes, filesOf } of CASES) {
  for (const size of sizes) {
    const files = filesOf(size);
    const line = `simpipe run ${"in.omd" in files ? "in.omd" : "grompp.mdp"} --threads 1 > /dev/null`;
    const { seconds, megabytes } = await inScratch(files, ({ measure }) => measure(line));
    rows.push({ case: name, size: String(size), seconds, MB: megabytes });
  }
}
printTable("A run of one step, on one thread", rows);

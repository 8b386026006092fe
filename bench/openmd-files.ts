// Building, reading and writing OpenMD's files at two sizes: the time should grow as the size, and not faster.
import { inScratch, printTable, type TableRow } from "./measure.ts";

const JOBS: Record<string, (atoms: number) => string> = {
  "build argon": (atoms) => `simpipe build liquid Ar:${atoms} --density 1.37 -T 90 -o argon.omd`,
  "read its .omd": () => "simpipe convert argon.omd -o argon.ndjson",
  "write it as .dump and .eor": () => "simpipe convert argon.ndjson -o copy.dump",
  "pack butane, a tenth as many atoms": (atoms) => `simpipe build liquid butane:${atoms / 40} --density 0.6 -o b.omd`,
};

const rows: TableRow[] = [];
for (const atoms of [100_000, 1_000_000]) {
  await inScratch({}, ({ measure }) => {
    for (const [job, line] of Object.entries(JOBS)) {
      const { seconds, megabytes } = measure(line(atoms));
      rows.push({ job, atoms, seconds, megabytes });
    }
  });
}
printTable("OpenMD's files", rows);

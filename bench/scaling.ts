// Time and memory for each atom from 32,000 atoms to a million, and how long the commands take to start.
import { inScratch, printTable, race, type TableRow } from "./measure.ts";
import { lj } from "./systems.ts";

const STEPS = 200;
const rows: TableRow[] = [];
let nanosecondsOfSmallest: number | undefined;
for (const cells of [20, 40, 63]) {
  const atoms = 4 * cells ** 3;
  await inScratch(lj(STEPS, cells), ({ measure }) => {
    const run = (steps: number): string => `simpipe run in.omd --threads 1 --steps ${steps} -o /dev/null`;
    const seconds = race(measure, { none: run(0), all: run(STEPS) }, 2);
    const nanoseconds = (1e9 * (seconds.all - seconds.none)) / (atoms * STEPS);
    nanosecondsOfSmallest ??= nanoseconds;
    rows.push({
      atoms: String(atoms),
      "ns an atom and step": nanoseconds,
      "× 32,000 atoms": nanoseconds / nanosecondsOfSmallest,
      "peak bytes an atom": (measure(run(20)).megabytes * 2 ** 20) / atoms,
    });
  });
}
printTable("The Lennard-Jones melt, on one core", rows);

await inScratch(lj(1, 5), ({ measure }) => {
  const commands = ["simpipe", "staticprops", "dynamicprops", "sequentialprops", "dump2xyz", "dump2png", "hydro"];
  const lines = ["node -e 0", "simpipe run in.omd -o /dev/null", ...commands.map((name) => `${name} --help`)];
  const seconds = race(measure, Object.fromEntries(lines.map((line) => [line, line])), 10);
  printTable(
    "Starting (the run is one step of 500 atoms)",
    lines.map((line) => ({
      line,
      ms: 1000 * seconds[line],
      "ms over node": 1000 * (seconds[line] - seconds[lines[0]]),
    })),
  );
});

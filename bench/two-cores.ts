// What a second core gains, as a thread and as an MPI rank, in short runs and in long ones. Two separate runs side by
// side show the most that this machine's second core can give.
import { inScratch, printTable, race, type TableRow } from "./measure.ts";
import { raceSystems } from "./race-systems.ts";

const run = (threads: number): string => `simpipe run in.omd -o /dev/null --threads ${threads}`;
const LINES = {
  one: run(1),
  threads: run(2),
  ranks: `mpirun --allow-run-as-root -np 2 ${run(1)}`,
  separate: `${run(1)} & ${run(1)} && wait $!`,
};

const rows: TableRow[] = [];
for (const [system, files] of Object.entries(await raceSystems())) {
  for (const scale of [1, 10]) {
    const { one, threads, ranks, separate } = await inScratch(files(scale), ({ measure }) => race(measure, LINES));
    rows.push({
      system,
      "one core (s)": one,
      "two threads": one / threads,
      "two ranks": one / ranks,
      "two separate runs": (2 * one) / separate,
    });
  }
}
printTable("Speed-up on two cores", rows);

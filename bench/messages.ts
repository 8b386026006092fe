// What one rank sends in a step of force decomposition, counted on real ranks, beside the formula for any number.
import { inScratch, printTable, type TableRow } from "./measure.ts";
import { lj } from "./systems.ts";

const [ATOMS, STEPS] = [32_000, 20];

/** Positions out and forces back, 24 bytes each, for a rank's own atoms to each other rank of its row and its column. */
function predicted(atoms: number, ranks: number): number {
  let rows = Math.floor(Math.sqrt(ranks));
  while (ranks % rows) rows--;
  return 48 * (atoms / ranks) * (rows + ranks / rows - 2);
}

await inScratch(lj(STEPS), ({ measure }) => {
  const sentByRankOne = (ranks: number, steps: number): number => {
    const launch = `SIMPIPE_MPI_TRAFFIC=traffic.csv mpirun --allow-run-as-root --oversubscribe --mca mpi_yield_when_idle 1 -np ${ranks}`;
    measure(`${launch} simpipe run in.omd --steps ${steps} -o /dev/null`);
    const rows = measure("grep '^1,' traffic.csv").stdout.trim().split("\n");
    return rows.reduce((total, row) => total + Number(row.split(",")[3]), 0);
  };
  const rowFor = (ranks: number): TableRow => ({
    ranks,
    "kB a step, measured": (sentByRankOne(ranks, 2 * STEPS - 1) - sentByRankOne(ranks, STEPS - 1)) / STEPS / 1000,
    "kB a step, by the formula": predicted(ATOMS, ranks) / 1000,
  });
  printTable(`Sent by each rank, for ${ATOMS} atoms`, [2, 4, 9, 16, 25].map(rowFor));
});

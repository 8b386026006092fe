// How a job ends when ranks fail. The healthy ranks may be waiting in any collective, so they cannot take part: the
// failed ones choose one among themselves, which reports its error and then aborts the job.
import { setTimeout as sleep } from "node:timers/promises";
import type { Communicator } from "./communicator.ts";
import { type Mpi, written } from "./library.ts";

const CLAIM_TAG = 1;
/** Far longer than a message takes. */
const LISTEN_MS = 250;
const POLL_MS = 10;
/** For the launcher to pass the report on, before the abort cuts it off. */
const REPORT_MS = 250;
/** A rank that is still alive after this long reports for itself. */
const PATIENCE_MS = 30_000;

/** The lowest rank whose claim arrives within about `milliseconds`, or Infinity. */
async function lowestClaim(mpi: Mpi, channel: number, milliseconds: number): Promise<number> {
  const claim = new Float64Array(1);
  let lowest = Infinity;
  for (let waited = 0; waited < milliseconds; waited += POLL_MS) {
    await sleep(POLL_MS);
    while (written((found) => mpi.Iprobe(mpi.ANY_SOURCE, CLAIM_TAG, channel, found, mpi.STATUS_IGNORE))) {
      mpi.Recv(claim, 1, mpi.DOUBLE, mpi.ANY_SOURCE, CLAIM_TAG, channel, mpi.STATUS_IGNORE);
      lowest = Math.min(lowest, claim[0]);
    }
  }
  return lowest;
}

/** A rank that has heard no claim sends its own to all. Of claims that cross, the lowest rank's wins. */
async function winsClaim(mpi: Mpi, channel: number, { rank, size }: Communicator): Promise<boolean> {
  // Rank 0 has a head start, so that a fault common to all ranks takes one claim, and not one from each.
  if ((await lowestClaim(mpi, channel, rank === 0 ? 3 * POLL_MS : LISTEN_MS)) < Infinity) return false;
  const claim = Float64Array.of(rank);
  for (let other = 0; other < size; other++) {
    if (other !== rank) written((request) => mpi.Isend(claim, 1, mpi.DOUBLE, other, CLAIM_TAG, channel, request));
  }
  // Reading `claim` afterwards keeps it alive while MPI sends from it.
  return (await lowestClaim(mpi, channel, LISTEN_MS)) > claim[0];
}

/** Returns on just one of the ranks that call it. Shortly afterwards that rank's exit status ends the whole job. */
export async function awaitTurnToReport(mpi: Mpi, channel: number, world: Communicator): Promise<void> {
  if (!(await winsClaim(mpi, channel, world))) await sleep(PATIENCE_MS);
  setTimeout(() => mpi.Abort(mpi.COMM_WORLD, Number(process.exitCode ?? 1)), REPORT_MS);
}

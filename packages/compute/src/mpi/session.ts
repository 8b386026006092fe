// MPI's life in this process: it starts once, serves any number of jobs, and ends with the process.
import { writeFileSync } from "node:fs";
import { RunError, setWarningHandler, warn } from "@simpipe/core";
import type { Communicator } from "./communicator.ts";
import { awaitTurnToReport } from "./failure.ts";
import { type Launch, libraryDefaults } from "./launcher.ts";
import { loadMpi, type Mpi, written } from "./library.ts";
import { MpiCommunicator } from "./mpi-communicator.ts";
import { noTraffic, type Traffic, trafficTable } from "./traffic.ts";

/** There are other threads, but only the main one calls MPI. */
const THREAD_FUNNELED = 1;

/** What each rank tells rank 0 at the end of a job. */
interface Account {
  readonly warnings: readonly string[];
  readonly traffic: Traffic;
}

function writeTraffic(path: string, accounts: readonly Account[]): void {
  try {
    writeFileSync(path, trafficTable(accounts.map(({ traffic }) => traffic)));
  } catch (error) {
    warn(`SIMPIPE_MPI_TRAFFIC could not be written: ${(error as Error).message}`);
  }
}

export class Session {
  private readonly mpi: Mpi;
  private readonly traffic = noTraffic();
  private readonly world: Communicator;
  /** A second communicator of all ranks, so that the end of a job never matches a call that is still part of it. */
  private readonly channel: number;
  private unfinishedJobs = 0;

  constructor(launch: Launch) {
    for (const [name, value] of Object.entries(libraryDefaults())) process.env[name] ??= value;
    const mpi = loadMpi(launch.families);
    // Open MPI would abort. One that was built with Slurm's own PMI library does not, and can be named.
    if (launch.isBareStep && mpi.family === "Open MPI" && !process.env.SIMPIPE_MPI_LIBRARY) {
      throw new RunError(
        `srun started ${launch.size} tasks without PMIx, which Open MPI needs`,
        "Give srun --mpi=pmix, or use mpirun. For tasks that are meant to be independent, set SIMPIPE_MPI=off.",
      );
    }
    written((provided) => mpi.Init_thread(null, null, THREAD_FUNNELED, provided));
    // Finalizing waits for the others, so a rank that leaves in mid-job must not: the launcher then ends them.
    process.once("exit", () => this.unfinishedJobs === 0 && mpi.Finalize());
    this.mpi = mpi;
    this.world = new MpiCommunicator(mpi, mpi.COMM_WORLD, this.traffic);
    if (this.world.size !== launch.size) {
      throw new RunError(
        `the launcher started ${launch.size} ranks, but the MPI library sees ${this.world.size}`,
        "Name the launcher's own library in SIMPIPE_MPI_LIBRARY, or give srun the right --mpi. For tasks that are " +
          "meant to be independent, set SIMPIPE_MPI=off.",
      );
    }
    this.channel = written((handle) => mpi.Comm_split(mpi.COMM_WORLD, 0, this.world.rank, handle));
  }

  /** Rank 0 warns at once. Of the others' warnings, it adds at the end those that it did not raise itself. */
  async run<T>(job: (world: Communicator) => Promise<T>): Promise<T> {
    const warnings = new Set<string>();
    const handler = setWarningHandler((message) => {
      if (this.world.rank === 0 && !warnings.has(message)) handler(message);
      warnings.add(message);
    });
    this.unfinishedJobs += 1;
    try {
      const result = await job(this.world);
      this.settle({ warnings: [...warnings], traffic: this.traffic });
      this.unfinishedJobs -= 1;
      return result;
    } catch (error) {
      await awaitTurnToReport(this.mpi, this.channel, this.world);
      throw error;
    } finally {
      setWarningHandler(handler);
    }
  }

  private settle(own: Account): void {
    const gathered = new MpiCommunicator(this.mpi, this.channel, noTraffic()).gather(Buffer.from(JSON.stringify(own)));
    const accounts: Account[] = gathered.map((bytes) => JSON.parse(new TextDecoder().decode(bytes)));
    for (const message of accounts.flatMap(({ warnings }) => warnings)) warn(message);
    const trafficFile = process.env.SIMPIPE_MPI_TRAFFIC;
    if (trafficFile && this.world.rank === 0) writeTraffic(trafficFile, accounts);
    // No rank leaves while another may still fail.
    this.mpi.Barrier(this.channel);
  }
}

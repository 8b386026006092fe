import { closeSync, constants, openSync } from "node:fs";

export type Family = "Open MPI" | "MPICH";

/** What a launcher's environment says about this process, before MPI itself is asked. */
export interface Launch {
  readonly rank: number;
  readonly size: number;
  /** The kinds of library that can talk to this launcher, the likeliest first. */
  readonly families: readonly Family[];
  /** srun started it without PMI or PMIx, through which the ranks would find each other. */
  readonly isBareStep?: boolean;
}

type Environment = Readonly<Record<string, string | undefined>>;

function hasControllingTerminal(): boolean {
  try {
    closeSync(openSync("/dev/tty", constants.O_RDONLY | constants.O_NONBLOCK));
    return true;
  } catch {
    return false;
  }
}

/** The innermost launcher comes first: mpirun may itself run inside a Slurm step. */
function innermostLaunch(env: Environment, hasTerminal: () => boolean): Launch | undefined {
  if (env.OMPI_COMM_WORLD_SIZE) {
    return { rank: Number(env.OMPI_COMM_WORLD_RANK), size: Number(env.OMPI_COMM_WORLD_SIZE), families: ["Open MPI"] };
  }
  // A shell from srun --pty is the first task of its step, but one process. The tasks of an srun that is typed into it
  // inherit its variables, and differ only in having no terminal.
  const isHydra = env.MPI_LOCALNRANKS !== undefined;
  if (env.SLURM_PTY_PORT && env.SLURM_PROCID === "0" && !isHydra && hasTerminal()) return undefined;
  // MPICH's Hydra, Intel MPI, and srun --mpi=pmi2.
  if (env.PMI_SIZE) return { rank: Number(env.PMI_RANK), size: Number(env.PMI_SIZE), families: ["MPICH", "Open MPI"] };
  // Only srun makes a step: a batch script has SLURM_NTASKS too, but is one process.
  if (!env.SLURM_STEP_NUM_TASKS) return undefined;
  const families: Family[] = env.PMIX_RANK ? ["Open MPI", "MPICH"] : ["MPICH", "Open MPI"];
  const isBareStep = !env.PMIX_RANK && !env.PMI_RANK && !env.PMI_FD;
  return { rank: Number(env.SLURM_PROCID), size: Number(env.SLURM_STEP_NUM_TASKS), families, isBareStep };
}

/** The launch that this process is part of, unless it is alone. SIMPIPE_MPI=off keeps a launcher's tasks apart. */
export function detectLaunch(env: Environment = process.env, hasTerminal = hasControllingTerminal): Launch | undefined {
  if (/^(off|no|false|0)$/i.test(env.SIMPIPE_MPI ?? "")) return undefined;
  const launch = innermostLaunch(env, hasTerminal);
  return launch && launch.size > 1 ? launch : undefined;
}

/** Settings for the MPI libraries, which apply where the user has not made them. */
export function libraryDefaults(env: Environment = process.env): Record<string, string> {
  const isOnOneMachine = env.OMPI_COMM_WORLD_SIZE && env.OMPI_COMM_WORLD_LOCAL_SIZE === env.OMPI_COMM_WORLD_SIZE;
  return {
    // Our own message has said why the job is aborted.
    MPIR_CVAR_SUPPRESS_ABORT_MESSAGE: "1",
    OMPI_MCA_orte_execute_quiet: "1",
    // UCX would take SIGHUP for its debugger.
    UCX_DEBUG_SIGNO: "0",
    // UCX would patch the C library's allocator while V8's threads use it, which now and then corrupts the heap.
    UCX_MEM_EVENTS: "no",
    // Open MPI would spend 0.2 s on loading the drivers of networks, and then use shared memory.
    ...(isOnOneMachine && !env.OMPI_MCA_mtl ? { OMPI_MCA_pml: "ob1" } : {}),
  };
}

// The launchers of this machine, and how to run the built commands under them.
import { ok } from "node:assert";
import { type SpawnSyncReturns, spawnSync } from "node:child_process";
import { join } from "node:path";
import { root } from "../../bench/measure.ts";

interface Family {
  name: string;
  /** Matches what its mpirun prints for --version. */
  banner: RegExp;
  /** The counts of ranks to compare with one rank. */
  ranks: number[];
  flags: string[];
  env: Record<string, string>;
}

export interface Launcher extends Family {
  command: string;
}

/** Ranks that run the same command line. */
export type RankGroup = [ranks: number, line: string[]];

export interface Shell {
  launch(...groups: RankGroup[]): SpawnSyncReturns<string>;
  /** For a launch that must succeed. */
  output(ranks: number, line: string[]): { stdout: string; stderr: string };
  /** Without mpirun, and with more environment variables. */
  alone(line: string[], variables: Record<string, string>): SpawnSyncReturns<string>;
}

/** Both stay on this machine and talk through shared memory. MPICH's idle ranks spin, so it gets fewer of them. */
const FAMILIES: Family[] = [
  {
    name: "Open MPI",
    banner: /Open ?(MPI|RTE)/,
    ranks: [2, 3, 4],
    flags: ["--allow-run-as-root", "--oversubscribe", "--bind-to", "none", "--host", "localhost"],
    env: {
      OMPI_MCA_pml: "ob1",
      OMPI_MCA_btl: "self,vader",
      OMPI_MCA_oob_tcp_if_include: "lo",
      OMPI_MCA_mpi_yield_when_idle: "1",
    },
  },
  {
    name: "MPICH",
    banner: /HYDRA/,
    ranks: [2],
    flags: ["-launcher", "fork", "-hosts", "localhost"],
    env: { UCX_TLS: "self,sm" },
  },
];

export function installedLaunchers(): Launcher[] {
  const commands = ["mpirun.openmpi", "mpirun.mpich", "mpirun"];
  const banners = commands.map((command) => spawnSync(command, ["--version"], { encoding: "utf8" }).stdout ?? "");
  const launchers = FAMILIES.map((family) => ({
    ...family,
    command: commands[banners.findIndex((text) => family.banner.test(text))],
  }));
  return launchers.filter(({ command }) => command);
}

export function shellOf({ command, flags, env }: Launcher, folder: string): Shell {
  const launch: Shell["launch"] = (...groups) => {
    const args = groups.flatMap(([ranks, [name, ...rest]]) => {
      const script = name === "probe" ? join(folder, "probe/probe.mjs") : join(root, "dist", `${name}.js`);
      return [":", "-np", `${ranks}`, process.execPath, script, ...rest];
    });
    return spawnSync(command, [...flags, ...args.slice(1)], {
      cwd: folder,
      env: { ...process.env, ...env },
      encoding: "utf8",
      maxBuffer: 2 ** 28,
      timeout: 120_000,
    });
  };
  const output: Shell["output"] = (ranks, line) => {
    const { status, stdout, stderr } = launch([ranks, line]);
    ok(status === 0, `${ranks} ranks ended with ${status}:\n${stderr}`);
    return { stdout, stderr };
  };
  const alone: Shell["alone"] = ([name, ...rest], variables) =>
    spawnSync(process.execPath, [join(root, "dist", `${name}.js`), ...rest], {
      cwd: folder,
      env: { ...process.env, ...env, ...variables },
      encoding: "utf8",
    });
  return { launch, output, alone };
}

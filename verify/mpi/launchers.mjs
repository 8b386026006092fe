// The launchers of this machine, and how to run the built commands under them.
import { ok } from "node:assert";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { root } from "../../bench/measure.mjs";

/** Both stay on this machine and talk through shared memory. MPICH's idle ranks spin, so it gets fewer of them. */
const FAMILIES = [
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

export function installedLaunchers() {
  const commands = ["mpirun.openmpi", "mpirun.mpich", "mpirun"];
  const banners = commands.map((command) => spawnSync(command, ["--version"], { encoding: "utf8" }).stdout ?? "");
  const launchers = FAMILIES.map((family) => ({
    ...family,
    command: commands[banners.findIndex((text) => family.banner.test(text))],
  }));
  return launchers.filter(({ command }) => command);
}

/** `launch` takes pairs of a count of ranks and a command line. `output` is for a launch that must succeed. */
export function shellOf({ command, flags, env }, folder) {
  const launch = (...groups) => {
    const args = groups.flatMap(([ranks, [name, ...rest]]) => {
      const script = name === "probe" ? join(folder, "probe/probe.mjs") : join(root, "dist", `${name}.js`);
      return [":", "-np", `${ranks}`, process.execPath, script, ...rest];
    });
    const options = {
      cwd: folder,
      env: { ...process.env, ...env },
      encoding: "utf8",
      maxBuffer: 2 ** 28,
      timeout: 120_000,
    };
    return spawnSync(command, [...flags, ...args.slice(1)], options);
  };
  const output = (ranks, line) => {
    const { status, stdout, stderr } = launch([ranks, line]);
    ok(status === 0, `${ranks} ranks ended with ${status}:\n${stderr}`);
    return { stdout, stderr };
  };
  const alone = ([name, ...rest], variables) =>
    spawnSync(process.execPath, [join(root, "dist", `${name}.js`), ...rest], {
      cwd: folder,
      env: { ...process.env, ...env, ...variables },
      encoding: "utf8",
    });
  return { launch, output, alone };
}

// `npm run bench [-- NAME…]`: every benchmark, or those named. Debian: lammps python3-mdanalysis openmpi-bin time.
// conda-forge: gromacs.
import { spawnSync } from "node:child_process";
import { join } from "node:path";

const BENCHMARKS = [
  ...["engine", "gromacs", "two-cores", "scaling", "drift", "integrators", "messages", "growth"],
  ...["staticprops", "dynamicprops", "pictures", "openmd-files", "memory"],
  ...["actin", "network", "potts", "potts-terms", "potts-python"],
];

const named = process.argv.slice(2);
if (named.some((name) => !BENCHMARKS.includes(name))) {
  console.error(`The benchmarks are: ${BENCHMARKS.join(", ")}.`);
  process.exit(2);
}
for (const name of named.length ? named : BENCHMARKS) {
  const script = join(import.meta.dirname, `${name}.ts`);
  const { status } = spawnSync(process.execPath, ["--import", "tsx", script], { stdio: "inherit" });
  if (status !== 0) process.exitCode = 1;
}

import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { SOLO, withWorld } from "./index.ts";
import { detectLaunch, libraryDefaults } from "./launcher.ts";
import { libraryFiles } from "./library-files.ts";

const step = { SLURM_NTASKS: "8", SLURM_STEP_NUM_TASKS: "8", SLURM_PROCID: "5" };

test.each([
  ["Open MPI's mpirun", { OMPI_COMM_WORLD_SIZE: "4", OMPI_COMM_WORLD_RANK: "3" }, 3, 4, "Open MPI"],
  ["MPICH's mpirun", { PMI_SIZE: "2", PMI_RANK: "1" }, 1, 2, "MPICH"],
  ["srun --mpi=pmix", { ...step, PMIX_RANK: "5" }, 5, 8, "Open MPI"],
  ["srun --mpi=pmi2", { ...step, PMI_SIZE: "8", PMI_RANK: "5" }, 5, 8, "MPICH"],
  ["mpirun inside a step", { ...step, OMPI_COMM_WORLD_SIZE: "64", OMPI_COMM_WORLD_RANK: "9" }, 9, 64, "Open MPI"],
])("%s is a launch", (_, env, rank, size, family) => {
  const launch = detectLaunch(env);
  expect([launch?.rank, launch?.size, launch?.families[0]]).toEqual([rank, size, family]);
});

test.each([
  ["a shell", {}],
  ["a batch script", { SLURM_NTASKS: "8", SLURM_PROCID: "0" }],
  ["one rank", { ...step, OMPI_COMM_WORLD_SIZE: "1", OMPI_COMM_WORLD_RANK: "0" }],
  ["SIMPIPE_MPI=off", { ...step, SIMPIPE_MPI: "off" }],
])("%s needs no MPI", (_, env) => {
  expect(detectLaunch(env)).toBeUndefined();
});

test("in a shell from srun --pty a command is alone, and the tasks of a second srun are ranks", () => {
  const first = { ...step, SLURM_PTY_PORT: "4000", SLURM_PROCID: "0", PMIX_RANK: "0" };
  expect(detectLaunch(first, () => true)).toBeUndefined();
  expect(detectLaunch({ ...first, PMI_SIZE: "8", PMI_RANK: "0" }, () => true)).toBeUndefined();
  expect(detectLaunch(first, () => false)).toMatchObject({ rank: 0, size: 8 });
  expect(detectLaunch({ ...first, SLURM_PROCID: "3" }, () => false)).toMatchObject({ rank: 3, size: 8 });
  expect(detectLaunch({ ...first, PMI_SIZE: "2", PMI_RANK: "1", MPI_LOCALNRANKS: "2" }, () => true)?.rank).toBe(1);
});

test("Cray's library is found in the folder that its module names", () => {
  const prefix = mkdtempSync(join(tmpdir(), "cray-"));
  onTestFinished(() => rmSync(prefix, { recursive: true }));
  mkdirSync(join(prefix, "lib"));
  for (const name of ["libmpi_gnu_123.so.12", "libmpi_gtl_cuda.so.12"]) writeFileSync(join(prefix, "lib", name), "");
  const files = libraryFiles(["MPICH", "Open MPI"], { CRAY_MPICH_DIR: prefix });
  expect(files.slice(0, 2)).toEqual([join(prefix, "lib", "libmpi_gnu_123.so.12"), "libmpi.so.12"]);
});

test("without a launcher the job runs alone", async () => {
  expect(await withWorld(async (world) => world)).toBe(SOLO);
});

test("Open MPI is held to shared memory only where all ranks share a machine and no network was asked for", () => {
  const layer = (env) => libraryDefaults({ OMPI_COMM_WORLD_SIZE: "4", ...env }).OMPI_MCA_pml;
  expect(layer({ OMPI_COMM_WORLD_LOCAL_SIZE: "4" })).toBe("ob1");
  expect(layer({ OMPI_COMM_WORLD_LOCAL_SIZE: "2" })).toBeUndefined();
  expect(layer({ OMPI_COMM_WORLD_LOCAL_SIZE: "4", OMPI_MCA_mtl: "psm2" })).toBeUndefined();
  expect(libraryDefaults({}).OMPI_MCA_pml).toBeUndefined();
});

import { resolve } from "node:path";
import { shellWord } from "@simpipe/cli";
import { installedPath } from "@simpipe/core";
import type { Plan } from "./jobs.ts";

/** Ascending numbers as Slurm lists them: 0-3,7. */
export function rangeList(numbers: readonly number[]): string {
  const firsts = numbers.filter((value, at) => numbers[at - 1] !== value - 1);
  const lasts = numbers.filter((value, at) => numbers[at + 1] !== value + 1);
  return firsts.map((first, at) => (first === lasts[at] ? first : `${first}-${lasts[at]}`)).join(",");
}

/** A job array with a task for each of the runs `tasks`. `words` are the arguments that describe the sweep. */
export function slurmScript({ threads }: Plan, words: readonly string[], tasks: readonly number[]): string {
  const command = [process.execPath, installedPath("dist", "simpipe.js"), "sweep", ...words].map(shellWord).join(" ");
  return `#!/bin/sh
#SBATCH --job-name=simpipe-sweep
#SBATCH --array=${rangeList(tasks)}
#SBATCH --cpus-per-task=${threads}
cd ${shellWord(resolve("."))} || exit 1
exec ${command} --task "$SLURM_ARRAY_TASK_ID"
`;
}

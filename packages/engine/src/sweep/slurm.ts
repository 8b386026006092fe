import { resolve } from "node:path";
import { shellWord } from "@simpipe/cli";
import { installedPath } from "@simpipe/host";
import type { Plan } from "./jobs.ts";

/** Slurm's default MaxArraySize, which allows the indices 0 to 1000. */
const MOST_TASKS = 1001;

/** Ascending numbers as Slurm lists them: 0-3,7. */
export function rangeList(numbers: readonly number[]): string {
  const firsts = numbers.filter((value, at) => numbers[at - 1] !== value - 1);
  const lasts = numbers.filter((value, at) => numbers[at + 1] !== value + 1);
  return firsts.map((first, at) => (first === lasts[at] ? first : `${first}-${lasts[at]}`)).join(",");
}

/** A job array for these runs. Where there are too many, a task does several. `words` are the arguments that describe the sweep. */
export function slurmScript({ threads }: Plan, words: readonly string[], runs: readonly number[]): string {
  const tasks = [...new Set(runs.map((run) => run % MOST_TASKS))].sort((a, b) => a - b);
  const sharing = runs.some((run) => run >= MOST_TASKS) ? ` --tasks ${MOST_TASKS}` : "";
  const command = [process.execPath, installedPath("dist", "simpipe.js"), "sweep", ...words].map(shellWord).join(" ");
  return `#!/bin/sh
#SBATCH --job-name=simpipe-sweep
#SBATCH --array=${rangeList(tasks)}
#SBATCH --cpus-per-task=${threads}
cd ${shellWord(resolve("."))} || exit 1
exec ${command}${sharing} --task "$SLURM_ARRAY_TASK_ID"
`;
}

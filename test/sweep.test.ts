import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { columnsOf, scratch } from "./shell.ts";

/** A driven bead without actin: after 2 s it has gone twice its speed. */
const DRIVEN = "TOTAL_SIMULATION_TIME 2\nTOT_FRAMES 4\nP_NUC 0\nIMPOSED_NUC_DISP true\n";
const SWEEP = "simpipe sweep 'my bead.ini' --set IMPOSED_NUC_DISP_SPEED";

test("a sweep tabulates its runs, skips the finished ones and continues a killed one", () => {
  const { run, read, write, path } = scratch({ "my bead.ini": DRIVEN });
  const first = run(`${SWEEP}=1,2 --seeds 1`).stdout;
  expect(columnsOf(first)).toMatchObject({ IMPOSED_NUC_DISP_SPEED: [1, 2], seed: [1, 1], beadDistance: [2, 4] });

  const dump = `my bead.sweep/${readdirSync(path("my bead.sweep")).find((name) => name.endsWith(".ndjson"))}`;
  const whole = read(dump);
  write(dump, whole.slice(0, -400));
  run(`rm '${dump.replace(".ndjson", ".json")}'`);
  const again = run(`${SWEEP}=1,2 --seeds 1`);
  expect(again.stderr).toContain("1 of 2 runs have finished already");
  expect([again.stdout, read(dump)]).toEqual([first, whole]);

  write("my bead.ini", `${DRIVEN}RADIUS 2`);
  expect(run(`${SWEEP}=1,2 --seeds 1 --gather`).stdout).toMatch(/waiting.*\n.*waiting/);
});

test("a failed run gets a row and its message, and the others finish", () => {
  const { status, stdout, stderr } = scratch({ "my bead.ini": DRIVEN }).attempt(`${SWEEP}=fast,1 --jobs 1`);
  expect(status).toBe(1);
  expect(stdout).toMatch(/fast,failed.*\n1,finished/);
  expect(stderr).toMatch(/"fast", not a finite number/);
});

test("the Slurm script has a task for each run that is left", () => {
  const { run } = scratch({ "my bead.ini": DRIVEN });
  const sweep = `${SWEEP}=1:3 --steps 5 --discard-dumps`;
  run(`${sweep} --slurm > job.sh && SLURM_ARRAY_TASK_ID=1 sh job.sh`);
  expect(run(`${sweep} --slurm`).stdout).toContain("#SBATCH --array=0,2\n");
  const { columns, rows } = JSON.parse(run(`${sweep} --gather -o table.json && cat table.json`).stdout);
  expect(rows[1].beadDistance).toBe(1);
  const units = Object.fromEntries(columns.map(({ name, unit }) => [name, unit]));
  expect(units).toMatchObject({ IMPOSED_NUC_DISP_SPEED: "µm/s", beadDistance: "µm" });
  expect(run("ls *.sweep").stdout).not.toContain(".ndjson");
});

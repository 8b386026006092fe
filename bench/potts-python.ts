// Growth and division with Python steppables, against the same with a JavaScript plugin. The goal is half its speed.
// The examples `colony` and `growth` are that pair. A time is the CPU time of all the run's processes.
// Usage: npx tsx bench/potts-python.ts
import { inScratch, root } from "./measure.ts";

const ROUNDS = 2;
const RUNS = {
  JavaScript: `simpipe run ${root}/examples/growth/growth.xml --plugin ${root}/examples/growth/growth.mjs`,
  Python: `simpipe run ${root}/examples/colony/colony.cc3d`,
};

await inScratch({}, ({ measure }) => {
  const cpuSeconds = (run: string): number => {
    const { stdout } = measure(`TIMEFORMAT='%U %S'; { time ${run} --quiet -o run.ndjson 2> log; } 2>&1; rm run.ndjson`);
    return stdout.split(" ").reduce((sum, part) => sum + Number(part), 0);
  };
  const [javaScript, python] = Object.values(RUNS).map((run) =>
    Math.min(...Array.from({ length: ROUNDS }, () => cpuSeconds(run))),
  );
  console.log(`JavaScript ${javaScript.toFixed(2)} s, Python ${python.toFixed(2)} s of CPU time.`);
  console.log(`Python has ${(javaScript / python).toFixed(2)} of JavaScript's speed (goal 0.5).`);
});

import { expect, test } from "vitest";
import { scratch } from "./shell.ts";

test("a run with RNEMD gives OpenMD's report, and a profile that is hot in A", () => {
  const { run, read } = scratch();
  const small = "--set nMol=256 --set RNEMD.outputBins=10 --set RNEMD.slabWidth=4.5 --set RNEMD.outputTime=2000";
  run(
    `simpipe init heat-flux && simpipe run heat-flux.omd ${small} --set RNEMD.kineticFlux=6e-6 --steps 1000 -o run.ndjson`,
  );
  const { stderr } = run(
    "simpipe rnemd run.ndjson --from 2000 -o fit.csv && simpipe run run.ndjson --steps 0 -o run.dump",
  );
  // Argon's is 0.13, and 8 ps of so small a box give its size.
  const conductivity = Number(/Thermal conductivity: (\S+)/.exec(stderr)[1]);
  expect(conductivity).toBeGreaterThan(0.06);
  expect(conductivity).toBeLessThan(0.26);
  const report = String(read("run.rnemd"));
  expect(Number(/Actual flux:\n# +kinetic = (\S+)/.exec(report)[1])).toBeCloseTo(6e-6, 12);
  expect(report).toMatch(/attempted = 500\n# +failed = 0/);
  const rows = report.split("\n").filter((line) => line.startsWith("\t"));
  const temperatures = rows.map((line) => Number(line.split("\t")[2]));
  expect(temperatures).toHaveLength(10);
  expect(temperatures[5]).toBeGreaterThan(temperatures[0] + 10);
});

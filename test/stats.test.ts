import { expect, it } from "vitest";
import { meanWithError } from "../packages/engine/src/stats/table.ts";
import { dumpOf, frameOf, headerOf } from "./molecules.ts";
import { columnsOf, scratch } from "./shell.ts";

const frameWith = (rest: Parameters<typeof frameOf>[2]) => frameOf([0, 0, 0], {}, rest);

/** Frames at times 0 and 10, and a finer series. */
const MOLECULAR = dumpOf(
  headerOf("Sodium"),
  frameWith({ stats: { temperature: 1, volume: 8 } }),
  frameWith({
    stats: { temperature: 9, volume: 7 },
    series: {
      stats: { time: [2.5, 5, 7.5, 10], temperature: [3, 5, 7, 9] },
      zconstraint: { time: [5, 5, 10, 10], molecule: [0, 3, 0, 3], force: [1, -2, 3, -4] },
    },
  }),
);

it("joins the series and the frames, and reports means with errors", () => {
  const { stdout, stderr } = scratch({ "in.ndjson": MOLECULAR }).run("simpipe stats < in.ndjson");
  const gap = Number.NaN;
  expect(columnsOf(stdout)).toEqual({
    time: [0, 2.5, 5, 7.5, 10],
    temperature: [1, 3, 5, 7, 9],
    volume: [8, gap, gap, gap, 7],
  });
  // Five blocks of one: s/√n = √(10/5).
  expect(stderr).toContain("mean temperature: 5.0 ± 1.4 K");
});

it("picks rows, columns and another series", () => {
  const { run, attempt } = scratch({ "in.ndjson": MOLECULAR });
  expect(run("simpipe stats in.ndjson --from 5 -n 2 -x temperature -c time").stdout).toBe(
    "temperature,time\n5,5\n9,10\n",
  );
  expect(run("simpipe stats in.ndjson --series zconstraint --where molecule=3 -c force").stdout).toBe(
    "time,force\n5,-2\n10,-4\n",
  );
  expect(attempt("simpipe stats in.ndjson -c temprature")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('"temperature"?'),
  });
});

it("plots a network's force against its strain", () => {
  const header = { ...headerOf("Sodium"), model: "network", units: { plateForceY: "N" } };
  const frames = [0, 1].map((strain) => frameWith({ stats: { links: 5, strain, plateForceY: -2 * strain } }));
  const { run, read } = scratch({ "in.ndjson": dumpOf(header, ...frames) });
  expect(run("simpipe stats in.ndjson -o x.svg").stderr).toContain("mean pullingForce: 1.0 ± 1.0 N");
  expect([">strain<", ">−plateForceY (N)<", "links"].map((part) => read("x.svg").includes(part))).toEqual([
    true,
    true,
    false,
  ]);
});

it("says so when a trajectory has no stats", () => {
  const { attempt } = scratch({ "in.ndjson": dumpOf(headerOf("Sodium"), frameWith({})) });
  expect(attempt("simpipe stats in.ndjson")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("holds no stats"),
  });
});

it.each([
  [[7, 7, 7], "7"],
  [[4], "4"],
  [[12_345, 14_345], "13300 ± 1000"],
  [[1e-20, 3e-20], "2e-20 ± 1e-20"],
  [[Number.NaN], "none"],
])("rounds the mean of %j to its error", (values, text) => {
  expect(meanWithError(values)).toBe(text);
});

it("takes a property from the part of a continued run that has the ensemble for it", () => {
  const { run, attempt } = scratch();
  const first = "simpipe run argon.omd --steps 2 --set statusTime=10 --threads 1";
  const next = "simpipe run a.ndjson --steps 45 --set ensemble=NPTi --set targetPressure=1 --set tauBarostat=2000";
  run(`simpipe init argon && ${first} -o a.ndjson && ${next} --threads 1 -o b.ndjson`);
  expect(attempt("simpipe stats a.ndjson b.ndjson -p density").stderr).toMatch(/another ensemble.*\n.*--from 20\./);
  const { stdout, stderr } = run("cat a.ndjson b.ndjson | simpipe stats -p density,compressibility --from 20");
  expect(stdout).toMatch(
    /^property,value,error,unit,from,to,warning\ndensity,1\.\d+,.*,g\/cm³,\d+,470,.*\ncompressibility/,
  );
  expect(stderr).toContain("NPTi at 94.4 K");
});

it("takes properties from OpenMD's .stat, in its units", () => {
  const heading = "#\tTime(fs)\tTemperature(K)\tVolume(A^3)\tPressure Tensor(amu/fs^2/A)\tSystem Dipole(C m)\n";
  const row = (k) => `\t${[k, 300, 8000, 0, 0, 0, 0, 0, 0, 0, 0, 1e-6, k % 2 ? 1e-28 : -1e-28, 0, 0].join("\t")}\n`;
  const { run } = scratch({ "a.stat": heading + Array.from({ length: 100 }, (_, k) => row(k)).join("") });
  const { value } = columnsOf(
    run("simpipe stats a.stat -p surface-tension,dielectric --ensemble NVT --area 400").stdout,
  );
  // 1 amu/(Å fs²) is 1.66054e13 Pa, and the box is 20 Å high.
  expect(value[0]).toBeCloseTo((1000 * 1.66054e7 * 20e-10) / 2, 3);
  expect(value[1]).toBeCloseTo(1 + 1e-56 / (3 * 8.854188e-12 * 8e-27 * 1.380649e-23 * 300), 4);
});

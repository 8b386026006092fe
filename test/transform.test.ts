import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { dumpOf, frameOf, headerOf } from "./molecules.ts";
import { framesOf, root, scratch } from "./shell.ts";

const near = (values) => values.map((value) => expect.closeTo(value, 9));
const ions = (count) => headerOf(...new Array(count).fill("Sodium"));

function transform(steps, header, ...frames) {
  const { stdout } = scratch({ "in.ndjson": dumpOf(header, ...frames) }).run(
    `simpipe transform in.ndjson ${steps} --encoding text`,
  );
  return framesOf(stdout);
}

test("steps work in the order given, and may repeat", () => {
  const [{ columns, box }] = transform(
    "--translate -1,0,0 --rotate z,90 --translate=0,0,12 --wrap --scale 2",
    ions(1),
    frameOf([3, 0, 0], { velocity: [1, 0, 0] }),
  );
  expect(columns.position).toEqual(near([0, 4, -16]));
  expect(columns.velocity).toEqual(near([0, 1, 0]));
  expect(box).toEqual(near([0, 40, 0, -40, 0, 0, 0, 0, 40]));
});

test("aligning undoes a quarter turn and a shift", () => {
  const start = [0, 0, 0, 2, 0, 0, 0, 1, 0, 0, 0, 3];
  const frames = transform("--align '0 to 3'", ions(4), frameOf(start), frameOf([5, 5, 5, 5, 7, 5, 4, 5, 5, 5, 5, 8]));
  expect(frames[1].columns.position).toEqual(near(start));
});

test("dump2xyz -m --whole keeps a bond across a face", () => {
  const { run } = scratch({ "in.ndjson": dumpOf(headerOf("Chain"), frameOf([29, 0, 0, -9.5, 0, 0])) });
  expect(run("dump2xyz in.ndjson -m --whole").stdout).toMatch(/^\S+ +9\.0+ .*\n\S+ +10\.50* /m);
});

test("a step that cannot apply is refused", () => {
  const { attempt } = scratch({ "in.ndjson": dumpOf(ions(1), frameOf([0, 0, 0], {}, { box: null })) });
  const { status, stderr } = attempt("simpipe transform in.ndjson --wrap molecules");
  expect([status, stderr]).toEqual([2, expect.stringContaining("Put --box before it")]);
});

test("the page's edit of an input runs, with the same energy for each box", () => {
  const { run } = scratch();
  const [lines] = /^simpipe init water\n.*?(?=^```)/ms.exec(readFileSync(join(root, "docs/transform.md"), "utf8"));
  run(`set -e\n${lines}`);
  const energyOf = (file) =>
    framesOf(run(`simpipe run ${file} --steps 0 --precision double --set cutoffMethod=shifted_force`).stdout)[0].stats
      .potentialEnergy;
  expect(energyOf("double.omd") / energyOf("start.omd")).toBeCloseTo(2, 6);
});

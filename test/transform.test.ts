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

const PIPELINES = [...readFileSync(join(root, "docs/transform.md"), "utf8").matchAll(/^```sh\n(.*?)^```/gms)].map(
  ([, lines]) => lines,
);

test("the page's pipeline for a protein runs, here with names from a PDB file", () => {
  const rows = ["GLY", "ALA", "GLY", "HOH"].map((residue, k) => {
    const place = [3 * k, 2 * (k % 2), 1].map((x) => x.toFixed(3).padStart(8)).join("");
    return `ATOM      ${k + 1}  ${k < 3 ? "CA" : "O "}  ${residue} A   ${k + 1}    ${place}\n`;
  });
  const { run, read } = scratch({ "md.pdb": `CRYST1${"   30.000".repeat(3)}\n${rows.join("")}` });
  const lines = PIPELINES[3].replaceAll("md.tpr", "md.pdb").replace(/^vmd.*/m, "");
  run(`set -e\nsimpipe convert md.pdb --timestep 1 -o md.xtc\n${lines}`);
  expect(read("fit.psf")).toMatch(/ 3 !NATOM/);
  expect([read("film.webp"), read("fit.dcd")]).toEqual([
    expect.stringContaining("WEBP"),
    expect.stringContaining("CORD"),
  ]);
});

test("the page's other pipelines run, and a doubled input has the same energy for each box", () => {
  const { run, read } = scratch();
  run(`set -e\n${PIPELINES.slice(0, 3).join("").replaceAll("--steps 200", "--steps 1")}`);
  expect([read("centres.png"), read("slab.webp")]).toEqual([
    expect.stringContaining("PNG"),
    expect.stringContaining("WEBP"),
  ]);
  const energyOf = (file) =>
    framesOf(run(`simpipe run ${file} --steps 0 --precision double --set cutoffMethod=shifted_force`).stdout)[0].stats
      .potentialEnergy;
  expect(energyOf("double.omd") / energyOf("start.omd")).toBeCloseTo(2, 6);
});

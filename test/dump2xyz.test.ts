import { readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { dumpOf, frameOf, headerOf } from "./molecules.ts";
import { scratch } from "./shell.ts";

const rowsOf = (xyz: string) =>
  xyz
    .trim()
    .split("\n")
    .map((line) => line.trim().split(/\s+/));

it("writes true elements for types such as O_SPCE, CH2 and Na+, and keeps their names", () => {
  const { run } = scratch({ "in.xyz": "4\n\nO_SPCE 0 0 0\nCH2 3 0 0\nNa+ 6 0 0\n<b> 9 0 0\n" });
  const atoms = rowsOf(run("dump2xyz in.xyz").stdout).slice(2, 5);
  expect(atoms.map((row) => `${row[0]} ${row[4]}`)).toEqual(["O O_SPCE", "C CH2", "Na Na+"]);
});

it("never fuses columns, however large the values", () => {
  const position = [-123456789.5, -987654321.25, -1e6, 0.5, -3e20, 0];
  const { run } = scratch({ "in.ndjson": dumpOf(headerOf("Chain"), frameOf(position)) });
  const numbers = rowsOf(run("dump2xyz < in.ndjson").stdout)
    .slice(2)
    .flatMap((row) => row.slice(1, 4).map(Number));
  for (const [i, value] of position.entries())
    expect(Math.abs(numbers[i] - value)).toBeLessThanOrEqual(1e-6 * Math.abs(value));
});

it("warns of a changing atom count, and pads it from a file or a pipe alike", () => {
  const frames = [frameOf([0, 0, 1, 0, 0, -1]), frameOf([0, 0, 1, 0, 0, 2])];
  const { run } = scratch({ "in.ndjson": dumpOf(headerOf("Sodium", "Sodium"), ...frames) });
  const counts = (xyz: string) => xyz.match(/^\d+$/gm);
  const plain = run("dump2xyz in.ndjson -s 'z > 0'");
  expect(counts(plain.stdout)).toEqual(["1", "2"]);
  expect(plain.stderr).toContain("--pad");
  const padded = run("dump2xyz in.ndjson -s 'z > 0' --pad");
  expect([counts(padded.stdout), padded.stderr]).toEqual([["2", "2"], ""]);
  expect(run("cat in.ndjson | dump2xyz -s 'z > 0' --pad").stdout).toBe(padded.stdout);
});

it("writes OpenMD's file, names and layout after -i alone", () => {
  const skewed = frameOf([0, 0, 0, 3, 0, 0], {}, { box: [20, 0, 0, 5, 21, 0, 0, 0, 22] });
  const { run, read } = scratch({ "run.ndjson": dumpOf(headerOf("SPCE", "Sodium"), skewed, skewed) });
  run("dump2xyz -i run.ndjson --frame=2");
  expect(read("run.xyz").split("\n")[1]).toBe("0; 20 5 0; 0 21 0; 0 0 22");
  expect(
    rowsOf(read("run.xyz"))
      .slice(2)
      .map((row) => row[0]),
  ).toEqual(["O", "H", "H", "Na+"]);
});

it("writes water's bonds to PDB, and the frame count to DCD", () => {
  const frames = [frameOf([0, 0, 0]), frameOf([1, 0, 0])];
  const { run, read, path } = scratch({ "in.ndjson": dumpOf(headerOf("SPCE"), ...frames) });
  run("dump2xyz in.ndjson -o x.pdb && dump2xyz in.ndjson -o x.dcd");
  expect(read("x.pdb")).toMatch(/^CONECT +1 +2 +3\s*$/m);
  expect(readFileSync(path("x.dcd")).readInt32LE(8)).toBe(2);
});

it("leaves an earlier result alone when it fails", () => {
  const dump = `${dumpOf(headerOf("Sodium"), frameOf([0, 0, 0]))}damaged\n`;
  const { attempt, read, folder } = scratch({ "in.ndjson": dump, "out.xyz": "earlier" });
  expect(attempt("dump2xyz in.ndjson -o out.xyz").status).toBe(1);
  expect(attempt("dump2xyz in.ndjson -o out.doc").status).toBe(2);
  expect([read("out.xyz"), readdirSync(folder).sort()]).toEqual(["earlier", ["in.ndjson", "out.xyz"]]);
});

// In a structure file, molecules come from bonds, and a residue is not one.
import { expect, test } from "vitest";
import { framesOf, scratch } from "./shell.ts";

function atom(serial, name, residue, chain, number, x) {
  const place = `${name.padEnd(3)} ${residue} ${chain}${String(number).padStart(4)}`;
  return `ATOM  ${String(serial).padStart(5)}  ${place}    ${x.toFixed(3).padStart(8)}   5.000   5.000  1.00  0.00`;
}

/** Two residues of chain A, one of chain B that a disulfide bond joins to them across the face, and two waters. */
const PDB = [
  "CRYST1   20.000   20.000   20.000  90.00  90.00  90.00 P 1           1",
  atom(1, "CA", "GLY", "A", 1, 14),
  atom(2, "CA", "CYS", "A", 2, 17),
  atom(3, "SG", "CYS", "A", 2, 19),
  atom(4, "SG", "CYS", "B", 7, 1),
  atom(5, "O", "HOH", "W", 8, 6),
  atom(6, "O", "HOH", "W", 9, 10),
  "CONECT    3    2    4",
  "END\n",
].join("\n");
const FILES = {
  "in.pdb": PDB,
  "cut.xyz": "2\n\nAr 19 5 5\nAr 2 5 5\n",
};
const run = (line) => scratch(FILES).run(line);
const attempt = (line) => scratch(FILES).attempt(line);

test("an index selects a molecule, whose residues keep their names", () => {
  const { stdout } = run("simpipe convert in.pdb -s '0 or 2' --format pdb");
  const residues = stdout.match(/(?<=^ATOM.{13}).{9}/gm);
  expect(residues).toEqual(["GLY A   1", "CYS A   2", "CYS A   2", "CYS B   7", "HOH W   9"]);
  expect(attempt("dump2xyz in.pdb -s 3").stderr).toContain("Molecules run from 0 to 2.");
  expect(run("simpipe info in.pdb").stdout).toMatch(/^Molecules +3\nResidues +GLY \(1\), CYS \(2\)/m);
});

test("an .omd lists whole molecules, with the bonds between their residues", () => {
  const { stdout } = run("simpipe convert in.pdb --format omd");
  expect(stdout.match(/type = \S+\s+nMol = \d+/g).map((text) => text.replace(/\s+/g, " "))).toEqual([
    'type = "chain_A"; nMol = 1',
    'type = "HOH"; nMol = 2',
  ]);
  expect(stdout.match(/members\(.*\)/g)).toEqual(["members(1, 2)", "members(2, 3)"]);
});

test("dump2xyz numbers molecules, and still tells the residues of its images apart", () => {
  const [{ columns }] = framesOf(
    run("dump2xyz in.pdb -o out.lammpstrj; simpipe convert out.lammpstrj --encoding text").stdout,
  );
  expect(columns.molecule).toEqual([0, 0, 0, 0, 1, 2]);
  const numbers = run("dump2xyz in.pdb --repeatX 1 -o out.pdb; grep ^ATOM out.pdb | cut -c 23-26").stdout;
  expect(new Set(numbers.trim().split(/\s+/)).size).toBe(10);
});

test("hydro puts together a body that a face cuts", () => {
  const xsOf = (line) =>
    run(line)
      .stdout.trim()
      .split("\n")
      .slice(2)
      .map((row) => Number(row.split(/\s+/)[1]));
  expect(xsOf("hydro in.pdb --beads")).toEqual([14, 17, 19, 21, 6, 10]);
  const [left, right] = xsOf("hydro cut.xyz --box 20 --beads");
  expect(right - left).toBeCloseTo(3, 6);
});

test("a command that reads no atoms says so of their flags", () => {
  expect(attempt("simpipe stats in.pdb --box 20").stderr).toContain("this command reads none");
});

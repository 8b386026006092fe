import { expect, test } from "vitest";
import { scratch } from "./shell.ts";

test("the example runs without GROMACS, and its .gro is a state to go on from", () => {
  const { run, read } = scratch();
  const { stderr } = run(
    "simpipe init ethanol && simpipe run ethanol/ethanol.mdp --set nsteps=4 --threads 1 -o end.gro",
  );
  expect(stderr).not.toContain("warning");
  const lines = read("end.gro").trim().split("\n");
  expect(lines[0]).toContain("step= 4");
  expect(lines).toHaveLength(16 * 9 + 220 * 3 + 3);
  run("simpipe minimize ethanol/ethanol.mdp --coordinates end.gro --steps 1 --threads 1 -o em.gro");
  run("simpipe run ethanol/ethanol.mdp --coordinates em.gro --steps 0 --threads 1 -o same.pdb");
  expect(read("same.pdb")).toMatch(/^ATOM +145 +OW +SOL +17 /m);
});

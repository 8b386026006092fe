import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { framesOf, root, scratch } from "./shell.ts";

test("what build writes runs as it is, from the temperature asked for", () => {
  const { run, attempt } = scratch();
  run("simpipe build liquid SPCE:120 Na+:2 Cl-:2 --density 1 -T 280 --set dt=1 -o salt.omd");
  const frames = framesOf(run("simpipe run salt.omd --steps 4").stdout);
  expect(frames[0].stats.temperature).toBeCloseTo(280, 4);
  expect(frames.at(-1).time).toBe(4);
  expect(attempt("simpipe build crystal Ar -o salt.omd")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/exists already/),
  });
});

test("a small crystal gets a cutoff that fits its box", () => {
  const { run } = scratch();
  const [frame] = framesOf(run("simpipe build crystal Cu --cells 4 -o cu.omd && simpipe run cu.omd --steps 0").stdout);
  // Copper's cohesive energy, 3.54 eV, to which the potential was fitted.
  expect(frame.stats.potentialEnergy / 256 / 23.06).toBeCloseTo(-3.54, 2);
});

test("init lists the examples, writes one, and replaces nothing", () => {
  const { run, attempt, read, write } = scratch();
  expect(run("simpipe init").stdout).toMatch(/^water +md +512 rigid SPC\/E/m);
  run("simpipe init water");
  expect(read("water.omd")).toMatch(/nMol = 512/);
  write("water.omd", "mine");
  expect([attempt("simpipe init water").status, read("water.omd")]).toEqual([2, "mine"]);
  expect(attempt("simpipe init watr").stderr).toMatch(/Did you mean "water"/);
});

test.each(readdirSync(join(root, "examples")).filter((file) => file.endsWith(".omd")))("%s starts calmly", (file) => {
  const { stdout, stderr } = scratch().run(`simpipe run '${join(root, "examples", file)}' --steps 10`);
  const [first, last] = framesOf(stdout).map(({ stats }) => stats);
  expect(stderr).toMatch(/^Running .*\n$/);
  expect(Math.abs(last.conservedQuantity - first.conservedQuantity)).toBeLessThan(0.05 * first.kineticEnergy);
});

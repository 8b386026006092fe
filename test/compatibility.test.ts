// Files of every released format version, as they were written. They must open and continue for good.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv2020 } from "ajv/dist/2020.js";
import { describe, expect, test } from "vitest";
import { columnsOf, framesOf, root, scratch } from "./shell.ts";

const read = (path) => readFileSync(join(root, path), "utf8");
const fitsSchema = new Ajv2020({ strictTypes: false }).compile(JSON.parse(read("docs/dump.schema.json")));

describe.each(["md", "actin", "network", "potts"])("a version 1 dump of %s", (model) => {
  const dump = read(`test/fixtures/dump-version-1/${model}.ndjson`);
  const lines = dump.trim().split("\n");

  test("goes on from its last frame but one to its last, in lines that fit the schema", () => {
    const [before, last] = framesOf(dump).slice(-2);
    const { run } = scratch({ "old.ndjson": `${lines.slice(0, -1).join("\n")}\n` });
    const { stdout } = run(`simpipe run old.ndjson --steps ${last.step - before.step}`);
    const { stats } = framesOf(stdout).at(-1);
    for (const [name, value] of Object.entries(last.stats))
      expect([name, stats[name]]).toEqual([name, expect.closeTo(value, 6)]);
    for (const line of [...lines, ...stdout.trim().split("\n")])
      expect(fitsSchema(JSON.parse(line)) || fitsSchema.errors).toBe(true);
  });
});

test("partial results of version 1 merge", () => {
  const merged = (name) =>
    columnsOf(scratch().run(`${name} --merge '${root}/test/fixtures/${name}-v1.partial'`).stdout);
  // Two frames of two atoms, 0.5 Å and then 1.5 Å apart.
  expect(merged("staticprops")).toMatchObject({ r: [0.5, 1.5], coordination: [0.5, 1] });
  // Two atoms that move 1 Å and 3 Å a frame.
  expect(merged("dynamicprops").msd).toEqual([0, 5, 20, 45]);
});

test("a sweep of version 1 keeps its finished runs", () => {
  const sweep = "simpipe sweep driven.ini --set IMPOSED_NUC_DISP_SPEED=1,2 --seeds 1 --gather";
  const { stdout } = scratch().run(`cp -r '${root}/test/fixtures/sweep-version-1/.' . && ${sweep}`);
  // A bead driven for 2 s.
  expect(columnsOf(stdout).beadDistance).toEqual([2, 4]);
});

test("the schema refuses a frame without positions", () => {
  expect(fitsSchema({ type: "frame", step: 0, time: 0, box: null, stats: {}, columns: {} })).toBe(false);
});

test("a dump does not say where simpipe is installed", () => {
  const { stdout } = scratch().run("simpipe init water && simpipe run water.omd --steps 0");
  expect(stdout).toContain("built-in Water.frc");
  expect(stdout).not.toContain(root);
});

// Writes the reference of each analysis command (vitest -u). Every example is run, and its table gives the columns.
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { frameFamily, WHOLE_JOB } from "@simpipe/analysis";
import { parseOption } from "@simpipe/core";
import { openTrajectory } from "@simpipe/io";
import { afterAll, describe, expect, test } from "vitest";
import { requestsOf } from "../packages/analysis/src/command/flags.ts";
import { explainAnalysis, referencePage, referencePath } from "../packages/analysis/src/command/reference.ts";
import { correlations } from "../packages/dynamicprops/src/family.ts";
import { registry as series } from "../packages/sequentialprops/src/registry.ts";
import { registry as statics } from "../packages/staticprops/src/registry.ts";
import { root, scratch } from "./shell.ts";
import { warnings } from "./warnings.ts";

const folder = mkdtempSync(join(tmpdir(), "simpipe-test-"));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const EXAMPLES = readdirSync(join(root, "examples"));
/** Settings that give a few frames soon. */
const BRIEFLY = {
  omd: { steps: 3, set: { sampleTime: 0.01, statusTime: 0.01, dt: 0.01 } },
  other: { steps: 3 },
};

const made = new Map();
/** The first steps of an example of `simpipe init`, as its dump has them. Undefined: there is no such example. */
function sampleNamed(file) {
  const input = EXAMPLES.find((name) => name.includes(".") && name.replace(/\.\w+$/, ".ndjson") === file);
  async function make() {
    const { simulate, writeTrajectory } = await import(join(root, "dist/library/index.js"));
    const settings = { ...(input.endsWith(".omd") ? BRIEFLY.omd : BRIEFLY.other), threads: 1 };
    await writeTrajectory(await simulate(join(root, "examples", input), settings), join(folder, file));
    const trajectory = await openTrajectory([join(folder, file)]);
    const frames = [];
    for await (const frame of trajectory.frames) frames.push(frame);
    return { ...trajectory, frames };
  }
  if (input && !made.has(file)) made.set(file, make());
  return made.get(file);
}

/** The fewest of the last frames that give a table. */
async function* framesFor(family, name, frames) {
  yield* frames.slice(family === correlations ? -3 : ["fluxOut", "rmsf"].includes(name) ? -2 : -1);
}

function parseExample(example, family) {
  const [file, ...words] = example.match(/'[^']*'|\S+/g).map((word) => word.replace(/^'|'$/g, ""));
  const flags = {};
  words.forEach((word, k) => {
    if (!/^--?[a-z]/i.test(word)) return;
    const name = word.replace(/^-+/, "");
    const value = /^--?[a-z]/i.test(words[k + 1] ?? "--end") ? true : words[k + 1];
    flags[name] = family.options[name] ? parseOption(family.options[name], String(value), word) : value;
  });
  return { file, flags };
}

async function columnsOf(family, { name, example, columns }) {
  const { file, flags } = parseExample(example, family);
  expect(Object.keys(flags)).toContain(name);
  if (columns) return columns;
  const sample = await sampleNamed(file);
  if (!sample) throw new Error(`${file} is of no example of simpipe init, so the columns must be declared`);
  const args = { ...flags, threads: 1 };
  const trajectory = { ...sample, frames: framesFor(family, name, sample.frames) };
  const pass = family.plan(requestsOf(family, args), args);
  const state = await pass.gather(trajectory, { shard: WHOLE_JOB, rank: 0, ranks: 1 });
  const table = await pass.table(state, 0);
  return table.columns.map((column) => `\`${column.name}\`${column.unit ? ` (${column.unit})` : ""}`).join(", ");
}

describe.each([frameFamily(statics), frameFamily(series), correlations])("$command", (family) => {
  test("every analysis has a group, a definition and an example", () => {
    const lacks = (analysis) =>
      ["group", "definition", "example"].filter((field) => !analysis[field]).map((field) => [analysis.name, field]);
    expect(family.analyses().flatMap(lacks)).toEqual([]);
  });

  test("the examples run, and the reference is current", async () => {
    // So few frames bring warnings, as of motion that is not yet diffusive.
    warnings();
    const columns = new Map();
    const failures = [];
    for (const analysis of family.analyses()) {
      await columnsOf(family, analysis).then(
        (text) => columns.set(analysis.name, text),
        (error) => failures.push(`--${analysis.name}: ${error.message}`),
      );
    }
    expect(failures).toEqual([]);
    await expect(referencePage(family, columns)).toMatchFileSnapshot(referencePath(family.command));
  });
});

test("--help NAME explains one analysis", async () => {
  const { stdout } = scratch().run("staticprops --help gofr");
  expect(stdout).toMatch(/ideal gas.*Columns:\n {2}r \(Å\), g, coordination\n.*--nrbins, -r .*Example:/s);
  expect(stdout).not.toContain("--lmax");
  expect(await explainAnalysis(correlations, "-r")).toContain("time (fs), msd (Å²)");
  await expect(explainAnalysis(correlations, "rcor")).rejects.toThrow(/"rcorr"/);
});

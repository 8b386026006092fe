// The manual stays true: the commands of the README and the tutorial run, and so do the library's examples.
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { DIMER } from "./dimer.ts";
import { dumpOf, frameOf, headerOf } from "./molecules.ts";
import { columnsOf, root, scratch } from "./shell.ts";

const read = (page) => readFileSync(join(root, page), "utf8");
const blocksOf = (page, language) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\`$`, "gms"))].map(([, text]) => text);

/** Runs each line that is not npm's, and sees that each file it names for output appears. `smaller` replaces text in them. */
function follow(page, smaller = {}) {
  const shell = scratch();
  const lines = blocksOf(page, "sh").flatMap((block) => block.trim().split("\n"));
  const told = lines
    .map((line) => Object.entries(smaller).reduce((text, [from, to]) => text.replaceAll(from, to), line))
    .filter((line) => !line.startsWith("npm "))
    .map((line) => {
      const { stderr } = shell.run(line);
      for (const [, file] of line.matchAll(/(?:-o|>) (\S+)/g)) expect(shell.read(file).length).toBeGreaterThan(100);
      return stderr;
    });
  return { ...shell, told: told.join("") };
}

test("the tutorial's commands give SPC/E's known structure and diffusion", { timeout: 300_000 }, () => {
  const { run, told } = follow("docs/tutorial.md", {
    // Their box just holds the cutoff.
    "init water": "init water && sed -i.bak s/512/216/ water.omd",
    "--steps 1000": "--steps 50",
    "--steps 3000": "--steps 100",
    "--from 4000": "--from 100",
  });
  const { r, g } = columnsOf(run("staticprops water.ndjson --gofr --sele1 'O*' --from 5000 -l 5").stdout);
  const peak = Math.max(...g);
  expect(Math.abs(r[g.indexOf(peak)] - 2.75)).toBeLessThan(0.06);
  expect(Math.abs(peak - 3)).toBeLessThan(0.2);
  expect(Math.abs(Number(/Diffusion constant: (\S+)/.exec(told)[1]) - 2.4e-5)).toBeLessThan(0.5e-5);
});

test("the README's commands run", { timeout: 300_000 }, () => {
  expect(follow("README.md", { "--steps 2000": "--steps 1200", "--steps 500": "--steps 50" }).told).not.toContain(
    "warning",
  );
});

test("the recipes for liquids run, at a small size", { timeout: 300_000 }, () => {
  const { run, read: written } = scratch();
  const small = (line) =>
    line
      .replace("SPCE:1000", "SPCE:56")
      .replaceAll(":18", ":1")
      .replace("30,30, --vacuum 70", "12,12, --vacuum 20")
      .replace(/--steps (\d+)/, (_, steps) => `--steps ${steps > 1e5 ? 600 : 20}`)
      .replace(/\.png$/, ".csv");
  const lines = blocksOf("docs/recipes-liquids.md", "sh").flatMap((block) => block.trim().split("\n"));
  run(lines.map(small).join(" && "));
  expect(Math.abs(columnsOf(written("density.csv")).density.at(-1) - 1)).toBeLessThan(0.15);
  const { r, g } = columnsOf(written("hydration.csv"));
  expect(Math.abs(r[g.indexOf(Math.max(...g))] - 2.4)).toBeLessThan(0.25);
  expect(written("tension.csv")).toMatch(/tension.*\n\d/);
});

function withLibrary(files) {
  const shell = scratch(files);
  mkdirSync(shell.path("node_modules"));
  symlinkSync(root, shell.path("node_modules/simpipe"));
  return shell;
}

test("the examples of an analysis and a visitor of one's own run", () => {
  const { run, read } = withLibrary({
    "count.mjs": blocksOf("docs/staticprops.md", "js")[0],
    "heavy.mjs": blocksOf("docs/dump2xyz.md", "js")[0],
    "water.ndjson": dumpOf(headerOf("SPCE", "SPCE"), frameOf([0, 0, 0, 23, 0, 0])),
  });
  expect(run("node count.mjs water.ndjson --count --sele1 'H*' && node heavy.mjs").stdout).toBe("count\n4\n");
  expect(read("oxygens.xyz")).toMatch(/^2\n.*\nO +0\.0+ .*\nO +3\.0+ /);
});

test("the library's examples run, and a potential of one's own has its closed form", () => {
  const [first, selecting, potential] = blocksOf("docs/library.md", "js");
  const [explicitPair] = blocksOf("docs/library.md", "text");
  const shell = withLibrary({
    "first.mjs": first,
    "selecting.mjs": selecting,
    "potential.mjs": `${potential}import { simulate, writeTrajectory } from "simpipe";
      await writeTrajectory(await simulate("pair.omd", { steps: 0, precision: "double" }), "pair.ndjson");`,
    "Own.frc": `begin BaseAtomTypes\nAr 40\nend BaseAtomTypes\n${explicitPair}`,
    "pair.omd": DIMER,
  });
  expect(shell.run("simpipe init argon && node first.mjs && node selecting.mjs").stdout).toMatch(
    /diffusion.*^10000 \d+$/ims,
  );
  const { stdout } = shell.run("node potential.mjs && simpipe run pair.ndjson --steps 0 | tail -1");
  expect(JSON.parse(stdout).stats.potentialEnergy).toBeCloseTo((500 * Math.exp(-1.2 * 4)) / 4, 10);
});

test("every link leads to a file, and to a heading that it has", () => {
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-");
  const pages = [
    "README.md",
    ...readdirSync(join(root, "docs"))
      .filter((name) => name.endsWith(".md"))
      .map((name) => `docs/${name}`),
  ];
  const isBroken = (page, link) => {
    const [file, anchor] = link.split("#");
    const target = file ? join(dirname(page), file) : page;
    if (!existsSync(join(root, target))) return true;
    return anchor && ![...read(target).matchAll(/^#+ (.*)$/gm)].some(([, heading]) => anchorOf(heading) === anchor);
  };
  const linksOf = (page) =>
    [
      ...read(page)
        .replace(/```.*?```|`[^`\n]*`/gs, "")
        .matchAll(/\]\((?!http)([^)\s]+)\)/g),
    ].map(([, link]) => link);
  expect(
    pages.flatMap((page) =>
      linksOf(page)
        .filter((link) => isBroken(page, link))
        .map((link) => `${page}: ${link}`),
    ),
  ).toEqual([]);
});

test("the recipe for melting gold runs, at a small size", () => {
  const { run } = follow("docs/melting.md", { "Au:10": "Au:5", "100000": "2000" });
  const { targetTemp, potentialEnergy } = columnsOf(run("simpipe stats gold.ndjson").stdout);
  expect([targetTemp[0], targetTemp.at(-1)]).toEqual([300, 1100]);
  expect(potentialEnergy.at(-1)).toBeGreaterThan(potentialEnergy[0]);
});

test("the recipe for a free-energy profile runs, at a small size", () => {
  const smaller = {
    "SPCE:215": "SPCE:30",
    "2.6:6.2:0.3": "2.7,2.9",
    "=0.005": "=0.05",
    "=200000": "=900",
    "from 10000": "from 200 --bins 3",
  };
  expect(follow("docs/free-energy.md", smaller).told).toContain("windows: 2");
});

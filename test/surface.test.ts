// What programs and scripts rely on. Names may be added to the snapshots (vitest -u); none may ever leave them.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root, scratch } from "./shell.ts";

const SUBCOMMANDS = [
  "run",
  "init",
  "build",
  "minimize",
  "sweep",
  "stats",
  "info",
  "convert",
  "transform",
  "rerun",
  "pmf",
  "rnemd",
];
const COMMANDS = [
  ...SUBCOMMANDS.map((name) => `simpipe ${name}`),
  "staticprops",
  "dynamicprops",
  "sequentialprops",
  "dump2xyz",
  "dump2png",
  "hydro",
];

async function libraryNames() {
  const values = Object.keys(await import(join(root, "dist/library/index.js")));
  const lists = readFileSync(join(root, "src/index.ts"), "utf8").matchAll(/^export (?:type )?{([^}]*)}/gm);
  const names = [...lists].flatMap(([, list]) => list.match(/\w+(?=\s*(,|$))/g));
  return names.map((name) => (values.includes(name) ? name : `type ${name}`)).sort();
}

test("the library's names", async () => {
  await expect(`${(await libraryNames()).join("\n")}\n`).toMatchFileSnapshot("fixtures/library-names.txt");
});

test("a program against the released signatures still type-checks", () => {
  const program = readFileSync(join(root, "test/fixtures/released-program.ts"));
  const { run } = scratch({ "program.mts": program, "node_modules/.keep": "" });
  const tsc = `node '${root}/node_modules/typescript/bin/tsc' --noEmit --strict --skipLibCheck --module nodenext`;
  run(`ln -s '${root}' node_modules/simpipe && ln -s '${root}/node_modules/@types' node_modules/`);
  expect(run(`${tsc} --target es2022 --types node program.mts`).stdout).toBe("");
});

test("the library's page has each of them", async () => {
  const page = readFileSync(join(root, "docs/library.md"), "utf8");
  const isDocumented = (name) => new RegExp(`\`${name.replace("type ", "")}[\`(]`).test(page);
  expect((await libraryNames()).filter((name) => !isDocumented(name))).toEqual([]);
});

test("each command's flags, and an example of each command", async () => {
  const { run } = scratch();
  const lines = COMMANDS.map((command) => {
    const [help, examples] = run(`${command} --help`).stdout.split(/^Examples:/m);
    expect(examples).toContain(command);
    const flags = [...help.matchAll(/^ {2,6}((?:--?[\w-]+(?:, )?)+)/gm)].map(([, names]) => `${command} ${names}\n`);
    return flags.sort().join("");
  });
  await expect(lines.join("")).toMatchFileSnapshot("fixtures/flags.txt");
});

test("a misspelt flag gets the nearest, and the shell can complete one", () => {
  const { run, attempt } = scratch();
  const { status, stderr } = attempt("staticprops --gofr --lenght 9");
  expect([status, stderr]).toEqual([2, expect.stringContaining("Did you mean --length?")]);
  const complete = (line) =>
    run(
      `eval "$(SHELL=bash ${line[0]} completion)"; COMP_WORDS=(${line.join(" ")}); COMP_CWORD=${line.length - 1}; _${line[0]}_yargs_completions; echo "\${COMPREPLY[@]}"`,
    ).stdout.trim();
  expect(complete(["simpipe", "min"])).toBe("minimize");
  expect(complete(["simpipe", "run", "x.omd", "--prec"])).toBe("--precision");
  expect(complete(["dynamicprops", "--spec"])).toBe("--spectrum");
});

test("a run and a table load neither sharp nor MPI", () => {
  const { run } = scratch({ "spy.cjs": 'process.dlopen = (_, file) => { throw new Error("loaded " + file); };' });
  const spied = "export NODE_OPTIONS='--require ./spy.cjs'; simpipe init argon && simpipe run argon.omd --steps 1";
  expect(run(`${spied} | staticprops --gofr`).stdout).toMatch(/^r,g,coordination/m);
});

// Installs the package as users do, into an empty folder outside the checkout. It needs the npm registry or its cache.
import { expect, test } from "vitest";
import { root, scratch } from "./shell.ts";

const PROGRAM = `import { analyse, simulate, type PottsPlugin, type Table } from "simpipe";
const { gofr } = await analyse(await simulate("water.omd", { steps: 2 }), { gofr: { sele1: "O*" } });
const table: Table = gofr;
export const plugin: PottsPlugin = { steppables: [{ step: (tissue) => console.log(tissue.cells("A")) }] };
// @ts-expect-error: the types are real ones, not any.
export const wrong: string = table.axes;
console.log(table.columns[1].name);
`;
const TSC = `node '${root}/node_modules/typescript/bin/tsc' --strict --module nodenext --target es2022 --types node`;
const INSTALL = "npm install --prefer-offline --no-audit --no-fund";

/** The checkout as it is now, uncommitted changes included. Other tests are using the original's dist/. */
const COPY = `mkdir source && tar c -C '${root}' --exclude=./node_modules --exclude=./output --exclude=./.git . | tar x -C source`;
const PACK = `ln -s '${root}/node_modules' source/ && (cd source && npm pack --ignore-scripts --silent)`;
const COMMIT =
  "(cd source && git init -q && git add -A && git -c user.name=test -c user.email=test@localhost commit -qm copy)";

const FROM_GIT = `${COPY} && ${COMMIT} && cd app && ${INSTALL} "git+file://$OLDPWD/source"`;

function tryInstalling(install) {
  const { run } = scratch({ "app/package.json": '{ "type": "module" }', "app/program.ts": PROGRAM });
  run(install);
  const inApp = (line) => run(`cd app && PATH="$PWD/node_modules/.bin:$PATH" && ${line}`).stdout;
  inApp("simpipe init water && simpipe run water.omd --steps 200 --threads 2 -o water.ndjson");
  expect(inApp("staticprops water.ndjson --gofr")).toMatch(/^r,g,/);
  expect(inApp("dynamicprops water.ndjson --rcorr")).toMatch(/^time,msd/);
  expect(inApp("sequentialprops water.ndjson --com")).toMatch(/^time,x,y,z/);
  expect(inApp("dump2xyz water.ndjson -n 100")).toMatch(/^1536\n/);
  expect(inApp("dump2png water.ndjson --width 200 -o water.png && head -c 4 water.png | tail -c 3")).toBe("PNG");
  expect(inApp("hydro water.omd")).toContain("SPCE_RB_0");
  expect(inApp(`${TSC} program.ts && node program.js`)).toBe("g\n");
}

test("from a tarball, all seven commands run and the library imports with its types", { timeout: 600_000 }, () =>
  tryInstalling(`${COPY} && ${PACK} && cd app && ${INSTALL} ../source/simpipe-*.tgz`),
);

// This one compiles every kernel afresh, which takes about a minute, so .ci/run has it apart from `npm test`.
test.runIf(process.env.SIMPIPE_TEST_GIT)("from a git URL, they do too", { timeout: 600_000 }, () =>
  tryInstalling(FROM_GIT),
);

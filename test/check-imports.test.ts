import { expect, test } from "vitest";
import { root, scratch } from "./shell.ts";

const MD = "engine/src/models/md";
const OPENMD_FORMAT = {
  "io/src/formats/openmd/index.ts": 'export { parse as parseOmd } from "./parse.ts";\nexport type * from "./types.ts";',
  "io/src/formats/openmd/types.ts": 'export interface Keyword {}\nexport * from "./more.ts";',
  "io/src/formats/openmd/more.ts": "export async function findFile() {}",
};

/** Checks a tree of packages that holds `sources`. */
function check(sources: Record<string, string>) {
  const files = Object.entries({ ...OPENMD_FORMAT, ...sources }).map(([path, text]) => [`packages/${path}`, text]);
  const { attempt } = scratch(Object.fromEntries(files));
  return attempt(`'${root}/node_modules/.bin/tsx' '${root}/scripts/check-imports.ts'`);
}

test("each forbidden import is reported with its file", () => {
  const cases = [
    ["core/src/a.ts", 'import { a } from "@simpipe/host";', "core may not import host"],
    ["core/src/b.ts", 'import { a } from "node:fs";', "core may not use Node's node:fs"],
    ["core/src/c.ts", "export const a = process.argv;", "core may not use Node's process"],
    ["core/src/d.ts", "export const a = globalThis.Buffer.alloc(1);", "core may not use Node's Buffer"],
    ["host/src/a.ts", 'import type { A } from "@simpipe/io";', "host may not import io"],
    ["io/src/a.ts", 'export * from "@simpipe/compute";', "io may not import compute"],
    ["compute/src/a.ts", 'import "../../io/src/a.ts";', "compute may not import io"],
    ["tables/src/a.ts", 'await import("@simpipe/cli");', "tables may not import cli"],
    ["cli/src/a.ts", 'import {\n  a,\n} from "@simpipe/tables";', "cli may not import tables"],
    ["analysis/src/a.ts", 'import { a } from "@simpipe/engine";', "analysis may not import engine"],
    ["hydro/src/a.ts", 'import { a } from "@simpipe/dump2png";', "hydro may not import dump2png"],
    ["unlisted/src/a.ts", "", "unlisted has no entry"],
    [`${MD}/a.ts`, 'import { parseOmd as read } from "@simpipe/io";', "only md/openmd/ may import parseOmd"],
    [`${MD}/b.ts`, 'import { type Keyword } from "@simpipe/io";', "only md/openmd/ may import Keyword"],
    [`${MD}/c.ts`, 'export { findFile } from "@simpipe/io";', "only md/openmd/ may import findFile"],
    [`${MD}/d.ts`, 'import * as io from "@simpipe/io";', "only md/openmd/ may import all of @simpipe/io"],
    [`${MD}/bonded/a.ts`, 'import { a } from "../openmd/a.ts";', "only md/index.ts may import the OpenMD front end"],
  ];
  const { status, stdout } = check(Object.fromEntries(cases.map(([file, source]) => [file, source])));
  for (const [file, , fault] of cases) expect(stdout).toContain(`packages/${file}: ${fault}`);
  expect(stdout.trim().split("\n")).toHaveLength(cases.length);
  expect(status).toBe(1);
});

test("the layers below, the front end, tests and look-alikes pass", () => {
  const { status, stdout } = check({
    "core/src/a.ts": 'export const a = (process: string) => [process, "Buffer", new ArrayBuffer(1)]; // process.argv',
    "core/src/a.test.ts": 'import "node:fs";',
    "core/src/testing/a.ts": "export const a = process.argv;",
    "analysis/src/a.ts": 'import { a } from "@simpipe/tables";',
    "hydro/src/a.ts": 'import { a } from "@simpipe/analysis";',
    [`${MD}/a.ts`]: 'import { parse } from "@simpipe/io";',
    [`${MD}/index.ts`]: 'import { openmd } from "./openmd/index.ts";',
    [`${MD}/openmd/a.ts`]: 'import { parseOmd } from "@simpipe/io";',
    [`${MD}/testing/a.ts`]: 'import { parseOmd } from "@simpipe/io";\nimport "../openmd/a.ts";',
  });
  expect([status, stdout]).toEqual([0, "The imports follow the rules.\n"]);
});

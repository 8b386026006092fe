import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "../../../test/shell.ts";
import { compileWithBytecode } from "./bytecode.ts";

const SOURCE = "(function () { const product = (a, b) => a * b; return product(6, 7); })";
const compile = (folder, stem = "bytecode/a", source = SOURCE) =>
  compileWithBytecode(source, "a.js", join(folder, stem));
const resultOf = (script) => script.runInThisContext()();

test("the second start takes the bytecode that the first one stored", () => {
  const { folder, path } = scratch();
  const [first, second] = [compile(folder), compile(folder)];
  expect([first.cachedDataRejected, second.cachedDataRejected]).toEqual([undefined, false]);
  expect([first, second].map(resultOf)).toEqual([42, 42]);
  expect(readdirSync(path("bytecode"))).toHaveLength(1);
});

test("another source of the same length gets bytecode of its own", () => {
  const { folder } = scratch();
  compile(folder);
  expect(resultOf(compile(folder, "bytecode/b", SOURCE.replace("*", "+")))).toBe(13);
});

test("a place that cannot be written only costs time", () => {
  const { folder } = scratch({ bytecode: "a file in the folder's place" });
  expect(resultOf(compile(folder))).toBe(42);
  expect(readdirSync(folder)).toEqual(["bytecode"]);
});

test.each([0, 8, 100])("bytecode cut to %i bytes is passed over", (length) => {
  const { folder, path } = scratch();
  const source = `${SOURCE} // ${length}`;
  compile(folder, "bytecode/a", source);
  const file = path(`bytecode/${readdirSync(path("bytecode"))[0]}`);
  writeFileSync(file, readFileSync(file).subarray(0, length));
  // Under another name, which V8 has not compiled yet.
  const script = compileWithBytecode(source, "b.js", path("bytecode/a"));
  expect(script.cachedDataRejected).toBe(true);
  expect(resultOf(script)).toBe(42);
});

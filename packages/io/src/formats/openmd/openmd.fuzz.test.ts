import { test } from "vitest";
import { fuzz } from "../../../../../test/fuzz.ts";
import { scratch } from "../../../../../test/shell.ts";
import { warnings } from "../../../../../test/warnings.ts";
import { loadOpenMdInput, parseForceField, parseMetaData, systemOf, topologyOf } from "./index.ts";
import { dumpOf, FORCE_FIELD, METADATA, oopseFrame, readAll } from "./testing/samples.ts";

const forceField = parseForceField(FORCE_FIELD, "Sample.frc");

test("metadata", () =>
  fuzz(METADATA, (text) => topologyOf(systemOf(parseMetaData(text, { file: "in.omd", line: 1 }), forceField))));

test("a force field", () => fuzz(FORCE_FIELD, (text) => parseForceField(text, "Sample.frc")));

test("a funcfl table", () => {
  const { write, path } = scratch();
  return fuzz("title\n79 197 4.08 fcc\n4 0.5 4 1 3\n0 -1 -2 -3\n9 8 7 6\n.4 .3 .2 .1\n", (text) => {
    write("a.funcfl", text);
    parseForceField(FORCE_FIELD.replace(/ZhouRose.*/, "funcfl a.funcfl"), path("Sample.frc"));
  });
});

test("an input", () => {
  const { write, path } = scratch({ "Sample.frc": FORCE_FIELD });
  return fuzz(dumpOf([0]), (text) => {
    write("in.omd", text);
    return loadOpenMdInput(path("in.omd"));
  });
});

test.each([
  ["dumps that were joined", dumpOf([0, 2]) + dumpOf([4])],
  ["a dump whose include is missing", dumpOf([0, 2], '#include "absent.inc"\ncomponent{ type = "A"; nMol = 3; }\n')],
  ["OOPSE's dump", oopseFrame(0) + oopseFrame(1)],
])("%s", (_, sample) => {
  warnings();
  return fuzz(sample, readAll);
});

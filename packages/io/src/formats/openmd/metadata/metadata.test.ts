import fc from "fast-check";
import { expect, test } from "vitest";
import { scratch } from "../../../../../../test/shell.ts";
import { METADATA } from "../testing/samples.ts";
import { formatMetaData } from "./format.ts";
import { parseMetaData } from "./parse.ts";
import { findKeyword } from "./types.ts";

const parse = (text: string, file = "in.omd") => parseMetaData(text, { file, line: 1 });
const ARGON = 'molecule{ name = "Ar"; atom[0]{ type = "Ar"; } } component{ type = "Ar"; nMol = 2; }\n';
const textOf = (text: string) => findKeyword(parse(`${ARGON}x = ${text};`).keywords, "x")?.text;
const withoutPlaces = (value: unknown) => JSON.stringify(value, (key, each) => (key === "place" ? undefined : each));

test("a molecule's parts are read, with atoms in the order of their indices", () => {
  const { molecules, blocks, keywords } = parse(METADATA);
  expect(molecules[0].atoms.map(({ type }) => type)).toEqual(["C", "H", "CT3", "Rod"]);
  expect(molecules[0]).toMatchObject({
    bonds: [{ members: [0, 2], override: { form: "Morse", parameters: [1.5, 80, 2] } }, { members: [2, 3] }],
    bends: [{ members: [2, 3], ghostVectorSource: 3 }],
    inversions: [{ members: [2, 0, 1, 3] }],
    constraints: [{ members: [2, 3], distance: 2 }],
  });
  expect(blocks).toMatchObject([{ name: "zconstraint", keywords: [{ key: "molIndex" }, { text: "0.5" }] }]);
  expect(findKeyword(keywords, "DT")).toMatchObject({ text: "2", place: { file: "in.omd", line: 21 } });
});

test.each([
  ["1.0D-3", "0.001"],
  ["2.5f", "2.5"],
  ["−2e−1", "-0.2"],
  ["(1 + 2) * -3 / 2", "-4.5"],
  ["(1, 2*2, -.5)", "(1, 4, -0.5)"],
  ['"a // b /* c"', "a // b /* c"],
  ["NVT", "NVT"],
])("the value %s is %s", (text, value) => expect(textOf(text)).toBe(value));

test("any finite number survives", () => {
  fc.assert(fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (x) => Number(textOf(String(x))) === x));
});

test("what is written reads back the same", () => {
  const metadata = parse(METADATA);
  expect(withoutPlaces(parse(formatMetaData(metadata)))).toBe(withoutPlaces(metadata));
});

test.each([
  ["dt = 2\nrunTime = 4;", /in.omd:2: .*\n.*missing ;/],
  ["dt = 2,5;", /in.omd:2: .*decimal comma/],
  ["dt = 2fs;", /in.omd:2: dt is "2fs"/],
  ["forceField = “LJ”;", /stray “ here\n.*plain quotation marks/],
  ['forceField = "LJ;', /stray " here\n.*on one line/],
  ["dt = 2; # fs", /stray # here\n.*comment with \/\//],
  ["dt = ;", /dt is missing/],
  ["dt = 1/0;", /finite/],
  ["minimiser{ }", /Did you mean "minimizer"/],
  ['component{ type = "Arr"; nMol = 1; }', /in.omd:2: no molecule "Arr"/],
  ['component{ type = "Ar"; nMol = 1e9; }', /The limit is/],
  ["\n/* open", /in.omd:3: this comment never ends/],
  ["#ifdef A", /no #endif/],
  ['#include "absent.inc"', /in.omd:2: cannot find the included file "absent.inc"/],
  [`dt = ${"(".repeat(5000)}`, /nest deeper/],
])("%.30s is refused", (text, message) => expect(() => parse(ARGON + text)).toThrow(message));

test.each([
  ["members(2, 3); }\n  bend", "members(2, 7); }\n  bend", /:12: the molecule has no atom 7/],
  ["atom[3]", "atom[4]", /atom\[3\] is missing/],
  ["position(0, 0, 1)", "position(0, 0, 1,5)", /position has 4 values\n.*decimal commas/],
  ["Morse(1.5, 80, 2)", "Morse(1.5, 80)", /takes: b0 D beta/],
  ["Distance = 2;", "Distance = 2; printConstraintForce = ture;", /printConstraintForce is "ture"/],
  ["members(0, 2)", "members(3, 2)", /defined twice/],
])("a molecule with %j as %j is refused", (good, bad, message) => {
  expect(() => parse(METADATA.replace(good, bad))).toThrow(message);
});

test("includes are found beside the file that names them, obey guards, and keep their own line numbers", () => {
  const { path } = scratch({
    "parts/a.inc": '#ifndef A\n#define A\n#include "b.inc"\n#else\nagain = 1;\n#endif\n',
    "parts/b.inc": `\n${ARGON}dt = 3;`,
    "loop.inc": '#include "loop.inc"',
  });
  const twice = '#include "parts/a.inc"\n#include \'parts/a.inc\'\n/*\n#include "absent.inc"\n*/';
  expect(parse(twice, path("in.omd")).keywords).toMatchObject([
    { key: "dt", place: { file: path("parts/b.inc"), line: 3 } },
    { key: "again" },
  ]);
  expect(() => parse('#include "loop.inc"', path("in.omd"))).toThrow(/loop.inc:1: "loop.inc" includes itself/);
});

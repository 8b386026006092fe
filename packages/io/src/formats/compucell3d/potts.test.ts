import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Frame, orthogonalBox } from "@simpipe/core";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { scratch } from "../../../../../test/shell.ts";
import { parseFormula } from "./formula.ts";
import { latticeColumns, latticeOf } from "./lattice.ts";
import { findProjectFile, openPottsProject, pythonLeftOut } from "./project.ts";
import { parseConcentrations, parsePif } from "./site-files.ts";
import { parseXml } from "./xml.ts";

describe("XML", () => {
  it("keeps lines, attributes and text, and expands entities", () => {
    const text =
      '\n<?xml version="1.0"?>\n<!DOCTYPE a [<!ENTITY t "10">]>\n<a x="&lt;&#65;">\n<!-- <c/>\n--><b> &t; </b></a>';
    expect(parseXml(text, "m.xml")).toEqual({
      name: "a",
      line: 4,
      attributes: { x: "<A" },
      text: "",
      children: [{ name: "b", line: 6, attributes: {}, text: "10", children: [] }],
    });
  });

  it.each([
    ["<a>\n<b>\n</a>", /m.xml:3: malformed XML/],
    ["<a>\n<b>\n<c/>\n", /m.xml:3: malformed XML: the file ends inside the element "b"/],
    ["<a>\n<b x=1/></a>", /m.xml:2: malformed XML/],
    ["", /m.xml:1: malformed XML/],
    ["<a>".repeat(200) + "</a>".repeat(200), /may nest 100 deep/],
    [
      `\n<!DOCTYPE a [<!ENTITY e "${"x".repeat(9000)}">]><a>${"&e;".repeat(900)}</a>`,
      /m.xml:2: the XML cannot be read/,
    ],
    ['<!DOCTYPE a [<!ENTITY e SYSTEM "other.txt">]><a>&e;</a>', /the XML cannot be read/],
  ])("refuses faulty text with its line: %#", (text, message) => {
    expect(() => parseXml(text, "m.xml")).toThrow(message);
  });
});

describe("a project", () => {
  const MAIN =
    "from cc3d import CompuCellSetup\nfrom .steps import Idle\nCompuCellSetup.register_steppable(\n steppable=Idle(frequency=1))\nCompuCellSetup.run()";
  const IDLE = 'class Idle(SteppableBasePy):\n  def step(self, mcs):  # a = 1\n    """\n    b = 2\n    """\n    pass\n';

  function projectWith(steps: string) {
    const files = {
      "p.cc3d":
        "<Simulation><XMLScript>Simulation\\m.xml</XMLScript><PythonScript>Simulation/m.py</PythonScript></Simulation>",
      "Simulation/m.xml": "<CompuCell3D/>",
      "Simulation/m.py": MAIN,
      "Simulation/steps.py": steps,
    };
    return scratch(files).folder;
  }

  const openPottsDocument = (file: string) =>
    openPottsProject(file).document as never as Parameters<typeof pythonLeftOut>[0];

  it("opens if its Python is idle, and has the same folders as its XML alone", () => {
    const folder = projectWith(IDLE);
    const document = openPottsDocument(join(folder, "p.cc3d"));
    expect(document).toEqual(openPottsDocument(join(folder, "Simulation/m.xml")));
    expect(document.folders[0]).toBe(folder);
    expect(pythonLeftOut(document)).toBeUndefined();
    expect(openPottsProject(join(folder, "p.cc3d")).script).toBeUndefined();
  });

  it("finds its files in another letter case, as Windows and macOS do", () => {
    const folder = projectWith(IDLE);
    const find = (name: string) => findProjectFile(name, [folder], { file: "m.xml" });
    writeFileSync(join(folder, "Simulation/cafe\u0301.txt"), "");
    expect(readFileSync(find("SIMULATION\\M.XML"), "utf8")).toBe("<CompuCell3D/>");
    expect(readFileSync(find("simulation/Caf\u00e9.txt"), "utf8")).toBe("");
    expect(() => find("Simulation/m.xml/n.xml")).toThrow(/there is no file/);
  });

  it("needs Python from the first line that does work", () => {
    const folder = projectWith(`${IDLE}    cell.targetVolume += 1\n`);
    expect(openPottsProject(join(folder, "p.cc3d")).script).toMatch(/m.py$/);
    expect(pythonLeftOut(openPottsDocument(join(folder, "Simulation/m.xml")))?.line).toBe(7);
  });

  it("needs Python if it registers a steppable that cannot be seen", () => {
    expect(openPottsProject(join(projectWith(""), "p.cc3d")).script).toMatch(/m.py$/);
  });
});

it.each([
  ["1 - x/4 - 2*y", -5.5],
  ["-x^2 + 2^3^2", 508],
  ["2^-1 * 1.0D1", 5],
  ["x < 3 && y != 3 ? 1 : z >= 5 ? 2 : 3", 2],
  ["MAX(x, y, z) + ln(_e) + sqrt(abs(-16))", 10],
])("evaluates %s", (text, expected) => {
  expect(parseFormula(text, { file: "m.xml" })(2, 3, 5)).toBeCloseTo(expected, 12);
});

it.each(["1 +", "sine(x)", "(x", "1,5", "x y", "sin(1, 2)", "(".repeat(500)])("refuses the formula %#", (text) => {
  expect(() => parseFormula(text, { file: "m.xml", line: 4 })).toThrow(/m.xml:4: the expression/);
});

it.each(["1,5 * x", "exp(-0,5 * x)"])("names the decimal comma in %s", (text) => {
  expect(() => parseFormula(text, { file: "m.xml" })).toThrow(/decimal comma/);
});

it("reads PIF with clusters, comments and tabs, and concentrations", () => {
  const [box] = parsePif("# cells\ninclude clusters\n\n3\t4 A 0 1 2 3 0 0", "c.pif", [5, 5, 1]);
  expect(box).toEqual({
    cluster: 3,
    cell: 4,
    type: "A",
    low: [0, 2, 0],
    high: [1, 3, 0],
    place: { file: "c.pif", line: 4 },
  });
  expect(() => [...parsePif("1 A 3 1 0 0 0 0", "c.pif", [5, 5, 1])]).toThrow(/c.pif:1: xlo is above xhi/);
  expect([...parseConcentrations("1 2 0 1.5D1\n", "f.txt", [5, 5, 1])]).toEqual([[[1, 2, 0], 15]]);
  expect(() => [...parseConcentrations("1 2 0 1,5", "f.txt", [5, 5, 1])]).toThrow(/f.txt:1: .*decimal comma/);
});

it("gives back any lattice from its runs", () => {
  const runs = fc.array(fc.tuple(fc.nat(300), fc.integer({ min: 1, max: 700 })), { minLength: 1 });
  const holds = (pieces: [number, number][]) => {
    const values = Int32Array.from(pieces.flatMap(([owner, length]) => Array(length).fill(owner)));
    const rows = { values, starts: Int32Array.of(0, 0), length: values.length };
    const cells = { position: new Float64Array(900), id: new Int32Array(300), type: new Uint8Array(300) };
    const columns = { ...cells, ...latticeColumns(rows, Int32Array.from(Array(301).keys()), 300) };
    const frame: Frame = { step: 0, time: 0, stats: {}, box: orthogonalBox(values.length, 2, 1), columns };
    expect(latticeOf(frame, "dump").owners.join()).toBe(`${values},${values}`);
    expect(() => latticeOf({ ...frame, box: orthogonalBox(values.length, 3, 1) }, "dump")).toThrow(/does not fit/);
  };
  fc.assert(fc.property(runs, holds));
});

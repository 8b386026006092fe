import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { version } from "@simpipe/host";
import { runCleanups } from "@simpipe/io";
import { XMLValidator } from "fast-xml-parser";
import { describe, expect, it } from "vitest";
import { dumpOf, frameOf, headerOf } from "../../../test/molecules.ts";
import { scratch } from "../../../test/shell.ts";
import { gridOf } from "./plot/grid.ts";
import { panelsOf, thinnedRows } from "./plot/series.ts";
import { loadSharp } from "./sharp.ts";
import type { Table } from "./table.ts";
import { claimTableOutput, writeTable } from "./write.ts";

const CURVE: Table = {
  title: "Pair distribution",
  axes: 1,
  columns: [
    { name: "r", unit: "Å", values: [0.1, 0.2, 0.1 * 3] },
    { name: "g", label: "g(r)", values: [-1.5, Number.NaN, 2] },
    { name: "error", errorOf: "g", values: [0.25, 0.5, 1] },
  ],
  notes: { sele1: "select O*", frames: 20 },
};

/** A table over whole coordinates, with the last running fastest. */
function gridTable(sizes: number[], valueAt: (...at: number[]) => number): Table {
  const points = sizes.reduce(
    (rows: number[][], size) => rows.flatMap((row) => Array.from({ length: size }, (_, k) => [...row, k])),
    [[]],
  );
  const axes = sizes.map((_, k) => ({ name: "xyz"[k], values: points.map((point) => point[k]) }));
  const columns = [...axes, { name: "g", values: points.map((point) => valueAt(...point)) }];
  return { title: "Map", axes: sizes.length as 2 | 3, columns, notes: {} };
}

async function written(table: Table, name: string, openmdLayout = false) {
  const path = scratch().path(name);
  await writeTable(table, { path, openmdLayout });
  return readFileSync(path);
}

const textOf = async (...args: Parameters<typeof written>) => String(await written(...args));

describe("text formats", () => {
  it("writes CSV and TSV without rounding noise", async () => {
    const csv = "r,g,error\n0.1,-1.5,0.25\n0.2,NaN,0.5\n0.3,2,1\n";
    expect(await textOf(CURVE, "x.csv")).toBe(csv);
    expect(await textOf(CURVE, "x.TSV")).toBe(csv.replaceAll(",", "\t"));
  });

  it("keeps a formula as text and a negative number as a number", async () => {
    const columns = [
      { name: "@type", values: ["=SUM(A1)", 'a,"b"'] },
      { name: "q", values: [-1, -2e-9] },
    ];
    expect(await textOf({ ...CURVE, columns }, "x.csv")).toBe(`'@type,q\n'=SUM(A1),-1\n"a,""b""",-2e-9\n`);
  });

  it("writes version 1 of the JSON format, and the same in NDJSON", async () => {
    const fixture = JSON.parse(readFileSync(new URL("fixtures/table-v1.json", import.meta.url), "utf8"));
    const { rows, ...description } = { ...fixture, simpipe: version() };
    expect(JSON.parse(await textOf(CURVE, "x.json"))).toEqual({ ...description, rows });
    const lines = (await textOf(CURVE, "x.ndjson")).trim().split("\n");
    expect(lines.map((line) => JSON.parse(line))).toEqual([description, ...rows]);
  });

  it.each([0, 9000])("writes valid JSON of %i rows", async (count) => {
    const table = { ...CURVE, columns: [{ name: "r", values: new Float64Array(count) }] };
    expect(JSON.parse(await textOf(table, "x.json")).rows).toHaveLength(count);
  });

  it("writes OpenMD's columns and matrices, with all else in comments", async () => {
    const data = (text: string) =>
      text
        .trim()
        .split("\n")
        .filter((line) => !line.startsWith("#"));
    const curve = await textOf({ ...CURVE, notes: { sele1: "a\nb" } }, "x.gofr", true);
    expect(data(curve)).toEqual(["0.1\t-1.5\t0.25", "0.2\tNaN\t0.5", "0.3\t2\t1"]);
    const map = gridTable([2, 3], (x, y) => 10 * x + y);
    expect(data(await textOf(map, "x.gofrt", true))).toEqual(["0\t1\t2", "10\t11\t12"]);
  });

  it("replaces an earlier table, but never a dump", async () => {
    const dump = dumpOf(headerOf("Sodium"), frameOf([0, 0, 0]));
    const { path, read } = scratch({ "run.ndjson": dump, "run.ndjson.gz": gzipSync(dump) });
    await expect(claimTableOutput({ path: path("run.ndjson.gz") })).rejects.toThrow(/holds a trajectory/);
    await expect(writeTable(CURVE, { path: path("run.ndjson") })).rejects.toThrow(/holds a trajectory/);
    expect(read("run.ndjson")).toBe(dump);
    for (const title of ["first", "second"]) await writeTable({ ...CURVE, title }, { path: path("x.ndjson") });
    expect(read("x.ndjson")).toContain("second");
  });

  it("checks a name before the work, and leaves no trace", async () => {
    const { path, folder } = scratch();
    await expect(claimTableOutput({ path: path("x.gofr") })).rejects.toThrow(/End it with one of .csv/);
    await expect(claimTableOutput({ path: path("missing/x.csv") })).rejects.toThrow(/no such file or folder/);
    await claimTableOutput({ path: path("x.png") });
    runCleanups();
    expect(readdirSync(folder)).toEqual([]);
  });
});

describe("plots", () => {
  it("labels the axes with units, draws the error band and captions the notes", async () => {
    const svg = await textOf(CURVE, "x.svg");
    for (const part of [">r (Å)<", ">g(r)<", 'aria-label="area"', "Selection: select O*  ·  20 frames", version()])
      expect(svg).toContain(part);
  });

  it("keeps users' text as text", async () => {
    const text = "<b>&\u0001";
    const columns = [
      { name: text, values: [text, "c"] },
      { name: "n", unit: text, values: [1, 2] },
    ];
    const svg = await textOf({ title: text, axes: 1, columns, notes: { [text]: text } }, "x.svg");
    expect(XMLValidator.validate(svg)).toBe(true);
    expect([svg.includes("<b>"), svg.includes("\u0001")]).toEqual([false, false]);
  });

  it.each([[[]], [[3]], [[3, 3]], [[Number.NaN, Infinity]]])("draws the values %j", async (values) => {
    const columns = [
      { name: "x", values: values.map((_, i) => i) },
      { name: "y", values },
    ];
    for (const axes of [0, 1] as const)
      expect(await textOf({ ...CURVE, axes, columns }, "x.svg")).not.toMatch(/NaN|undefined/);
  });

  it("stacks curves of another unit, or of a scale that would flatten them", () => {
    const curves = { a: ["J", 0, 10], b: ["K", 0, 10], c: ["J", 2, 8], d: ["J", 500, 501] } as const;
    const columns = Object.entries(curves).map(([name, [unit, ...values]]) => ({ name, unit, values }));
    const panels = panelsOf({ ...CURVE, columns, plotted: Object.keys(curves) });
    expect(panels.map((panel) => panel.map(({ column }) => column.name).join(""))).toEqual(["ac", "b", "d"]);
  });

  it("thins a long series without losing a spike", () => {
    const rows = thinnedRows(new Float64Array(100_000).fill(9, 54_321, 54_322));
    expect(rows).toContain(54_321);
    expect(rows.length).toBeLessThan(3100);
  });

  it("slices three axes through the middle of the second, and averages bins that are too fine", () => {
    expect([...gridOf(gridTable([2, 4, 2], (x, y, z) => 100 * x + 10 * y + z)).values]).toEqual([15, 16, 115, 116]);
    const fine = gridOf(gridTable([320, 1], (x) => x));
    expect([fine.values.length, fine.values[1], fine.across.edges[1], fine.across.edges.at(-1)]).toEqual([
      160, 2.5, 1.5, 319.5,
    ]);
  });

  it("puts a heat map's first axis across and its second up", async () => {
    const png = await written(
      gridTable([2, 2], (x, y) => Number(x === 1 && y === 0)),
      "x.png",
    );
    const { data, info } = await (await loadSharp())(png).raw().toBuffer({ resolveWithObject: true });
    const isYellow = (x: number, y: number) => data[3 * (y * info.width + x)] > 200;
    expect([isYellow(400, 300), isYellow(1000, 300), isYellow(400, 900), isYellow(1000, 900)]).toEqual([
      false,
      false,
      false,
      true,
    ]);
  });
});

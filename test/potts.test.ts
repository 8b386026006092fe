import { readFileSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { expect, it } from "vitest";
import { columnsOf, framesOf, root, scratch } from "./shell.ts";

const example = (name: string) => readFileSync(join(root, "examples", name), "utf8");
const FIXTURE = readFileSync(join(root, "test/fixtures/dump-version-1/potts.ndjson"), "utf8");

/** The growth example, small and quick, on a periodic lattice: cells divide, starve and die within 120 steps. */
const GROWTH = [
  ..."Dimensions.x=40 Dimensions.y=40 BoxMin.x=0 BoxMin.y=15 BoxMax.x=10 BoxMax.y=25 Boundary_x=Periodic".split(" "),
  ..."growthRate=1.5 shrinkRate=2 starvation=0.3 Growing.RelativeUptakeRate=0.05".split(" "),
].reduce((line, assignment) => `${line} --set ${assignment}`, "simpipe run growth.xml --plugin growth.mjs");

const growthFolder = (more = {}) =>
  scratch({ "growth.xml": example("growth/growth.xml"), "growth.mjs": example("growth/growth.mjs"), ...more });

it("continues a dump bit for bit, with fields, division, death, steering and a plugin's memory", () => {
  const { run } = growthFolder({
    "heat.mjs": `export default { steppables: [{ frequency: 25, step(tissue) {
      tissue.memory.turns = (tissue.memory.turns ?? 0) + 1;
      tissue.set("Temperature", tissue.get("Temperature") + tissue.memory.turns + tissue.random.uniform());
    } }] };`,
  });
  const line = `${GROWTH} --plugin heat.mjs`;
  const whole = framesOf(run(`${line} --steps 120`).stdout);
  const continued = framesOf(
    run(`${line} --steps 67 -o a.ndjson && rm growth.xml && simpipe run a.ndjson --steps 53`).stdout,
  );
  expect(continued.slice(2)).toEqual(whole.slice(8));
  const kinds = continued.flatMap(({ events = [] }) => events.map(({ kind }) => kind));
  expect(new Set(kinds)).toEqual(new Set(["division", "death", "steering"]));
});

it("gives the displacements and g(r) of one type's centres, while cells divide and die", () => {
  const { run, read } = growthFolder();
  run(`${GROWTH} --steps 120 --encoding text -o g.ndjson`);
  const growing = framesOf(read("g.ndjson")).map(({ columns: { id, type, position } }) => {
    const rows = [...id.keys()].filter((row) => type[row] === 1);
    return new Map<number, number[]>(rows.map((row) => [id[row], position.slice(3 * row, 3 * row + 2)]));
  });

  // Over the longest lag there is one time origin, and only the cells that were there throughout count.
  const lasting = [...growing[0].keys()].filter((id) => growing[5].has(id));
  const squares = lasting.map(
    (id) => Math.hypot(...[0, 1].map((k) => growing[5].get(id)[k] - growing[0].get(id)[k])) ** 2,
  );
  const { time, msd } = columnsOf(run("dynamicprops g.ndjson --rcorr --sele1 Growing --to 50").stdout);
  expect(msd[time.indexOf(50)]).toBeCloseTo(squares.reduce((a, b) => a + b) / squares.length, 6);

  const centres = [...growing[12].values()];
  const distance = ([ax, ay]: number[], [bx, by]: number[]) =>
    Math.hypot(ax - bx - 40 * Math.round((ax - bx) / 40), ay - by);
  const near = centres.flatMap((a) => centres.filter((b) => a !== b && distance(a, b) < 12));
  const { coordination } = columnsOf(run("staticprops g.ndjson --gofr --sele1 Growing --from 120 --length 12").stdout);
  expect(coordination.at(-1)).toBeCloseTo(near.length / centres.length, 6);
  expect(columnsOf(run("staticprops g.ndjson --gofr --sele1 Growing --length 12").stdout).g[0]).toBe(0);
});

it("writes a PIF that starts a run from the same lattice", () => {
  const fromPif = '<Steppable Type="PIFInitializer"><PIFName>cells.pif</PIFName></Steppable>';
  const xml = example("cellsort.xml");
  const { run } = scratch({ "a.xml": xml, "b.xml": xml.replace(/<Steppable.*<\/Steppable>/s, fromPif) });
  const [, before] = framesOf(run("simpipe run a.xml --steps 10 | tee a.ndjson").stdout);
  const [after] = framesOf(run("simpipe convert a.ndjson -o cells.pif && simpipe run b.xml --steps 0").stdout);
  expect(after.columns).toEqual(before.columns);
});

it("continues, converts and draws a dump of version 1", async () => {
  const { run, read, path } = scratch({ "v1.ndjson": FIXTURE });
  const { columns } = framesOf(run("simpipe run v1.ndjson --steps 1 --encoding text").stdout)[1];
  expect(columns).toMatchObject({ position: [1.5, 0.5, 0], lattice: [0, 1, 0, 1, 0], latticeRuns: [1, 2, 2, 2, 1] });
  expect(columns["field.F"]).toEqual([0, 2, 4, 6, 0, 2, 4, 6]);

  run("simpipe convert v1.ndjson -o v1.pvd");
  expect(read("v1.pvd")).toContain('<DataSet timestep="1" file="v1_vti/00000001.vti"/>');
  const types = /Name="CellType" format="binary">(.*?)</.exec(read("v1_vti/00000001.vti"))?.[1] ?? "";
  expect([...Buffer.from(types, "base64")]).toEqual([8, 0, 0, 0, 0, 0, 0, 0, 0, 3, 3, 0, 0, 3, 3, 0]);

  // The field's least and greatest values flank the cell, in viridis's first and last colours.
  run("dump2png v1.ndjson --no-legend --width 400 --height 260 -o v1.png");
  const { data, info } = await sharp(path("v1.png")).raw().toBuffer({ resolveWithObject: true });
  const colorAt = (x: number) =>
    data.toString("hex", info.channels * (400 * 100 + x), info.channels * (400 * 100 + x) + 3);
  expect([colorAt(50), colorAt(350)]).toEqual(["440154", "fde725"]);
  expect(colorAt(150)).toBe(colorAt(250));
});

it("draws a 3D lattice solid, cut open and in slices", async () => {
  const { run, attempt, path } = scratch({ "a.xml": example("cellsort.xml") });
  const small = "Dimensions.x=24 Dimensions.y=24 Dimensions.z=24 Center.x=9 Center.y=9 Center.z=9 Radius=7";
  run(`simpipe run a.xml --steps 0 --set ${small.replaceAll(" ", " --set ")} -o a.ndjson`);
  const coloredPixels = async (flags: string) => {
    run(`dump2png a.ndjson --no-legend --width 200 ${flags} -o a.png`);
    const pixels = await sharp(path("a.png")).removeAlpha().raw().toBuffer();
    return pixels.filter((red, i) => i % 3 === 0 && Math.abs(red - pixels[i + 2]) > 30).length;
  };
  const [whole, cut] = [await coloredPixels(""), await coloredPixels("--cutaway z=7")];
  expect(cut).toBeGreaterThan(0);
  expect(cut).toBeLessThan(0.7 * whole);
  expect(await coloredPixels("--slice z=2")).toBe(0);
  expect(attempt("dump2png a.ndjson --slice z=24 -o a.png").stderr).toContain("outside the lattice");
});

it("names the line of a plugin that fails, and keeps the frames before it", () => {
  const { attempt } = growthFolder({
    "bad.mjs": 'export default { steppables: [{ frequency: 15, step(tissue) {\n  tissue.field("Oxygen");\n} }] };',
  });
  const { status, stdout, stderr } = attempt("simpipe run growth.xml --plugin bad.mjs");
  expect([status, framesOf(stdout).length]).toEqual([1, 2]);
  expect(stderr).toMatch(/bad.mjs:2: there is no field "Oxygen"\n.*Nutrient/);
});

it("a strong decay takes more substeps, so that no concentration is negative, and says so", () => {
  const xml = `<CompuCell3D><Potts><Dimensions x="9" y="9" z="1"/><Steps>1</Steps>
    </Potts>
    <Steppable Type="DiffusionSolverFE"><DiffusionField Name="F"><DiffusionData>
    <DiffusionConstant>0.1</DiffusionConstant><DecayConstant>0.9</DecayConstant>
    <InitialConcentrationExpression>(x == 4) * (y == 4)</InitialConcentrationExpression>
    </DiffusionData></DiffusionField></Steppable></CompuCell3D>`;
  const { stdout, stderr } = scratch({ "a.xml": xml }).run("simpipe run a.xml --encoding text");
  expect(stderr).toMatch(/a step takes 2 substeps/);
  const field = framesOf(stdout).at(-1).columns["field.F"];
  // Two substeps each keep 1 − 0.45 of the whole.
  expect([Math.min(...field), field.reduce((a, b) => a + b)]).toEqual([0, expect.closeTo(0.55 ** 2, 12)]);
});

it("a selection of cells keeps their sites, and makes the rest medium", () => {
  const { run } = scratch();
  run("simpipe init cellsort && simpipe run cellsort.xml --steps 1 -o a.ndjson");
  run("simpipe convert a.ndjson -o all.pif && simpipe convert a.ndjson -s Dark | simpipe convert -o dark.pif");
  run("grep -q Light all.pif && grep Dark all.pif | cmp - dark.pif");
});

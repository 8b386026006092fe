import { describe, expect, it } from "vitest";
import { warnings } from "../../../../../../test/warnings.ts";
import { begun, cubes, energy, idsOf, plugin, steeringOf, steppable, tag, volume, xmlOf } from "../testing/models.ts";

const model = (modules: string, potts = "") => xmlOf([10, 10, 1], potts, modules);
const field = (data: string) => tag("DiffusionField", tag("DiffusionData", tag("FieldName", "F") + data));
const pif = steppable("PIFInitializer", tag("PIFName", "cells.pif"));

describe("a faulty model", () => {
  it.each([
    [model(plugin("Contact", `\n${energy("A", "Rok", 1)}`)), /model.xml:6: unknown cell type "Rok"\n.*"Rock"/],
    [model(plugin("Viscosity")), /model.xml:5: the plugin "Viscosity" is not supported/],
    [model(steppable("PIFDumper")), /:5: the steppable "PIFDumper" is not/],
    [model("", tag("LatticeType", "Triangular")), /:2: .*"Triangular"/],
    [model(plugin("Volume", tag("VolumeEnergyExpression", "<a/>"))), /:5: VolumeEnergyExpression lacks its Expression/],
    [model("", tag("Temperature", "1,5")), /:2: Potts.Temperature is "1,5", with a decimal comma/],
    [model(plugin("Volume", tag("TargetVolume", 4))), /:5: .* lacks its LambdaVolume/],
    [model(plugin("Chemotaxis", '<ChemicalField Name="G"/>')), /:5: unknown field "G"/],
    [model(cubes([0, 0, 0], [11, 5, 1], 2)), /:5: UniformInitializer.BoxMax.x is 11/],
    [
      model(steppable("FlexibleDiffusionSolverFE", field(`\n\n${tag("DiffusionConstant", 0.26)}`))),
      /:7: .* F is unstable/,
    ],
    [model(steppable("DiffusionSolverFE", field(tag("DiffusionConstant", -1)))), /:5: F.DiffusionConstant is -1/],
    [model(steppable("DiffusionSolverFE", field(tag("InitialConcentrationExpression", "1/x")))), /:5: .* not finite/],
    [model(pif), /:5: there is no file "cells.pif"/],
    [model("").replace('TypeId="2"', 'TypeId="1"'), /:4: B has the name or TypeId of A/],
    [xmlOf([9, 9, 9], "", plugin("Connectivity")), /:5: Connectivity works only in 2D/],
    [xmlOf([9000, 9000, 9000], ""), /:2: the lattice has 729000000000 sites/],
  ])("gets a message with its line: %#", (xml, message) => {
    expect(() => begun(xml)).toThrow(message);
  });

  it("names the line of a PIF cell outside the lattice, or of an unknown type", () => {
    const withLine = (line: string) => () =>
      begun(model(pif), { files: { "cells.pif": `1 A 0 1 0 1 0 0\n\n${line}` } });
    expect(withLine("2 A 8 10 0 1 0 0")).toThrow(/cells.pif:3: xhi is 10, outside the lattice/);
    expect(withLine("2 C 8 9 0 1 0 0")).toThrow(/cells.pif:3: unknown cell type "C"/);
  });
});

it("lets the first of a repeated element hold, with a warning", () => {
  const potts = `${tag("Temperature", 3)}${tag("Temperature", 4)}${tag("Boundary_x", "Round")}`;
  const { rules, warnings, unread } = steeringOf(
    model(volume(1, 2) + volume(3, 4) + tag("Metadata", "<a/>"), potts),
  ).model;
  expect([rules.temperature, rules.types[1].parameters.targetVolume, rules.periodic[0]]).toEqual([3, 1, false]);
  expect(warnings.map((warning) => warning.split(" ")[1])).toEqual(['"Round"', "Temperature", "Plugin"]);
  expect(unread).toEqual([]);
});

it("refuses what it does not read, unless CompuCell3D is known to do nothing with it", () => {
  expect(() => begun(model("", tag("Temprature", 5)))).toThrow(
    /:2: the element Temprature of Potts .*\n.*"Temperature"/,
  );
  expect(() => begun(model('<Plugin Name="Volume" Mode="x"/>'))).toThrow(/:5: the attribute Mode of Volume/);
  const solver = (data: string) => model(steppable("DiffusionSolverFE", field(data)));
  expect(() => begun(solver('<ConcentrationThresholds MaxConcentration="1"/>'))).toThrow(/ConcentrationThresholds/);
  expect(begun(solver(tag("DeltaT", 2))).step).toBe(0);
});

it('freezes a type with Freeze="false" too, as CompuCell3D does, and says so', () => {
  const { rules, warnings } = steeringOf(model("").replace('Freeze=""', 'Freeze="false"')).model;
  expect([rules.types[3].frozen, warnings]).toEqual([true, [expect.stringMatching(/:4: Freeze is on whatever/)]]);
});

it("warns of an empty concentration file", () => {
  const seen = warnings();
  begun(model(steppable("DiffusionSolverFE", field(tag("ConcentrationFileName", "f.txt")))), {
    files: { "f.txt": "" },
  });
  expect(seen).toEqual([expect.stringMatching(/f.txt lists no site, so F starts at 0/)]);
});

it("reads names in any letter case", () => {
  const xml = model(volume(7, 2) + plugin("Contact", energy("A", "Medium", 3)) + cubes([0, 0, 0], [4, 4, 1], 2));
  expect(begun(xml.toUpperCase()).frame().stats.energy).toBe(begun(xml).frame().stats.energy);
});

describe("--set", () => {
  const xml = model(
    volume(25, 2) +
      plugin("Contact", energy("A", "B", 1)) +
      steppable("DiffusionSolverFE", field(tag("GlobalDiffusionConstant", 0.1))) +
      cubes([0, 0, 0], [4, 4, 1], 2),
  );
  const rulesWith = (...set: string[]) => steeringOf(xml, { set }).model.rules;

  it("reaches parameters by their full or short names, even those that the XML leaves out", () => {
    const rules = rulesWith(
      "temperature=7",
      "Contact.B.A=4",
      "Medium.Rock=5",
      "TargetVolume=9",
      "Volume.B.TargetVolume=3",
    );
    expect(rules.temperature).toBe(7);
    expect([rules.contact?.energies[1][2], rules.contact?.energies[3][0]]).toEqual([4, 5]);
    expect(rules.types.map(({ parameters }) => parameters.targetVolume)).toEqual([9, 9, 3, 9]);
    expect(rulesWith("Dimensions.z=4", "Rock.Freeze=no")).toMatchObject({
      size: [10, 10, 4],
      types: { 3: { frozen: false } },
    });
  });

  it("takes every parameter's own name and value back", () => {
    const { parameters } = steeringOf(xml).model.registry;
    const set = [...parameters.values()].flatMap(({ name, value }) =>
      value === undefined ? [] : [`${name}=${value}`],
    );
    expect(set).toEqual(expect.arrayContaining(["F.DiffusionConstant=0.1", "UniformInitializer.Width=2"]));
    expect(steeringOf(xml, { set }).model.registry.parameters).toEqual(parameters);
  });

  it("refuses a name that is unknown or ambiguous", () => {
    expect(() => rulesWith("Temprature=1")).toThrow(/no parameter "Temprature"\n.*"Temperature"/);
    expect(() => rulesWith("NeighborOrder=2")).toThrow(/Potts.NeighborOrder, Contact.NeighborOrder/);
  });
});

describe("the first cells", () => {
  const blob = (size: number[], inside: string) => begun(xmlOf(size, "", steppable("BlobInitializer", inside)));

  it("fill a blob as CompuCell3D's do: 193 in its 2D sorting demo", () => {
    const region = `<Center x="50" y="50" z="0"/>${tag("Radius", 40)}${tag("Width", 5)}${tag("Types", "A, B")}`;
    expect(blob([100, 100, 1], tag("Region", region)).frame().stats).toMatchObject({ cells: 193, meanVolume: 25 });
  });

  it("are layered by Engulfment in the old form", () => {
    const layers = '<Engulfment BottomType="A" TopType="B" EngulfmentCoordinate="y" EngulfmentCutoff="11"/>';
    const cells = blob([20, 20, 1], tag("Radius", 6) + tag("Width", 2) + layers).tissue.cells();
    expect(new Set(cells.map(({ type, centre }) => `${type} ${centre[1] > 10}`))).toEqual(
      new Set(["A false", "B true"]),
    );
  });

  it("overhang their box, and are clipped by the lattice", () => {
    const ids = idsOf(begun(xmlOf([7, 1, 1], "", cubes([1, 0, 0], [6, 1, 1], 3, "A", 1))).frame());
    expect(ids).toEqual([0, 1, 1, 1, 0, 2, 2]);
  });

  it("come from a PIF in which id 0 is a cell, and later lines overwrite earlier ones", () => {
    const lines = ["0 A 0 2 0 0 0 0", "5 B 3 3 0 0 0 0", "9 B 3 4 0 0 0 0", "0 B 5 5 0 0 0 0", "7 Medium 1 1 0 0 0 0"];
    const frame = begun(xmlOf([6, 1, 1], "", pif), { files: { "cells.pif": lines.join("\n") } }).frame();
    expect(idsOf(frame)).toEqual([1, 0, 1, 3, 3, 1]);
    expect([...frame.columns.type]).toEqual([1, 2]);
  });
});

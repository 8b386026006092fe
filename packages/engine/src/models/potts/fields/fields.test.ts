import { sum } from "@simpipe/core";
import fc from "fast-check";
import { expect, it } from "vitest";
import { neighbourLists, pointsOf } from "../testing/literal.ts";
import { begun, cubes, idsOf, periodic, plugin, steppable, tag, xmlOf } from "../testing/models.ts";

const STILL = tag("Flip2DimRatio", 0);
const start = (formula: string) => tag("InitialConcentrationExpression", formula);
const solver = (name: string, data: string, more = "") =>
  steppable(name, `<DiffusionField Name="F">${tag("DiffusionData", data)}${more}</DiffusionField>`);

function fieldAfter(steps: number, xml: string) {
  const simulation = begun(xml);
  simulation.advance(steps);
  return [...simulation.frame().columns["field.F"]];
}

function expectClose(actual: number[], expected: number[], digits = 10) {
  expect(actual).toHaveLength(expected.length);
  expect(Math.max(...actual.map((value, i) => Math.abs(value - expected[i])))).toBeLessThan(10 ** -digits);
}

it.each([
  [[13, 6, 1], "x", 5],
  [[1, 13, 6], "y", 5],
  [[4, 3, 13], "z", 8],
])("damps a sine wave on %j by the exact factor of each substep", (size, axis, substeps) => {
  const data = tag("DiffusionConstant", 1) + tag("DecayConstant", 0.1) + start(`sin(2*_pi*${axis}/13)`);
  const factor = 1 - (0.1 + 4 * Math.sin(Math.PI / 13) ** 2) / substeps;
  const wave = pointsOf({ size, wraps: [] }).map((point) => Math.sin((2 * Math.PI * point["xyz".indexOf(axis)]) / 13));
  const field = fieldAfter(3, xmlOf(size, STILL + periodic(axis), solver("DiffusionSolverFE", data)));
  expectClose(
    field,
    wave.map((value) => value * factor ** (3 * substeps)),
  );
});

it("settles on the straight line that its boundary conditions fix", () => {
  const settled = (edges: string) => {
    const conditions = tag("BoundaryConditions", `<Plane Axis="X">${edges}</Plane>`);
    return fieldAfter(
      300,
      xmlOf([4, 2, 1], STILL, solver("DiffusionSolverFE", tag("DiffusionConstant", 2), conditions)),
    );
  };
  const edge = (kind: string, side: string, value: number) =>
    `<Constant${kind} PlanePosition="${side}" Value="${value}"/>`;
  expectClose(settled(edge("Value", "Min", 10) + edge("Value", "Max", 0)), [8, 6, 4, 2, 8, 6, 4, 2]);
  expectClose(settled(edge("Value", "Min", 1) + edge("Derivative", "Max", 3)), [4, 7, 10, 13, 4, 7, 10, 13]);
  expectClose(settled(edge("Derivative", "Min", 3) + edge("Value", "Max", 0)), [-12, -9, -6, -3, -12, -9, -6, -3]);
});

it("diffuses, decays and secretes by type as the rules say, site by site", () => {
  const rate = fc.constantFrom(0, 0.05, 0.2, 0.5);
  const perType = fc.tuple(rate, rate, rate);
  const sizes = fc.constantFrom([19, 4, 1], [4, 3, 3]);
  const holds = (size: number[], wraps: boolean, diffusion: number[], decay: number[], secretion: number[]) => {
    const byType = (name: string, key: string, values: number[]) =>
      ["Medium", "A", "B"].map((type, i) => `<${name} ${key}="${type}">${values[i]}</${name}>`).join("");
    const data =
      start("x + 2*y*z") +
      byType("DiffusionCoefficient", "CellType", diffusion) +
      byType(
        "DecayCoefficient",
        "CellType",
        decay.map((value) => value / 10),
      );
    const sources =
      `${byType("Secretion", "Type", secretion)}<Uptake Type="A" MaxUptake="0.7" RelativeUptakeRate="0.2"/>` +
      '<SecretionOnContact Type="Medium" SecreteOnContactWith="B">3</SecretionOnContact>';
    const modules =
      solver("DiffusionSolverFE", data, tag("SecretionData", sources)) + cubes([0, 0, 0], size, 2, "A,B,Medium");
    const simulation = begun(xmlOf(size, STILL + periodic(wraps ? "xy" : ""), modules));
    const first = simulation.frame();
    const types = idsOf(first).map((id) => first.columns.type[first.columns.id.indexOf(id)] ?? 0);
    const faces = neighbourLists({ size, wraps: [wraps, wraps, false] }, 1);
    const n = Math.ceil(Math.max(Math.max(...diffusion) / (size[2] > 1 ? 0.14 : 0.23), Math.max(...decay) / 10));
    const weight = (a: number, b: number) => (diffusion[a] && diffusion[b] ? (diffusion[a] + diffusion[b]) / 2 : 0);
    let field = [...first.columns["field.F"]];
    for (let substep = 0; substep < (n || 1); substep++) {
      field = field.map((c, i, all) => {
        const inflow = sum(faces[i].map(({ site }) => weight(types[i], types[site]) * (all[site] - c)));
        const spread = c + (inflow - (decay[types[i]] / 10) * c) / (n || 1);
        const uptake = types[i] === 1 ? Math.min(0.7, 0.2 * spread) : 0;
        const contact = types[i] === 0 && faces[i].some(({ site }) => types[site] === 2) ? 3 : 0;
        return spread + (secretion[types[i]] + contact - uptake) / (n || 1);
      });
    }
    simulation.advance(1);
    expectClose([...simulation.frame().columns["field.F"]], field);
  };
  fc.assert(fc.property(sizes, fc.boolean(), perType, perType, perType, holds), { numRuns: 40 });
});

it("makes the flexible solver secrete first, and repeat its whole substep", () => {
  const data = tag("DiffusionConstant", 0.8) + tag("DeltaT", 0.5) + tag("DeltaX", 2) + tag("ExtraTimesPerMCS", 1);
  const source = tag("SecretionData", '<ConstantConcentration Type="A">100</ConstantConcentration>');
  const xml = (more: string) =>
    xmlOf(
      [5, 1, 1],
      STILL,
      solver("FlexibleDiffusionSolverFE", data + more, source) + cubes([2, 0, 0], [3, 1, 1], 1, "A"),
    );
  expectClose(fieldAfter(1, xml("")), [1, 16, 66, 16, 1]);
  const sealed = tag("DoNotDiffuseTo", "A") + tag("DecayConstant", 1);
  expectClose(fieldAfter(1, xml(sealed)), [0, 0, 25, 0, 0]);
  expectClose(fieldAfter(1, xml(sealed + tag("DoNotDecayIn", "A"))), [0, 0, 100, 0, 0]);
});

it("makes the Secretion plugin add its whole amount each time, and a solver heed its Frequency", () => {
  const secretion = plugin(
    "Secretion",
    '<Field Name="F" ExtraTimesPerMC="2"><Secretion Type="Medium">5</Secretion></Field>',
  );
  const halving = solver("DiffusionSolverFE", tag("DecayConstant", 0.5)).replace("Type=", 'Frequency="2" Type=');
  expectClose(fieldAfter(3, xmlOf([2, 1, 1], "", secretion + halving)), [30, 30]);
});

import { sum } from "@simpipe/core";
import { describe, expect, it } from "vitest";
import { geometryOf } from "../testing/literal.ts";
import { begun, cubes, HEXAGONAL, periodic, plugin, steppable, tag, volume, xmlOf } from "../testing/models.ts";

const STILL = tag("Flip2DimRatio", 0);
const field = (data: string, more = "", name = "F") =>
  `<DiffusionField Name="${name}">${tag("DiffusionData", data)}${more}</DiffusionField>`;
const rate = (value: number) => tag("DiffusionConstant", value);
const start = (formula: string) => tag("InitialConcentrationExpression", formula);
const edge = (kind: string, side: string, value: number) =>
  `<Constant${kind} PlanePosition="${side}" Value="${value}"/>`;
const planes = (...axes: string[]) =>
  tag("BoundaryConditions", axes.map((inside, i) => `<Plane Axis="${"XYZ"[i]}">${inside}</Plane>`).join(""));
const close = (values: ArrayLike<number>, digits = 9) => Array.from(values, (value) => expect.closeTo(value, digits));

function after(steps: number, size: number[], modules: string, potts = STILL) {
  const simulation = begun(xmlOf(size, potts, modules));
  simulation.advance(steps);
  return { tissue: simulation.tissue, values: Array.from(simulation.tissue.field("F").toArray()) };
}

it.each([[[7, 6, 1]], [[5, 4, 6]]])("diffuses on the hexagonal lattice %j as the rule says, site by site", (size) => {
  const data = `${rate(0.05)}<DiffusionCoefficient CellType="A">0.01</DiffusionCoefficient>${start("x*y+z^2")}`;
  const modules = steppable("DiffusionSolverFE", field(data)) + cubes([0, 0, 0], [2, 2, 1], 2, "A");
  const [before, next] = [0, 1].map((steps) => after(steps, size, modules, STILL + HEXAGONAL + periodic("yz")));
  const rates = Array.from(before.tissue.owners(), (id) => (id ? 0.01 : 0.05));
  const lists = geometryOf({ size, hexagonal: true, wraps: [false, true, true] }).shells(1);
  const c = before.values;
  expect(next.values).toEqual(
    close(c.map((own, i) => own + sum(lists[i].map(({ site }) => ((rates[i] + rates[site]) / 2) * (c[site] - own))))),
  );
});

it("steps all the fields of a reaction together", () => {
  const fields =
    field(rate(0.4) + start("1") + tag("AdditionalTerm", "-0.2*G")) +
    field(tag("AdditionalTerm", "0.2*F*(CellType==0)"), "", "G");
  // Each of 20 substeps multiplies F + iG by 1 + 0.1i.
  const { values } = after(10, [3, 3, 1], steppable("ReactionDiffusionSolverFE", fields));
  expect(values[4]).toBeCloseTo(1.01 ** 10 * Math.cos(20 * Math.atan(0.1)), 12);
  const runaway = steppable("ReactionDiffusionSolverFE", field(start("2") + tag("AdditionalTerm", "F^2")));
  expect(() => after(20, [3, 3, 1], runaway)).toThrow(/:5: F is no longer finite/);
});

describe("a steady state", () => {
  const [value, slope] = [(side: string) => edge("Value", side, 3), (side: string) => edge("Derivative", side, 0.5)];
  const kinds = {
    VV: value("Min") + value("Max"),
    VS: value("Min") + slope("Max"),
    SV: slope("Min") + value("Max"),
    SS: slope("Min") + slope("Max"),
    PP: "<Periodic/>",
  };

  it.each([
    ["VV", "SS", "PP"],
    ["PP", "VS", "SV"],
  ])("satisfies its equation at every site, with %s %s %s", (...sides) => {
    const size = [7, 6, 5];
    const more =
      tag("SecretionData", '<Secretion Type="A">2</Secretion>') + planes(...sides.map((side) => kinds[side]));
    const { values, tissue } = after(
      1,
      size,
      steppable("SteadyStateDiffusionSolver", field(rate(2) + tag("DecayConstant", 0.1), more)) +
        cubes([1, 1, 1], [2, 2, 2], 2, "A"),
    );
    const ids = tissue.owners();
    const strides = [1, 7, 42];
    const residuals = values.map((c, i) => {
      const at = strides.map((stride, k) => Math.floor(i / stride) % size[k]);
      if (at.some((x, k) => (x === 0 && sides[k][0] === "V") || (x === size[k] - 1 && sides[k][1] === "V")))
        return c - 3;
      const bends = at.map((x, k) => {
        const [stride, last, h] = [strides[k], size[k] - 1, size[k] / (size[k] - 1)];
        const wraps = sides[k] === "PP";
        const below = x > 0 ? values[i - stride] : wraps ? values[i + (last - 1) * stride] : values[i + stride] - h;
        const above = x < last ? values[i + stride] : wraps ? values[i - (last - 1) * stride] : values[i - stride] + h;
        return (below + above - 2 * c) / h ** 2;
      });
      return 2 * sum(bends) - 0.1 * c + (ids[i] ? 2 : 0);
    });
    expect(Math.max(...residuals.map(Math.abs))).toBeLessThan(1e-10);
  });

  it("is refused where there is none", () => {
    expect(() => after(0, [5, 5, 1], steppable("SteadyStateDiffusionSolver2D", field(rate(1))))).toThrow(
      /no single steady state/,
    );
  });
});

describe("finite volumes", () => {
  const solver = (inside: string) =>
    steppable("ReactionDiffusionSolverFVM", `<AutoTimeSubStep/>${tag("DeltaT", 400)}${inside}`);
  const cell = cubes([0, 0, 0], [1, 1, 1], 2, "A");

  it("carry the flux of resistances in series", () => {
    const data = `${rate(1)}<DiffusivityByType/><DiffusionCoefficient CellType="A">0.25</DiffusionCoefficient>`;
    const { values } = after(
      1,
      [4, 1, 1],
      solver(field(data, planes(edge("Value", "Min", 0) + edge("Value", "Max", 10)))) + cell,
    );
    expect(values).toEqual(close([2, 6, 8.5, 9.5]));
  });

  it("part a substance by the biases of a membrane, and follow reactions", () => {
    const data = `${rate(1)}${start("1")}<SimplePermInt/><PermIntCoefficient Type1="A" Type2="Medium">0.2</PermIntCoefficient><PermIntBias Type1="A" Type2="Medium">3</PermIntBias>`;
    const follower = field(
      rate(0),
      tag("ReactionData", tag("ExpressionMult", -1) + tag("ExpressionIndep", "2*FExpSym")),
      "G",
    );
    const { values, tissue } = after(1, [4, 1, 1], solver(field(data) + follower) + cell);
    expect([...values, tissue.field("G").total()]).toEqual(close([0.5, 0.5, 1.5, 1.5, 8]));
  });

  it("refuse a step that is unstable", () => {
    expect(() => after(1, [4, 4, 1], steppable("ReactionDiffusionSolverFVM", field(rate(1))))).toThrow(
      /unstable.*\n.*AutoTimeSubStep/,
    );
  });
});

it.each([
  ["FlexibleDiffusionSolverADE", ""],
  ["KernelDiffusionSolver", tag("Kernel", 8)],
])("%s keeps the amount, and spreads it as 2Dt", (name, more) => {
  const { values } = after(5, [81, 1, 1], steppable(name, field(rate(0.8) + start("x==40"), more)));
  expect([sum(values), sum(values.map((c, x) => c * (x - 40) ** 2))]).toEqual(close([1, 8], 5));
});

it("changes a field with UseBoxWatcher only round the cells, and calls a solver again", () => {
  const solver = steppable(
    "FlexibleDiffusionSolverFE",
    field(`<UseBoxWatcher/>${tag("DecayConstant", 0.5)}${start("8")}`),
  );
  const caller = plugin("PDESolverCaller", '<CallPDE PDESolverName="FlexibleDiffusionSolverFE" ExtraTimesPerMC="2"/>');
  const { values } = after(
    1,
    [7, 1, 1],
    solver + caller + steppable("BoxWatcher", tag("XMargin", 1)) + cubes([3, 0, 0], [4, 1, 1], 1),
  );
  expect(values).toEqual([8, 8, 1, 1, 1, 8, 8]);
});

it("keeps a moving cell's amount with FluctuationCompensator", () => {
  const modules =
    steppable("DiffusionSolverFE", `<FluctuationCompensator/>${field(start("1+x"))}`) +
    volume(9, 3) +
    cubes([3, 3, 0], [4, 4, 1], 3);
  const { tissue } = after(5, [9, 9, 1], modules, tag("Temperature", 9));
  expect(tissue.cells()[0].surface).not.toBe(12);
  expect([tissue.field("F").seenBy(tissue.cells()[0]), tissue.field("F").total()]).toEqual(close([45, 405]));
});

it("lets a plugin's cell secrete and take up inside, at its boundary and outside", () => {
  const { tissue } = after(
    0,
    [9, 9, 1],
    steppable("DiffusionSolverFE", field("")) + cubes([1, 3, 0], [5, 4, 1], 3, "A"),
  );
  const [cell] = tissue.cells();
  const f = tissue.field("F");
  const counts = [
    {},
    { where: "boundary" },
    { where: "outside" },
    { where: "outside", touching: ["A"] },
    { where: "centre" },
  ].map((sites) => f.secrete(cell, 1, sites as never));
  expect([...counts, f.total()]).toEqual([9, 8, 12, 3, 1, 33]);
  expect([f.takeUp(cell, 0.5, 0.5), f.seenBy(cell)]).toEqual([4.5, 13.5]);
});

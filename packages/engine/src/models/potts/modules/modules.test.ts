import { sum } from "@simpipe/core";
import { describe, expect, it } from "vitest";
import { model } from "../index.ts";
import { geometryOf, pointsOf } from "../testing/literal.ts";
import {
  begun,
  cubes,
  energy,
  HEXAGONAL,
  optionsOf,
  periodic,
  plugin,
  steppable,
  tag,
  volume,
  xmlOf,
} from "../testing/models.ts";

const springs = (most: number, maxDistance = 20) =>
  plugin(
    "FocalPointPlasticity",
    `<Parameters Type1="A" Type2="A">${tag("Lambda", 2)}${tag("TargetDistance", 3)}${tag("ActivationEnergy", -7)}
    ${tag("MaxDistance", maxDistance)}${tag("MaxNumberOfJunctions", most)}</Parameters>`,
  );

describe("links", () => {
  const row = (modules: string) => {
    const { tissue } = begun(xmlOf([12, 3, 1], "", modules + cubes([0, 0, 0], [9, 1, 1], 3, "A")));
    return { tissue, at: (x: number, y = 1) => tissue.siteAt(x, y) as number };
  };

  it("form for their activation energy, up to their number", () => {
    const { tissue, at } = row(springs(1));
    expect(tissue.weigh(at(2), at(3)).changes.FocalPointPlasticity).toBe(-7);
    tissue.copy(at(2), at(3));
    tissue.copy(at(6), at(5));
    expect(tissue.links().map(({ cells }) => cells.map((cell) => cell?.id))).toEqual([[1, 2]]);
  });

  it("break beyond their length, and die with their cells", () => {
    const { tissue, at } = row(springs(0));
    const [a, b, c] = tissue.cells();
    const [short, long] = [tissue.link(a, b), tissue.link(a, c, { maxLength: 6.1 })];
    tissue.copy(at(8), at(9));
    expect([short.alive, long.alive]).toEqual([true, false]);
    tissue.removeCell(b);
    expect(a.links()).toEqual([]);
  });

  it("form and break alike whether or not the attempts are observed", () => {
    const xml = xmlOf(
      [12, 12, 1],
      tag("Temperature", 9) + periodic("x"),
      volume(9, 2) + springs(3, 3.4) + cubes([0, 0, 0], [12, 9, 1], 3, "A"),
    );
    const [plain, observed] = [{}, { steppers: [{ attempted() {} }] }].map((plugin) => {
      const simulation = begun(xml, { plugin });
      simulation.advance(10);
      return simulation.frame();
    });
    expect(plain.state?.links).toMatchObject({ nextId: expect.toSatisfy((id) => id > plain.stats.links + 5) });
    expect(plain).toEqual(observed);
  });

  it("are refused where they would have no effect, or are there already", () => {
    const { tissue } = row(springs(0));
    const [a, b] = tissue.cells();
    expect(() => tissue.link(a, b, { kind: "elastic" })).toThrow(/no effect\n.*Elasticity/);
    tissue.link(a, b);
    expect(() => tissue.link(b, a)).toThrow(/linked already/);
  });
});

describe.each([false, true])("with hexagonal %s", (hexagonal) => {
  const lattice = hexagonal ? HEXAGONAL : "";

  it.each(["", "<FastAlgorithm/>"])("ConnectivityGlobal %s keeps only the guarded cells whole", (algorithm) => {
    const size = [12, 12, 1];
    const modules =
      volume(16, 2) +
      plugin("ConnectivityGlobal", `<ConnectivityOn Type="A"/>${algorithm}`) +
      cubes([0, 0, 0], size, 4, "A,B");
    const simulation = begun(
      xmlOf(size, lattice + periodic("xy") + tag("Temperature", 9) + tag("NeighborOrder", 2), modules),
    );
    simulation.advance(20);
    const ids = simulation.tissue.owners();
    const lists = geometryOf({ size, hexagonal, wraps: [true, true, false] }).shells(1);
    const isWhole = ({ id, volume }) => {
      const reached = new Set([ids.indexOf(id)]);
      for (const from of reached) for (const { site } of lists[from]) if (ids[site] === id) reached.add(site);
      return reached.size === volume;
    };
    expect(["A", "B"].map((type) => simulation.tissue.cells(type).every(isWhole))).toEqual([true, false]);
  });

  it("the sweep tries every neighbour, and keeps surfaces and centres, on a periodic solid", () => {
    const size = [6, 6, 6];
    const { shells, positions, between } = geometryOf({ size, hexagonal, wraps: [true, true, true] });
    const steps = new Set<string>();
    const attempted = ({ source, target }, tissue) =>
      steps.add(
        between(tissue.position(source), tissue.position(target))
          .map((x) => Math.round(100 * x))
          .join(),
      );
    const simulation = begun(xmlOf(size, lattice + periodic("xyz"), volume(8, 5) + cubes([0, 0, 0], size, 2)), {
      plugin: { steppers: [{ attempted }] },
    });
    simulation.advance(1);
    expect(steps.size).toBe(hexagonal ? 12 : 6);
    const { tissue } = simulation;
    const ids = tissue.owners();
    expect(
      pointsOf({ size, wraps: [] }).flatMap(([x, y, z]) => tissue.position(tissue.siteAt(x, y, z) as number)),
    ).toEqual(positions.flat().map((x) => expect.closeTo(x, 12)));
    for (const cell of tissue.cells()) {
      const faces = sum(
        shells(1).map((list, i) => (ids[i] === cell.id ? list.filter(({ site }) => ids[site] !== cell.id).length : 0)),
      );
      expect(cell.surface).toBeCloseTo(faces * (hexagonal ? 0.4454493591 : 1), 6);
      expect(sum([...cell.neighbours().values()])).toBe(faces);
    }
  });

  it("a run with links, own values, clusters and modules' state continues bit for bit", async () => {
    const field = `<FluctuationCompensator/><DiffusionField Name="F"><DiffusionData><UseBoxWatcher/>${tag("DiffusionConstant", 0.1)}
      ${tag("InitialConcentrationExpression", "x")}${tag("AdditionalTerm", "0.1-F/9")}</DiffusionData></DiffusionField>`;
    const modules = [
      volume(9, 2) +
        springs(2, 4) +
        plugin("Contact", energy("A", "Medium", 4)) +
        plugin("Chemotaxis", '<ChemicalField Name="F"/>'),
      plugin("ElasticityTracker", tag("IncludeType", "B")) + plugin("Elasticity", tag("LambdaElasticity", 1)),
      `<Steppable Type="ReactionDiffusionSolverFE" Frequency="4">${field}</Steppable><Steppable Type="BoxWatcher" Frequency="7"/>`,
      cubes([0, 0, 0], [9, 9, 1], 3),
    ];
    const first = begun(xmlOf([16, 16, 1], lattice + periodic("xy") + tag("Temperature", 9), modules.join("")));
    const [cell, doomed] = first.tissue.cells();
    cell.set("Chemotaxis.F.Lambda", 5);
    first.tissue.setCluster(cell, 99);
    first.tissue.link(cell, [3, 3, 0], { lambda: 1 });
    first.tissue.removeCell(doomed);
    first.advance(10);
    const second = await model.resume(first.header, first.frame(), optionsOf());
    for (const simulation of [first, second]) simulation.advance(10);
    const frame = first.frame();
    expect(frame.columns.links.length).toBeGreaterThan(4);
    expect(second.frame()).toEqual(frame);
  });
});

it("copies only from the boundary with BoundaryWalker, and only within layers in 2.5D", () => {
  const copiesWith = (potts: string) => {
    const seen = { inner: false, upward: false };
    const attempted = ({ source, target, gainer }, tissue) => {
      seen.inner ||= tissue.sitesAround(source).every((site) => tissue.cellAt(site) === gainer);
      seen.upward ||= tissue.coordinates(source)[2] !== tissue.coordinates(target)[2];
    };
    const never = tag("CustomAcceptanceFunction", tag("Expression", "0*DeltaE/(T+1)"));
    const simulation = begun(
      xmlOf([7, 7, 7], potts + never + tag("NeighborOrder", 2), cubes([2, 2, 2], [3, 3, 3], 3)),
      { plugin: { steppers: [{ attempted }] } },
    );
    simulation.advance(3);
    expect(simulation.tissue.cells()[0].volume).toBe(27);
    return seen;
  };
  expect(copiesWith(tag("MetropolisAlgorithm", "BoundaryWalker"))).toEqual({ inner: false, upward: true });
  expect(copiesWith(tag("DimensionType", "2.5D"))).toEqual({ inner: true, upward: false });
});

describe("the first cells", () => {
  const statsOf = (size: number[], name: string, inside: string) =>
    begun(xmlOf(size, "", steppable(name, inside))).frame().stats;

  it("grow from seeds, in the numbers of their biases", () => {
    const growth = tag("types", "A,B") + tag("growsteps", 8) + tag("order", 2);
    expect(
      statsOf([20, 20, 1], "RandomFieldInitializer", growth + tag("ncells", 10) + tag("bias", "3,7")),
    ).toMatchObject({ "cells.A": 3, "cells.B": 7 });
    const blob = `${growth}${tag("ndiv", 2)}${tag("bias", "0.25,0.75")}<initBlobSize x="4" y="4" z="1"/>`;
    expect(statsOf([20, 20, 1], "RandomBlobInitializer", blob)).toMatchObject({ "cells.A": 1, "cells.B": 3 });
  });

  it("fill the area of a polygon, and the volume of a tube", () => {
    const corners = ['x="0.5" y="0.5"', 'x="10.7" y="0.5"', 'x="0.5" y="10.7"'];
    const edges = corners.map((corner, i) => `<Edge><From ${corner}/><To ${corners[(i + 1) % 3]}/></Edge>`).join("");
    expect(statsOf([14, 14, 1], "PolygonInitializer", tag("Region", tag("EdgeList", edges))).cells).toBe(55);
    const tube = `${tag("InnerRadius", 5)}${tag("OuterRadius", 10)}${tag("Width", 2)}${tag("NumSlices", 5)}
      <Extrude><From x="11" y="11" z="0"/><To x="11" y="11" z="4"/></Extrude>`;
    const { cells, meanVolume } = statsOf([23, 23, 5], "TubeInitializer", tag("Region", tube));
    expect(cells).toBe(10);
    expect((cells * meanVolume) / (4 * 75 * Math.PI)).toBeCloseTo(1, 1);
  });
});

import { sum } from "@simpipe/core";
import fc from "fast-check";
import { EigenvalueDecomposition } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { neighbourLists, pointsOf, sitesOf, surfaceOf } from "./testing/literal.ts";
import { begun, cubes, energy, idsOf, periodic, plugin, steppable, tag, volume, xmlOf } from "./testing/models.ts";

const TYPES = ["Medium", "A", "B"];
/** The squared distance of the first three shells. */
const SHELLS = { flat: [1, 2, 4], solid: [1, 2, 3] };

const quarters = fc.integer({ min: -8, max: 60 }).map((value) => value / 4);
const scenarios = fc.record({
  size: fc.constantFrom([7, 6, 1], [6, 1, 5], [1, 5, 6], [5, 4, 4]),
  wraps: fc.tuple(fc.boolean(), fc.boolean(), fc.boolean()),
  contactOrder: fc.integer({ min: 1, max: 3 }),
  surfaceOrder: fc.integer({ min: 1, max: 3 }),
  weighted: fc.boolean(),
  contact: fc.array(quarters, { minLength: 9, maxLength: 9 }),
  springs: fc.array(quarters, { minLength: 6, maxLength: 6 }),
  seed: fc.nat(1000),
});
type Scenario = typeof scenarios extends fc.Arbitrary<infer T> ? T : never;

const contactOf = ({ contact }: Scenario, a: number, b: number) => contact[3 * Math.min(a, b) + Math.max(a, b)];

function modelOf(scenario: Scenario) {
  const { size, wraps, springs, contactOrder, surfaceOrder, weighted } = scenario;
  const energies = TYPES.flatMap((a, i) => TYPES.map((b, j) => energy(a, b, contactOf(scenario, i, j))));
  const lengths = `TargetLength="${springs[4]}" MinorTargetLength="1" LambdaLength="${springs[5] / 10}"`;
  return xmlOf(
    size,
    tag("Temperature", 300) + periodic([..."xyz"].filter((_, axis) => wraps[axis]).join("")),
    volume(springs[0], springs[1]) +
      plugin(
        "Surface",
        `<SurfaceEnergyParameters CellType="A" TargetSurface="${springs[2]}" LambdaSurface="${springs[3] / 50}"/>` +
          tag("NeighborOrder", surfaceOrder) +
          tag("ScaleSurface", 0.5),
      ) +
      plugin(
        "Contact",
        energies.join("") + tag("NeighborOrder", contactOrder) + (weighted ? "<WeightEnergyByDistance/>" : ""),
      ) +
      plugin("LengthConstraint", wraps.includes(true) ? "" : `<LengthEnergyParameters CellType="B" ${lengths}/>`) +
      cubes([0, 0, 0], size, 2, "A,B,Medium"),
  );
}

function lengthEnergy({ size, springs }: Scenario, points: number[][]) {
  const mean = (value: (point: number[]) => number) => sum(points.map(value)) / (points.length || 1);
  const axes = [0, 1, 2];
  const matrix = axes.map((a) => axes.map((b) => mean((p) => p[a] * p[b]) - mean((p) => p[a]) * mean((p) => p[b])));
  const { realEigenvalues } = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
  const [least, , most] = realEigenvalues.map((value) => Math.max(0, value));
  const strain = size.includes(1)
    ? (4 * Math.sqrt(most) - springs[4]) ** 2
    : (2 * Math.sqrt(5 * most) - springs[4]) ** 2 + (2 * Math.sqrt(5 * least) - 1) ** 2;
  return (springs[5] / 10) * strain;
}

/** The whole energy of any layout of these cells. One that has just lost its last site still counts. */
function hamiltonian(scenario: Scenario, typeOf: Map<number, number>) {
  const { size, wraps, springs, contactOrder, surfaceOrder, weighted } = scenario;
  const shells = size.includes(1) ? SHELLS.flat : SHELLS.solid;
  const [contacts, surfaces] = [contactOrder, surfaceOrder].map((order) => neighbourLists(scenario, shells[order - 1]));
  const points = pointsOf(scenario);
  const ofType = (type: number) => [...typeOf.keys()].filter((id) => typeOf.get(id) === type);
  const pair = (a: number, b: number) => (a === b ? 0 : contactOf(scenario, typeOf.get(a) ?? 0, typeOf.get(b) ?? 0));
  return (ids: number[]) => ({
    Volume: sum([...typeOf.keys()].map((id) => springs[1] * (sitesOf(ids, id).length - springs[0]) ** 2)),
    Surface: sum(ofType(1).map((id) => (springs[3] / 50) * (0.5 * surfaceOf(ids, id, surfaces) - springs[2]) ** 2)),
    Contact: sum(
      ids.flatMap((id, i) =>
        contacts[i].map(({ site, distance }) => pair(id, ids[site]) / (weighted ? 2 * distance : 2)),
      ),
    ),
    LengthConstraint: wraps.includes(true)
      ? 0
      : sum(
          ofType(2).map((id) =>
            lengthEnergy(
              scenario,
              sitesOf(ids, id).map((site) => points[site]),
            ),
          ),
        ),
  });
}

it("gives every copy the difference of two full recomputations, and every frame the recomputed energy", () => {
  const holds = (scenario: Scenario) => {
    const simulation = begun(modelOf(scenario), { set: [`seed=${scenario.seed}`] });
    simulation.advance(2);
    const { tissue } = simulation;
    const frame = simulation.frame();
    const ids = idsOf(frame);
    const total = hamiltonian(scenario, new Map(tissue.cells().map(({ id, type }) => [id, TYPES.indexOf(type)])));
    const before = total(ids);
    expect(frame.stats.energy).toBeCloseTo(sum(Object.values(before)), 4);
    const sites = pointsOf(scenario).map(([x, y, z]) => tissue.siteAt(x, y, z) as number);
    const lists = neighbourLists(scenario, 2);
    for (let i = 0; i < 6; i++) {
      const target = tissue.random.below(ids.length);
      const source = lists[target].find(({ site }) => ids[site] !== ids[target])?.site;
      if (source === undefined) continue;
      const after = total(ids.with(target, ids[source]));
      for (const [name, change] of Object.entries(tissue.weigh(sites[source], sites[target]).changes)) {
        expect(change, name).toBeCloseTo(after[name] - before[name], 4);
      }
    }
  };
  fc.assert(fc.property(scenarios, holds));
});

function weigher(xml: string, files?: Record<string, string>) {
  const { tissue } = begun(xml, { files });
  const at = ([x, y]: number[]) => tissue.siteAt(x, y) as number;
  return { tissue, at, weigh: (source: number[], target: number[]) => tissue.weigh(at(source), at(target)) };
}

describe("chemotaxis", () => {
  // A stands at x = 2 and 3, B at x = 4 and 5, and c = x².
  const field = tag("DiffusionData", tag("FieldName", "F") + tag("InitialConcentrationExpression", "x^2"));
  const changeOf = (entries: string, algorithm: string, from: number, to: number) => {
    const modules =
      plugin("Chemotaxis", `${tag("Algorithm", algorithm)}<ChemicalField Name="F">${entries}</ChemicalField>`) +
      steppable("DiffusionSolverFE", tag("DiffusionField", field)) +
      steppable("PIFInitializer", tag("PIFName", "cells.pif"));
    const { weigh } = weigher(xmlOf([8, 3, 1], "", modules), { "cells.pif": "1 A 2 3 0 2 0 0\n2 B 4 5 0 2 0 0" });
    return weigh([from, 1], [to, 1]).changes.Chemotaxis;
  };
  const entry = (type: string, lambda: number, more = "") =>
    `<ChemotaxisByType Type="${type}" Lambda="${lambda}" ${more}/>`;

  it.each([
    ["", 2 * (9 - 16)],
    ['SaturationCoef="3"', 2 * (9 / 12 - 16 / 19)],
    ['SaturationLinearCoef="3"', 2 * (9 / 28 - 16 / 49)],
    ['LogScaledCoef="3"', (2 * (9 - 16)) / (3 + 4)],
    ['ChemotactTowards="Medium"', 0],
    ['ChemotactTowards="Medium, B"', 2 * (9 - 16)],
  ])("follows the formula for [%s]", (more, expected) => {
    expect(changeOf(entry("A", 2, more), "merks", 3, 4)).toBeCloseTo(expected, 12);
  });

  it.each([
    ["merks", 2 * -7, 5 * -7],
    ["Regular", 2 * -7, 0],
    ["reciprocated", 7 * -7, 5 * -7],
  ])("picks the responding cells as %s does", (algorithm, both, loserAlone) => {
    expect(changeOf(entry("A", 2) + entry("B", 5), algorithm, 3, 4)).toBe(both);
    expect(changeOf(entry("B", 5), algorithm, 3, 4)).toBe(loserAlone);
  });
});

describe("an external potential", () => {
  const modelWith = (algorithm: string, lambda: number) =>
    xmlOf(
      [16, 16, 1],
      tag("Temperature", 10) + tag("NeighborOrder", 2) + periodic("xy"),
      volume(16, 4) +
        plugin("Contact", energy("A", "Medium", 6) + tag("NeighborOrder", 2)) +
        plugin("ExternalPotential", `<Lambda x="${lambda}" y="0" z="0"/>${tag("Algorithm", algorithm)}`) +
        cubes([0, 4, 0], [4, 8, 1], 4, "A"),
    );

  it("costs λ times the shift of the centre, across a periodic side", () => {
    const { tissue, at, weigh } = weigher(modelWith("CenterOfMassBased", 3));
    const { ExternalPotential } = weigh([0, 5], [15, 5]).changes;
    tissue.giveSite(at([15, 5]), tissue.cells()[0]);
    expect(tissue.cells()[0].centre[0]).toBeCloseTo((16 * 1.5 - 1) / 17, 12);
    expect(ExternalPotential).toBeCloseTo(3 * ((16 * 1.5 - 1) / 17 - 1.5), 12);
  });

  it("drives a cell round and round against λ, and its centre stays unwrapped", () => {
    const simulation = begun(modelWith("PixelBased", 15));
    const track = Array.from({ length: 400 }, () => {
      simulation.advance(1);
      return simulation.tissue.cells()[0].centre[0];
    });
    expect(track.at(-1)).toBeLessThan(-32);
    expect(Math.max(...track.slice(1).map((x, i) => Math.abs(x - track[i])))).toBeLessThan(2);
  });
});

it("gives a cell across a periodic side the length that it has in the middle", () => {
  const changeAt = (shift: number) => {
    const length = '<LengthEnergyParameters CellType="A" TargetLength="9" LambdaLength="2"/>';
    const { tissue, at, weigh } = weigher(xmlOf([20, 9, 1], periodic("x"), plugin("LengthConstraint", length)));
    tissue.createCell(
      "A",
      [0, 1, 2, 3].flatMap((x) => [at([x + shift, 3]), at([x + shift, 4])]),
    );
    return weigh([shift + 3, 3], [shift + 4, 3]).changes.LengthConstraint;
  };
  expect(changeAt(18)).toBeCloseTo(changeAt(5), 9);
});

it("makes Connectivity charge 64 for a cut or a diagonal gain, and nothing for a tip", () => {
  const modules = plugin("Connectivity", tag("Penalty", 1e9)) + cubes([2, 2, 0], [3, 3, 1], 1, "B");
  const { tissue, at, weigh } = weigher(xmlOf([9, 9, 1], "", modules));
  tissue.createCell(
    "A",
    [3, 4, 5].map((x) => at([x, 3])),
  );
  expect(weigh([4, 4], [4, 3]).changes.Connectivity).toBe(64);
  expect(weigh([6, 3], [5, 3]).changes.Connectivity).toBe(0);
  expect(weigh([2, 2], [3, 3]).changes.Connectivity).toBe(64);
  expect(weigh([4, 3], [4, 4]).changes.Connectivity).toBe(0);
});

it("counts no contact within a cluster", () => {
  const modules = plugin("Contact", energy("A", "B", 5)) + steppable("PIFInitializer", tag("PIFName", "cells.pif"));
  const pif = "Include Clusters\n0 0 A 0 0 0 1 0 0\n0 1 B 1 1 0 1 0 0\n1 2 A 2 2 0 1 0 0";
  const simulation = begun(xmlOf([3, 2, 1], "", modules), { files: { "cells.pif": pif } });
  expect(simulation.frame().stats).toMatchObject({ contactEnergy: 10, heterotypicBoundary: 4 });
  expect(weigher(xmlOf([3, 2, 1], "", modules), { "cells.pif": pif }).weigh([0, 0], [1, 0]).changes.Contact).toBe(-5);
});

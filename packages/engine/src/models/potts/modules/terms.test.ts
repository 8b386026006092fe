import { sum } from "@simpipe/core";
import fc from "fast-check";
import { EigenvalueDecomposition } from "ml-matrix";
import { expect, it } from "vitest";
import { geometryOf, pointsOf } from "../testing/literal.ts";
import { begun, cubes, energy, HEXAGONAL, periodic, plugin, tag, xmlOf } from "../testing/models.ts";

const pair = (name: string, a: string, b: string, inside: unknown) =>
  `<${name} Type1="${a}" Type2="${b}">${inside}</${name}>`;
const spring = `${tag("Lambda", 1.5)}${tag("TargetDistance", 2)}${tag("MaxNumberOfJunctions", 2)}`;
const order = tag("NeighborOrder", 2);
const MODULES = [
  plugin(
    "Volume",
    tag("TargetVolume", 5) +
      tag("LambdaVolume", 2) +
      tag("VolumeEnergyExpression", tag("Expression", "LambdaVolume*abs(Volume-Vtarget)^3/9")),
  ),
  plugin(
    "AdhesionFlex",
    `<AdhesionMolecule Molecule="P"/><AdhesionMolecule Molecule="Q"/><AdhesionMoleculeDensity CellType="Medium" Molecule="Q" Density="0.5"/>
    <BindingFormula><Formula>min(Molecule1,Molecule2)</Formula><Variables><AdhesionInteractionMatrix>
    <BindingParameter Molecule1="P" Molecule2="Q">2</BindingParameter></AdhesionInteractionMatrix></Variables></BindingFormula>${order}`,
  ),
  plugin(
    "ContactLocalProduct",
    pair("ContactSpecificity", "A", "B", 3) +
      pair("ContactSpecificity", "A", "Medium", 1) +
      tag("EnergyOffset", 2) +
      tag("ContactFunctionType", "Quadratic"),
  ),
  plugin(
    "ContactMultiCad",
    energy("B", "Medium", 4) + tag("SpecificityCadherin", '<Specificity Cadherin1="E" Cadherin2="E">3</Specificity>'),
  ),
  plugin("ClusterSurface", tag("TargetClusterSurface", 20) + tag("LambdaClusterSurface", 0.01)),
  plugin("ElasticityTracker", tag("IncludeType", "B")),
  plugin("Elasticity", tag("LambdaElasticity", 0.7) + tag("TargetLengthElasticity", 3)),
  plugin(
    "Curvature",
    pair("InternalParameters", "A", "A", tag("Lambda", 4)) +
      tag("InternalTypeSpecificParameters", '<Parameters TypeName="A" MaxNumberOfJunctions="3"/>'),
  ),
  plugin(
    "LengthConstraint",
    '<LengthEnergyParameters CellType="B" TargetLength="3" MinorTargetLength="1" LambdaLength="0.3"/>',
  ),
  plugin("ExternalPotential", `<Lambda x="1" y="-2" z="0"/>${tag("Algorithm", "CenterOfMassBased")}`),
].join("");

/** The same energies in each of the three ways to write them. Only ContactInternal can weigh by distance. */
function contacts({ wraps, hasLaws }) {
  const between = energy("A", "B", 3) + energy("A", "Medium", 2) + order;
  const within = (name: string) => pair(name, "A", "B", 5) + pair(name, "A", "A", 1);
  if (hasLaws) return plugin("ContactCompartment", between + within("InternalEnergy"));
  return (
    plugin(wraps ? "ContactLocalFlex" : "Contact", between) +
    plugin("ContactInternal", `${within("Energy")}${order}<WeightEnergyByDistance/>`)
  );
}

function modelOf({ size, hexagonal, wraps, hasLaws }) {
  const surfaceLaw = tag("SurfaceEnergyExpression", tag("Expression", "LambdaSurface*abs(Surface-Starget)"));
  const linkLaw = tag(
    "LinkConstituentLaw",
    '<Variable Name="n" Value="4"/><Expression>Lambda*(Length-TargetLength)^n</Expression>',
  );
  return xmlOf(
    size,
    tag("Temperature", 8) + (hexagonal ? HEXAGONAL : "") + (wraps ? periodic("xyz") : ""),
    MODULES +
      contacts({ wraps, hasLaws }) +
      plugin("Surface", tag("TargetSurface", 9) + tag("LambdaSurface", 0.1) + (hasLaws ? surfaceLaw : "")) +
      plugin(
        "FocalPointPlasticity",
        pair("Parameters", "A", "B", spring) + pair("InternalParameters", "A", "A", spring) + (hasLaws ? linkLaw : ""),
      ) +
      cubes([0, 0, 0], [6, 4, 1], 2, "A"),
  );
}

/** Every term of any layout of the tissue's cells, from the definitions. A cell without sites has lost its links. */
function hamiltonian(scenario, { positions, shells, between }, tissue) {
  const isFlat = scenario.size[2] === 1;
  // The face of a hexagon, or of a rhombic dodecahedron, of volume 1.
  const face = scenario.hexagonal ? (isFlat ? 0.6204032394 : 0.4454493591) : 1;
  const cells = tissue.cells();
  const density = (id: number) => (id % 3) / 2;
  const typeOf = (id: number) => tissue.cell(id)?.type ?? "Medium";
  const types = (a: number, b: number) => [typeOf(a), typeOf(b)].sort().join();
  const isApart = (a: number, b: number) => tissue.cell(a)?.cluster !== tissue.cell(b)?.cluster;
  return (ids: number[]) => {
    const overPairs = (order: number, of: (a: number, b: number, distance: number) => number) => {
      let total = 0;
      for (const [i, a] of ids.entries()) {
        for (const { site, distance } of shells(order)[i]) if (a !== ids[site]) total += of(a, ids[site], distance) / 2;
      }
      return total;
    };
    const apart = (order: number, of: (a: number, b: number) => number) =>
      overPairs(order, (a, b) => (isApart(a, b) ? of(a, b) : 0));
    const points = new Map<unknown, number[][]>(
      cells.map((cell) => [
        cell,
        positions
          .filter((_, i) => ids[i] === cell.id)
          .map((p) => between(cell.centre, p).map((d, k) => d + cell.centre[k])),
      ]),
    );
    const mean = (cell, of: (p: number[]) => number) => sum(points.get(cell).map(of)) / points.get(cell).length;
    const centre = (cell) => [0, 1, 2].map((k) => mean(cell, (p) => p[k]));
    const lives = (link) => link.cells.every((cell) => !cell || points.get(cell).length > 0);
    const length = ({ cells: [a, b], anchor }) => Math.hypot(...between(centre(a), anchor ?? centre(b)));
    const bend = (middle) => {
      const arms = middle
        .links()
        .filter((link) => link.kind === "curvature" && lives(link))
        .map((link) => between(centre(middle), centre(link.cells.find((cell) => cell !== middle))));
      // 1/R = 4·area/abc, by Heron's formula.
      const inverseRadius = (u: number[], v: number[]) => {
        const [a, b, c] = [Math.hypot(...u), Math.hypot(...v), Math.hypot(...u.map((x, k) => x - v[k]))];
        return Math.sqrt(Math.max(0, (a + b + c) * (b + c - a) * (a + c - b) * (a + b - c))) / (a * b * c) || 0;
      };
      return sum(arms.flatMap((u, i) => arms.slice(0, i).map((v) => 4 * inverseRadius(u, v))));
    };
    const strain = (cell) => {
      const matrix = [0, 1, 2].map((a) =>
        [0, 1, 2].map((b) => mean(cell, (p) => p[a] * p[b]) - centre(cell)[a] * centre(cell)[b] || 0),
      );
      const [least, , most] = new EigenvalueDecomposition(matrix, { assumeSymmetric: true }).realEigenvalues.map(
        (value) => Math.sqrt(Math.max(0, value)),
      );
      return isFlat ? (4 * most - 3) ** 2 : (Math.sqrt(20) * most - 3) ** 2 + (Math.sqrt(20) * least - 1) ** 2;
    };
    const surface = ({ id }) =>
      face * sum(ids.map((own, i) => (own === id ? shells(1)[i].filter(({ site }) => ids[site] !== id).length : 0)));
    const drift = (cell) => (points.get(cell).length ? centre(cell) : cell.centre);
    return {
      Volume: sum(cells.map((cell) => (2 * Math.abs(points.get(cell).length - 5) ** 3) / 9)),
      Surface: sum(cells.map((cell) => 0.1 * Math.abs(surface(cell) - 9) ** (scenario.hasLaws ? 1 : 2))),
      ClusterSurface: sum(
        [...new Set(cells.map(({ cluster }) => cluster))].map((cluster) => {
          const isIn = (id: number) => tissue.cell(id)?.cluster === cluster;
          return 0.01 * (face * overPairs(1, (a, b) => Number(isIn(a) !== isIn(b))) - 20) ** 2;
        }),
      ),
      Contact: apart(2, (a, b) => ({ "A,B": 3, "A,Medium": 2 })[types(a, b)] ?? 0),
      ContactInternal: overPairs(2, (a, b, distance) =>
        isApart(a, b) ? 0 : ({ "A,B": 5, "A,A": 1 }[types(a, b)] ?? 0) / (scenario.hasLaws ? 1 : distance),
      ),
      AdhesionFlex: apart(2, (a, b) => -2 * (Math.min(density(a), b ? 1 : 0.5) + Math.min(density(b), a ? 1 : 0.5))),
      ContactLocalProduct: apart(
        1,
        (a, b) => 2 - ({ "A,B": 3 * (density(a) * density(b)) ** 2, "A,Medium": 1 }[types(a, b)] ?? 0),
      ),
      ContactMultiCad: apart(1, (a, b) => (types(a, b) === "B,Medium" ? 4 : 0) - 3 * density(a) * density(b)),
      FocalPointPlasticity: sum(
        tissue
          .links("external", "internal", "anchor")
          .filter(lives)
          .map((link) => 1.5 * (length(link) - 2) ** (scenario.hasLaws ? 4 : 2)),
      ),
      Elasticity: sum(
        tissue
          .links("elastic")
          .filter(lives)
          .map((link) => 0.7 * (length(link) - 3) ** 2),
      ),
      Curvature: sum(cells.map(bend)),
      LengthConstraint: sum(tissue.cells("B").map((cell) => 0.3 * strain(cell))),
      ExternalPotential: sum(cells.map((cell) => drift(cell)[0] - 2 * drift(cell)[1])),
    };
  };
}

it.each([
  { size: [12, 12, 1], hexagonal: false },
  { size: [12, 12, 1], hexagonal: true },
  { size: [7, 5, 3], hexagonal: false },
  { size: [7, 5, 3], hexagonal: true },
])("gives each term's ΔE as the difference of two full recomputations, on %j", (lattice) => {
  const kinds = new Set<string>();
  const moved = new Set<string>();
  const geometries = [false, true].map((wraps) => geometryOf({ ...lattice, wraps: [wraps, wraps, wraps] }));
  const holds = (wraps: boolean, hasLaws: boolean, seed: number) => {
    // A cell must stay shorter than half the period, which the small solids cannot promise.
    const scenario = { ...lattice, hasLaws, wraps: wraps && lattice.size[2] === 1 };
    const simulation = begun(modelOf(scenario), { set: [`seed=${seed}`] });
    const { tissue } = simulation;
    for (const cell of tissue.cells()) {
      tissue.setCluster(cell, 1 + (cell.id % 5 === 0 ? 1 : 0));
      for (const name of ["AdhesionFlex.P", "ContactLocalProduct.Density", "ContactMultiCad.E"])
        cell.set(name, (cell.id % 3) / 2);
      cell.set("AdhesionFlex.Q", 1);
    }
    for (const id of [3, 6]) tissue.cell(id).type = "B";
    for (const id of [2, 6]) tissue.link(tissue.cell(3), tissue.cell(id), { kind: "elastic" });
    for (const id of [2, 6]) tissue.link(tissue.cell(id - 1), tissue.cell(id));
    for (const id of [2, 4]) tissue.link(tissue.cell(1), tissue.cell(id), { kind: "curvature" });
    tissue.link(tissue.cells()[0], [1.1, 2.3, 0], { lambda: 1.5, targetLength: 2 });
    // The cells must all outlive these steps, or a term might be left with nothing to weigh.
    for (const cell of tissue.cells()) cell.lambdaVolume = 100;
    simulation.advance(4);
    for (const cell of tissue.cells()) cell.lambdaVolume = 2;
    // No more links form, as such a copy costs only its activation energy.
    for (const name of ["A.B", "Internal.A.A", "Curvature.A"]) tissue.set(`${name}.MaxNumberOfJunctions`, 0);
    // One linked cell is down to its last site.
    const dying = tissue.cells().findLast((cell) => cell.links().length > 0);
    for (const site of dying.sites().slice(1)) tissue.giveSite(site, null);
    for (const { kind } of tissue.links()) kinds.add(kind);
    const ids = Array.from(tissue.owners());
    const total = hamiltonian(scenario, geometries[Number(scenario.wraps)], tissue);
    const before = total(ids);
    expect(simulation.frame().stats.energy).toBeCloseTo(sum(Object.values(before)) - before.ExternalPotential, 4);
    const sites = pointsOf({ ...lattice, wraps: [] }).map(([x, y, z]) => tissue.siteAt(x, y, z) as number);
    const copies = sites.flatMap((target) =>
      tissue
        .sitesAround(target)
        .filter((source) => tissue.cellAt(source) !== tissue.cellAt(target))
        .map((source) => [source, target]),
    );
    const between = (isCase) => (copy: number[]) => isCase(tissue.cellAt(copy[0]), tissue.cellAt(copy[1]));
    const cases = [
      between((gainer, loser) => loser && gainer?.links().some(({ cells }) => cells.includes(loser))),
      between((gainer) => gainer === null),
      between((_, loser) => loser === null),
      between((_, loser) => loser === dying),
      // No term may pass only because its ΔE was always 0.
      ...Object.keys(before).map((name) => ([source, target]: number[]) => {
        return !moved.has(name) && Math.abs(tissue.weigh(source, target).changes[name]) > 1e-3;
      }),
    ];
    for (const isCase of cases) {
      const first = tissue.random.below(copies.length);
      const [source, target] = [...copies.slice(first), ...copies.slice(0, first)].find(isCase) ?? [];
      if (source === undefined) continue;
      const after = total(ids.with(sites.indexOf(target), ids[sites.indexOf(source)]));
      const { changes } = tissue.weigh(source, target);
      for (const name in after) {
        expect(changes[name], name).toBeCloseTo(after[name] - before[name], 4);
        if (Math.abs(changes[name]) > 1e-3) moved.add(name);
      }
    }
  };
  const inEveryForm = (seed: number) => {
    for (const wraps of [false, true]) for (const hasLaws of [false, true]) holds(wraps, hasLaws, seed);
  };
  fc.assert(fc.property(fc.nat(1000), inEveryForm), { numRuns: 1 });
  expect([...moved]).toHaveLength(13);
  expect(kinds.size).toBe(5);
});

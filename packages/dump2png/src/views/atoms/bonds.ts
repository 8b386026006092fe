import { CellGrid, GridShape, Machine, NeighbourList, openedBox } from "@simpipe/compute";
import { type Header, type MoleculeTemplate, norm, subtract, type Topology, vectorAt } from "@simpipe/core";
import { type Cast, kindAt } from "./cast.ts";
import { covalentRadius, formsBonds } from "./elements.ts";
import { isChemical } from "./sizes.ts";

/** Two atoms count as bonded up to this multiple of the sum of their covalent radii. */
const BOND_SLACK = 1.2;

/** A rigid body needs no bonds to hold together, so its definition rarely lists them. */
function templateBonds({ atomTypes }: Topology, { atoms, bonds, rigidBodies }: MoleculeTemplate): number[][] {
  const partners = atoms.map((): number[] => []);
  const reachOf = (atom: number): number => BOND_SLACK * covalentRadius(atomTypes[atoms[atom].type].element);
  const join = (a: number, b: number): void => {
    if (!partners[Math.min(a, b)].includes(Math.max(a, b))) partners[Math.min(a, b)].push(Math.max(a, b));
  };
  for (const [a, b] of bonds) join(a, b);
  for (const { members, sites } of rigidBodies) {
    const reach = members.map(reachOf);
    for (let i = 0; i < members.length; i++) {
      for (let j = 0; j < i; j++) {
        if (norm(subtract(sites[i], sites[j])) < reach[i] + reach[j]) join(members[i], members[j]);
      }
    }
  }
  return partners;
}

function listedBonds(cast: Cast): number[] {
  const { all, shown } = cast;
  const partners = new Map(all.topology.molecules.map((each) => [each, templateBonds(all.topology, each)]));
  const place = new Int32Array(all.count).fill(-1);
  for (let n = 0; n < shown.length; n++) place[shown[n]] = n;
  const pairs: number[] = [];
  for (let n = 0; n < shown.length; n++) {
    const { template, indexInMolecule } = kindAt(cast, n);
    for (const partner of partners.get(template as MoleculeTemplate)?.[indexInMolecule] ?? []) {
      const other = place[shown[n] - indexInMolecule + partner];
      if (other >= 0) pairs.push(n, other);
    }
  }
  return pairs;
}

/** Pairs of the points that are closer than the sum of their reaches. A NaN reach takes a point out. */
function closePairFinder(): (positions: Float64Array, reach: Float64Array) => number[] {
  const machine = new Machine();
  const shape = new GridShape(machine.heap);
  const grid = new CellGrid(machine, shape);
  const list = new NeighbourList(machine);
  let stored = machine.heap.f64(0);
  return (positions, reach) => {
    const longest = 2 * reach.reduce((most, each) => Math.max(most, each || 0), 0);
    if (longest === 0) return [];
    stored = machine.heap.grown(stored, positions.length);
    stored.set(positions);
    shape.fit(openedBox(positions, longest), longest, reach.length);
    grid.sort(stored, reach.length);
    list.build(grid);
    const pairs: number[] = [];
    for (let row = 0; row < reach.length; row++) {
      for (let k = list.spans[2 * row]; k < list.spans[2 * row + 1]; k++) {
        const [i, j] = [grid.order[row], grid.order[list.entries[k]]];
        if (norm(subtract(vectorAt(positions, i), vectorAt(positions, j))) < reach[i] + reach[j]) pairs.push(i, j);
      }
    }
    return pairs;
  };
}

/** Gives bonds as pairs of places in the cast: the topology's, or, where a format has none, by distance. */
export function bondFinder(header: Header): (cast: Cast, positions: Float64Array) => readonly number[] {
  const { components, atomTypes } = header.topology;
  if (components.length) {
    let last: { cast: Cast; pairs: number[] } | undefined;
    return (cast) => {
      if (last?.cast !== cast) last = { cast, pairs: listedBonds(cast) };
      return last.pairs;
    };
  }
  const closePairs = closePairFinder();
  return ({ all, shown }, positions) => {
    const reach = atomTypes.map((type) =>
      isChemical(header, type) && formsBonds(type.element) ? BOND_SLACK * covalentRadius(type.element) : Number.NaN,
    );
    return closePairs(
      positions,
      Float64Array.from(shown, (index) => reach[all.kind[index]]),
    );
  };
}

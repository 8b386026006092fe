// Replaces each residue or molecule by one site at its centre of mass.
import { type AtomType, type Column, type Frame, kindOf, RunError, residuesOf, type Topology } from "@simpipe/core";
import { type Grouping, type Groups, groupFinder, groupMeans, warnOfUnknownMasses } from "./groups.ts";
import type { Transform } from "./transform.ts";
import { makingWhole } from "./whole.ts";

/** A site is named after its residue. One of several residues, or of a nameless one, is called "molecule". */
function siteTypes({ all, count, group, stuntDouble, mass }: Groups, frame: Frame): AtomType[] {
  const { residues, residue } = residuesOf(all);
  const charges = all.topology.components.length === 0 ? frame.columns.charge : undefined;
  const sites = Array.from({ length: count }, () => ({ residues: new Set<number>(), charge: 0 }));
  for (const [row, index] of stuntDouble.entries()) {
    sites[group[row]].residues.add(residue[index]);
    sites[group[row]].charge += charges ? charges[row] : kindOf(all, index).charge;
  }
  return sites.map((site, n) => {
    const [first] = site.residues;
    const name = site.residues.size === 1 && residues[first].name !== "" ? residues[first].name : "molecule";
    return { name, element: "X", charge: site.charge, ...(mass[n] > 0 && { mass: mass[n] }) };
  });
}

function topologyOfSites(types: readonly AtomType[]): Topology {
  const atomTypes: AtomType[] = [];
  const indices = new Map<string, number>();
  const components: { molecule: number; count: number }[] = [];
  for (const type of types) {
    const key = JSON.stringify(type);
    const molecule = indices.get(key) ?? atomTypes.length;
    if (molecule === atomTypes.length) atomTypes.push(type);
    indices.set(key, molecule);
    if (components.at(-1)?.molecule !== molecule) components.push({ molecule, count: 0 });
    components[components.length - 1].count += 1;
  }
  const molecules = atomTypes.map(({ name }, type) => ({ name, atoms: [{ type }], rigidBodies: [], bonds: [] }));
  return { atomTypes, molecules, components };
}

function groupSums({ count, group }: Groups, vectors: Column): Float64Array {
  const sums = new Float64Array(3 * count);
  for (let i = 0; i < vectors.length; i++) sums[3 * group[Math.floor(i / 3)] + (i % 3)] += vectors[i];
  return sums;
}

/** The sites have the velocity of the centre of mass and the total force. `first` shows which groups there are. */
export function replacingByCentres(grouping: Grouping, first: Frame): Transform {
  return (header) => {
    const groupsOf = groupFinder(header, grouping);
    const mend = makingWhole(header);
    const initial = groupsOf(first);
    if (initial.mass.some(Number.isNaN)) warnOfUnknownMasses("--centers");
    function apply(frame: Frame): Frame {
      const groups = groupsOf(frame);
      if (groups.count !== initial.count) {
        const problem = `--centers: there are ${groups.count} ${grouping} at time ${frame.time}, but ${initial.count} at first`;
        throw new RunError(problem, "Select objects that every frame has.");
      }
      const { velocity, force } = frame.columns;
      const columns = {
        position: groupMeans(groups, mend.apply(frame).columns.position),
        ...(velocity && { velocity: groupMeans(groups, velocity) }),
        ...(force && { force: groupSums(groups, force) }),
      };
      return { ...frame, atomTypes: undefined, columns };
    }
    const topology = topologyOfSites(siteTypes(initial, first));
    return { header: { ...header, model: "md", topology, typesMayGrow: undefined, settings: {} }, apply };
  };
}

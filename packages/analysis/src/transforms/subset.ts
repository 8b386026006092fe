// Cuts a trajectory down to a selection.

import {
  atomsOf,
  type Column,
  type Frame,
  type Header,
  indicesWhere,
  isAtom,
  kindOf,
  looseTopology,
  type MoleculeTemplate,
  NO_OBJECTS,
  type Place,
  pickRows,
  type Selection,
  type StuntDoubles,
  stuntDoublesOf,
  type Topology,
} from "@simpipe/core";
import { FIELD_PREFIX, fileOrder, hierarchyAmong, objectColumns, sitesOf } from "@simpipe/io";
import { compileWithQuantities } from "../snapshots.ts";
import type { Transform } from "./transform.ts";

interface Cutter {
  readonly topology: Topology;
  columns(frame: Frame): Record<string, Column>;
}

/** A rigid body stands for all its atoms, unless the selection picks among them, as "not H*" does. */
function keptAtoms(all: StuntDoubles, selected: Int32Array): Int32Array {
  const pickedBodies = new Set(selected.filter((index) => kindOf(all, index).member).map((index) => all.object[index]));
  const meant = selected.filter((index) => isAtom(all, index) || !pickedBodies.has(all.object[index]));
  return atomsOf(all, meant);
}

function linksAmong(links: Column, rows: Int32Array): Int32Array {
  const placeOf = new Map(Array.from(rows, (row, place) => [row, place]));
  const ends = Int32Array.from(links, (row) => placeOf.get(row) ?? -1);
  return ends.filter((end, k) => end >= 0 && ends[k ^ 1] >= 0);
}

function columnsOfRows(frame: Frame, rows: Int32Array): Record<string, Column> {
  const whole = [{ name: "position", values: frame.columns.position, width: 3 }, ...objectColumns(frame)];
  const cut = Object.fromEntries(whole.map(({ name, values, width }) => [name, pickRows(values, rows, width)]));
  return frame.columns.links ? { ...cut, links: linksAmong(frame.columns.links, rows) } : cut;
}

/** Keeps templates and rigid bodies, which is possible if the atoms make up whole molecules. */
function wholeMolecules(all: StuntDoubles, atoms: Int32Array): Cutter | undefined {
  const { topology } = all;
  const kept = new Set(atoms.map((atom) => all.molecule[atom]));
  const indices = indicesWhere(all, (index) => kept.has(all.molecule[index]));
  if (indices.filter((index) => isAtom(all, index)).length !== atoms.length) return undefined;
  let next = 0;
  const components = topology.components.map(({ molecule, count }) => {
    next += count;
    return { molecule, count: fileOrder(count).filter((copy) => kept.has(next - count + copy)).length };
  });
  const objects = indices.filter((index) => !kindOf(all, index).member);
  const rows = objects.map((index) => all.object[index]);
  return {
    topology: {
      ...topology,
      components: components.filter(({ count }) => count > 0),
      hierarchy: hierarchyAmong(all, atoms),
    },
    columns: (frame) => columnsOfRows(frame, rows),
  };
}

/** `kept` are indices of its atoms. */
function cutTemplate({ name, atoms, bonds }: MoleculeTemplate, kept: readonly number[]): MoleculeTemplate {
  const placeOf = new Map(kept.map((atom, place) => [atom, place]));
  const ends = bonds.map(([a, b]) => [placeOf.get(a) ?? -1, placeOf.get(b) ?? -1] as const);
  return {
    name,
    atoms: kept.map((atom) => atoms[atom]),
    rigidBodies: [],
    bonds: ends.filter(([a, b]) => a >= 0 && b >= 0),
  };
}

/** Keeps the names of atoms, residues and chains, where the source has them, by cutting the templates down. */
function partsOfResidues(all: StuntDoubles, atoms: Int32Array): Cutter | undefined {
  const hierarchy = hierarchyAmong(all, atoms);
  if (!hierarchy) return undefined;
  const molecules: MoleculeTemplate[] = [];
  const components: { molecule: number; count: number }[] = [];
  const indices = new Map<string, number>();
  let kept: number[] = [];
  for (const [place, atom] of atoms.entries()) {
    const { template, indexInMolecule } = kindOf(all, atom);
    kept.push(indexInMolecule);
    if (all.molecule[atoms[place + 1]] === all.molecule[atom]) continue;
    const cut = cutTemplate(template as MoleculeTemplate, kept);
    const key = JSON.stringify(cut);
    const molecule = indices.get(key) ?? molecules.length;
    if (molecule === molecules.length) molecules.push(cut);
    indices.set(key, molecule);
    if (components.at(-1)?.molecule !== molecule) components.push({ molecule, count: 0 });
    components[components.length - 1].count += 1;
    kept = [];
  }
  const id = atoms.map((atom) => atom + 1);
  return {
    topology: { atomTypes: all.topology.atomTypes, molecules, components, hierarchy },
    columns: (frame) => ({ id, ...columnsOfRows(frame, atoms) }),
  };
}

/** Atoms on their own, which `id` follows and `links` join. */
function looseAtoms(header: Header, selection: Selection): Cutter {
  function columns(frame: Frame): Record<string, Column> {
    const all = stuntDoublesOf(header.topology, frame);
    const atoms = keptAtoms(all, selection.select(frame));
    const { position, kind, molecule, bonds, columns: others = [] } = sitesOf(header, frame, atoms);
    return {
      position,
      id: atoms.map((atom) => atom + 1),
      type: kind.map((index) => all.kinds[index].atomType),
      ...(molecule && { molecule }),
      ...(bonds?.length ? { links: bonds } : {}),
      ...Object.fromEntries(others.map(({ name, values }) => [name, values])),
    };
  }
  return { topology: looseTopology(header.topology.atomTypes), columns };
}

/** The cells of a lattice keep their ids, and the sites of the others become medium. */
function latticeCells(header: Header, selection: Selection): Cutter {
  function columns(frame: Frame): Record<string, Column> {
    const rows = selection.select(frame);
    const { lattice, latticeRuns, position } = frame.columns;
    const owners = new Int32Array(position.length / 3 + 1);
    for (const [place, row] of rows.entries()) owners[row + 1] = place + 1;
    const cut = Object.entries(frame.columns).map(([name, values]) => [
      name,
      name.startsWith(FIELD_PREFIX) || name.startsWith("lattice")
        ? values
        : pickRows(values, rows, (3 * values.length) / (position.length || 1)),
    ]);
    return { ...Object.fromEntries(cut), ...(latticeRuns && { lattice: lattice.map((owner) => owners[owner]) }) };
  }
  return { topology: header.topology, columns };
}

/**
 * Only the selected objects. Such a trajectory can be analysed, but no run can go on from it. `first` is its first frame,
 * which has a structure file's bonds between residues.
 */
export function keeping(text: string, place: Place, first: Frame): Transform {
  return (header) => {
    const selection = compileWithQuantities(text, header, place);
    const all = stuntDoublesOf(header.topology, NO_OBJECTS);
    const isFixed = !selection.dynamic && header.topology.components.length > 0;
    const atoms = isFixed ? keptAtoms(all, selection.select(first)) : undefined;
    const templated = atoms && (wholeMolecules(all, atoms) ?? partsOfResidues(all, atoms));
    const cutter = templated ?? (header.model === "potts" ? latticeCells : looseAtoms)(header, selection);
    return {
      header: { ...header, topology: cutter.topology, settings: {} },
      apply: ({ state: _state, ...frame }) => ({ ...frame, columns: cutter.columns(frame) }),
    };
  };
}

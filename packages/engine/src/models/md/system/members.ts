// Between integrable objects and their atoms.
import {
  compileSelection,
  type Frame,
  type Header,
  InputError,
  type Place,
  quote,
  stuntDoublesOf,
  type Topology,
} from "@simpipe/core";
import type { System } from "./system.ts";

/** For each of this rank's atoms, the object that moves it. */
export function objectOfEachAtom({ molecules, objects, kinds, atoms }: System): Int32Array {
  const objectOf = new Int32Array(atoms.count);
  for (let m = 0; m < molecules.count; m++) {
    for (let i = molecules.firstObject[m]; i < molecules.firstObject[m + 1]; i++) {
      for (const { atom } of kinds[objects.kind[i]].members) objectOf[molecules.firstAtom[m] + atom] = i;
    }
  }
  return objectOf;
}

/** As much of a dump's header as a selection needs. */
export function headerOf({ topology, periodic }: System): Header {
  return { model: "md", units: {}, topology, settings: {}, periodic: [periodic, periodic, periodic] };
}

/** The atoms that `text` selects in a frame, numbered through the whole system. A rigid body stands for its members. */
export function selectedAtoms(
  { system, namedTopology: topology, frame }: { system: System; namedTopology: Topology; frame: Frame },
  text: string,
  place: Place,
): Int32Array {
  const header = headerOf({ ...system, topology });
  const { count, kinds, kind, object } = stuntDoublesOf(topology, frame);
  const chosen = new Set(compileSelection(text, header, place).select(frame));
  const isBody = (index: number): boolean => kinds[kind[index]].atomType < 0;
  const bodies = new Set([...chosen].filter(isBody).map((index) => object[index]));
  const selected: number[] = [];
  for (let index = 0, atom = 0; index < count; index++) {
    if (isBody(index)) continue;
    if (chosen.has(index) || bodies.has(object[index])) selected.push(atom);
    atom++;
  }
  if (selected.length > 0) return Int32Array.from(selected);
  throw new InputError(place, `${quote(text)} selects no atom`, "See the names with: simpipe info");
}

/** Of atoms that are numbered through the whole system, this rank's, by its own numbers. */
export function ownAtomsAmong({ topology, molecules, world }: System, wanted: Int32Array): number[] {
  const isWanted = new Set(wanted);
  const own: number[] = [];
  let index = 0;
  let first = 0;
  for (const { molecule, count } of topology.components) {
    const size = topology.molecules[molecule].atoms.length;
    for (let copy = 0; copy < count; copy++, index++, first += size) {
      if (index % world.size !== world.rank) continue;
      const ownFirst = molecules.firstAtom[Math.floor(index / world.size)];
      for (let atom = 0; atom < size; atom++) if (isWanted.has(first + atom)) own.push(ownFirst + atom);
    }
  }
  return own;
}

// Weighing objects, so that no mass counts twice.
import { findElement, indicesWhere, isAtom, kindOf, maskOf, RunError, type StuntDoubles, warn } from "@simpipe/core";
import { mass } from "./quantities/properties.ts";
import type { Snapshot } from "./snapshot.ts";

/** Rigid bodies and free atoms: one for each row of a frame. */
export function wholeObjects(all: StuntDoubles): Int32Array {
  return indicesWhere(all, (index) => !kindOf(all, index).member);
}

/** A molecule's name selects a rigid body and its members. Their mass counts once, at the members. */
export function withoutDoubles(all: StuntDoubles, indices: Int32Array): Int32Array {
  if (all.kinds.every(({ body }) => body < 0)) return indices;
  const memberRows = indices.filter((index) => kindOf(all, index).member).map((index) => all.object[index]);
  const hasMembers = maskOf(all.count, memberRows);
  return indices.filter((index) => isAtom(all, index) || !hasMembers[all.object[index]]);
}

const warnedOf = new WeakSet<object>();

/** The masses, or else the standard weights of the elements. NaN where neither is known. */
export function massesOrElements(snapshot: Snapshot, indices: Int32Array): Float64Array {
  const masses = mass.measure(snapshot, indices);
  if (!masses.some(Number.isNaN)) return masses;
  const { all } = snapshot;
  const weights = all.topology.atomTypes.map(({ element }) => findElement(element)?.mass);
  return masses.map((own, n) => (Number.isNaN(own) ? (weights[kindOf(all, indices[n]).atomType] ?? own) : own));
}

/** The masses. Where none is known, all objects weigh the same, with a warning. */
export function weightsOf(snapshot: Snapshot, indices: Int32Array): Float64Array {
  const masses = massesOrElements(snapshot, indices);
  const unknown = masses.findIndex(Number.isNaN);
  if (unknown < 0) return masses;
  if (!masses.every(Number.isNaN)) {
    const { name } = kindOf(snapshot.all, indices[unknown]);
    throw new RunError(`the mass of ${name} is unknown, though others are known`, "Give --topology with all masses.");
  }
  if (!warnedOf.has(snapshot.header)) warn("the trajectory gives no masses, so all objects weigh the same.");
  warnedOf.add(snapshot.header);
  return masses.fill(1);
}

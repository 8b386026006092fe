// A selection may name a type that the first frame lacks. Whether it ever matches is known only after the last.
import { findElement } from "../elements.ts";
import type { AtomType, Topology } from "../topology.ts";
import type { Expression } from "./syntax.ts";

type Check = (complete: Topology) => void;

/** By the types of the header that the selection was compiled for. */
const postponed = new WeakMap<readonly AtomType[], Check[]>();

/** A type's number or an element's symbol may still come. Any other name is more likely a slip. */
export function mayNameLateType(node: Expression, { atomTypes }: Topology): boolean {
  if (node.kind === "compare") return node.property === "type";
  if (node.kind === "label") return node.field === "name" || node.field === "element";
  if (node.kind !== "name" || atomTypes.some(({ name }) => name === node.name)) return false;
  return findElement(node.name)?.symbol === node.name;
}

export function postponeCheck({ atomTypes }: Topology, check: Check): void {
  postponed.set(atomTypes, [...(postponed.get(atomTypes) ?? []), check]);
}

/** For a reader that has come to its end: refuses the selections that none of its types could satisfy. */
export function checkPostponedSelections(first: Topology, complete: Topology): void {
  const checks = postponed.get(first.atomTypes) ?? [];
  postponed.delete(first.atomTypes);
  for (const check of checks) check(complete);
}

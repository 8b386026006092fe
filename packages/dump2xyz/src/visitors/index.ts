import { UsageError } from "@simpipe/core";
import type { Visitor } from "../visitor.ts";
import { ellipsoids, rigidBodies, stickyWater } from "./bodies.ts";
import { columns } from "./columns.ts";
import { baseNames, zConstraintNames } from "./names.ts";
import { padding } from "./padding.ts";
import { reorigin } from "./reorigin.ts";
import { replication } from "./replication.ts";
import { selection } from "./selection.ts";
import { skipWater, waterNames } from "./water.ts";
import { wrapping } from "./wrapping.ts";

const registry = new Set<Visitor>([
  rigidBodies,
  stickyWater,
  ellipsoids,
  skipWater,
  selection,
  columns,
  reorigin,
  wrapping,
  padding,
  replication,
  baseNames,
  waterNames,
  zConstraintNames,
]);

/** In the order in which they work. */
export function visitors(): Visitor[] {
  return [...registry].sort((a, b) => b.priority - a.priority);
}

/** Adds a visitor to every later conversion. Returns a function that takes it out again. */
export function registerVisitor(visitor: Visitor): () => void {
  if (visitors().some(({ name }) => name === visitor.name)) {
    throw new UsageError(`there is a visitor "${visitor.name}" already`, "Give yours another name.");
  }
  registry.add(visitor);
  return () => void registry.delete(visitor);
}

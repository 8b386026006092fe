import type { Vec3 } from "@simpipe/core";
import type { LatticeCell } from "./cell.ts";
import type { PottsState } from "./rules.ts";
import { longAxis, randomDirection } from "./shape.ts";

function directionOf({ lattice, random }: PottsState, cell: LatticeCell, normal: "long" | "random" | Vec3): Vec3 {
  if (typeof normal !== "string") return normal;
  const direction = randomDirection(lattice.grid, random);
  return normal === "long" ? longAxis(cell, lattice.grid, direction) : direction;
}

/** The half of the sites that lies farther along `normal` becomes a new cell. The parent needs two sites. */
export function divide(state: PottsState, parent: LatticeCell, normal: "long" | "random" | Vec3): LatticeCell {
  const { lattice, events, step } = state;
  const { centre } = parent;
  const direction = directionOf(state, parent, normal);
  const heightOf = (site: number): number =>
    direction.reduce((sum, part, axis) => sum + part * lattice.grid.unwrapped(site, axis, centre[axis]), 0);
  const ranked = parent.sites().map((site) => ({ site, height: heightOf(site) }));
  ranked.sort((a, b) => a.height - b.height);

  const child = lattice.cells.add(parent.typeIndex);
  Object.assign(child.own, parent.own);
  Object.assign(child.attributes, parent.attributes);
  for (const [name, value] of parent.ownValues) child.ownValues.set(name, value);
  lattice.cells.refresh(child);
  for (const { site } of ranked.slice(Math.ceil(ranked.length / 2))) lattice.give(site, child);
  events.push({ kind: "division", step, parent: parent.id, child: child.id });
  return child;
}

// Division as CompuCell3D's Python asks for it: by a plane through the centre, into a child that inherits only its type.
import { symmetricEigensystem } from "@simpipe/analysis";
import { add, dot, normalize, scale, subtract, type Vec3 } from "@simpipe/core";
import type { Site } from "../api.ts";
import type { LatticeCell } from "../cell.ts";
import type { Grid } from "../grid.ts";
import type { PottsState } from "../rules.ts";
import { randomDirection } from "../shape.ts";
import type { CellTable } from "./cell-table.ts";

/** The normal of the cutting plane. */
export type Normal = "random" | "long" | "short" | Vec3;

interface Point {
  readonly site: Site;
  readonly position: Vec3;
}

function meanOf(points: readonly Point[]): Vec3 {
  const total = points.reduce<Vec3>((sum, { position }) => add(sum, position), [0, 0, 0]);
  return [total[0] / points.length, total[1] / points.length, total[2] / points.length];
}

/** At the images that are nearest `near`. */
function pointsOf(cell: LatticeCell, grid: Grid, near: Vec3): Point[] {
  return cell.sites().map((site) => {
    const [x, y, z] = near.map((middle, axis) => grid.unwrapped(site, axis, middle));
    return { site, position: [x, y, z] };
  });
}

/** Σ (r − centre)(r − centre)ᵀ over the cell's sites, by rows. */
function spreadOf(points: readonly Point[]): number[] {
  const centre = meanOf(points);
  const spread = new Array<number>(9).fill(0);
  for (const { position } of points) {
    const offset = subtract(position, centre);
    for (let i = 0; i < 9; i++) spread[i] += offset[Math.floor(i / 3)] * offset[i % 3];
  }
  return spread;
}

/** Of the directions that the lattice has, with the shortest first. */
function principalAxes(points: readonly Point[], { axes }: Grid): { spread: number; direction: Vec3 }[] {
  const spread = spreadOf(points);
  // A flat axis then comes first, and is dropped.
  for (const axis of [0, 1, 2]) if (!axes.includes(axis)) spread[4 * axis] = -1;
  const { values, vectors } = symmetricEigensystem(spread);
  const all = vectors.map(([x, y, z], i) => ({ spread: values[i], direction: [x, y, z] as Vec3 }));
  return all.sort((a, b) => a.spread - b.spread).slice(3 - axes.length);
}

/** The spread along the principal axes, and its matrix. */
export function shapeOf(cell: LatticeCell, grid: Grid): [principal: number[], matrix: number[]] {
  const points = pointsOf(cell, grid, cell.centre);
  return [principalAxes(points, grid).map(({ spread }) => spread), spreadOf(points)];
}

function directionOf({ lattice: { grid }, random }: PottsState, points: readonly Point[], normal: Normal): Vec3 {
  if (normal === "random") return randomDirection(grid, random);
  if (typeof normal !== "string") {
    const [x, y, z] = normal.map((part, axis) => (grid.size[axis] > 1 ? part : 0));
    return normalize([x, y, z]);
  }
  const axes = principalAxes(points, grid);
  return axes[normal === "short" ? 0 : axes.length - 1].direction;
}

/**
 * Deals the sites of one half among the compartments, in proportion to their `volumes`. Each has a seed at its `offset`
 * from the half's centre, and the nearest pairs of a site and a seed are served first.
 */
function deal(half: readonly Point[], offsets: readonly Vec3[], volumes: readonly number[]): Site[][] {
  if (offsets.length === 1) return [half.map(({ site }) => site)];
  const centre = meanOf(half);
  const whole = volumes.reduce((sum, volume) => sum + volume);
  const shares = volumes.map((volume) => Math.ceil((volume * half.length) / whole));
  const pairs = half.flatMap(({ site, position }) =>
    offsets.map((offset, part) => {
      const gap = subtract(position, add(centre, offset));
      return { site, part, distance: dot(gap, gap) };
    }),
  );
  pairs.sort((a, b) => a.distance - b.distance);
  const dealt = volumes.map((): Site[] => []);
  const taken = new Set<Site>();
  // The first round gives every compartment a site.
  for (const limits of [volumes.map(() => 1), shares]) {
    for (const { site, part } of pairs) {
      if (taken.has(site) || dealt[part].length >= limits[part]) continue;
      taken.add(site);
      dealt[part].push(site);
    }
  }
  return dealt;
}

/**
 * Divides a cell, or the compartments of a cluster, and returns the child of each. None is made if a half is too small.
 * The children lie along the normal if `side` is negative, against it if positive, and on a random side if it is 0.
 */
export function divideCells(
  state: PottsState,
  table: CellTable,
  parents: readonly LatticeCell[],
  normal: Normal,
  side: number,
): LatticeCell[] {
  const { lattice, random, events, step } = state;
  if (parents.length === 0 || parents.some(({ volume }) => volume === 0)) return [];
  const parts = parents.map((parent) => pointsOf(parent, lattice.grid, parents[0].centre));
  const points = parts.flat();
  const centre = meanOf(points);
  const direction = directionOf(state, points, normal);
  const isAlong = side === 0 ? random.uniform() < 0.5 : side < 0;
  const isChilds = ({ position }: Point): boolean => dot(subtract(position, centre), direction) > 0 === isAlong;
  const halves = [points.filter((point) => !isChilds(point)), points.filter(isChilds)];
  if (halves.some(({ length }) => length < parents.length)) return [];

  // Each half is the whole, squeezed to half its length along the normal.
  const offsets = parts.map((part) => {
    const offset = subtract(meanOf(part), centre);
    return subtract(offset, scale(direction, dot(offset, direction) / 2));
  });
  const volumes = parents.map(({ volume }) => volume);
  const [kept, given] = halves.map((half) => deal(half, offsets, volumes));
  const children: LatticeCell[] = [];
  for (const parent of parents) children.push(lattice.cells.add(parent.typeIndex, children[0]?.cluster));
  // A parent that lost its last site for a moment would die, so each keeps one of its own until it has others.
  const held = parts.map(([{ site }]) => site);
  const moves = [...parents, ...children].flatMap((cell, i) => [...kept, ...given][i].map((site) => ({ site, cell })));
  for (const isHeld of [false, true]) {
    for (const { site, cell } of moves) if (held.includes(site) === isHeld) table.give(site, cell);
  }
  for (const [i, child] of children.entries()) {
    events.push({ kind: "division", step, parent: parents[i].id, child: child.id });
  }
  return children;
}

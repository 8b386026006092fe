import { filterIndices, InputError, type Place } from "@simpipe/core";
import { BOTTOM, TOP } from "../network.ts";
import type { Resolved } from "../settings.ts";
import { type Bounds, boundsOf, type Graph } from "./graph.ts";

/** The bounding box of a graph, and the nodes on its sides. */
export interface Boundary {
  readonly bounds: Bounds;
  readonly roles: Uint8Array;
  readonly left: Int32Array;
  readonly right: Int32Array;
}

function checkSize({ width, height }: Bounds, tolerance: number, { values, places }: Resolved, mesh: Place): void {
  if (!(Math.min(width, height) > 2 * tolerance)) {
    throw new InputError(
      mesh,
      `the mesh has no top and bottom nodes to tell apart: it is ${width} wide and ${height} high`,
      "Draw the specimen in the x-y plane, and keep TOL small. It is pulled along y.",
    );
  }
  for (const [key, side, size] of [["MAXBOUND_X", "right", width] as const, ["MAXBOUND_Y", "top", height] as const]) {
    if (Math.abs((values[key] ?? size) - size) <= tolerance) continue;
    throw new InputError(
      places[key] ?? mesh,
      `the mesh has no ${side} nodes at ${key} = ${values[key]}: it measures ${width} by ${height}`,
      `Leave ${key} out. The size is taken from the mesh.`,
    );
  }
}

export function boundaryOf({ ids, start }: Graph, resolved: Resolved, mesh: Place): Boundary {
  const { TOL, grip_depth } = resolved.values;
  const bounds = boundsOf(start);
  const tolerance = TOL * Math.max(bounds.width, bounds.height);
  checkSize(bounds, tolerance, resolved, mesh);
  const grip = tolerance + (grip_depth ?? 0);
  if (2 * grip >= bounds.height) {
    throw new InputError(resolved.places.grip_depth ?? mesh, "the grips overlap", "Lower grip_depth.");
  }
  const near = (axis: number, level: number, distance: number): Int32Array =>
    filterIndices(ids.length, (node) => Math.abs(start[2 * node + axis] - level) <= distance);
  const roles = new Uint8Array(ids.length);
  const plates = [["bottom", BOTTOM, bounds.bottom] as const, ["top", TOP, bounds.bottom + bounds.height] as const];
  for (const [name, role, level] of plates) {
    const clamped = near(1, level, grip);
    if (clamped.length < 2 && grip_depth === undefined) {
      throw new InputError(
        mesh,
        `the mesh has no row of ${name} nodes to clamp: only node ${ids[clamped[0]]} lies at y = ${level}`,
        `Give the specimen a level ${name} edge, or clamp a band with grip_depth (0 holds just that node).`,
      );
    }
    for (const node of clamped) roles[node] = role;
  }
  return {
    bounds,
    roles,
    left: near(0, bounds.left, tolerance),
    right: near(0, bounds.left + bounds.width, tolerance),
  };
}

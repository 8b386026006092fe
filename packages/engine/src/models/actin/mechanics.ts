import { type CellGrid, type NeighbourList, openedBox } from "@simpipe/compute";
import { boxVolume, type DataObject } from "@simpipe/core";

/** The repulsion is 0.06 A ((r_c/d)^w − 1), with d no less than this, in µm. */
export const REPULSION_FLOOR = 0.05;
export const REPULSION_SCALE = 0.06;

/** The forces between nodes and the motion that follows, which is nearly all of a run's work. */
export interface Mechanics {
  /** Adds the repulsion, and the pull of every link but the overloaded ones, whose lanes it returns. */
  addForces(): number[];
  /** Makes each active node's force its last force, and moves the mature ones by it. */
  move(): void;
  /** Drops what it has kept from earlier steps. It must follow any deletion or freezing of nodes. */
  forget(): void;
  /** What it has kept, if anything. */
  save(): DataObject | undefined;
  restore(saved: DataObject): void;
}

/** Points in a cube of side `reach`, for which the search cuts that cube in two along each axis. */
const TYPICAL_CROWD = 32;

/** Lists the pairs within `reach` among the first `count` positions. */
export function listPairs(
  list: NeighbourList,
  grid: CellGrid,
  positions: Float64Array,
  count: number,
  reach: number,
): void {
  const box = openedBox(positions.subarray(0, 3 * count), reach);
  // The box is mostly empty, so cells that suit its mean density would be too coarse for the network.
  grid.shape.fit(box, reach, Math.min(16 * count, (TYPICAL_CROWD * boxVolume(box)) / reach ** 3));
  grid.sort(positions, count);
  list.build(grid);
}

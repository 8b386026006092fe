// What the flags of reading add to a trajectory of any format.
import type { Trajectory } from "@simpipe/core";
import type { Format, ReadContext } from "../formats/format.ts";
import { withBox } from "./box.ts";
import { withElementMasses, withElements } from "./elements.ts";
import { withTopology } from "./topology.ts";
import { withUnitStyle } from "./unit-style.ts";

/** The reader of a format without names of its own has used --topology already. */
function leavesTopology({ carries, readsTopology }: Format): boolean {
  return !readsTopology && (carries.includes("type names") || carries.includes("late types"));
}

export async function amended(read: Trajectory, format: Format, context: ReadContext): Promise<Trajectory> {
  const { topology, units, box, elements } = context;
  let trajectory = read;
  if (topology !== undefined && leavesTopology(format)) trajectory = await withTopology(trajectory, context);
  if (units !== undefined) trajectory = withUnitStyle(trajectory, format, context);
  if (box !== undefined) trajectory = withBox(trajectory, box);
  if (elements !== undefined) trajectory = withElements(trajectory, elements);
  // A dump comes back exactly as it was written.
  const isExact = format.carries.includes("stats") && elements === undefined;
  return isExact ? trajectory : withElementMasses(trajectory);
}

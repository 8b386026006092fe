// What the flags of reading add to a trajectory of any format.
import { MOLECULAR_UNITS, type Trajectory } from "@simpipe/core";
import type { Format, ReadContext } from "../formats/format.ts";
import { withBox } from "./box.ts";
import { withElementMasses, withElements } from "./elements.ts";
import { withTopology } from "./topology.ts";
import { withUnitStyle } from "./unit-style.ts";

/** The reader of a format without names of its own has used --topology already. */
function leavesTopology({ carries, readsTopology }: Format): boolean {
  return !readsTopology && (carries.includes("type names") || carries.includes("late types"));
}

/** Every program whose lengths we have in Å gives masses in amu and charges in e, though its files do not say so. */
function withMolecularUnits(trajectory: Trajectory): Trajectory {
  const { header } = trajectory;
  if (header.model !== "md" || header.units.length !== "Å") return trajectory;
  const units = { ...header.units };
  for (const name of ["mass", "charge"] as const) {
    if (header.topology.atomTypes.some((type) => type[name] !== undefined)) units[name] ??= MOLECULAR_UNITS[name];
  }
  return { ...trajectory, header: { ...header, units } };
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
  return isExact ? trajectory : withMolecularUnits(withElementMasses(trajectory));
}

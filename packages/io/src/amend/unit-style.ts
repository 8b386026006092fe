import { suggest, type Trajectory, timeKind, UsageError, unitOf } from "@simpipe/core";
import type { Format, ReadOptions } from "../formats/format.ts";
import { dumpUnits, UNIT_STYLES } from "../formats/lammps/units.ts";

/** Names the units of a file that LAMMPS wrote without stating them. No number changes. */
export function withUnitStyle(trajectory: Trajectory, format: Format, options: ReadOptions): Trajectory {
  const { name, header } = trajectory;
  const { units: styleName = "", timestep } = options;
  const style = UNIT_STYLES.get(styleName);
  if (!style) throw new UsageError(`there is no unit style ${styleName}`, suggest(styleName, UNIT_STYLES.keys()));
  const own = header.units;
  const hasOwnTime = timeKind(own) === "real" && timestep === undefined;
  if (own.length === undefined || (format.assumesLength && own.length === "Å" && !hasOwnTime)) {
    const units = dumpUnits(style, true, timestep !== undefined);
    if (own.time !== undefined && timestep === undefined) units.time = own.time;
    return { ...trajectory, header: { ...header, units: { ...own, ...units } } };
  }
  const named = dumpUnits(style, true, false);
  if (own.length === named.length && unitOf(own, "velocity") === named.velocity) return trajectory;
  const stated = [own.length, own.time].filter(Boolean).join(" and ");
  throw new UsageError(`${name} has units of its own (${stated}), which are not ${styleName}`, "Leave out --units.");
}

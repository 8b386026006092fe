/** What a style of LAMMPS's `units` command measures in. */
export interface UnitStyle {
  readonly length: string;
  readonly time: string;
  /** Its unit of time in fs. Absent in reduced units. */
  readonly femtoseconds?: number;
}

export const UNIT_STYLES: ReadonlyMap<string, UnitStyle> = new Map([
  ["real", { length: "Å", time: "fs", femtoseconds: 1 }],
  ["metal", { length: "Å", time: "ps", femtoseconds: 1e3 }],
  ["lj", { length: "σ", time: "τ" }],
  ["si", { length: "m", time: "s", femtoseconds: 1e15 }],
  ["cgs", { length: "cm", time: "s", femtoseconds: 1e15 }],
  ["electron", { length: "bohr", time: "fs", femtoseconds: 1 }],
  ["micro", { length: "µm", time: "µs", femtoseconds: 1e9 }],
  ["nano", { length: "nm", time: "ns", femtoseconds: 1e6 }],
]);

/** The units of a dump. `--timestep` is in fs unless the units are reduced, and wins over stored times. */
export function dumpUnits(
  style: UnitStyle | undefined,
  hasTimes: boolean,
  hasTimestep: boolean,
): Record<string, string> {
  const reduced = style !== undefined && style.femtoseconds === undefined;
  const time = hasTimestep && !reduced ? "fs" : hasTimestep || hasTimes ? style?.time : "step";
  // Electron units measure velocities by another time than they step in.
  const velocity = style?.length === "bohr" ? "bohr/atu" : `${style?.length}/${style?.time}`;
  return { ...(style && { length: style.length, velocity }), ...(time && { time }) };
}

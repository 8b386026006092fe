import { type Units, unitOf } from "@simpipe/core";

/** What a style of LAMMPS's `units` command measures in. */
export interface UnitStyle {
  readonly length: string;
  readonly time: string;
  readonly energy: string;
  readonly mass: string;
  readonly charge: string;
}

export const UNIT_STYLES: ReadonlyMap<string, UnitStyle> = new Map([
  ["real", { length: "Å", time: "fs", energy: "kcal/mol", mass: "amu", charge: "e" }],
  ["metal", { length: "Å", time: "ps", energy: "eV", mass: "amu", charge: "e" }],
  ["lj", { length: "σ", time: "τ", energy: "ε", mass: "m*", charge: "q*" }],
  ["si", { length: "m", time: "s", energy: "J", mass: "kg", charge: "C" }],
  ["cgs", { length: "cm", time: "s", energy: "erg", mass: "g", charge: "statC" }],
  ["electron", { length: "bohr", time: "fs", energy: "hartree", mass: "amu", charge: "e" }],
  ["micro", { length: "µm", time: "µs", energy: "fJ", mass: "pg", charge: "pC" }],
  ["nano", { length: "nm", time: "ns", energy: "zJ", mass: "ag", charge: "e" }],
]);

/** Electron units measure velocities by another time than they step in. */
function velocityOf({ length, time }: UnitStyle): string {
  return length === "bohr" ? "bohr/atu" : `${length}/${time}`;
}

/** A dump that came from LAMMPS may go back to it, so it stays in its style, stated or not. */
export function isLammpsStyle(units: Units): boolean {
  const fits = (style: UnitStyle): boolean =>
    style.length === units.length && style.energy === units.energy && velocityOf(style) === unitOf(units, "velocity");
  return units.length === undefined || [...UNIT_STYLES.values()].some(fits);
}

/** The units of a dump. `--timestep` is in fs unless the units are reduced, and wins over stored times. */
export function dumpUnits(
  style: UnitStyle | undefined,
  hasTimes: boolean,
  hasTimestep: boolean,
): Record<string, string> {
  const { time: ownTime, ...others } = style ?? {};
  const time = hasTimestep && ownTime !== "τ" ? "fs" : hasTimestep || hasTimes ? ownTime : "step";
  return { ...others, ...(style && { velocity: velocityOf(style) }), ...(time && { time }) };
}

// For formats whose units are fixed. Their readers give Å and fs, and their writers take those.
import { FS_PER_PS, KJ_PER_KCAL, RunError, timeKind, unitOf, warn } from "@simpipe/core";
import type { ByteSink } from "../bytes/sink.ts";
import type { Sites, SitesHeader } from "./sites.ts";
import { boxOfCell, inUnitCell, isLowerTriangular } from "./unit-cell.ts";

export const ANGSTROMS_PER_NM = 10;
/** 1 nm/ps in Å/fs. */
export const GROMACS_VELOCITY = ANGSTROMS_PER_NM / FS_PER_PS;
/** 1 kJ/(mol nm) in kcal/(mol Å). */
export const GROMACS_FORCE = 1 / (KJ_PER_KCAL * ANGSTROMS_PER_NM);

/** Without the noise of the product: 1.1 ps is 1100 fs. */
export function fsOfPs(time: number): number {
  const product = time * FS_PER_PS;
  return Number.isInteger(product) && product > 0 && product < 1e15 ? product : Number(product.toPrecision(15));
}

export function requireAngstroms({ units }: SitesHeader, format: string): void {
  if (units.length === "Å") return;
  throw new RunError(
    `${format} is written from lengths in Å, and these are in ${units.length ?? "an unknown unit"}`,
    "Write extended XYZ or a dump, which hold any unit.",
  );
}

export function requireFemtoseconds({ units }: SitesHeader, format: string): void {
  // Nobody takes a minimization's count for a time.
  if (units.time === "fs" || units.time === "iterations") return;
  const unit = timeKind(units) === "count" ? `${units.time}s` : (units.time ?? "an unknown unit");
  throw new RunError(
    `${format} is written from times in fs, and these are in ${unit}`,
    "Give the time per step with --timestep.",
  );
}

/** For a format that can do without times. A real time in another unit than fs is refused. */
export function hasFemtoseconds(header: SitesHeader, format: string): boolean {
  if (timeKind(header.units) !== "real" || header.units.time === "iterations") return false;
  requireFemtoseconds(header, format);
  return true;
}

const VECTOR_UNITS = { velocity: "Å/fs", force: "kcal/mol/Å" } as const;
type VectorName = keyof typeof VECTOR_UNITS;

export type UprightFrame = Pick<Sites, "box" | "position"> & Partial<Record<VectorName, Float64Array>>;

/**
 * Gives each frame's positions and vectors `names`, turned so that the box has a along x and b in the x-y plane.
 * The number of atoms may not change. Vectors in another unit than ours are left out, with a warning.
 */
export function uprightFrames(
  sink: ByteSink,
  { units }: SitesHeader,
  format: string,
  names: readonly VectorName[],
): (sites: Sites) => UprightFrame {
  const leftOut = new Set<string>();
  let atoms: number | undefined;

  function isUsable(name: VectorName): boolean {
    const unit = unitOf(units, name);
    if (unit === VECTOR_UNITS[name]) return true;
    const problem = `the ${name} is in ${unit ?? "an unknown unit"}, not ${VECTOR_UNITS[name]}`;
    if (!leftOut.has(name)) warn(`${sink.name}: ${problem}, so it is left out.`);
    leftOut.add(name);
    return false;
  }

  return ({ box, position, kind, time, columns }) => {
    atoms ??= kind.length;
    if (kind.length !== atoms) {
      const problem = `${format} cannot hold a changing system, and at time ${time} ${atoms} atoms become ${kind.length}`;
      throw new RunError(problem, "Write extended XYZ, or use dump2xyz --pad.");
    }
    const isUpright = !box || isLowerTriangular(box);
    const turned = (values: Float64Array): Float64Array => (isUpright ? values : inUnitCell(box, values).position);
    const frame: UprightFrame = {
      box: isUpright ? box : boxOfCell(inUnitCell(box, new Float64Array(0)).cell),
      position: turned(position),
    };
    for (const name of names) {
      const column = columns?.find((each) => each.name === name);
      if (column && isUsable(name)) frame[name] = turned(Float64Array.from(column.values));
    }
    return frame;
  };
}

import { type Column, type Frame, objectCount } from "@simpipe/core";

/** Values for each object, in the columns that mean the same in every frame. 0: one that `objectColumns` leaves out. */
const WIDTHS = new Map([
  ...["velocity", "force", "torque", "angularMomentum", "dipole"].map((name) => [name, 3] as const),
  ["quaternion", 4],
  ...["id", "molecule", "mass", "charge"].map((name) => [name, 1] as const),
  ...["position", "type", "links", "lattice"].map((name) => [name, 0] as const),
]);
/** A tensor. */
const WIDEST = 9;

/** The name for a file's own column: one that a frame would take for something else gets an underscore. */
export function freeColumnName(name: string, width: number): string {
  return (WIDTHS.get(name) ?? width) === width ? name : `${name}_`;
}

/** The columns besides `position` and `type` that run over the objects, not over links or lattice sites. */
export function objectColumns(frame: Frame): { name: string; values: Column; width: number }[] {
  const count = objectCount(frame);
  const { links = [], lattice = [] } = frame.columns;
  const otherCounts = [links.length / 2, lattice.length];
  return Object.entries(frame.columns).flatMap(([name, values]) => {
    if (WIDTHS.get(name) === 0) return [];
    const isOfLinksOrSites = values.length !== count && otherCounts.includes(values.length);
    const apparentWidth = count ? values.length / count : 1;
    const width = WIDTHS.get(name) ?? (isOfLinksOrSites ? 0 : apparentWidth);
    return Number.isInteger(width) && width >= 1 && width <= WIDEST ? [{ name, values, width }] : [];
  });
}

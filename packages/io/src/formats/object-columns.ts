import { type Column, type Frame, objectCount } from "@simpipe/core";

/** Values for each object, in the columns that mean the same in every frame. 0: not a column of the objects. */
const WIDTHS = new Map(
  Object.entries({
    ...{ velocity: 3, force: 3, torque: 3, angularMomentum: 3, dipole: 3, quaternion: 4 },
    ...{ id: 1, molecule: 1, mass: 1, charge: 1, position: 0, type: 0, links: 0, lattice: 0 },
  }),
);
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
    const isOthers = values.length !== count && otherCounts.includes(values.length);
    const width = WIDTHS.get(name) ?? (isOthers ? 0 : count ? values.length / count : 1);
    return Number.isInteger(width) && width >= 1 && width <= WIDEST ? [{ name, values, width }] : [];
  });
}

/** The values of the objects in `rows`, in an array of the same kind. */
export function takeRows(values: Column, width: number, rows: ArrayLike<number>): Column {
  const out = new (values.constructor as new (length: number) => Column)(width * rows.length);
  for (let n = 0; n < rows.length; n++)
    for (let k = 0; k < width; k++) out[width * n + k] = values[width * rows[n] + k];
  return out;
}

// BoxWatcher keeps the box round the cells that are not frozen. A field with UseBoxWatcher changes only within it.
// As in CompuCell3D, it has no effect on the copies.
import { checkSaved } from "../../saved.ts";
import type { Section } from "../input/section.ts";
import type { PottsState, Rules } from "../rules.ts";
import type { LatticeField } from "./fields.ts";

/** The lowest x, y and z in the box, and then the lowest beyond it. Without cells it is the whole lattice. */
function boxRoundCells({ lattice: { grid, owners, cells, rules } }: PottsState, margins: readonly number[]): number[] {
  const low = [...grid.size];
  const high = [0, 0, 0];
  const moves = cells.bySlot.map((cell) => cell !== null && !rules.types[cell.typeIndex].frozen);
  grid.forEachSite((site) => {
    for (let axis = 0; moves[owners[site]] && axis < 3; axis++) {
      low[axis] = Math.min(low[axis], grid.coordinate(site, axis));
      high[axis] = Math.max(high[axis], grid.coordinate(site, axis) + 1);
    }
  });
  if (high[0] === 0) return [0, 0, 0, ...grid.size];
  return [
    ...low.map((value, axis) => Math.max(0, value - margins[axis])),
    ...high.map((value, axis) => Math.min(grid.size[axis], value + margins[axis])),
  ];
}

export function readBoxWatcher(section: Section, { starters, steppables }: Rules): void {
  const margins = ["XMargin", "YMargin", "ZMargin"].map((key) => section.number(key, 0, { whole: true, min: 0 }));
  const run = (state: PottsState): void => {
    state.kept.box = boxRoundCells(state, margins);
  };
  starters.push(run);
  steppables.push({ frequency: section.frequency(), run });
}

/** Returns what puts the field's present values back, outside the box. */
export function holderOutsideBox({ kept, fields, lattice: { grid } }: PottsState, field: LatticeField): () => void {
  checkSaved(Array.isArray(kept.box) && kept.box.length === 6 && kept.box.every(Number.isInteger), "box of BoxWatcher");
  const [x0, y0, z0, x1, y1, z1] = kept.box as number[];
  const [width] = grid.size;
  const held = fields.scratch(`${field.name} outside the box`);
  held.set(field.values);
  return () => {
    for (const start of grid.rowStarts) {
      const [, y, z] = grid.coordinates(start);
      const crossesBox = y >= y0 && y < y1 && z >= z0 && z < z1;
      field.values.set(held.subarray(start, start + (crossesBox ? x0 : width)), start);
      if (crossesBox) field.values.set(held.subarray(start + x1, start + width), start + x1);
    }
  };
}

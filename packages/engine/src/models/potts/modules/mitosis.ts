import { divide } from "../division.ts";
import type { Section } from "../input/section.ts";
import type { Rules, World } from "../rules.ts";

/** After each step, a cell that has reached DoublingVolume divides across its long axis. */
export function readMitosis(section: Section, { types, steppables }: Rules): void {
  const doublingVolume = section.requiredNumber("DoublingVolume", { min: 2 });
  const run = (world: World): void => {
    for (const cell of world.lattice.cells.all()) {
      if (cell.volume >= doublingVolume && !types[cell.typeIndex].frozen) divide(world, cell, "long");
    }
  };
  steppables.push({ frequency: 1, run });
}

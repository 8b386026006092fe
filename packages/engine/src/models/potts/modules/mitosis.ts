import { divide } from "../division.ts";
import type { Section } from "../input/section.ts";
import type { PottsState, Rules } from "../rules.ts";

/** After each step, a cell that has reached DoublingVolume divides across its long axis. */
export function readMitosis(section: Section, { types, steppables }: Rules): void {
  const doublingVolume = section.requiredNumber("DoublingVolume", { min: 2 });
  const run = (state: PottsState): void => {
    for (const cell of state.lattice.cells.all()) {
      if (cell.volume >= doublingVolume && !types[cell.typeIndex].frozen) divide(state, cell, "long");
    }
  };
  steppables.push({ frequency: 1, run });
}

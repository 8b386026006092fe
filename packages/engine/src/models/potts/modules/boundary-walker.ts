// MetropolisAlgorithm. CompuCell3D's BoundaryWalker makes as many attempts as there are sites on a boundary, from those sites.
// Each is thus the source once in a step on average, as in the usual sweep, which passes over the idle attempts anyway.
import { neighbourhood } from "../grid.ts";
import { readModuleRange } from "../input/potts-element.ts";
import type { Section } from "../input/section.ts";
import type { Rules } from "../rules.ts";

/** The range of `tracker`, the GlobalBoundaryPixelTracker, says what a boundary is. */
export function readAlgorithm(potts: Section, tracker: Section | undefined, rules: Rules): void {
  if (potts.fixed().choice("MetropolisAlgorithm", ["Fast", "BoundaryWalker"]) === "Fast") return;
  const range = tracker ? readModuleRange(tracker, rules) : { order: 1 };
  if (rules.attemptsPerSite !== 1)
    potts.warn(potts.place, "Flip2DimRatio has no effect with BoundaryWalker, as in CompuCell3D");
  rules.attemptsPerSite = 1;
  rules.setups.push(({ lattice: { kernel, tables, grid } }) => {
    const offsets = grid.offsets(neighbourhood(grid, range));
    kernel.configure({ walkerOffsets: tables.i32("walker", offsets), walkerCount: offsets.length });
  });
}

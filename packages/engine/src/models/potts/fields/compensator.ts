// FluctuationCompensator. A copy takes the source's concentrations along to the target. Before the solver's next step,
// the concentrations within each cell, and in the medium, are scaled so that these copies have left its amounts as they were.
import type { PottsState, Rules } from "../rules.ts";

/** What the copies have brought each owner, by its id. */
type Gains = Record<number, number>;

function gainsOf({ kept }: PottsState, field: string): Gains {
  kept[`gains of ${field}`] ??= {};
  return kept[`gains of ${field}`] as Gains;
}

function compensate(state: PottsState, name: string): void {
  const { grid, owners, cells } = state.lattice;
  const { values } = state.fields.named(name);
  const gains = gainsOf(state, name);
  const amounts = new Float64Array(cells.bySlot.length);
  grid.forEachSite((site) => {
    amounts[owners[site]] += values[site];
  });
  const factors = amounts.map((amount, slot) =>
    amount === 0 ? 1 : 1 - (gains[cells.bySlot[slot]?.id ?? 0] ?? 0) / amount,
  );
  grid.forEachSite((site) => {
    values[site] *= factors[owners[site]];
  });
  delete state.kept[`gains of ${name}`];
}

/** Returns what must precede each step of these fields' solver. */
export function addCompensator(names: readonly string[], { watchers }: Rules): (state: PottsState) => void {
  watchers.push((state, { source, target, gainer, loser }) => {
    if (source === target) return;
    for (const name of names) {
      const { values } = state.fields.named(name);
      const gains = gainsOf(state, name);
      gains[loser?.id ?? 0] = (gains[loser?.id ?? 0] ?? 0) - values[target];
      gains[gainer?.id ?? 0] = (gains[gainer?.id ?? 0] ?? 0) + values[source];
      values[target] = values[source];
    }
  });
  return (state) => {
    for (const name of names) compensate(state, name);
  };
}

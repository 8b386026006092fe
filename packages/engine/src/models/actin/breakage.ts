import type { Comet } from "./comet.ts";
import type { Parameters } from "./parameters.ts";

/** The chance that a link breaks in the n-th step in a row that it is overloaded. */
const LAWS: Readonly<Record<Parameters["LINK_BREAKAGE_LAW"], (parameters: Parameters, n: number) => number>> = {
  THRESHOLD: () => 1,
  CHANCE: ({ P_LINK_BREAK_IF_OVER, DELTA_T }, n) => n * P_LINK_BREAK_IF_OVER * DELTA_T,
};

/** Breaks some of the overloaded links, and adds the force of the others. */
export function loadLinks(comet: Comet, overloaded: readonly number[]): void {
  const { parameters, nodes, links, random, overloadedFor: earlier } = comet;
  if (overloaded.length + earlier.size === 0) return;
  comet.overloadedFor = new Map();
  for (const lane of overloaded) {
    const key = `${nodes.id[links.ownerOf(lane)]} ${nodes.id[links.partner[lane]]}`;
    const steps = (earlier.get(key) ?? 0) + 1;
    const chance = LAWS[parameters.LINK_BREAKAGE_LAW](parameters, steps);
    if (chance >= 1 || random.uniform() < chance) {
      links.break(lane);
    } else {
      links.pull(lane, nodes);
      comet.overloadedFor.set(key, steps);
    }
  }
}

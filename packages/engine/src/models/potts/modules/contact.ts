// E = Σ J over the pairs of neighbouring sites of different clusters. kernel/energy.as.ts has its change.
import { readRange } from "../input/potts-element.ts";
import type { Section, Written } from "../input/section.ts";
import type { Rules } from "../rules.ts";

/** J is symmetric, and 0 where it is not given. The last entry for a pair holds. */
function readEnergies(section: Section, { types }: Rules): number[][] {
  const written = types.map((): (Written | undefined)[] => []);
  for (const entry of section.children("Energy")) {
    const [a, b] = [entry.typeIn("Type1", types), entry.typeIn("Type2", types)];
    written[Math.min(a, b)][Math.max(a, b)] = entry.written("Energy");
  }
  const energies = types.map((): number[] => []);
  for (let a = 0; a < types.length; a++) {
    for (let b = a; b < types.length; b++) {
      const first = types[a].name;
      const second = types[b].name;
      energies[a][b] = section.numberFrom([`${first}.${second}`, `${second}.${first}`], written[a][b], 0);
      energies[b][a] = energies[a][b];
    }
  }
  return energies;
}

export function readContact(section: Section, rules: Rules): void {
  rules.contact = {
    range: readRange(section, rules, "Depth", "distance"),
    weighted: section.flag("WeightEnergyByDistance"),
    energies: readEnergies(section, rules),
  };
}

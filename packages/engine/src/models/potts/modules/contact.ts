// E = Σ J over the pairs of neighbouring sites of different cells, with J by their types. kernel/energy.as.ts has its change.
// Contact counts the pairs in different clusters, and ContactInternal those in one.
import { InputError } from "@simpipe/core";
import { readModuleRange } from "../input/potts-element.ts";
import type { Section } from "../input/section.ts";
import { INTERNAL_CONTACT } from "../kernel/layout.as.ts";
import type { ContactRule } from "../lattice-rules.ts";
import type { Rules } from "../rules.ts";
import { kernelTerm } from "../term.ts";
import { type PairRange, pairStencil, sumOverPairs } from "./pairs.ts";

/** A number for each pair of types: symmetric, and 0 where it is not given. The last entry for a pair holds. */
export function readPairNumbers(section: Section, key: string, { types }: Rules): number[][] {
  const entries = section.byPair(key, types);
  const numbers = types.map((): number[] => []);
  for (let a = 0; a < types.length; a++) {
    for (let b = a; b < types.length; b++) {
      const first = types[a].name;
      const second = types[b].name;
      numbers[a][b] = section.numberFrom([`${first}.${second}`, `${second}.${first}`], entries[a][b]?.written(key), 0);
      numbers[b][a] = numbers[a][b];
    }
  }
  return numbers;
}

export function readPairRange(section: Section, rules: Rules): PairRange {
  return { range: readModuleRange(section, rules), weighted: section.flag("WeightEnergyByDistance") };
}

function addInternal(rules: Rules, rule: ContactRule): void {
  rules.terms.push(({ lattice }) => {
    const { kernel, tables, cells, grid } = lattice;
    const stencil = pairStencil(grid, rule);
    kernel.configure({
      internalOffsets: tables.i32("internalOffsets", stencil.offsets),
      internalWeights: tables.f64("internalWeights", stencil.weights),
      internalCount: stencil.offsets.length,
      internalEnergies: tables.f64(
        "internalEnergies",
        rule.energies.flatMap((row) => [0, ...row]),
      ),
    });
    const energyOf = (a: number, b: number): number =>
      cells.clusters[a] === cells.clusters[b] ? rule.energies[cells.types[a]][cells.types[b]] : 0;
    return {
      ...kernelTerm(kernel, "ContactInternal", INTERNAL_CONTACT),
      total: () => sumOverPairs(lattice, stencil, energyOf),
    };
  });
}

export function readContact(section: Section, rules: Rules): void {
  if (rules.contact) {
    throw new InputError(section.place, "the model has two plugins for the contact energy by type", "Keep one.");
  }
  rules.contact = { ...readPairRange(section, rules), energies: readPairNumbers(section, "Energy", rules) };
}

export function readContactInternal(section: Section, rules: Rules): void {
  addInternal(rules, { ...readPairRange(section, rules), energies: readPairNumbers(section, "Energy", rules) });
}

/** The older form, with both in one. */
export function readContactCompartment(section: Section, rules: Rules): void {
  section.refuse("WeightEnergyByDistance");
  if (rules.modules.has("ContactInternal")) {
    throw new InputError(section.place, "ContactCompartment already does what ContactInternal does", "Keep one.");
  }
  readContact(section, rules);
  const energies = readPairNumbers(section.under("Internal"), "InternalEnergy", rules);
  if (rules.contact) addInternal(rules, { ...rules.contact, energies });
}

// Volume and Surface: E = λ(V − V₀)² and λ(S − S₀)² for each cell. kernel/energy.as.ts has their changes.
import { readRange } from "../input/potts-element.ts";
import type { Section } from "../input/section.ts";
import type { Rules } from "../rules.ts";

/** Values by type replace those for all cells. A type that they leave out has no term. */
function readConstraint(section: Section, { types }: Rules, quantity: "Volume" | "Surface"): void {
  section.refuse(`${quantity}EnergyExpression`);
  const entries = section.byType(`${quantity}EnergyParameters`, "CellType", types);
  const isByType = entries.some((entry) => entry.element);
  const keys = [`Target${quantity}`, `Lambda${quantity}`];
  const isGiven = keys.some((key) => section.written(key));
  if (isByType) section.ignore(...keys);
  const common = keys.map((key) => (isByType ? 0 : isGiven ? section.requiredNumber(key) : section.number(key, 0)));
  for (const [index, entry] of entries.entries()) {
    types[index].parameters[`target${quantity}`] = entry.entryNumber(keys[0], common[0]);
    types[index].parameters[`lambda${quantity}`] = entry.entryNumber(keys[1], common[1]);
  }
}

export function readVolume(section: Section, rules: Rules): void {
  readConstraint(section, rules, "Volume");
}

export function readSurface(section: Section, rules: Rules): void {
  readConstraint(section, rules, "Surface");
  rules.surface = { range: readRange(section, rules, "Depth", "distance"), scale: section.number("ScaleSurface", 1) };
}

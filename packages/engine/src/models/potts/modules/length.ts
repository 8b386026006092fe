// A spring on the axes of a cell's ellipse or ellipsoid. kernel/length.as.ts has its energy.
import { sum } from "@simpipe/core";
import type { Section } from "../input/section.ts";
import { LENGTH } from "../kernel/layout.as.ts";
import type { PottsState, Rules } from "../rules.ts";
import { kernelTerm, type Term } from "../term.ts";

function lengthTerm({ lattice: { kernel, cells } }: PottsState): Term {
  const total = (): number => sum(cells.all().map(({ slot }) => kernel.lengthEnergy(slot)));
  return { ...kernelTerm(kernel, "LengthConstraint", LENGTH), total };
}

export function readLengthConstraint(section: Section, { types, terms }: Rules): void {
  for (const [index, entry] of section.byType("LengthEnergyParameters", "CellType", types).entries()) {
    const { parameters } = types[index];
    parameters.targetLength = entry.entryNumber("TargetLength");
    parameters.lambdaLength = entry.entryNumber("LambdaLength");
    parameters.minorTargetLength = entry.number("MinorTargetLength", 0);
  }
  terms.push(lengthTerm);
}

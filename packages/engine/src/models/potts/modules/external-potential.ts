// A constant force: a cell drifts against its vector λ. kernel/drift.as.ts weighs it.
import { type Vec3, ZERO } from "@simpipe/core";
import type { Section } from "../input/section.ts";
import { POTENTIAL_BY_CENTRE, POTENTIAL_BY_FACES } from "../kernel/layout.as.ts";
import type { Rules } from "../rules.ts";
import { kernelTerm } from "../term.ts";

export function readExternalPotential(section: Section, { types, terms }: Rules): void {
  const entries = section.byType("ExternalPotentialParameters", "CellType", types);
  const isByType = entries.some((entry) => entry.element);
  if (isByType) section.ignore("Lambda");
  const common: Vec3 = isByType ? ZERO : section.child("Lambda").under("Lambda").vector(ZERO);
  for (const [index, entry] of entries.entries()) {
    const [lambdaVecX, lambdaVecY, lambdaVecZ] = entry.vector(common);
    Object.assign(types[index].parameters, { lambdaVecX, lambdaVecY, lambdaVecZ });
  }
  const isByFaces = section.choice("Algorithm", ["PixelBased", "CenterOfMassBased"]) === "PixelBased";
  terms.push(({ lattice }) =>
    kernelTerm(lattice.kernel, "ExternalPotential", isByFaces ? POTENTIAL_BY_FACES : POTENTIAL_BY_CENTRE),
  );
}

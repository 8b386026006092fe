// Springs between the cells that touch at the start. They never break, and beyond their greatest length they are slack.
import { sum } from "@simpipe/core";
import type { Section } from "../input/section.ts";
import { ELASTICITY } from "../kernel/layout.as.ts";
import type { PottsState, Rules } from "../rules.ts";
import { kernelTerm } from "../term.ts";
import { springEnergy } from "./focal-points.ts";

const SLACK = { lambda: 0, targetLength: 0, maxLength: 1e11 };

function linkNeighbours({ lattice: { grid, owners, cells, links } }: PottsState, included: readonly number[]): void {
  grid.forEachSite((site) => {
    const cell = cells.bySlot[owners[site]];
    if (!cell || !included.includes(cell.typeIndex)) return;
    for (const offset of grid.faceOffsets) {
      const other = cells.bySlot[owners[site + offset]];
      if (!other || other === cell || !included.includes(other.typeIndex)) continue;
      if (!links.between(cell, other, "elastic")) links.add("elastic", cell, other);
    }
  });
}

export function readElasticityTracker(section: Section, rules: Rules): void {
  const included = section.children("IncludeType").map((entry) => entry.typeIn("IncludeType", rules.types));
  rules.links.elastic ??= { isLocal: false, springOf: () => SLACK };
  if (!section.fixed().flag("ManualInitialization")) rules.starters.push((state) => linkNeighbours(state, included));
}

/** With Local, a link has no strength until a plugin gives it one. */
export function readElasticity(section: Section, rules: Rules): void {
  const isLocal = section.fixed().flag("Local");
  if (isLocal) section.ignore("LambdaElasticity", "TargetLengthElasticity", "MaxElasticityLength");
  const spring = isLocal
    ? SLACK
    : {
        lambda: section.number("LambdaElasticity", 0),
        targetLength: section.number("TargetLengthElasticity", 0),
        maxLength: section.number("MaxElasticityLength", SLACK.maxLength, { min: 0 }),
      };
  rules.links.elastic = { isLocal, springOf: () => spring };
  rules.terms.push(({ lattice: { kernel, links } }) => {
    const total = (): number => {
      const taut = links.all("elastic").filter(({ length, maxLength }) => length < maxLength);
      return sum(taut.map((link) => springEnergy(link.lambda, link.length, link.targetLength)));
    };
    return { ...kernelTerm(kernel, "Elasticity", ELASTICITY), total };
  });
}

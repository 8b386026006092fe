// Volume and Surface: E = λ(V − V₀)² and λ(S − S₀)² for each cell. kernel/energy.as.ts has their changes.
import { sum } from "@simpipe/core";
import type { Site } from "../api.ts";
import type { LatticeCell } from "../cell.ts";
import { type Law, readExpression } from "../input/expression.ts";
import { readRange } from "../input/potts-element.ts";
import type { Section } from "../input/section.ts";
import type { Lattice } from "../lattice.ts";
import type { Rules } from "../rules.ts";
import type { Term } from "../term.ts";

/** A cell's energy if it gained (`sign` 1) or lost (−1) a site, or as it is (0). */
type CellEnergy = (cell: LatticeCell, site: Site, sign: number) => number;

function expressionTerm({ cells }: Lattice, name: string, energy: CellEnergy): Term {
  const change = (cell: LatticeCell | null, site: Site, sign: number): number =>
    cell ? energy(cell, site, sign) - energy(cell, site, 0) : 0;
  return {
    name,
    replaces: true,
    change: ({ gainer, loser, target }) => change(gainer, target, 1) + change(loser, target, -1),
    total: () => sum(cells.all().map((cell) => energy(cell, 0, 0))),
  };
}

/** An expression of λ, the quantity and its target, in place of the square. */
function readLaw(section: Section, quantity: "Volume" | "Surface"): Law | undefined {
  const element = section.child(`${quantity}EnergyExpression`);
  return element.element && readExpression(element, [`Lambda${quantity}`, quantity, `${quantity[0]}target`]);
}

/** Values by type replace those for all cells. A type that they leave out has no term. */
function readConstraint(section: Section, { types }: Rules, quantity: "Volume" | "Surface"): void {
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
  const law = readLaw(section, "Volume");
  if (!law) return;
  rules.terms.push(({ lattice }) => {
    lattice.kernel.configure({ volumeShare: 0 });
    return expressionTerm(lattice, "Volume", (cell, _, sign) =>
      law(cell.lambdaVolume, cell.volume + sign, cell.targetVolume),
    );
  });
}

export function readSurface(section: Section, rules: Rules): void {
  readConstraint(section, rules, "Surface");
  rules.surface = { range: readRange(section, rules, "Depth", "distance"), scale: section.number("ScaleSurface", 1) };
  const law = readLaw(section, "Surface");
  if (!law) return;
  rules.terms.push(({ lattice }) => {
    const { kernel, grid } = lattice;
    kernel.configure({ surfaceShare: 0 });
    return expressionTerm(lattice, "Surface", (cell, site, sign) => {
      const gain = sign === 0 ? 0 : sign * grid.faceArea * kernel.surfaceGain(site, cell.slot);
      return law(cell.lambdaSurface, rules.surface.scale * (cell.surface + gain), cell.targetSurface);
    });
  });
}
